#include "experiment.h"

#include "run.h"

#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    NOTE_SIZE = 1024
};

pp_estimate pp_estimate_from_pair(double fine, double coarse)
{
    if (isinf(fine) && fine == coarse) {
        return (pp_estimate){fine, 0};
    }
    double distance = fabs(fine - coarse);
    double rounding = DBL_EPSILON * fabs(fine);
    return (pp_estimate){fine, distance < rounding ? rounding : distance}; /* keeps a NaN */
}

double pp_run_parameter(pp_run *run, const char *name)
{
    const pp_setting *setting = pp_run_find_setting(run, name);
    if (!setting) {
        pp_run_flag_misuse(run, pp_format("the driver reads the undeclared parameter '%s'", name));
        return NAN;
    }
    return setting->value;
}

size_t pp_run_count(pp_run *run, const char *name)
{
    double value = pp_run_parameter(run, name);
    return value > 0 ? (size_t)value : 0;
}

bool pp_run_wants_tables(const pp_run *run)
{
    return run->wants_tables;
}

void pp_report_value(pp_run *run, const char *key, double value, double error)
{
    if (isnan(value) || !isfinite(error) || error < 0) {
        pp_run_flag_misuse(run, pp_format("the computation of '%s' gave no usable %s", key,
                                          isnan(value) ? "value" : "error estimate"));
    } else if (pp_run_find_result(run, key)) {
        pp_run_flag_misuse(run, pp_format("the key '%s' is reported twice", key));
    } else {
        run->results =
            pp_grow(run->results, &run->result_capacity, run->result_count + 1, sizeof(pp_result));
        run->results[run->result_count++] = (pp_result){pp_format("%s", key), value, error};
    }
}

void pp_report_estimate(pp_run *run, const char *key, pp_estimate estimate)
{
    pp_report_value(run, key, estimate.value, estimate.error);
}

void pp_tally_add(pp_tally *tally, bool holds)
{
    tally->trials++;
    tally->failures += !holds;
}

static void report_count(pp_run *run, const char *name, const char *suffix, size_t count)
{
    char *key = pp_format("%s_%s", name, suffix);
    pp_report_value(run, key, (double)count, 0);
    free(key);
}

void pp_report_tally(pp_run *run, const char *name, pp_tally tally)
{
    if (tally.trials == 0) {
        pp_run_flag_misuse(run, pp_format("the statement '%s' was never put to a trial", name));
        return;
    }
    report_count(run, name, "failures", tally.failures);
    report_count(run, name, "trials", tally.trials);
}

void pp_report_statement(pp_run *run, const char *name, bool holds)
{
    pp_report_tally(run, name, (pp_tally){.trials = 1, .failures = !holds});
}

void pp_report_note(pp_run *run, const char *format, ...)
{
    char *note = pp_alloc(NOTE_SIZE, 1);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note, NOTE_SIZE, format, arguments);
    va_end(arguments);
    run->notes = pp_grow(run->notes, &run->note_capacity, run->note_count + 1, sizeof(char *));
    run->notes[run->note_count++] = note;
}

pp_table *pp_report_table(pp_run *run, const char *name, const char *header)
{
    if (pp_run_find_table(run, name)) {
        pp_run_flag_misuse(run, pp_format("the table '%s' is reported twice", name));
    }
    run->tables = pp_grow(run->tables, &run->table_capacity, run->table_count + 1, sizeof(void *));
    run->tables[run->table_count] = pp_table_alloc(name, header);
    return run->tables[run->table_count++];
}
