/* The request, and the order of the sections. */
#include "core/forcing.h"
#include "core/population.h"
#include "verification/analyse/teller.h"
#include "verification/build/registry.h"
#include "verification/pipeline/settings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    PARAMETERS_NAMED = 30
};

/* An experiment that computes nothing, and takes the settings of all those that an analysis runs. */
static pp_standard_experiment gather_settings(teller *t)
{
    pp_parameter *own = NULL;
    size_t count = 0;
    size_t capacity = 0;
    for (const standard_entry *entry = standard_registry; entry->name; entry++) {
        bool is_run = strcmp(entry->name, "pattern") != 0 && strcmp(entry->name, "cycle") != 0;
        for (const pp_parameter *next = entry->experiment->parameters; is_run && next && next->name;
             next++) {
            bool is_new = strcmp(next->name, "all") != 0;
            for (size_t i = 0; i < count; i++) {
                is_new &= strcmp(own[i].name, next->name) != 0;
            }
            own = pp_grow(own, &capacity, count + 2, sizeof *own);
            own[count] = *next;
            count += is_new;
            own[count] = (pp_parameter){0};
        }
    }
    list_keep(&t->strings, (char *)own);
    return (pp_standard_experiment){.parameters = own, .ranges = PP_RANGES_OF_TWO_PARAMETERS};
}

/* The instance keeps the file's own value of a parameter with a range. */
static pp_status adopt_settings(pp_run *run, void *context)
{
    teller *t = context;
    pp_instance *ranged = NULL;
    PP_TRY(pp_run_instance(run, &ranged));
    t->instance = pp_instance_copy(ranged);
    pp_run_populations(run, ranged, t->is_population);
    t->forcing = pp_run_parameter(run, "forcing");
    const pp_range ranges[] = {pp_run_varied(run), pp_run_second_varied(run)};
    for (size_t k = 0; k < 2 && ranges[k].name; k++) {
        const pp_model_name *parameter = pp_model_parameter(t->model, ranges[k].name);
        t->ranges[k] = (pp_range){parameter->name, fmin(ranges[k].from, ranges[k].to),
                                  fmax(ranges[k].from, ranges[k].to)};
        PP_TRY(pp_instance_set(ranged, parameter->name, ranges[k].to));
        PP_TRY(pp_instance_update(ranged));
    }
    return PP_OK;
}

static pp_status apply_settings(teller *t, const string_list *words, size_t first)
{
    pp_standard_experiment all = gather_settings(t);
    pp_experiment *bound = pp_standard_bind(&all, t->model);
    pp_run *run = pp_run_alloc(bound);
    pp_status status = settings_apply(run, words, first, NULL);
    pp_instance_free(t->instance);
    t->instance = NULL;
    status = status == PP_OK ? pp_run_call(run, adopt_settings, t) : status;
    pp_run_free(run);
    pp_standard_free(bound);
    return status;
}

static pp_status read_request(teller *t, const string_list *words, size_t first)
{
    for (size_t i = first; i < words->count; i++) {
        const char *word = words->items[i];
        const char *colon = strchr(word, ':');
        PP_FAIL_IF(colon && strchr(colon + 1, ':'), PP_BAD_INPUT,
                   "%s: a range is FROM:TO here, and needs no count", word);
        const char *name = phrase(t, "%.*s", (int)strcspn(word, "="), word);
        if (!colon || !pp_model_parameter(t->model, name)) {
            list_copy(&t->settings, word);
        }
    }
    /* Once without the ranges, for the values at which the first section stays. */
    PP_TRY(apply_settings(t, &t->settings, 0));
    pp_instance *plain = t->instance;
    t->instance = NULL;
    pp_status status = apply_settings(t, words, first);
    pp_instance_free(t->instance);
    t->instance = plain;
    t->forcing = t->forcing > 0 ? t->forcing : pp_instance_forcing_period(plain);
    size_t n = t->model->variable_count;
    double *everyone = pp_alloc(n, sizeof *everyone);
    for (size_t i = 0; i < n; i++) {
        double start = pp_instance_start(plain).y[i];
        everyone[i] = start != 0 ? start : 1;
        t->population_count += t->is_population[i];
    }
    t->population_count *= strcmp(presence(t, everyone), "equilibrium") != 0;
    free(everyone);
    return status;
}

static void tell_model(teller *t)
{
    const pp_model *model = t->model;
    string_list parts = {0};
    size_t others = model->variable_count - t->population_count;
    if (t->population_count > 0) {
        list_copy(&parts, counted(t, t->population_count, "population", "populations"));
    }
    if (others > 0) {
        list_keep(&parts, pp_format("%s%s", counted(t, others, "variable", "variables"),
                                    t->population_count ? " that may be negative" : ""));
    }
    const struct {
        bool holds;
        const char *words;
    } features[] = {
        {model->is_map, "discrete time"},
        {model->delay_count > 0, counted(t, model->delay_count, "delay", "delays")},
        {model->has_switches, "switches"},
        {model->has_resets, "resets"},
        {model->has_space, "movement in space"},
        {t->forcing > 0, phrase(t, "a forcing of period %s", number(t, t->forcing))},
        {isnan(t->forcing), "a dependence on time that is not periodic"},
    };
    for (size_t i = 0; i < PP_COUNT(features); i++) {
        if (features[i].holds) {
            list_copy(&parts, features[i].words);
        }
    }
    tell(t, PASSAGE_SENTENCE, "The model has %s.", enumeration(t, &parts));
    for (size_t i = 0; i < model->parameter_count && i < PARAMETERS_NAMED; i++) {
        const char *name = model->parameters[i].name;
        list_keep(&parts, pp_format("%s = %.10g", name, *pp_instance_parameter(t->instance, name)));
    }
    if (model->parameter_count > PARAMETERS_NAMED) {
        list_keep(&parts, pp_format("%zu more", model->parameter_count - PARAMETERS_NAMED));
    }
    if (parts.count > 0) {
        tell(t, PASSAGE_SENTENCE, "Its parameters are %s.", enumeration(t, &parts));
    }
}

static void tell_limits(teller *t)
{
    if (!t->ranges[0].name && t->model->parameter_count > 0) {
        tell_caveat(t, "Other values of the parameters. Add a range such as %s=FROM:TO, or two.",
                    t->model->parameters[0].name);
    }
    tell(t, PASSAGE_HEADING, "Not looked at");
    for (size_t i = 0; i < t->caveats.count; i++) {
        tell(t, PASSAGE_ITEM, "%s", t->caveats.items[i]);
    }
}

pp_status analysis_make(paper *chapter, const string_list *words, size_t first, analysis *told)
{
    teller t = {chapter, chapter->model_file, told};
    t.is_population = pp_alloc(t.model->variable_count, sizeof(bool));
    pp_status status = read_request(&t, words, first);
    if (status == PP_OK) {
        tell_model(&t);
        tell_state(&t);
        if (t.ranges[0].name && !isnan(t.forcing)) {
            tell_range(&t);
        }
        if (t.ranges[1].name && !isnan(t.forcing)) {
            tell_plane(&t);
        }
        tell_limits(&t);
    }
    pp_instance_free(t.instance);
    free(t.is_population);
    list_free(&t.settings);
    list_free(&t.caveats);
    list_free(&t.strings);
    return status;
}

void analysis_release(analysis *told)
{
    for (size_t i = 0; i < told->count; i++) {
        free(told->passages[i].words);
    }
    free(told->passages);
    *told = (analysis){0};
}
