#include "core/analysis/scheme.h"

#include "core/lattice.h"
#include "core/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    GHOSTS = 3 /* nodes beyond each end, for the widest differences */
};

pp_status pp_scheme_open(pp_instance *instance, const pp_grid *grid, pp_scheme *s)
{
    size_t n = instance->model->variable_count;
    size_t terms = instance->model->code->transport_count;
    *s = (pp_scheme){instance, NULL, *grid, n, terms};
    PP_TRY(pp_space_open(instance, &s->space));
    double **arrays[] = {&s->parts,       &s->fluxes, &s->values,
                         &s->part_slopes, &s->slopes, &s->by_term};
    const size_t widths[] = {2 * terms, 1, terms, 2 * terms, n, terms * n};
    size_t rows = grid->nodes + 2 * (size_t)GHOSTS;
    double *next = s->room = pp_alloc(rows * (1 + n + (5 + n) * terms), sizeof(double));
    for (size_t i = 0; i < PP_COUNT(arrays); next += rows * widths[i++]) {
        *arrays[i] = next;
    }
    s->parts += 2 * terms * GHOSTS;
    return PP_OK;
}

void pp_scheme_release(pp_scheme *s)
{
    free(s->room);
    pp_space_free(s->space);
}

/* Finds each term at each node. A closed end is a mirror, so no flux passes it. */
static void find_terms(const pp_scheme *s, pp_places *places)
{
    ptrdiff_t nodes = (ptrdiff_t)s->grid.nodes;
    ptrdiff_t row = 2 * (ptrdiff_t)s->terms;
    pp_space_values(s->space, PP_SPACE_PARTS, *places, s->parts);
    for (ptrdiff_t r = 0; r < GHOSTS; r++) {
        size_t bytes = (size_t)row * sizeof(double);
        memcpy(s->parts - (r + 1) * row, s->parts + (s->grid.periodic ? nodes - 1 - r : r) * row,
               bytes);
        memcpy(s->parts + (nodes + r) * row,
               s->parts + (s->grid.periodic ? r : nodes - 1 - r) * row, bytes);
    }
    double per_area = pow((double)nodes / s->grid.length, 2);
    double *flux = s->fluxes + 2; /* flux[r] is at the face after node r */
    for (ptrdiff_t k = 0; k < row / 2; k++) {
        for (ptrdiff_t r = -2; r <= nodes; r++) {
            const double *a = s->parts + r * row + 2 * k;
            const double *w = a + 1;
            flux[r] = s->grid.order == 2
                          ? (a[0] + a[row]) / 2 * (w[row] - w[0])
                          : (9 * (a[0] + a[row]) - a[-row] - a[2 * row]) *
                                (27 * (w[row] - w[0]) - (w[2 * row] - w[-row])) * (1.0 / (16 * 24));
        }
        for (ptrdiff_t r = 0; r < nodes; r++) {
            double net = flux[r] - flux[r - 1];
            net = s->grid.order == 2 ? net : (27 * net - (flux[r + 1] - flux[r - 2])) * (1.0 / 24);
            s->values[r * (row / 2) + k] = per_area * net;
        }
    }
    places->terms = s->values;
}

void pp_scheme_field(double t, const double *y, const double *delayed, double *out, void *scheme)
{
    pp_scheme *s = scheme;
    pp_places places = {s->grid.nodes, t, y, delayed};
    find_terms(s, &places);
    pp_space_values(s->space, PP_SPACE_RATES, places, out);
    s->work += (double)(s->grid.nodes * s->n);
}

/* Adds what variable j does through the flux of term k at the face between two nodes. */
static void add_face(const pp_scheme *s, size_t left, size_t right, size_t k, size_t j,
                     size_t species, double *blocks)
{
    size_t n = s->n;
    const size_t node[] = {left, right};
    size_t at[] = {2 * (left * s->terms + k), 2 * (right * s->terms + k)};
    double per_area = pow((double)s->grid.nodes / s->grid.length, 2);
    double mean = (s->parts[at[0]] + s->parts[at[1]]) / 2;
    double rise = s->parts[at[1] + 1] - s->parts[at[0] + 1];
    for (size_t from = 0; from < 2; from++) {
        const double *slope = s->part_slopes + at[from];
        double flux = per_area * (slope[0] / 2 * rise + (from ? mean : -mean) * slope[1]);
        for (size_t to = 0; to < 2 && flux != 0; to++) {
            double *block =
                blocks + (node[to] * PP_BLOCKS + PP_BLOCK_SELF + from - to) * species * species;
            const double *by_term = s->by_term + (k * s->grid.nodes + node[to]) * n;
            for (size_t i = 0; i < n; i++) {
                block[i * species + j] += (to ? -flux : flux) * by_term[i];
            }
        }
    }
}

void pp_scheme_jacobian(pp_scheme *s, pp_places places, size_t species, double *blocks)
{
    size_t n = s->n;
    size_t nodes = s->grid.nodes;
    const pp_instance *instance = s->instance;
    find_terms(s, &places);
    for (size_t k = 0; k < s->terms; k++) {
        pp_space_slopes(s->space, PP_SPACE_RATES, places, instance->input_count + k,
                        s->by_term + k * nodes * n);
    }
    for (size_t input = 0; input < instance->input_count; input++) {
        size_t j = instance->places[input] % n;
        if (input >= n && instance->delays[instance->places[input] / n - 1] > 0) {
            continue;
        }
        pp_space_slopes(s->space, PP_SPACE_RATES, places, input, s->slopes);
        pp_space_slopes(s->space, PP_SPACE_PARTS, places, input, s->part_slopes);
        for (size_t r = 0; r < nodes; r++) {
            double *own = blocks + (r * PP_BLOCKS + PP_BLOCK_SELF) * species * species;
            for (size_t i = 0; i < n; i++) {
                own[i * species + j] += s->slopes[r * n + i];
            }
            for (size_t k = 0; k < s->terms && (r + 1 < nodes || s->grid.periodic); k++) {
                add_face(s, r, r + 1 < nodes ? r + 1 : 0, k, j, species, blocks);
            }
        }
    }
}
