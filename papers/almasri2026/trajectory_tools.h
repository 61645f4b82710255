/* Trajectories and linear stability of the two models without delay, (4) and (18). */
#ifndef ALMASRI_TRAJECTORY_TOOLS_H
#define ALMASRI_TRAJECTORY_TOOLS_H

#include "model.h"

#include "core/ode.h"
#include "core/roots.h"

#include <complex.h>

typedef struct {
    almasri_rates rates;
    const void *model;
} almasri_system;

/* Each of these keeps the pointer. */
almasri_system almasri_chain_system(const almasri_chain *chain);
pp_ode almasri_system_ode(almasri_system *system); /* in densities, with its Jacobian */

/* A trajectory in the logarithms of the densities. A species that starts at zero stays there. */
typedef struct {
    almasri_system system;
    bool present[SPECIES];
    double t, logs[SPECIES];
    pp_ode_solver *solver;
} almasri_path;

enum {
    ALMASRI_PATH_STEPS = 500000 /* under a second */
};

/* The path must stay where it is until it is closed. */
void almasri_path_open(almasri_path *path, almasri_system system, const double *start,
                       double tolerance, size_t max_steps);
void almasri_path_close(almasri_path *path);

/* Moves to the time t, and gives the densities there. */
PP_CHECKED pp_status almasri_path_advance(almasri_path *path, double t, double *w);

/* Adds a state to a table "t,x,y,z" only if it lies visibly apart from the row before, or if
 * `always`. That keeps a long phase portrait small. */
void almasri_portrait_add(pp_table *table, double t, const double *w, bool always);

/* Adds the trajectory from `start` to such a table, as a block of its own. It ends early
 * if the block gets too long to draw. */
PP_CHECKED pp_status almasri_portrait_trace(pp_table *table, almasri_system system,
                                            const double *start, double duration);

/* The eigenvalues of the Jacobian at w, rightmost first, and the error of the first. */
PP_CHECKED pp_status almasri_spectrum(almasri_system system, const double *w,
                                      double complex *values, double *error);

/* At a member w of a family: the rightmost eigenvalue other than the zero that every member has. */
PP_CHECKED pp_status almasri_member_eigenvalue(const almasri_chain *chain, const double *w,
                                               double complex *value);

extern const pp_parameter almasri_portrait_parameters[]; /* t_shown */
extern const pp_parameter almasri_start_parameters[];    /* x0 many few */

/* One start that is rich in predators, and its mirror image. */
void almasri_starts_read(pp_run *run, double starts[2][SPECIES]);

/* How far an error of f moves its zero at x, from the slope there. */
PP_CHECKED pp_status almasri_zero_shift(pp_scalar_function f, void *context, double x,
                                        double f_error, double *shift);

/* Reports the key NAME_PART. */
void almasri_report_part(pp_run *run, const char *name, const char *part, pp_estimate estimate);

#endif
