/* One step of the Radau IIA method: the polynomial that starts at y and obeys the equations at the
 * Radau points of the step. With 8 points the end of the step is of order 15.
 *
 * The unknowns are the increments z[stage] = y(point) - y, and the equations are
 * D z / h = f(y + z), where D differentiates the polynomial. They are solved by Newton's method
 * with one Jacobian for all stages. In the eigenvectors of D that splits into one banded system for
 * each conjugate pair of eigenvalues. The constants and these changes of basis are those of ode/scheme.h.
 * The iteration is apart from ode/implicit_step.c, whose dense matrices would cost the cube of the nodes. */
#ifndef PP_STAGES_H
#define PP_STAGES_H

#include "core/lattice/banded.h"
#include "core/lattice_stepper.h"

enum {
    PP_STAGES = PP_DEGREE,
    PP_MIDDLE_STAGE = PP_STAGES / 2 - 1
};

typedef struct {
    pp_radau_scheme scheme; /* a copy, aligned for wide vectors; stage j lies at its node j + 1 */
    pp_lattice lattice;
    size_t dimension;
    double h;
    pp_banded *banded;
    pp_modes *lanes;
    double *rates;     /* PP_STAGES states */
    size_t iterations; /* so far; the measure of work */
} pp_stages;

pp_stages *pp_stages_alloc(const pp_lattice *lattice);
void pp_stages_free(pp_stages *method);

bool pp_stages_within_budget(const pp_stages *method);

/* Prepares for steps of length h with this Jacobian. */
void pp_stages_factor(pp_stages *method, const double *blocks, double h);

/* One Newton iteration. method->rates holds f(y + z) for each stage, and is overwritten by the
 * correction, which is also added to z. */
void pp_stages_improve(pp_stages *method, double *z);

/* Iterates until the error of z is below `tolerance`, in units of the species' scales. Gives the
 * number of iterations, or 0 if they do not converge. */
size_t pp_stages_solve(pp_stages *method, const double *y, const double *scales, double tolerance,
                       double *z);

/* One number at every stage. Side by side, they are one vector to the processor. */
typedef struct {
    double at[PP_STAGES];
} pp_staged;

/* The same for the linear equations v' = J(t) v + forcing(t), given the blocks of J. The forcing may
 * be NULL. */
size_t pp_stages_solve_linear(pp_stages *method, const pp_staged *blocks, const pp_staged *forcing,
                              const double *v, const double *scales, double tolerance,
                              pp_staged *z);

/* The polynomial's highest Chebyshev coefficient, which exceeds the terms that it lacks. */
void pp_stages_error(const pp_stages *method, const double *z, double *error);

/* The polynomial's mean over the step. */
void pp_stages_mean(const pp_stages *method, const double *y, const double *z, double *state);

/* The polynomial at a fraction of the step. */
void pp_stages_state(const pp_stages *method, const double *y, const double *z, double fraction,
                     double *state);

/* The adaptive stepper of lattice_stepper.h, open to the methods that build on it. */
struct pp_radau {
    pp_stages *method;
    double tolerance;           /* for the polynomial */
    double iteration_tolerance; /* for its equations */
    double longest;             /* no step is longer */
    double next;                /* the length to try; 0 if unknown */
    double t, h, *y, *z;        /* the last step */
    double *blocks, *state, *scales;
    /* Optional: writes a guess of the increments for a step from y, or gives false. */
    bool (*guess)(double t, double h, double *z, void *context);
    void *guess_context;
};

#endif
