#include "core/orbit/mesh.h"

#include "core/memory.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

enum {
    NEWTON_STEPS = 6 /* from Chebyshev's points to Gauss's, they reach the rounding */
};

/* A width may exceed another by this share of their distance. That covers an interval whose error
 * estimate is small by chance, and leaves a spike room to move. */
static const double GRADING = 0.7;

static const double SAME_PHASE = 1e-12;

/* Legendre's polynomial on [-1, 1]. */
static double legendre(size_t degree, double x, double *slope)
{
    double before = 1;
    double value = x;
    for (size_t k = 2; k <= degree; k++) {
        double next = ((double)(2 * k - 1) * x * value - (double)(k - 1) * before) / (double)k;
        before = value;
        value = next;
    }
    *slope = (double)degree * (x * value - before) / (x * x - 1);
    return value;
}

/* Lagrange's formula, with the products from the left and from the right. */
static void weights_at(const pp_gauss_basis *basis, double place, double *weights)
{
    double product = 1;
    for (size_t j = 0; j < basis->nodes; j++) {
        weights[j] = basis->leading[j] * product;
        product *= place - basis->places[j];
    }
    product = 1;
    for (size_t j = basis->nodes; j-- > 0;) {
        weights[j] *= product;
        product *= place - basis->places[j];
    }
}

void pp_gauss_basis_init(pp_gauss_basis *basis, size_t degree)
{
    *basis = (pp_gauss_basis){degree + 1, .last_term = 1};
    for (size_t j = 1; j <= degree; j++) {
        double x = -cos(M_PI * ((double)j - 0.25) / ((double)degree + 0.5));
        double slope = 0;
        for (int step = 0; step < NEWTON_STEPS; step++) {
            double value = legendre(degree, x, &slope);
            x -= value / slope;
        }
        basis->places[j] = (1 + x) / 2;
        basis->integral[j] = 1 / ((1 - x * x) * slope * slope);
        basis->last_term *= (double)j / (double)(degree + j);
    }
    for (size_t j = 0; j <= degree; j++) {
        basis->leading[j] = 1;
        for (size_t l = 0; l <= degree; l++) {
            basis->leading[j] /= l != j ? basis->places[j] - basis->places[l] : 1;
        }
    }
    for (size_t j = 0; j <= degree; j++) {
        for (size_t l = 0; l <= degree; l++) {
            if (l != j) {
                basis->slopes[j][l] =
                    basis->leading[l] / basis->leading[j] / (basis->places[j] - basis->places[l]);
                basis->slopes[j][j] -= basis->slopes[j][l];
            }
        }
    }
    weights_at(basis, 1, basis->end);
}

static pp_mesh open_mesh(const pp_mesh *like, size_t intervals)
{
    pp_mesh mesh = {like->basis, intervals, pp_alloc(intervals + 1, sizeof(double))};
    mesh.borders[intervals] = 1;
    return mesh;
}

pp_mesh pp_mesh_divide(const pp_mesh *mesh, size_t laps, size_t parts)
{
    pp_mesh divided = open_mesh(mesh, laps * mesh->intervals * parts);
    double *border = divided.borders;
    for (size_t lap = 0; lap < laps; lap++) {
        for (size_t k = 0; k < mesh->intervals; k++) {
            for (size_t part = 0; part < parts; part++) {
                double inside = pp_mesh_width(mesh, k) * (double)part / (double)parts;
                *border++ = ((double)lap + mesh->borders[k] + inside) / (double)laps;
            }
        }
    }
    return divided;
}

pp_mesh pp_mesh_even(size_t degree, size_t intervals)
{
    pp_mesh whole = {.intervals = 1, .borders = (double[]){0, 1}};
    pp_gauss_basis_init(&whole.basis, degree);
    return pp_mesh_divide(&whole, 1, intervals);
}

static void grade(const pp_mesh *mesh, double *wanted)
{
    size_t count = mesh->intervals;
    for (size_t step = 0; step < 4 * count; step++) { /* twice round in each direction */
        bool forward = step < 2 * count;
        size_t from = forward ? step % count : count - 1 - step % count;
        size_t to = (from + (forward ? 1 : count - 1)) % count;
        double distance = (pp_mesh_width(mesh, from) + pp_mesh_width(mesh, to)) / 2;
        wanted[to] = fmin(wanted[to], wanted[from] + GRADING * distance);
    }
}

pp_mesh pp_mesh_fit(const pp_mesh *mesh, double *wanted)
{
    grade(mesh, wanted);
    double total = 0;
    for (size_t k = 0; k < mesh->intervals; k++) {
        total += pp_mesh_width(mesh, k) / wanted[k];
    }
    pp_mesh fitted = open_mesh(mesh, (size_t)ceil(total));
    double share = total / (double)fitted.intervals;
    double passed = 0;
    for (size_t k = 0, next = 1; k < mesh->intervals; k++) {
        double reached = passed + pp_mesh_width(mesh, k) / wanted[k];
        for (; next < fitted.intervals && (double)next * share <= reached; next++) {
            fitted.borders[next] = mesh->borders[k] + ((double)next * share - passed) * wanted[k];
        }
        passed = reached;
    }
    return fitted;
}

void pp_mesh_locate(const pp_mesh *mesh, double phase, pp_mesh_place *place)
{
    place->lap = floor(phase);
    phase -= place->lap;
    size_t k = place->interval < mesh->intervals ? place->interval : 0;
    while (k > 0 && phase < mesh->borders[k]) {
        k--;
    }
    while (k + 1 < mesh->intervals && phase >= mesh->borders[k + 1]) {
        k++;
    }
    place->interval = k;
    weights_at(&mesh->basis, (phase - mesh->borders[k]) / pp_mesh_width(mesh, k), place->weights);
}

void pp_mesh_cut(pp_mesh *mesh, double phase)
{
    pp_mesh_place place = {0};
    pp_mesh_locate(mesh, phase, &place);
    size_t k = place.interval;
    if (fmin(phase - mesh->borders[k], mesh->borders[k + 1] - phase) > SAME_PHASE) {
        pp_mesh cut = open_mesh(mesh, mesh->intervals + 1);
        for (size_t i = 0; i <= mesh->intervals; i++) {
            cut.borders[i + (i > k)] = mesh->borders[i];
        }
        cut.borders[k + 1] = phase;
        free(mesh->borders);
        *mesh = cut;
    }
}

/* The sum is of differences, so that a constant stays exact. */
void pp_mesh_read(const pp_mesh *mesh, const pp_mesh_place *place, size_t n, const double *values,
                  double *out)
{
    const double *first = values + place->interval * mesh->basis.nodes * n;
    for (size_t i = 0; i < n; i++) {
        double sum = 0;
        for (size_t j = 1; j < mesh->basis.nodes; j++) {
            sum += place->weights[j] * (first[j * n + i] - first[i]);
        }
        out[i] = first[i] + sum;
    }
}
