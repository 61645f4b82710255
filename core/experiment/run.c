#include "core/run.h"

#include "core/number.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

pp_run *pp_run_alloc(const pp_experiment *experiment)
{
    pp_run *run = pp_alloc(1, sizeof *run);
    run->experiment = experiment;
    run->wants_tables = true;
    run->results = pp_grow(NULL, &run->result_capacity, 1, sizeof *run->results);
    size_t capacity = 0;
    for (size_t list = 0; list < PP_PARAMETER_LISTS; list++) {
        for (const pp_parameter *p = experiment->parameters[list]; p && p->name; p++) {
            run->settings =
                pp_grow(run->settings, &capacity, run->setting_count + 1, sizeof(pp_setting));
            run->settings[run->setting_count++] = (pp_setting){p, p->standard, false};
        }
    }
    if (experiment->defaults && pp_run_assign(run, experiment->defaults) != PP_OK) {
        pp_run_flag_misuse(run, pp_format("its defaults: %s", pp_last_error()));
    }
    for (size_t i = 0; i < run->setting_count; i++) {
        run->settings[i].given = false;
    }
    return run;
}

pp_run *pp_run_copy_settings(const pp_run *other)
{
    pp_run *run = pp_run_alloc(other->experiment);
    for (size_t i = 0; i < run->setting_count; i++) {
        run->settings[i] = other->settings[i];
    }
    run->wants_tables = false;
    run->set = other->set;
    return run;
}

struct pp_owned {
    void *object;
    void (*release)(void *);
    struct pp_owned *earlier;
};

void *pp_run_own(pp_run *run, void *object, void (*release)(void *))
{
    if (object) {
        struct pp_owned *entry = pp_alloc(1, sizeof *entry);
        *entry = (struct pp_owned){object, release, NULL};
        entry->earlier = atomic_exchange(&run->owned, entry);
    }
    return object;
}

static void release_owned(pp_run *run)
{
    struct pp_owned *entry = atomic_exchange(&run->owned, NULL);
    while (entry) {
        struct pp_owned *earlier = entry->earlier;
        entry->release(entry->object);
        free(entry);
        entry = earlier;
    }
}

void pp_run_drop_tables(pp_run *run)
{
    for (size_t i = 0; i < run->table_count; i++) {
        pp_table_free(run->tables[i]);
    }
    run->table_count = 0;
}

void pp_run_free(pp_run *run)
{
    if (!run) {
        return;
    }
    release_owned(run);
    for (size_t i = 0; i < run->result_count; i++) {
        free(run->results[i].key);
    }
    pp_run_drop_tables(run);
    for (size_t i = 0; i < run->note_count; i++) {
        free(run->notes[i]);
    }
    free(run->settings);
    free(run->results);
    free(run->tables);
    free(run->notes);
    free(run->misuse);
    free(run);
}

void pp_run_flag_misuse(pp_run *run, char *reason)
{
    char *none = NULL;
    if (!atomic_compare_exchange_strong(&run->misuse, &none, reason)) {
        free(reason);
    }
}

pp_status pp_run_set(pp_run *run, const char *name, double value)
{
    pp_setting *setting = pp_run_find_setting(run, name);
    if (!setting) {
        return pp_fail(PP_BAD_INPUT, "unknown parameter '%s'", name);
    }
    return pp_setting_assign(setting, value);
}

pp_status pp_setting_assign(pp_setting *setting, double value)
{
    const pp_parameter *parameter = setting->parameter;
    const char *name = parameter->name;
    if (!(value >= parameter->low && value <= parameter->high)) {
        return pp_fail(PP_BAD_INPUT, "%s=%.15g is outside its range, %g to %g", name, value,
                       parameter->low, parameter->high);
    }
    if (parameter->kind == PP_INTEGER && value != floor(value)) {
        return pp_fail(PP_BAD_INPUT, "%s=%.15g must be a whole number", name, value);
    }
    setting->value = value;
    setting->given = true;
    return PP_OK;
}

static pp_status assign_one(pp_run *run, char *assignment)
{
    char *equals = strchr(assignment, '=');
    if (!equals) {
        return pp_fail(PP_BAD_INPUT, "'%s' is not of the form name=value", assignment);
    }
    *equals = '\0';
    pp_number number;
    if (pp_number_parse(equals + 1, &number) != PP_OK) {
        return pp_fail(PP_BAD_INPUT, "%s: %s", assignment, pp_last_error());
    }
    return pp_run_set(run, assignment, number.value);
}

pp_status pp_run_assign(pp_run *run, const char *settings)
{
    char *copy = pp_format("%s", settings);
    char *rest = NULL;
    pp_status status = PP_OK;
    for (char *word = strtok_r(copy, " ", &rest); word && status == PP_OK;
         word = strtok_r(NULL, " ", &rest)) {
        status = assign_one(run, word);
    }
    free(copy);
    return status;
}

pp_status pp_run_call(pp_run *run, pp_status (*driver)(pp_run *, void *), void *context)
{
    pp_status status = run->misuse ? PP_OK : driver(run, context);
    release_owned(run);
    /* After a failure most misuses are its effect, but an undeclared parameter is its cause. */
    if ((status == PP_FAILED || status == PP_BAD_INPUT) && !run->read_undeclared) {
        return status;
    }
    if (run->misuse) {
        return pp_fail(PP_FAILED, "%s", run->misuse);
    }
    for (size_t i = 0; i < run->table_count; i++) {
        if (pp_table_validate(run->tables[i]) != PP_OK) {
            return PP_FAILED;
        }
    }
    return status;
}

pp_setting *pp_run_find_setting(const pp_run *run, const char *name)
{
    for (size_t i = 0; i < run->setting_count; i++) {
        if (strcmp(run->settings[i].parameter->name, name) == 0) {
            return &run->settings[i];
        }
    }
    return NULL;
}

const pp_result *pp_run_find_result(const pp_run *run, const char *key)
{
    for (size_t i = 0; i < run->result_count; i++) {
        if (strcmp(run->results[i].key, key) == 0) {
            return &run->results[i];
        }
    }
    return NULL;
}

const pp_table *pp_run_find_table(const pp_run *run, const char *name)
{
    for (size_t i = 0; i < run->table_count; i++) {
        if (strcmp(run->tables[i]->name, name) == 0) {
            return run->tables[i];
        }
    }
    return NULL;
}
