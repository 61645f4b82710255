#include "core/lattice/banded.h"
#include "core/lattice/lattice_internal.h"
#include "core/lattice_stepper.h"
#include "core/linalg.h"
#include "core/random.h"
#include "ring_models.h"
#include "tests/check.h"

#include <gsl/gsl_sf_bessel.h>
#include <stdlib.h>

enum {
    MOST = 48 * 4
};

static double error_at_rest(size_t nodes, size_t species)
{
    drifters model;
    drifters_init(&model, nodes, species);
    pp_lattice lattice = pp_ring_lattice(&model.ring);
    double y[MOST];
    for (size_t m = 0; m < nodes * species; m++) {
        y[m] = 0.8;
    }
    CHECK_OK(pp_radau_sample(&lattice, 1e-7, 30, y, 1, NULL, NULL));
    double error = 0;
    for (size_t m = 0; m < nodes * species; m++) {
        double angle = 2 * M_PI * pp_ring_position(&model.ring, m / species) / model.ring.length;
        error = fmax(error, fabs(y[m] - 0.8 * exp(cos(angle)) / gsl_sf_bessel_I0(1)));
    }
    for (size_t i = 0; i < species; i++) {
        CHECK_CLOSE(pp_lattice_total(&lattice, y, i), 0.8 * (double)nodes, 1e-9);
    }
    return error;
}

TEST(the_scheme_is_of_second_order_and_keeps_mass_for_any_number_of_species)
{
    for (size_t species = 1; species <= 4; species++) {
        CHECK_CLOSE(error_at_rest(24, species) / error_at_rest(48, species), 4, 0.03);
    }
    CHECK_CLOSE(error_at_rest(15, 3) / error_at_rest(45, 3), 9, 0.2);
}

TEST(the_jacobian_is_the_derivative_of_the_field)
{
    oscillators model = {0.07, 0.6, 1.9};
    pp_ring ring = oscillators_ring(&model, 5);
    pp_lattice lattice = pp_ring_lattice(&ring);
    double y[10];
    double matrix[100];
    for (size_t m = 0; m < PP_COUNT(y); m++) {
        y[m] = sin(1.3 * (double)(m * m));
    }
    pp_lattice_dense_jacobian(&lattice, y, matrix);
    for (size_t j = 0; j < PP_COUNT(y); j++) {
        double above[10];
        double below[10];
        y[j] += 1e-5;
        lattice.field(y, above, lattice.context);
        y[j] -= 2e-5;
        lattice.field(y, below, lattice.context);
        y[j] += 1e-5;
        for (size_t i = 0; i < PP_COUNT(y); i++) {
            CHECK_CLOSE(matrix[i * 10 + j], (above[i] - below[i]) / 2e-5, 1e-8);
        }
    }
}

static void check_banded_solve(size_t nodes, size_t species, gsl_rng *rng)
{
    pp_lattice lattice = {.nodes = nodes, .species = species};
    size_t n = nodes * species;
    double *blocks = pp_alloc(pp_lattice_block_count(&lattice), sizeof(double));
    for (size_t k = 0; k < pp_lattice_block_count(&lattice); k++) {
        bool is_self = k / (species * species) % PP_BLOCKS == PP_BLOCK_SELF;
        blocks[k] = nodes > 1 || is_self ? pp_random_uniform(rng, -1, 1) : 0;
    }
    const pp_modes shifts = {{2.3, 3.1, -0.4, 5.2}, {4.1, -2.7, 3.3, 1.9}};
    pp_modes x[MOST];
    for (size_t m = 0; m < n; m++) {
        x[m] = (pp_modes){{cos((double)m), cos((double)m), cos((double)m), cos((double)m)}, {0}};
    }
    pp_banded *banded = pp_banded_alloc(&lattice);
    pp_banded_factor(banded, blocks, &shifts);
    pp_banded_solve(banded, x);
    for (size_t k = 0; k < PP_MODES; k++) {
        double part[MOST];
        double image[MOST];
        for (size_t m = 0; m < n; m++) {
            part[m] = x[m].real[k];
        }
        pp_lattice_multiply(&lattice, blocks, part, image);
        for (size_t m = 0; m < n; m++) {
            CHECK_CLOSE(shifts.real[k] * part[m] - shifts.imaginary[k] * x[m].imaginary[k] -
                            image[m],
                        cos((double)m), 1e-12);
        }
    }
    pp_banded_free(banded);
    free(blocks);
}

TEST(the_banded_solver_solves_random_systems)
{
    const size_t sizes[] = {1, 3, 4, 11};
    gsl_rng *rng = pp_random_alloc(5, 0);
    for (size_t k = 0; k < PP_COUNT(sizes); k++) {
        for (size_t species = 1; species <= 5; species++) {
            check_banded_solve(sizes[k], species, rng);
        }
    }
    gsl_rng_free(rng);
}

static double wave(double x, void *context)
{
    (void)context;
    return cos(2 * M_PI * x / 1.7);
}

TEST(values_and_cell_means_are_right_across_the_seam)
{
    drifters model;
    drifters_init(&model, 41, 2);
    double y[MOST] = {0};
    for (size_t r = 0; r < model.ring.nodes; r++) {
        y[2 * r + 1] = wave(pp_ring_position(&model.ring, r), NULL);
    }
    const double places[] = {-0.013, 0, 0.02, 0.85, 1.69, 1.7, 4.3};
    for (size_t k = 0; k < PP_COUNT(places); k++) {
        CHECK_CLOSE(pp_ring_value(&model.ring, y, 1, places[k]), wave(places[k], NULL), 2e-5);
    }
    CHECK_CLOSE(pp_ring_cell_mean(&model.ring, 0, wave, NULL), sin(M_PI / 41) / (M_PI / 41), 1e-14);
}
