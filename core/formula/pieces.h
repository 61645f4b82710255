/* An instance as a piecewise smooth system, and the control of its steps. */
#ifndef PP_FORMULA_PIECES_H
#define PP_FORMULA_PIECES_H

#include "core/flow.h"
#include "core/formula/evaluation.h"

typedef struct pp_pulses pp_pulses;
typedef struct pp_floors pp_floors;

typedef struct {
    pp_instance *instance; /* a reset may change its parameters */
    pp_instance *past;     /* as it was at the start */
    pp_piecewise system;
    pp_delay_start start;
    double *start_values;

    pp_node *switches;
    bool *stairs;
    double *held;
    pp_tape surfaces, guards, assignments;
    pp_tape *gradients; /* as pp_piecewise numbers them, each once it is asked for */
    size_t gradient_count;
    pp_node *seeds; /* of the inputs, and last of the time */
    pp_trigger *triggers;
    double *assigned;

    pp_pulses *pulses;
    pp_floors *floors;
    const pp_model_name *undefined; /* a variable whose rate had no value within this step */
} pp_pieces;

/* pieces.c */
pp_pieces *pp_pieces_alloc(const pp_instance *instance, double tolerance, bool lenient);
void pp_pieces_free(pp_pieces *pieces);

/* Makes the instance take each switch on the given side, wherever the state lies. */
void pp_pieces_hold(pp_pieces *pieces, const double *sides);

/* For a variant of a model, made with these options. They must outlive the pieces. */
void pp_pieces_carry(pp_pieces *pieces, const pp_flow_options *options);

/* Replaces a switch h by h + lead h'. False, with nothing changed, if the switches act on h' itself. */
bool pp_pieces_anticipate(pp_pieces *pieces, size_t which, double lead);

/* Makes the resets of direction 0 whose guards are zero at the start, as XPPAUT does. */
PP_CHECKED pp_status pp_pieces_begin(pp_pieces *pieces);

/* pulses.c. `needed` flags the nodes that the rates and the guards use. */
pp_pulses *pp_pulses_alloc(pp_instance *instance, const bool *needed);
void pp_pulses_free(pp_pulses *pulses);

/* From the instance's loaded point. */
double pp_pulses_longest_step(pp_pulses *pulses);

/* floors.c. Lenient floors are at least a thousandth of a variable's largest value. */
pp_floors *pp_floors_alloc(pp_instance *instance, double tolerance, bool lenient);
void pp_floors_free(pp_floors *floors);

void pp_floors_carry(pp_floors *floors, const pp_flow_options *options);

/* For pp_accuracy. */
const double *pp_floors_values(const pp_floors *floors);

/* Sets them for a step from the instance's loaded point, and spoils that point's last digits. */
void pp_floors_update(pp_floors *floors);

/* Tells of an assignment. */
void pp_floors_reset(pp_floors *floors, size_t variable);

/* Fails if a population has come back from a depth at which it had no digits, or would have by the
 * `loaded` point. */
PP_CHECKED pp_status pp_floors_check(pp_floors *floors, bool loaded);

#endif
