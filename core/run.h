/* One execution of an experiment, as its caller sees it. */
#ifndef PP_RUN_H
#define PP_RUN_H

#include "experiment.h"

#ifdef __cplusplus
extern "C" {
#define PP_ATOMIC(type) type /* only the library touches these fields */
#else
#define PP_ATOMIC(type) _Atomic(type)
#endif

typedef struct {
    const pp_parameter *parameter;
    double value;
    bool given;      /* by pp_run_set, and not as a default */
    double from, to; /* a range, if they differ; see standard.h */
    bool is_second;  /* of two parameters with ranges, it was given its own last */
} pp_setting;

typedef struct {
    char *key;
    double value, error;
} pp_result;

struct pp_run {
    const pp_experiment *experiment;
    bool wants_tables;
    pp_setting *settings;
    size_t setting_count;
    pp_result *results;
    size_t result_count, result_capacity;
    pp_table **tables;
    size_t table_count, table_capacity;
    char **notes;
    size_t note_count, note_capacity;
    PP_ATOMIC(char *) misuse; /* the first one; see experiment.h */
    PP_ATOMIC(bool) read_undeclared;
    PP_ATOMIC(struct pp_owned *) owned; /* latest first */
    const char *set;                    /* the name of the model file's set that it uses, or NULL */
};

/* A run at the experiment's defaults, with tables wanted. */
pp_run *pp_run_alloc(const pp_experiment *experiment);

/* A new run with the settings of another, and no tables wanted. */
pp_run *pp_run_copy_settings(const pp_run *other);

void pp_run_free(pp_run *run);

/* Releases the tables and keeps the values. */
void pp_run_drop_tables(pp_run *run);

/* PP_BAD_INPUT for an unknown name or a value outside the parameter's range. */
PP_CHECKED pp_status pp_run_set(pp_run *run, const char *name, double value);
PP_CHECKED pp_status pp_setting_assign(pp_setting *setting, double value);

/* The same for text like "a=1 b=0.5". */
PP_CHECKED pp_status pp_run_assign(pp_run *run, const char *settings);

/* Calls the driver, once. What it reported before PP_NO_ANSWER is still valid. */
PP_CHECKED pp_status pp_run_execute(pp_run *run);

/* The same with another function in the driver's place. */
PP_CHECKED pp_status pp_run_call(pp_run *run, pp_status (*driver)(pp_run *, void *), void *context);

/* Each gives NULL if there is no such thing. */
pp_setting *pp_run_find_setting(const pp_run *run, const char *name);
const pp_result *pp_run_find_result(const pp_run *run, const char *key);
const pp_table *pp_run_find_table(const pp_run *run, const char *name);

/* Takes over an allocated reason to fail the run. The thread's error message stays as it is,
 * since it may hold the real cause. */
void pp_run_flag_misuse(pp_run *run, char *reason);

#ifdef __cplusplus
}
#endif

#endif
