#include "shared.h"

#include "core/forcing.h"

#include <math.h>
#include <string.h>

enum {
    VARIABLES_NAMED = 6
};

pp_range standard_varied(const pp_run *run)
{
    pp_range range = pp_run_varied(run);
    range.name = pp_model_parameter(pp_run_model(run), range.name)->name;
    return range;
}

pp_status standard_open_regime(pp_run *run, pp_regime **regime)
{
    pp_instance *instance = NULL;
    PP_TRY(pp_run_instance(run, &instance));
    PP_TRY(pp_regime_open(instance, regime));
    PP_OWN(run, *regime, pp_regime_free);
    if (pp_run_model(run)->has_resets) {
        pp_report_note(run, "the resets of `global` play no part in an equilibrium");
    }
    pp_range range = pp_run_varied(run);
    if (range.name) { /* its far end must make sense too */
        PP_TRY(pp_instance_set(instance, range.name, range.to));
        PP_TRY(pp_instance_update(instance));
        PP_FAIL_IF(pp_instance_forcing_period(instance) != 0, PP_BAD_INPUT,
                   "the equations depend on the time t at %s = %g", range.name, range.to);
    }
    return PP_OK;
}

double *standard_bounds(pp_run *run)
{
    size_t n = pp_run_model(run)->variable_count;
    double *bounds = pp_run_array(run, 2 * n, sizeof *bounds);
    for (size_t i = 0; i < n; i++) {
        pp_range range = pp_run_bounds(run, i);
        bounds[i] = range.name ? range.from : -INFINITY;
        bounds[n + i] = range.name ? range.to : INFINITY;
    }
    return bounds;
}

void standard_report_state(pp_run *run, const char *stem, const double *state, const double *errors,
                           const char *taken, const char *also_taken)
{
    const pp_model *model = pp_run_model(run);
    for (size_t i = 0; i < model->variable_count; i++) {
        const char *name = model->variables[i].key;
        bool clashes = strcmp(name, taken) == 0 || strcmp(name, also_taken) == 0;
        pp_report_value(run, pp_key(run, "%s_%s%s", stem, name, clashes ? "_" : ""), state[i] + 0.0,
                        errors[i]);
    }
}

const char *standard_state_text(pp_run *run, const double *state)
{
    const pp_model *model = pp_run_model(run);
    const char *text = "";
    for (size_t i = 0; i < model->variable_count && i < VARIABLES_NAMED; i++) {
        text = pp_key(run, "%s%s%s = %.6g", text, i ? ", " : "", model->variables[i].name,
                      state[i] + 0.0);
    }
    return model->variable_count > VARIABLES_NAMED ? pp_key(run, "%s, ...", text) : text;
}

pp_status standard_adopt(pp_run *run, const pp_run *other, const char *key, const char *method)
{
    const pp_result *result = pp_run_find_result(other, key);
    if (!result) {
        return pp_fail(PP_NO_ANSWER, "%s is not found by %s", key, method);
    }
    pp_report_value(run, key, result->value, result->error);
    pp_report_note(run, "%s", method);
    return PP_OK;
}
