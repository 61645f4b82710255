/* Standard experiments: those that every model file gets. Each is a literate driver,
 * papers/standard/NAME.c, that defines one `const pp_standard_experiment`. Bound to a model it is an
 * experiment like any other. Nothing here opens a file or starts a process. */
#ifndef PP_STANDARD_H
#define PP_STANDARD_H

#include "instance.h"
#include "run.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Which names may be given as NAME=FROM:TO. */
typedef enum {
    PP_NO_RANGES,
    PP_RANGES_OF_VARIABLES,      /* any of them, or none */
    PP_RANGE_OF_ONE_PARAMETER,   /* exactly one: without it the driver is not called */
    PP_RANGES_OF_TWO_PARAMETERS, /* exactly two, likewise; and any of the variables */
    PP_RANGE_OF_ONE_OR_NONE      /* of the parameters */
} pp_range_use;

typedef struct {
    const char *summary;
    int order;
    /* Its own parameters; optional, and ends with {0}. pp_run_parameter and its kin always mean
     * these, whatever names the file has. One named t_end gets the file's as its default. */
    const pp_parameter *parameters;
    pp_range_use ranges;
    pp_status (*compute)(pp_run *run);
    /* Computes `key` again by an independent method, for a claim that differs. `first` is the
     * finished run, and `run` a new one with the same settings. It reports the value under the same
     * key, and names the method in one note, such as "simulation on both sides". PP_NO_ANSWER if it
     * has no method for that key. */
    pp_status (*confirm)(pp_run *run, const pp_run *first, const char *key);
    /* The keys that it may give, like "count eI_NAME": I stands for a number from 1, and NAME for a
     * variable, an aux or a parameter. By them a thing that does not exist is told from a typing error. */
    const char *keys;
    bool serves_maps;     /* otherwise the driver is not called for one */
    bool takes_bounds;    /* on variables, beside the range of its one parameter */
    const char *map_keys; /* for a map, unless they are the same */
} pp_standard_experiment;

/* For the driver */

const pp_model *pp_run_model(const pp_run *run);

/* A new instance, which the run owns, with the values that the user gave. A parameter with a range
 * is at its FROM. */
PP_CHECKED pp_status pp_run_instance(pp_run *run, pp_instance **instance);

typedef struct {
    const char *name; /* in lower case; NULL if no range was given */
    double from, to;  /* never equal */
} pp_range;

/* The parameter that was given a range first, and the one after it. Each may run downwards. */
pp_range pp_run_varied(const pp_run *run);
pp_range pp_run_second_varied(const pp_run *run);

/* The range of the file's variable number `index`, with from < to. */
pp_range pp_run_bounds(const pp_run *run, size_t index);

/* `before`, then the variables' names as the file spells them, as the header of a table: "t,x,y"
 * from "t". The run owns it. */
const char *pp_run_header(pp_run *run, const char *before);

/* For the caller */

/* The experiment for one model, whose parameters and variables follow its own in the settings of
 * a run. Both arguments must outlive it, and it must outlive its runs. */
pp_experiment *pp_standard_bind(const pp_standard_experiment *standard, const pp_model *model);
void pp_standard_free(pp_experiment *bound);

/* NULL if the run is not one of a standard experiment. */
const pp_standard_experiment *pp_standard_of(const pp_run *run);

/* How many of the run's settings, from the first on, are the experiment's own. */
size_t pp_standard_own_count(const pp_run *run);

/* What a user means by `name`, in any case: the file's, or else the experiment's own, which @NAME
 * always means. NULL if there is no such setting. */
pp_setting *pp_standard_find_setting(const pp_run *run, const char *name);

/* PP_BAD_INPUT, saying what does take a range, if this setting takes none. */
PP_CHECKED pp_status pp_standard_set_range(pp_run *run, pp_setting *setting, double from,
                                           double to);

/* Whether the experiment may give this key, in any case, at some parameters. */
bool pp_standard_offers(const pp_run *run, const char *key);
/* The experiment's `keys` or `map_keys`, as the model is. */
const char *pp_standard_keys(const pp_run *run);

/* Gives the run the values of one of its model's sets, and run->set its name. Settings that are to
 * win over the set come afterwards. PP_BAD_INPUT if the set has a fault. */
PP_CHECKED pp_status pp_standard_use_set(pp_run *run, const pp_model_set *set);

/* Runs the second method for a key of a finished run. Release *second with pp_run_free. */
PP_CHECKED pp_status pp_standard_confirm(const pp_run *first, const char *key, pp_run **second);

#ifdef __cplusplus
}
#endif

#endif
