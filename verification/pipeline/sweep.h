/* One experiment at equally spaced values of one parameter. */
#ifndef VERIFICATION_SWEEP_H
#define VERIFICATION_SWEEP_H

#include "core/results/results.h"

enum {
    LONGEST_SWEEP = 10000
};

typedef struct {
    const char *parameter;
    size_t setting; /* its place among the settings */
    size_t count;   /* 0: there is no sweep */
    double *values;
    job *points;
    string_list keys; /* of all points, in order of appearance */
} sweep;

/* The tables that each point keeps, for the stability chart and for the orbit diagram. */
#define SWEEP_KEPT_TABLE "stable"
#define SWEEP_KEPT_STRETCHES "stretches"
#define SWEEP_KEPT_MAXIMA "maxima"

/* Refuses a second sweep, and one with any point outside the parameter's range. */
PP_CHECKED pp_status sweep_plan(sweep *plan, pp_run *run, pp_setting *setting, double from,
                                double to, double count);
void sweep_free(sweep *plan);

/* Runs every point with the other settings of `base`. A point's failure is kept with the point. */
void sweep_execute(sweep *plan, const pp_run *base);

/* "ok", "no answer", "refused" or "failed": scripts rely on these words. */
const char *sweep_status_name(pp_status status);

size_t sweep_count_status(const sweep *plan, pp_status status);

/* A row for each point: the parameter, each key and its error, the status and any message. */
void sweep_add_table(text *to, const sweep *plan);

/* Gives `plot` a size and a script that draws a panel for each key that varies beyond its error,
 * from the file `data`. A width that `plot` already has limits the columns. False if there is
 * nothing to draw. */
bool sweep_describe_plot(const sweep *plan, const char *data, figure *plot, text *script);

#endif
