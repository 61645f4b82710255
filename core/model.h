/* Model files: equations in XPPAUT's .ode language, read from memory. formula/README.md has the
 * language. A model never changes once it is read, so threads may share it; instance.h gives it
 * parameter values and evaluates it. */
#ifndef PP_MODEL_H
#define PP_MODEL_H

#include "status.h"

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Past a limit the file is refused. Below them, time and memory are proportional to its terms. */
enum {
    PP_MODEL_MAX_BYTES = 1 << 20,
    PP_MODEL_MAX_TERMS = 2000000, /* with arrays, sums and functions written out */
    PP_MODEL_MAX_NAMES = 100000,  /* each element of an array counts */
    PP_MODEL_MAX_VARIABLES = 5000,
    PP_MODEL_MAX_DELAYS = 200,
    PP_MODEL_MAX_NESTING = 200,
    PP_MODEL_MAX_NAME_LENGTH = 100
};

typedef struct {
    char *key;    /* in lower case */
    char *name;   /* as the file spells it */
    double value; /* a parameter's value or a variable's start, as the file gives it */
    size_t line;
} pp_model_name;

typedef struct {
    const pp_model_name *target; /* among the model's parameters or variables */
    double value;
} pp_model_value;

/* A line `set NAME {a=1, x=2, total=50}`. */
typedef struct {
    char *name; /* as the file spells it */
    size_t line;
    pp_model_value *values;
    size_t count;
    double t_end; /* the model's, unless the set has a total */
    char *fault;  /* why it cannot be used, or NULL */
} pp_model_set;

typedef struct {
    char *title; /* the first line of the comment that opens the file, or "" */
    pp_model_name *variables, *parameters, *aux; /* each in the file's order */
    size_t variable_count, parameter_count, aux_count, delay_count;
    double t_start, t_end; /* the options t0, and t0 + total */
    bool uses_time;        /* a rate depends on t */
    bool has_switches;     /* a rate has a jump or a kink in t or in the state */
    bool has_resets;       /* the file has a `global` */
    char **warnings;       /* each like "NAME:LINE: warning: ...", without a line end */
    size_t warning_count;
    struct pp_model_code *code;
    pp_model_set *sets;
    size_t set_count;
    bool is_map;    /* the "rates" are the state at t + 1 */
    bool has_space; /* a rate has lap or div, which are 0 to all but dispersion.h and pattern.h */
    bool has_total; /* t_end comes from the file, and is not the default */
} pp_model;

/* Reads `length` bytes. `name` only labels the messages: no file is opened. On PP_BAD_INPUT *model
 * is NULL, and the error shows the line with a caret. */
PP_CHECKED pp_status pp_model_read(const char *name, const char *text, size_t length,
                                   pp_model **model);
void pp_model_free(pp_model *model);

/* Each ignores case, and gives NULL if there is no such thing. */
const pp_model_name *pp_model_variable(const pp_model *model, const char *name);
const pp_model_name *pp_model_parameter(const pp_model *model, const char *name);

/* The equations, definitions and resets as TeX, one to a line, each with one & to align it by and
 * without a final \\. Nothing but names and numbers comes from the file. Release it with free. */
char *pp_model_tex(const pp_model *model);

#ifdef __cplusplus
}
#endif

#endif
