#include "core/claims/situation.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    VARIABLES_NAMED = 6
};

void pp_situation_release(pp_situation *situation)
{
    for (size_t i = 0; i < PP_MOST_SUBJECTS; i++) {
        pp_census_release(&situation->faces[i].census);
        free(situation->faces[i].counting.failure);
    }
    pp_attractor_release(&situation->attractor);
    pp_regime_free(situation->regime);
    pp_run_free(situation->executed);
    pp_run_free(situation->settings);
    free(situation->preparing.failure);
    free(situation->executing.failure);
    free(situation->following.failure);
    free(situation->doubt);
    free(situation->methods);
}

pp_value pp_situation_doubt(pp_situation *situation, pp_claim_outcome outcome, const char *format,
                            ...)
{
    if (!situation->doubt && !situation->is_hasty) {
        va_list arguments;
        va_start(arguments, format);
        situation->doubt = pp_format_list(format, arguments);
        va_end(arguments);
    }
    return (pp_value){outcome, .depth = NAN};
}

void pp_situation_used(pp_situation *situation, const char *method)
{
    if (situation->is_second && !(situation->methods && strstr(situation->methods, method))) {
        pp_append(&situation->methods, "%s%s", situation->methods ? ", and " : "", method);
    }
}

void pp_append_state(char **text, const pp_model *model, const double *state)
{
    for (size_t i = 0; i < model->variable_count && i < VARIABLES_NAMED; i++) {
        pp_append(text, "%s%s = %.6g", i ? ", " : "", model->variables[i].name, state[i] + 0.0);
    }
    pp_append(text, "%s", model->variable_count > VARIABLES_NAMED ? ", ..." : "");
}

double pp_situation_parameter(const pp_situation *situation, size_t index)
{
    index += pp_standard_own_count(situation->run);
    return situation->values ? situation->values[index] : situation->run->settings[index].value;
}

pp_run *pp_situation_run(const pp_situation *situation, bool keeping_ranges)
{
    pp_run *run = pp_run_copy_settings(situation->run);
    for (size_t i = 0; situation->values && i < run->setting_count; i++) {
        pp_setting *setting = &run->settings[i];
        bool is_varied = setting->from != setting->to &&
                         pp_model_parameter(pp_run_model(run), setting->parameter->name);
        if (setting->value != situation->values[i] && !(keeping_ranges && is_varied)) {
            setting->value = situation->values[i];
            setting->given = true;
        }
    }
    return run;
}

static pp_status prepare(pp_situation *situation, void *context)
{
    (void)context;
    situation->settings = pp_situation_run(situation, false);
    return pp_run_instance(situation->settings, &situation->instance);
}

bool pp_situation_search(pp_situation *situation, pp_search *search,
                         pp_status (*run)(pp_situation *, void *), void *context)
{
    if (run != prepare && (situation->is_hasty ||
                           !pp_situation_search(situation, &situation->preparing, prepare, NULL))) {
        return false;
    }
    if (!search->is_done) {
        search->is_done = true;
        situation->has_searched |= run != prepare;
        search->failure =
            run(situation, context) == PP_OK ? NULL : pp_format("%s", pp_last_error());
    }
    if (search->failure) {
        pp_situation_doubt(situation, PP_UNDECIDED, "%s", search->failure);
    }
    return !search->failure;
}

bool pp_situation_prepare(pp_situation *situation)
{
    return pp_situation_search(situation, &situation->preparing, prepare, NULL);
}
