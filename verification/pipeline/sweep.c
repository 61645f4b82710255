#include "verification/pipeline/sweep.h"

#include "core/parallel.h"
#include "core/progress.h"
#include "verification/io/csv_writer.h"
#include "verification/pipeline/runner.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    PANEL_WIDTH = 420,
    PANEL_HEIGHT = 260,
    MOST_PANELS = 36,
    MOST_COLUMNS = 3,
    AXIS_CHARACTERS = 30 /* that fit side by side under a panel */
};

/* An error is an estimate, so values differ only if they lie several errors apart. */
static const double ERRORS_APART = 3;
static const double ROUNDING = 1e-12; /* relative, for a value that claims no error */

/* In binary 3 * 0.1 is not 0.3; cut to 15 digits it is, so a point equals the same run by hand. */
static double point_between(double from, double to, size_t index, size_t count)
{
    if (index == 0 || index + 1 == count) {
        return index == 0 ? from : to;
    }
    double weight = (double)index / (double)(count - 1);
    char *digits = pp_format("%.15g", from * (1 - weight) + to * weight);
    double value = strtod(digits, NULL);
    free(digits);
    return fmin(fmax(value, fmin(from, to)), fmax(from, to));
}

pp_status sweep_plan(sweep *plan, pp_run *run, pp_setting *setting, double from, double to,
                     double count)
{
    if (plan->count > 0) {
        return pp_fail(PP_BAD_INPUT, "only one parameter can be swept, not both %s and %s",
                       plan->parameter, setting->parameter->name);
    }
    if (count != floor(count) || count < 2 || count > LONGEST_SWEEP) {
        return pp_fail(PP_BAD_INPUT, "a sweep is FROM:TO:COUNT, with a whole COUNT from 2 to %d",
                       LONGEST_SWEEP);
    }
    PP_TRY(pp_setting_assign(setting, from));
    PP_TRY(pp_setting_assign(setting, to));
    plan->parameter = setting->parameter->name;
    plan->setting = (size_t)(setting - run->settings);
    plan->count = (size_t)count;
    plan->values = pp_alloc(plan->count, sizeof(double));
    plan->points = pp_alloc(plan->count, sizeof(job));
    for (size_t i = 0; i < plan->count; i++) {
        plan->values[i] = point_between(from, to, i, plan->count);
        PP_TRY(pp_setting_assign(setting, plan->values[i]));
    }
    return PP_OK;
}

void sweep_free(sweep *plan)
{
    for (size_t i = 0; i < plan->count; i++) {
        pp_run_free(plan->points[i].run);
        free(plan->points[i].message);
    }
    free(plan->points);
    free(plan->values);
    list_free(&plan->keys);
}

static pp_status run_point(size_t index, void *context)
{
    sweep *plan = context;
    job *point = &plan->points[index];
    pp_progress_stage("point %zu of %zu", index + 1, plan->count);
    runner_execute(point);
    pp_run *run = point->run;
    size_t count = run->table_count;
    run->table_count = 0;
    for (size_t i = 0; i < count; i++) {
        if (strcmp(run->tables[i]->name, SWEEP_KEPT_TABLE) == 0 ||
            strcmp(run->tables[i]->name, SWEEP_KEPT_STRETCHES) == 0 ||
            strcmp(run->tables[i]->name, SWEEP_KEPT_MAXIMA) == 0) {
            run->tables[run->table_count++] = run->tables[i];
        } else {
            pp_table_free(run->tables[i]);
        }
    }
    return PP_OK;
}

void sweep_execute(sweep *plan, const pp_run *base)
{
    for (size_t i = 0; i < plan->count; i++) {
        plan->points[i].run = pp_run_copy_settings(base);
        plan->points[i].run->settings[plan->setting].value = plan->values[i];
    }
    pp_status never_fails = pp_parallel_for(plan->count, run_point, plan);
    (void)never_fails;
    for (size_t i = 0; i < plan->count; i++) {
        const pp_run *run = plan->points[i].run;
        for (size_t j = 0; j < run->result_count; j++) {
            const char *key = run->results[j].key;
            if (job_find_result(&plan->points[i], key) && !list_has(&plan->keys, key)) {
                list_copy(&plan->keys, key);
            }
        }
    }
}

size_t sweep_count_status(const sweep *plan, pp_status status)
{
    size_t count = 0;
    for (size_t i = 0; i < plan->count; i++) {
        count += plan->points[i].status == status;
    }
    return count;
}

const char *sweep_status_name(pp_status status)
{
    static const char *const words[] = {[PP_OK] = "ok",
                                        [PP_FAILED] = "failed",
                                        [PP_NO_ANSWER] = "no answer",
                                        [PP_BAD_INPUT] = "refused"};
    return words[status];
}

