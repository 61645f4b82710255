#include "space.h"

#include "core/census.h"
#include "core/population.h"

#include <math.h>

pp_status standard_length(pp_run *run, pp_instance *instance, double *length)
{
    const double *files = pp_instance_parameter(instance, "length");
    *length = pp_run_parameter(run, "length");
    if (files && !pp_run_given(run, "length")) {
        PP_FAIL_IF(*files < 0, PP_BAD_INPUT, "the file's length, %g, is negative", *files);
        PP_FAIL_IF(pp_run_varied(run).name == pp_model_parameter(pp_run_model(run), "length")->key,
                   PP_BAD_INPUT,
                   "the interval cannot vary: say @length=1, and divide the diffusion by length^2");
        *length = pp_run_derive(run, "length", *files);
    }
    return PP_OK;
}

standard_region standard_region_of(pp_run *run, const pp_instance *instance)
{
    size_t n = pp_run_model(run)->variable_count;
    standard_region region = {pp_run_array(run, n, sizeof(bool)),
                              pp_run_array(run, n, sizeof(double)),
                              pp_run_array(run, n, sizeof(double))};
    pp_run_populations(run, instance, region.is_population);
    for (size_t i = 0; i < n; i++) {
        pp_range bounds = pp_run_bounds(run, i);
        region.low[i] = bounds.name ? bounds.from : region.is_population[i] ? 0 : -INFINITY;
        region.high[i] = bounds.name ? bounds.to : INFINITY;
    }
    return region;
}

/* Whether every population is present, and the equations are smooth there. */
static bool coexists_at(const pp_run *run, const standard_region *region, const pp_rest *rest)
{
    bool coexists = !rest->surface && !rest->on_kink;
    for (size_t i = 0; i < pp_run_model(run)->variable_count; i++) {
        coexists &= !region->is_population[i] || rest->state[i] > rest->errors[i];
    }
    return coexists;
}

/* Each variable adds at most 1, whatever its unit. */
static double distance(size_t n, const double *a, const double *b)
{
    double sum = 0;
    for (size_t i = 0; i < n; i++) {
        sum += a[i] == b[i] ? 0 : fabs(a[i] - b[i]) / (fabs(a[i]) + fabs(b[i]));
    }
    return sum;
}

static bool gives_start(const pp_run *run)
{
    const pp_model *model = pp_run_model(run);
    bool given = false;
    for (size_t i = 0; i < model->variable_count; i++) {
        given |= pp_standard_find_setting(run, model->variables[i].key)->given;
    }
    return given;
}

pp_status standard_uniform_state(pp_run *run, pp_dispersion *dispersion, size_t seed,
                                 const double **state)
{
    size_t n = pp_run_model(run)->variable_count;
    pp_regime *regime = NULL;
    PP_TRY(standard_open_regime(run, &regime));
    if (pp_regime_conserve(regime, NULL) > 0) {
        pp_report_note(run, "each conserved sum of variables keeps its value from the start");
    }
    standard_region region = standard_region_of(run, pp_regime_instance(regime));
    pp_census *census = pp_run_array(run, 1, sizeof *census);
    PP_OWN(run, census, pp_census_release);
    PP_TRY(pp_census_take(regime, region.low, region.high, seed, census));
    const double *start = pp_instance_start(pp_regime_instance(regime)).y;
    const pp_rest *best = NULL;
    double least = INFINITY;
    size_t count = 0;
    for (const pp_rest *rest = census->found; rest < census->found + census->count; rest++) {
        pp_wave uniform;
        if (!coexists_at(run, &region, rest)) {
            continue;
        }
        PP_TRY(pp_dispersion_linearise(dispersion, rest->state));
        PP_TRY(pp_dispersion_wave(dispersion, 0, &uniform));
        bool comes_last = uniform.growth.value > uniform.growth.error && !gives_start(run);
        double rank = distance(n, rest->state, start) + (comes_last ? (double)n + 1 : 0);
        best = rank < least ? rest : best;
        least = fmin(least, rank);
        count++;
    }
    PP_FAIL_IF(!best, PP_NO_ANSWER,
               "a search from %zu starts finds no smooth equilibrium with every population present",
               census->starts);
    pp_report_note(run, "the uniform equilibrium is %s%s", standard_state_text(run, best->state),
                   best->on_family ? ", one of a family"
                   : count > 1
                       ? pp_key(run, ", one of %zu; give a start near another to take that", count)
                       : "");
    *state = best->state;
    return pp_dispersion_linearise(dispersion, best->state);
}
