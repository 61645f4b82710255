#include "core/standard.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* A run's settings are the experiment's own, then the file's parameters, then its variables. A
 * search by name finds the first, so a driver never gets one of the file's by mistake. */
typedef struct {
    pp_experiment experiment; /* first, so that a run leads back here */
    const pp_standard_experiment *standard;
    const pp_model *model;
    pp_parameter *parameters;
    size_t own_count;
} binding;

static const binding *binding_of(const pp_run *run)
{
    return (const binding *)run->experiment;
}

static pp_setting *parameter_settings(const pp_run *run)
{
    return run->settings + binding_of(run)->own_count;
}

static pp_setting *variable_settings(const pp_run *run)
{
    return parameter_settings(run) + pp_run_model(run)->parameter_count;
}

const pp_model *pp_run_model(const pp_run *run)
{
    return binding_of(run)->model;
}

pp_status pp_run_instance(pp_run *run, pp_instance **instance)
{
    *instance = PP_OWN(run, pp_instance_alloc(pp_run_model(run)), pp_instance_free);
    const pp_setting *end = run->settings + run->setting_count;
    for (const pp_setting *setting = parameter_settings(run); setting < end; setting++) {
        if (setting->given) {
            PP_TRY(pp_instance_set(*instance, setting->parameter->name, setting->value));
        }
    }
    return pp_instance_update(*instance);
}

static pp_range range_of(const pp_setting *setting)
{
    return (pp_range){setting->from != setting->to ? setting->parameter->name : NULL, setting->from,
                      setting->to};
}

static pp_range varied(const pp_run *run, bool second)
{
    for (pp_setting *setting = parameter_settings(run); setting < variable_settings(run);
         setting++) {
        if (setting->from != setting->to && setting->is_second == second) {
            return range_of(setting);
        }
    }
    return (pp_range){0};
}

pp_range pp_run_varied(const pp_run *run)
{
    return varied(run, false);
}

pp_range pp_run_second_varied(const pp_run *run)
{
    return varied(run, true);
}

pp_range pp_run_bounds(const pp_run *run, size_t index)
{
    return range_of(&variable_settings(run)[index]);
}

const char *pp_run_header(pp_run *run, const char *before)
{
    const pp_model *model = pp_run_model(run);
    size_t size = strlen(before) + 1;
    for (size_t i = 0; i < model->variable_count; i++) {
        size += strlen(model->variables[i].name) + 1;
    }
    char *header = pp_run_array(run, size, 1);
    char *end = stpcpy(header, before);
    for (size_t i = 0; i < model->variable_count; i++) {
        end = stpcpy(stpcpy(end, end > header ? "," : ""), model->variables[i].name);
    }
    return header;
}

static pp_status compute_bound(pp_run *run)
{
    const pp_standard_experiment *standard = binding_of(run)->standard;
    const pp_model *model = pp_run_model(run);
    if (model->is_map && !standard->serves_maps) {
        return pp_fail(PP_BAD_INPUT, "it is for differential equations, and the file holds a map");
    }
    if (standard->ranges == PP_RANGE_OF_ONE_PARAMETER && !pp_run_varied(run).name) {
        return model->parameter_count == 0
                   ? pp_fail(PP_BAD_INPUT, "it varies a parameter, and the file declares none")
                   : pp_fail(PP_BAD_INPUT, "say which parameter varies, as in %s=FROM:TO",
                             model->parameters[0].key);
    }
    if (standard->ranges == PP_RANGES_OF_TWO_PARAMETERS && !pp_run_second_varied(run).name) {
        return model->parameter_count < 2
                   ? pp_fail(PP_BAD_INPUT, "it varies two parameters, and the file declares fewer")
                   : pp_fail(PP_BAD_INPUT,
                             "say which two parameters vary, as in %s=FROM:TO %s=FROM:TO",
                             model->parameters[0].key, model->parameters[1].key);
    }
    return standard->compute(run);
}

static pp_parameter *add_names(pp_parameter *to, const pp_model_name *names, size_t count,
                               const char *meaning)
{
    for (size_t i = 0; i < count; i++) {
        *to++ = (pp_parameter){names[i].key, names[i].value, -DBL_MAX, DBL_MAX, PP_REAL, meaning};
    }
    return to;
}

pp_experiment *pp_standard_bind(const pp_standard_experiment *standard, const pp_model *model)
{
    binding *bound = pp_alloc(1, sizeof *bound);
    *bound = (binding){.standard = standard, .model = model};
    while (standard->parameters && standard->parameters[bound->own_count].name) {
        bound->own_count++;
    }
    size_t count = bound->own_count + model->parameter_count + model->variable_count;
    pp_parameter *next = bound->parameters = pp_alloc(count + 1, sizeof(pp_parameter));
    for (size_t i = 0; i < bound->own_count; i++, next++) {
        *next = standard->parameters[i];
        next->standard = strcmp(next->name, "t_end") == 0 ? model->t_end : next->standard;
    }
    next = add_names(next, model->parameters, model->parameter_count, "parameter");
    add_names(next, model->variables, model->variable_count, "start and constant history");
    bound->experiment = (pp_experiment){.summary = standard->summary,
                                        .order = standard->order,
                                        .parameters = {bound->parameters},
                                        .compute = compute_bound};
    return &bound->experiment;
}

void pp_standard_free(pp_experiment *bound)
{
    if (bound) {
        free(((binding *)bound)->parameters);
        free(bound);
    }
}

const pp_standard_experiment *pp_standard_of(const pp_run *run)
{
    return run->experiment->compute == compute_bound ? binding_of(run)->standard : NULL;
}

size_t pp_standard_own_count(const pp_run *run)
{
    return binding_of(run)->own_count;
}