static void add_point(text *to, const sweep *plan, const job *point)
{
    bool complete = true;
    for (size_t i = 0; i < plan->keys.count; i++) {
        const pp_result *result = job_find_result(point, plan->keys.items[i]);
        complete = complete && result;
        if (result) {
            csv_add_number(to, result->value, ",");
            csv_add_error(to, result->error, ",");
        } else {
            text_add(to, ",,");
        }
    }
    csv_add_text(to,
                 point->status == PP_OK && !complete ? "partial" : sweep_status_name(point->status),
                 ",");
    text message = {0};
    text_add(&message, point->message ? point->message : "");
    for (size_t i = 0; i < point->run->note_count; i++) {
        text_printf(&message, "%s%s", message.length ? " | " : "", point->run->notes[i]);
    }
    csv_add_text(to, message.bytes, "\n");
    free(message.bytes);
}

void sweep_add_table(text *to, const sweep *plan)
{
    text_printf(to, "%s,", plan->parameter);
    for (size_t i = 0; i < plan->keys.count; i++) {
        text_printf(to, "%s,%s_error,", plan->keys.items[i], plan->keys.items[i]);
    }
    text_add(to, "status,message\n");
    for (size_t i = 0; i < plan->count; i++) {
        csv_add_number(to, plan->values[i], ",");
        add_point(to, plan, &plan->points[i]);
    }
}

typedef struct {
    double least, greatest;
} extent;

/* False if one number lies within the error of every value: a constant, or noise around one. */
static bool varies(const sweep *plan, const char *key, extent *values)
{
    extent common = {-INFINITY, INFINITY};
    *values = (extent){INFINITY, -INFINITY};
    for (size_t i = 0; i < plan->count; i++) {
        const pp_result *result = job_find_result(&plan->points[i], key);
        if (result && isfinite(result->value)) {
            double doubt = ERRORS_APART * result->error + ROUNDING * fabs(result->value);
            common.least = fmax(common.least, result->value - doubt);
            common.greatest = fmin(common.greatest, result->value + doubt);
            values->least = fmin(values->least, result->value);
            values->greatest = fmax(values->greatest, result->value);
        }
    }
    return common.least > common.greatest;
}

/* Sets the finest of the steps 1, 2, 5, 10... that gives at most `most` labels, and the digits that
 * tell them apart. Labels side by side must also fit into `room` characters. */
static void add_ticks(text *script, char axis, extent range, double most, double room)
{
    static const double FACTORS[] = {1, 2, 5};
    double span = range.greatest - range.least;
    double size = fmax(fabs(range.least), fabs(range.greatest));
    double power = floor(log10(span / most));
    for (size_t i = 0; isfinite(power); i++) {
        size_t decade = i / PP_COUNT(FACTORS);
        double unit = pow(10, power + (double)decade);
        double step = FACTORS[i % PP_COUNT(FACTORS)] * unit;
        int digits = (int)fmax(6, 2 + floor(log10(size / unit)));
        double first = ceil(range.least / step);
        double labels = floor(range.greatest / step) - first + 1;
        int longest = 0;
        for (int k = 0; k < labels && k < most; k++) {
            longest = (int)fmax(longest, snprintf(NULL, 0, "%.*g", digits, (first + k) * step));
        }
        if (labels < 2) { /* one label gives no scale, so the ends are labelled */
            text_printf(script, "set %ctics (%.17g, %.17g); set format %c '%%.%dg'\n", axis,
                        range.least, range.greatest, axis, digits);
            return;
        }
        if (labels <= most && labels * (longest + 2) <= room) {
            text_printf(script, "set %ctics %g; set format %c '%%.%dg'\n", axis, step, axis,
                        digits);
            return;
        }
    }
}

bool sweep_describe_plot(const sweep *plan, const char *data, figure *plot, text *script)
{
    double first = plan->values[0];
    double last = plan->values[plan->count - 1];
    text panels = {0};
    int count = 0;
    for (size_t i = 0; i < plan->keys.count && count < MOST_PANELS; i++) {
        const char *key = plan->keys.items[i];
        extent values;
        if (!string_ends(key, "_trials") && varies(plan, key, &values)) {
            add_ticks(&panels, 'y', values, 5, INFINITY);
            /* An infinite value becomes a gap, as a missing one does. */
            text_printf(
                &panels,
                "set ylabel '%s' noenhanced\n"
                "plot '%s' using 1:(abs($%zu) < 1e308 ? $%zu : NaN) with linespoints ps 0.4\n",
                key, data, 2 * i + 2, 2 * i + 2);
            count++;
        }
    }
    int room = plot->width ? (int)fmax(1, plot->width / (double)PANEL_WIDTH) : MOST_COLUMNS;
    int columns = (int)fmin(room, count > 4 ? MOST_COLUMNS : count > 1 ? 2 : 1);
    int rows = (count + columns - 1) / columns;
    plot->width = columns * PANEL_WIDTH;
    plot->height = rows * PANEL_HEIGHT;
    if (count > 0) {
        extent swept = {fmin(first, last), fmax(first, last)};
        add_ticks(script, 'x', swept, 6, AXIS_CHARACTERS);
        text_printf(script,
                    "set xrange [%.17g:%.17g]\nset xlabel '%s' noenhanced\nset rmargin 5\n"
                    "set multiplot layout %d,%d\n%sunset multiplot\n",
                    swept.least, swept.greatest, plan->parameter, rows, columns, panels.bytes);
    }
    free(panels.bytes);
    return count > 0;
}
