/* The name of an equilibrium, by the populations that are present in it. */
#ifndef PP_PRESENCE_H
#define PP_PRESENCE_H

#include "instance.h"

#ifdef __cplusplus
extern "C" {
#endif

/* "coexistence", "x alone", "x and y alone", "all but z" or "extinction"; and "survival" of a single
 * population. It is "equilibrium" where none is absent and none could stay so, as in a model of a nerve
 * or of a reaction. Release it with free. */
char *pp_presence_name(pp_instance *instance, const bool *is_population, const double *state);

/* "x", "x and y" or "x, y and z", of the chosen variables; a long list is cut short. Likewise. */
char *pp_variable_list(const pp_model *model, const bool *is_chosen);

#ifdef __cplusplus
}
#endif

#endif
