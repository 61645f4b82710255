/* The predator-prey model of Mondal and Samanta, in the paper's symbols. */
#ifndef MONDAL_MODEL_H
#define MONDAL_MODEL_H

#include "core/newton.h"
#include "core/system.h"

#include <stdbool.h>

typedef struct {
    double r, d1, k, d2, a1, a2, b, c, A, alpha, eta, e, m;
} mondal_model;

typedef double (*mondal_formula)(const mondal_model *p);
typedef bool (*mondal_condition)(const mondal_model *p);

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
    double scale[MONDAL_SPECIES]; /* logarithmic variables are zero at these densities */
} mondal_system;

/* The result points into `system`, and so follows later changes to it. */
pp_delay_system mondal_in_densities(mondal_system *system);

/* The Jacobians by the present state and by each delayed one: P1, P2 and P3 of (7.2). */
typedef struct {
    double by[1 + MONDAL_DELAYS][MONDAL_SPECIES][MONDAL_SPECIES];
} mondal_matrices;

/* System (2.2) and its Jacobian. */
void mondal_rates(const mondal_model *p, const double *state, double *rate);
void mondal_jacobian(const mondal_model *p, const double *state, double *jacobian);
mondal_matrices mondal_linearise(const mondal_model *p, const double *state);

/* Its equilibria as a system of equations, which points to the model. */
pp_equations mondal_steady_equations(mondal_model *p);

#endif