pp_setting *pp_standard_find_setting(const pp_run *run, const char *name)
{
    bool own = *name == '@';
    for (size_t i = own ? binding_of(run)->own_count : run->setting_count; i-- > 0;) {
        if (strcasecmp(run->settings[i].parameter->name, name + own) == 0) {
            return &run->settings[i];
        }
    }
    return NULL;
}

pp_status pp_standard_set_range(pp_run *run, pp_setting *setting, double from, double to)
{
    static const char *const takers[] = {
        [PP_NO_RANGES] = "this experiment takes no range",
        [PP_RANGES_OF_VARIABLES] = "only a variable takes a range here",
        [PP_RANGE_OF_ONE_PARAMETER] = "only a parameter of the file takes a range here",
        [PP_RANGES_OF_TWO_PARAMETERS] = "only a name from the file takes a range here"};
    pp_range_use use = binding_of(run)->standard->ranges;
    use = use == PP_RANGE_OF_ONE_OR_NONE ? PP_RANGE_OF_ONE_PARAMETER : use;
    pp_range_use needed = setting >= variable_settings(run)    ? PP_RANGES_OF_VARIABLES
                          : setting >= parameter_settings(run) ? PP_RANGE_OF_ONE_PARAMETER
                                                               : PP_NO_RANGES;
    bool takes_two = use == PP_RANGES_OF_TWO_PARAMETERS;
    bool is_bound = needed == PP_RANGES_OF_VARIABLES && binding_of(run)->standard->takes_bounds;
    if (needed == PP_NO_RANGES || (use != needed && !takes_two && !is_bound)) {
        return pp_fail(PP_BAD_INPUT, "%s; a sweep is FROM:TO:COUNT", takers[use]);
    }
    if (from == to || !isfinite(to - from)) {
        return pp_fail(PP_BAD_INPUT, "a range needs two different ends, a finite way apart");
    }
    if (needed == PP_RANGES_OF_VARIABLES) {
        setting->from = fmin(from, to);
        setting->to = fmax(from, to);
        return PP_OK;
    }
    const char *other = pp_run_varied(run).name;
    const char *second = pp_run_second_varied(run).name;
    bool follows = other && other != setting->parameter->name;
    PP_FAIL_IF(follows && !takes_two, PP_BAD_INPUT,
               "%s varies already; sweep a second one as FROM:TO:COUNT, or run `chart`", other);
    PP_FAIL_IF(follows && second && second != setting->parameter->name, PP_BAD_INPUT,
               "%s and %s vary already, and a chart has two parameters", other, second);
    setting->is_second = follows;
    setting->from = from;
    setting->to = to;
    return pp_setting_assign(setting, from);
}

static bool is_among(const pp_model_name *names, size_t count, const char *key)
{
    for (size_t i = 0; i < count; i++) {
        size_t length = strlen(names[i].key); /* a name that clashes with a key gets a final _ */
        if (strncasecmp(key, names[i].key, length) == 0 && !key[length + (key[length] == '_')]) {
            return true;
        }
    }
    return false;
}

static bool fits(const pp_model *model, const char *pattern, const char *key)
{
    for (; *pattern && *pattern != ' '; pattern++) {
        if (*pattern == 'N') {
            return is_among(model->variables, model->variable_count, key) ||
                   is_among(model->aux, model->aux_count, key) ||
                   is_among(model->parameters, model->parameter_count, key);
        }
        size_t length = *pattern != 'I' ? tolower((unsigned char)*key) == *pattern
                        : *key != '0'   ? strspn(key, "0123456789")
                                        : 0;
        if (length == 0) {
            return false;
        }
        key += length;
    }
    return *key == '\0';
}

const char *pp_standard_keys(const pp_run *run)
{
    const pp_standard_experiment *standard = binding_of(run)->standard;
    return pp_run_model(run)->is_map && standard->map_keys ? standard->map_keys : standard->keys;
}

bool pp_standard_offers(const pp_run *run, const char *key)
{
    for (const char *pattern = pp_standard_keys(run); pattern;) {
        if (fits(pp_run_model(run), pattern, key)) {
            return true;
        }
        pattern = strchr(pattern, ' ') ? strchr(pattern, ' ') + 1 : NULL;
    }
    return pp_run_find_result(run, key) != NULL;
}

pp_status pp_standard_use_set(pp_run *run, const pp_model_set *set)
{
    const pp_model *model = pp_run_model(run);
    PP_FAIL_IF(set->fault, PP_BAD_INPUT, "in the set %.100s on line %zu, %s", set->name, set->line,
               set->fault);
    for (const pp_model_value *given = set->values; given < set->values + set->count; given++) {
        PP_TRY(pp_setting_assign(pp_standard_find_setting(run, given->target->key), given->value));
    }
    pp_setting *end = pp_standard_find_setting(run, "@t_end");
    if (end && set->t_end != model->t_end) {
        PP_TRY(pp_setting_assign(end, set->t_end));
    }
    run->set = set->name;
    return PP_OK;
}

typedef struct {
    const pp_run *first;
    const char *key;
} confirmation;

static pp_status confirm_bound(pp_run *run, void *context)
{
    const confirmation *asked = context;
    const pp_standard_experiment *standard = binding_of(run)->standard;
    PP_TRY(standard->confirm ? standard->confirm(run, asked->first, asked->key)
                             : pp_fail(PP_NO_ANSWER, "there is no second method"));
    return pp_run_find_result(run, asked->key) || run->misuse
               ? PP_OK
               : pp_fail(PP_NO_ANSWER, "the second method gives no '%s'", asked->key);
}

pp_status pp_standard_confirm(const pp_run *first, const char *key, pp_run **second)
{
    *second = pp_run_copy_settings(first);
    return pp_run_call(*second, confirm_bound, &(confirmation){first, key});
}
