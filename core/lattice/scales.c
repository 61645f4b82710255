/* The sizes against which errors count, found from the state and the equations alone, so that they
 * change with the units as the state does. */
#include "core/lattice/lattice_internal.h"

#include "core/algebra/links.h"
#include "core/linalg.h"
#include "core/memory.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    PARAMETER_PROBES = 12
};

static const double WIDEST_MISS = 1e4; /* the most that one probe changes the next */

/* How strongly species j acts on species i in a state that is the same at all nodes. */
static void find_influence(const pp_lattice *lattice, const double *blocks, double *influence)
{
    size_t size = lattice->species * lattice->species;
    memset(influence, 0, size * sizeof(double));
    for (size_t node = 0; node < lattice->nodes; node++) {
        const double *row = blocks + node * PP_BLOCKS * size;
        for (size_t k = 0; k < size; k++) {
            double sum = row[PP_BLOCK_PREVIOUS * size + k] + row[PP_BLOCK_SELF * size + k] +
                         row[PP_BLOCK_NEXT * size + k];
            double rounding = 4 * DBL_EPSILON * fabs(row[PP_BLOCK_SELF * size + k]);
            influence[k] = fabs(sum) > rounding ? fmax(influence[k], fabs(sum)) : influence[k];
        }
    }
}

/* Perron's root bounds the reactions' eigenvalues, and unlike a norm it is free of their units. */
static double perron_root(size_t n, const double *influence)
{
    double complex values[n];
    return pp_eigen_solve(n, influence, values, NULL) == PP_OK ? creal(values[0]) : 0;
}

double pp_lattice_reaction_rate(const pp_lattice *lattice, const double *blocks)
{
    size_t n = lattice->species;
    double *influence = pp_alloc(n * n, sizeof(double));
    find_influence(lattice, blocks, influence);
    double rate = perron_root(n, influence);
    free(influence);
    /* Without reactions, the longest wave sets the pace. */
    double longest_wave = pow(2 * M_PI / (double)lattice->nodes, 2) / 2;
    for (size_t i = 0; i < n && !(rate > 0); i++) {
        rate = longest_wave * fabs(blocks[(PP_BLOCK_SELF * n + i) * n + i]);
    }
    return rate > 0 ? rate : 1;
}

static void largest_values(const pp_lattice *lattice, const double *y, double *scales)
{
    for (size_t i = 0; i < lattice->species; i++) {
        double largest = 0;
        for (size_t node = 0; node < lattice->nodes; node++) {
            double size = fabs(y[node * lattice->species + i]);
            largest = size > largest ? size : largest;
        }
        scales[i] = largest;
    }
}

/* Raises each scale to what the other species would add to it in the time 1 / rate. */
static void spread_forward(size_t n, const double *influence, double rate, double *scales)
{
    bool raised = true;
    for (size_t sweep = 0; sweep < n && raised; sweep++) {
        raised = false;
        for (size_t k = 0; k < n * n; k++) {
            double added = influence[k] / rate * scales[k % n];
            raised = raised || added > 2 * scales[k / n];
            scales[k / n] = fmax(scales[k / n], added);
        }
    }
}

void pp_lattice_known_scales(const pp_lattice *lattice, const double *blocks, const double *y,
                             double *scales)
{
    largest_values(lattice, y, scales);
    if (!lattice->densities) {
        size_t n = lattice->species;
        double *influence = pp_alloc(n * n, sizeof(double));
        find_influence(lattice, blocks, influence);
        /* A largest step says that an influence may last no longer. */
        double rate = pp_lattice_reaction_rate(lattice, blocks);
        spread_forward(n, influence,
                       lattice->max_step > 0 ? fmax(rate, 1 / lattice->max_step) : rate, scales);
        free(influence);
    }
}

/* The size at which species j would matter to another, or that another would give it; else 0. */
static double implied_scale(size_t n, const double *influence, double rate, const double *scales,
                            size_t j)
{
    double given = 0;
    for (size_t i = 0; i < n; i++) {
        given = fmax(given, influence[j * n + i] / rate * scales[i]);
    }
    return given > 0 ? given : pp_felt_size(n, influence, rate, scales, j);
}

void pp_lattice_complete_scales(const pp_lattice *lattice, const double *blocks, double *scales)
{
    size_t n = lattice->species;
    double *influence = pp_alloc(n * n, sizeof(double));
    find_influence(lattice, blocks, influence);
    double rate = pp_lattice_reaction_rate(lattice, blocks);
    for (size_t round = 0; round < n; round++) {
        size_t chosen = n;
        double scale = 0;
        for (size_t j = 0; j < n && scale == 0; j++) {
            if (scales[j] == 0) {
                chosen = j;
                scale = implied_scale(n, influence, rate, scales, j);
            }
        }
        if (chosen < n) { /* any size serves a species that is linked to no known one */
            scales[chosen] = scale > 0 ? scale : 1;
        }
    }
    free(influence);
}

void pp_lattice_scales(const pp_lattice *lattice, const double *y, double *scales)
{
    if (lattice->densities) {
        largest_values(lattice, y, scales);
        return;
    }
    double *blocks = pp_alloc(pp_lattice_block_count(lattice), sizeof(double));
    lattice->jacobian(y, blocks, lattice->context);
    pp_lattice_known_scales(lattice, blocks, y, scales);
    pp_lattice_complete_scales(lattice, blocks, scales);
    free(blocks);
}

void pp_lattice_parameter_slope(const pp_lattice *lattice, const pp_family *family, double scale,
                                const double *y, double *rate)
{
    size_t dimension = pp_lattice_dimension(lattice);
    double *below = pp_alloc(dimension, sizeof(double));
    double parameter = *family->parameter;
    double step = cbrt(DBL_EPSILON) * scale;
    *family->parameter = parameter + step;
    lattice->field(y, rate, lattice->context);
    *family->parameter = parameter - step;
    lattice->field(y, below, lattice->context);
    *family->parameter = parameter;
    for (size_t k = 0; k < dimension; k++) {
        rate[k] = (rate[k] - below[k]) / (2 * step);
    }
    free(below);
}

double pp_lattice_parameter_scale(const pp_lattice *lattice, const pp_family *family,
                                  const double *y)
{
    size_t dimension = pp_lattice_dimension(lattice);
    size_t block_count = pp_lattice_block_count(lattice);
    double *blocks = pp_alloc(block_count + dimension + lattice->species, sizeof(double));
    double *slope = blocks + block_count;
    double *scales = slope + dimension;
    lattice->jacobian(y, blocks, lattice->context);
    pp_lattice_known_scales(lattice, blocks, y, scales);
    double rate = pp_lattice_reaction_rate(lattice, blocks);
    double first = *family->parameter != 0 ? fabs(*family->parameter) : 1;
    double scale = first;
    bool settled = false;
    for (int probe = 0; probe < PARAMETER_PROBES && !settled; probe++) {
        pp_lattice_parameter_slope(lattice, family, scale, y, slope);
        double change = rate / pp_lattice_norm(lattice, scales, slope) / scale;
        scale *= fmax(1 / WIDEST_MISS, fmin(change, WIDEST_MISS));
        settled = change > 0.5 && change < 2;
    }
    free(blocks);
    return settled ? fmax(scale, fabs(*family->parameter)) : first;
}

void pp_lattice_parameter_rate(const pp_lattice *lattice, const pp_family *family, const double *y,
                               double *rate)
{
    pp_lattice_parameter_slope(lattice, family, pp_lattice_parameter_scale(lattice, family, y), y,
                               rate);
}
