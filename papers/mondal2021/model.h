/* The predator-prey model of Mondal and Samanta, in the paper's symbols. */
#ifndef MONDAL_MODEL_H
#define MONDAL_MODEL_H

#include "core/delay.h"

typedef struct {
    double r, d1, k, d2, a1, a2, b, c, A, alpha, eta, e, m;
} mondal_model;

enum {
    MONDAL_X, /* prey */
    MONDAL_Y, /* predator */
    MONDAL_SPECIES
};

enum {
    MONDAL_FEAR,      /* tau1 */
    MONDAL_GESTATION, /* tau2 */
    MONDAL_DELAYS
};

/* model.c: rates per head, and system (7.1) in densities. */

double mondal_saturation(const mondal_model *p, double x, double y);
double mondal_prey_growth(const mondal_model *p, double x, double y, double y_feared);
double mondal_predator_gain(const mondal_model *p, double x, double y);

typedef struct {
    double by_x, by_y, by_fear;
} mondal_slopes;

mondal_slopes mondal_prey_slopes(const mondal_model *p, double x, double y, double y_feared);
mondal_slopes mondal_gain_slopes(const mondal_model *p, double x, double y);

typedef struct {
    mondal_model model;
    double delays[MONDAL_DELAYS];
    double log_scale[MONDAL_SPECIES]; /* logarithmic variables are zero at these densities */
} mondal_system;

/* The result points into `system`, and so follows later changes to it. */
pp_delay_system mondal_in_densities(mondal_system *system);

/* The Jacobians by the present state and by each delayed one: P1, P2 and P3 of (7.2). */
typedef struct {
    double by[1 + MONDAL_DELAYS][MONDAL_SPECIES][MONDAL_SPECIES];
} mondal_matrices;

/* model_forms.c: the same equations without delays, and in logarithms. */

/* System (2.2) and its Jacobian. */
void mondal_rates(const mondal_model *p, const double *state, double *rate);
void mondal_jacobian(const mondal_model *p, const double *state, double *jacobian);
mondal_matrices mondal_linearise(const mondal_model *p, const double *state);

/* In the variables ln(x / scale) and ln(y / scale), populations stay positive and keep their
 * relative accuracy however small they become. A scale of zero means an absent species. */
mondal_system mondal_scaled(const mondal_model *p, const double *delays, const double *scale);
pp_delay_system mondal_in_logarithms(mondal_system *system);
double mondal_density(const mondal_system *system, size_t species, double logarithm);

/* model_equilibria.c */

double mondal_prey_alone(const mondal_model *p);     /* K, the prey at E1 */
double mondal_predator_alone(const mondal_model *p); /* the predator at E2 */

enum {
    MONDAL_MAX_INTERIOR = 3
};

/* The isolated equilibria with both species present; returns their number. */
size_t mondal_coexistence(const mondal_model *p,
                          double states[MONDAL_MAX_INTERIOR][MONDAL_SPECIES]);

#endif
