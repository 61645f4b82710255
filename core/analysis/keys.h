/* What the name of a key tells about its value, in a finished run of a standard experiment. */
#ifndef PP_KEYS_H
#define PP_KEYS_H

#include "core/standard.h"

/* A key about one of several numbered things: in "hopf2_omega" the kind is "hopf", the stem is
 * "hopf2", and the rest is "_omega". Both lengths are 0 for any other key. */
typedef struct {
    size_t kind, stem;
} pp_key_parts;

pp_key_parts pp_key_split(const char *key);

/* It needs no run, and serves the keys of drivers too. */
bool pp_key_is_count(const char *key);

/* The size against which a value is to be called 0 or not; with `for_sign`, positive or not. That is
 * the size of its variable, unless the value is seen to be no remnant of a decay or of rounding: then
 * it is the value's own, however small. For final_NAME it costs a simulation. */
double pp_key_scale(const pp_run *run, const pp_result *result, bool for_sign);

/* Whether the key is about an equilibrium, a point or a cycle which the run looked for and did not
 * find. `ended` is the run's status. */
bool pp_key_is_absent(const pp_run *run, pp_status ended, const char *key);

/* PP_OK if the second method does not find it either. *words then says so; release it with free. */
PP_CHECKED pp_status pp_key_confirm_absence(const pp_run *run, const char *key, char **words);

/* Whether the words that name a second method admit that it is the first one again. */
bool pp_method_is_repetition(const char *words);

#endif
