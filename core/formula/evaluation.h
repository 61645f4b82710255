/* The inside of an instance, for the simulation. */
#ifndef PP_FORMULA_EVALUATION_H
#define PP_FORMULA_EVALUATION_H

#include "core/formula/code.h"
#include "core/instance.h"

enum {
    PP_HIGHEST_DERIVATIVE = 3
};

/* A derivative's tape is made when it is first needed. */
typedef struct {
    pp_tape tape;
    pp_node *seeds; /* one for each input */
} pp_derived_tape;

struct pp_instance {
    const pp_model *model;
    pp_graph graph; /* the model's, and then the derivatives */
    pp_delay_system system;
    double *parameters, *computed_for; /* the second: those that the registers follow */
    double *given;                     /* for each variable: the caller's start, or NaN */
    double *start, *delays;
    pp_delay_start past; /* the caller's history, if there is one */

    /* The leaves that stand for `states`: every variable, and then the delayed ones in use.
     * The time's leaf follows them, and is not counted. */
    pp_node *inputs;
    size_t *places;
    size_t input_count;

    const double *held; /* see pp_graph_execute */
    pp_tape rates, aux, starts, histories;
    pp_derived_tape derivatives[PP_HIGHEST_DERIVATIVE];
    pp_tape jacobian;       /* of a small system, likewise */
    pp_tape *sensitivities; /* one for each parameter, likewise */
};

/* Puts a point, and any change of the parameters, into the registers. */
void pp_instance_load(pp_instance *instance, double t, const double *y, const double *delayed);

/* Readies the first derivative at the loaded point for pp_tape_column. */
const pp_derived_tape *pp_instance_linearise(pp_instance *instance);

/* A pp_history, with the instance as its context. */
void pp_instance_history(double t, double *y, void *context);

/* A seed for each input and the time, for the direction of that number. Release it with free. */
pp_node *pp_instance_seeds(pp_instance *instance, size_t direction);

#endif
