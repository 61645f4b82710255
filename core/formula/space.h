/* A model file's rates with their terms of transport, at many places at once.
 *
 * A rate is any formula of the state and of some *terms*, each of the form div(a grad w). Its *parts*
 * a and w are formulas of the state. To find a term from its parts is the caller's business. */
#ifndef PP_FORMULA_SPACE_H
#define PP_FORMULA_SPACE_H

#include "core/formula/evaluation.h"

typedef struct {
    size_t count;
    double t;
    const double *y;       /* y[place * variables + i] */
    const double *delayed; /* one such array for each delay */
    const double *terms;   /* terms[place * term_count + k]; NULL: 0 */
} pp_places;

typedef enum {
    PP_SPACE_PARTS, /* a and w of the first term, then of the second, and so on */
    PP_SPACE_RATES
} pp_space_formulas;

typedef struct pp_space pp_space;

/* It borrows the instance. PP_BAD_INPUT if the file has no transport, or is too large. */
PP_CHECKED pp_status pp_space_open(pp_instance *instance, pp_space **space);
void pp_space_free(pp_space *space);

/* To be called after a change of the instance's parameters. */
void pp_space_update(pp_space *space);

/* Writes all of those formulas for the first place, then for the second, and so on. */
void pp_space_values(pp_space *space, pp_space_formulas which, pp_places places, double *out);

/* Likewise their derivatives by one of the instance's inputs, or by a term, whose numbers follow. */
void pp_space_slopes(pp_space *space, pp_space_formulas which, pp_places places, size_t by,
                     double *out);

#endif
