/* The linearised collocation equations with their delayed terms.
 *
 * A sweep through the lap solves all but the demand that the past be the lap itself, and GMRES does that
 * in a few more sweeps, since the period map is compact. Sweeps lose as many digits as disturbances grow
 * in a lap. Where that is too many, GMRES works on the condensed equations instead. */
#include "core/algebra/krylov.h"
#include "core/linalg.h"
#include "core/lu.h"
#include "core/memory.h"
#include "core/orbit/collocation.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double MOST_GROWTH = 1e5; /* in a sweep: it leaves the digits that a tangent needs */
static const double USELESS =
    0.1; /* a relative residual with which Newton's method gains too little */

/* Adds what earlier intervals contribute to the rates at the Gauss points of this one. Their changes
 * lie before `block`. */
static void add_past(const pp_collocation *c, size_t interval, const double *block, double *rates)
{
    size_t n = c->profile->dimension;
    size_t nodes = c->profile->mesh.basis.nodes;
    for (size_t j = 1, node = interval * nodes + 1; j < nodes; j++, node++) {
        for (size_t d = 0; d + 1 < c->terms; d++) {
            const pp_mesh_place *past = &c->pasts[node * (c->terms - 1) + d];
            const double *jacobian = c->jacobians + (node * c->terms + 1 + d) * n * n;
            const double *earlier =
                block - pp_collocation_steps_back(c, interval, past) * nodes * n;
            for (size_t m = 0; earlier != block && m < n; m++) {
                double value = 0;
                for (size_t l = 0; l < nodes; l++) {
                    value += past->weights[l] * earlier[l * n + m];
                }
                for (size_t i = 0; i < n; i++) {
                    rates[j * n + i] += jacobian[i * n + m] * value;
                }
            }
        }
    }
}

void pp_collocation_sweep(const pp_collocation *c, size_t history, const double changes[2],
                          const double *right, double *path)
{
    const pp_mesh *mesh = &c->profile->mesh;
    size_t n = c->profile->dimension;
    size_t order = c->order;
    size_t length = mesh->intervals * (order + n) * sizeof(double);
    double *block = path + history * (order + n);
    right ? memcpy(block, right + PP_PROFILE_NODES, length) : memset(block, 0, length);
    for (size_t k = 0; k < mesh->intervals; k++, block += order + n) {
        for (size_t j = 0; j < mesh->basis.nodes; j++) {
            pp_add_multiple(n, mesh->basis.end[j], block - order - n + j * n, block);
        }
        add_past(c, k, block, block);
        pp_lu_solve(order, c->factors + k * order * order, c->pivots + k * order, block + n);
        for (size_t m = 0; m < n + 2; m++) {
            double change = m < n ? block[m] : changes[m - n];
            if (change != 0) {
                pp_add_multiple(order, change, c->responses + (k * (n + 2) + m) * order, block + n);
            }
        }
    }
}

typedef struct {
    const pp_collocation *collocation;
    size_t past; /* the numbers before the lap */
    double *path;
} sweeper;

/* Lays z out as its own past, and as the lap after that. */
static void repeat(const sweeper *s, const double *z)
{
    size_t size = s->collocation->profile->size;
    size_t lap = size - PP_PROFILE_NODES;
    for (size_t left = s->past + lap; left > 0;) {
        size_t length = left < lap ? left : lap;
        left -= length;
        memcpy(s->path + left, z + size - length, length * sizeof(double));
    }
}

/* How far z is from the lap that follows when z itself is the past. */
static void apply_periodicity(const double *z, double *image, void *context)
{
    const sweeper *s = context;
    const pp_collocation *c = s->collocation;
    size_t size = c->profile->size;
    repeat(s, z);
    pp_collocation_sweep(c, c->reach, z, NULL, s->path);
    for (size_t r = 0; r < 2; r++) {
        image[r] = pp_dot(size, c->rows[r], z);
    }
    for (size_t at = PP_PROFILE_NODES; at < size; at++) {
        image[at] = z[at] - s->path[s->past + at - PP_PROFILE_NODES];
    }
}

/* How far z is from the solution whose delayed terms are those of z. */
static void apply_delays(const double *z, double *image, void *context)
{
    const sweeper *s = context;
    const pp_collocation *c = s->collocation;
    size_t block = c->order + c->profile->dimension;
    repeat(s, z);
    memset(image, 0, c->profile->size * sizeof(double));
    for (size_t k = 0; k < c->profile->mesh.intervals; k++) {
        add_past(c, k, s->path + s->past + k * block, image + PP_PROFILE_NODES + k * block);
    }
    pp_collocation_solve_condensed(c, image);
    for (size_t at = 0; at < c->profile->size; at++) {
        image[at] = z[at] - image[at];
    }
}

bool pp_collocation_solve(const pp_collocation *c, double *b, double tolerance)
{
    size_t size = c->profile->size;
    size_t lap = size - PP_PROFILE_NODES;
    double length = sqrt(pp_dot(size, b, b));
    if (c->reach == 0 || length == 0) {
        if (length != 0) {
            pp_collocation_solve_condensed(c, b);
        }
        return pp_all_finite(size, b);
    }
    sweeper s = {c, c->reach * (c->order + c->profile->dimension)};
    s.path = pp_alloc(s.past + size, sizeof(double));
    if (c->is_condensed) {
        pp_collocation_solve_condensed(c, b);
    } else {
        pp_collocation_sweep(c, c->reach, (const double[]){0, 0}, b, s.path);
        memcpy(b + PP_PROFILE_NODES, s.path + s.past, lap * sizeof(double));
    }
    pp_operator map = {size, c->is_condensed ? apply_delays : apply_periodicity, &s};
    double left = pp_krylov_solve(&map, b, tolerance * length, PP_KRYLOV_LIMIT);
    free(s.path);
    return left <= USELESS * length && pp_all_finite(size, b);
}

/* Whether a sweep from a constant past grows too much. */
static bool outgrows_sweeps(const pp_collocation *c)
{
    size_t past = c->reach * (c->order + c->profile->dimension);
    double *path = pp_alloc(past + c->profile->size, sizeof *path);
    for (size_t i = 0; i < past; i++) {
        path[i] = 1 / (double)(1 + i % c->profile->dimension);
    }
    pp_collocation_sweep(c, c->reach, (const double[]){0, 0}, NULL, path);
    double growth = pp_max_norm(past + c->profile->size, path);
    free(path);
    return !(growth < MOST_GROWTH);
}

bool pp_collocation_factor(pp_collocation *c)
{
    c->is_condensed = c->reach == 0 || outgrows_sweeps(c);
    return !c->is_condensed || pp_collocation_condense(c);
}
