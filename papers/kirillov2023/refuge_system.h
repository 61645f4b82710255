/* What the experiments of this chapter compute from the two fields alone. */
#ifndef KIRILLOV2023_REFUGE_SYSTEM_H
#define KIRILLOV2023_REFUGE_SYSTEM_H

#include "core/experiment.h"
#include "core/random.h"
#include "model.h"

/* For the trials of a statement, and for curves. */
#define K23_TRIAL 1e-9

/* A dying predator is followed down to this size. */
#define K23_EXTINCT 1e-250

#define K23_CURVE_COLUMNS "t,x,y,mode"

/* The coefficients but lambda, and lambda. The paper has no numbers: the defaults are ours. */
extern const pp_parameter k23_parameters[], k23_parameter_lambda[];

k23_model k23_read_model(pp_run *run, double lambda);

/* A model that meets condition (2), with lambda from 1/20 to 20 times the critical value and at least
 * 5% away from it. */
k23_model k23_sample(gsl_rng *rng);

/* PP_NO_ANSWER, with the reason, unless c > 0 and condition (2) holds. */
PP_CHECKED pp_status k23_require_assumptions(const k23_model *model);

/* The Filippov solution from z at t = 0. Release *path with pp_path_free. */
PP_CHECKED pp_status k23_solve(const k23_model *model, double tolerance, const double *z,
                               double t_end, pp_path *path);

/* Appends a block for each leg of a path. */
PP_CHECKED pp_status k23_draw(pp_table *table, const k23_model *model, const pp_path *path);

/* The zero of the interaction field off the axes, by Newton's method. */
PP_CHECKED pp_status k23_find_equilibrium(const k23_model *model, double *z);

/* The eigenvalue of the interaction field at z that has the largest real part. */
PP_CHECKED pp_status k23_leading_eigenvalue(const k23_model *model, const double *z, double *real,
                                            double *imaginary);

/* The heights of the named points, each as the zero of the rate that defines it; 0 for a P~ that
 * does not exist. Needs c > 0. */
PP_CHECKED pp_status k23_find_points(const k23_model *model, double y[K23_POINTS]);

/* The point that attracts everything according to Theorems 1 and 2. */
void k23_predicted_limit(const k23_model *model, double *z);

/* A time by which transients have decayed, if the theorems are right. */
PP_CHECKED pp_status k23_settling_time(const k23_model *model, double *time);

#endif
