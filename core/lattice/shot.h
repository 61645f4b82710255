/* A shot: one lap of a trial orbit, kept as polynomials, and the variational equations along it. */
#ifndef PP_SHOT_H
#define PP_SHOT_H

#include "core/lattice/stages.h"
#include "core/lattice_cycle.h"

/* An orbit with less swing than this cannot be told from a steady state. */
#define PP_LEAST_SWING 1e-6

/* Of a lap's accuracy, what each step's iteration may leave. */
#define PP_ITERATION_SHARE 0.05

typedef struct {
    const pp_cycle_problem *problem;
    size_t dimension;
    pp_radau *stepper;
    double accuracy;           /* aimed at, in the end of the lap */
    double variation_accuracy; /* the same for its variations */
    double period, swing, largest_size;
    double *scales; /* of the species: a density's at the start, anything else's greatest so far */
    double *sizes;  /* those greatest values; 0 while nothing has shown one */
    double parameter_scale;
    /* A lap starts at a maximum of the weighted sum; or, unless these are NULL, where it passes the
     * plane through `anchor` in the direction of `normal`. */
    const double *anchor, *normal;
    double *end;
    double *invader; /* its latest shape, which starts the next search for it */
    double *steps;   /* for each: its length, its start and its stage increments */
    size_t step_count, capacity;
} pp_shot;

pp_shot *pp_shot_alloc(const pp_cycle_problem *problem);
void pp_shot_free(pp_shot *shot);

/* Sets both accuracies, for laps of about this period; the stepper's tolerances follow. */
void pp_shot_set_accuracy(pp_shot *shot, double accuracy, double period);

PP_CHECKED pp_status pp_shot_trace(pp_shot *shot, const double *y, double period);
void pp_shot_state(const pp_shot *shot, double t, double *y);

/* One step in `steps`, and the state at a fraction of it. */
const double *pp_shot_record(const pp_shot *shot, size_t step);
void pp_shot_record_state(const pp_shot *shot, const double *record, double fraction, double *y);

/* The least value of any component at the collocation points. */
double pp_shot_least(const pp_shot *shot);

/* Variations are measured in units of the species' scales at the start, so that a rare species
 * weighs as much as a common one. Absent species get zero. */
void pp_shot_to_units(const pp_shot *shot, double *v);
void pp_shot_from_units(const pp_shot *shot, double *v);

/* The monodromy matrix, as a pp_linear_map in those units; the context is the shot. */
PP_CHECKED pp_status pp_shot_monodromy(double *vectors, size_t count, void *context);

/* The derivative of the lap's end by the family's parameter, in those units. */
PP_CHECKED pp_status pp_shot_parameter_response(pp_shot *shot, double *response);

/* Zero at the start of a lap, where it falls. `rate` is the field at y. */
double pp_shot_phase(const pp_shot *shot, const double *y, const double *rate);

/* Moves *period to the nearest time at which the orbit from y starts a lap. */
PP_CHECKED pp_status pp_shot_nearest_return(pp_shot *shot, const double *y, double *period);

/* The time at which the weighted sum is greatest. */
PP_CHECKED pp_status pp_shot_find_top(pp_shot *shot, double *time);

/* Fills in the multipliers of a closed lap, with the errors that it can see by itself. `tangent`
 * points along the family, in units; NULL if there is none. */
PP_CHECKED pp_status pp_shot_multipliers(pp_shot *shot, const double *tangent, pp_cycle *cycle);

/* The range [low, high] of the weighted sum, relative to the largest size that the sum has had
 * in this search. So the swing also vanishes on the way to a steady state at zero. */
double pp_shot_swing(pp_shot *shot, const double *y, double low, double high);

#endif
