#include "families.h"

#include "core/forcing.h"
#include "core/model_cycle.h"

#include <float.h>
#include <math.h>

static const double TOLERANCE = 1e-7;
static const double FAINT =
    1e-3; /* of the range: from a forcing of amplitude 0 to one that counts */

/* The inverse of standard_parameter_at, which rises. */
static double place_of(const standard_diagram_found *found, double parameter)
{
    double low = found->continuation.low;
    double high = found->continuation.high;
    for (int bit = 0; bit < DBL_MANT_DIG; bit++) {
        double middle = (low + high) / 2;
        *(standard_parameter_at(found, (pp_estimate){middle}).value < parameter ? &low : &high) =
            middle;
    }
    return high;
}

/* It begins at a whole number of periods from the first time, as a forced map needs. */
static const pp_orbit *map_cycle(const standard_diagram_found *found, pp_instance *instance,
                                 const pp_attractor *attractor)
{
    pp_run *run = found->run;
    const pp_solution *solution = attractor->solution;
    double period = attractor->period.value;
    while (fmod(period, (double)found->map.forcing) != 0) {
        period += attractor->period.value;
    }
    if (period == 1 && found->branch->regime) {
        return NULL;
    }
    double *state = pp_run_array(run, solution->dimension, sizeof *state);
    double last = solution->end - 1; /* at rest, any time will do */
    pp_solution_state(solution, last - fmod(last - pp_run_model(run)->t_start, period), state);
    return PP_OWN(run, pp_map_orbit(instance, state, (size_t)period), pp_orbit_free);
}

/* NULL if the start leads to anything else there, or if its cycle cannot be followed. */
static const pp_orbit *cycle_at(standard_diagram_found *found, pp_instance *instance, double *place)
{
    pp_run *run = found->run;
    const pp_continuation *range = &found->continuation;
    pp_regime *regime = found->branch->regime;
    double *parameter = pp_instance_parameter(instance, standard_varied(run).name);
    *parameter = standard_parameter_at(found, (pp_estimate){*place}).value;
    if (!regime && pp_instance_forcing_period(instance) == 0) {
        *parameter = *place +=
            copysign(FAINT, range->low + range->high - 2 * *place) * (range->high - range->low);
    }
    pp_attractor *attractor = pp_run_array(run, 1, sizeof *attractor);
    PP_OWN(run, attractor, pp_attractor_release);
    pp_attractor_options options = {.effort = pp_run_parameter(run, "effort"),
                                    .forcing_period =
                                        regime ? 0 : pp_run_parameter(run, "forcing")};
    if (pp_attractor_find(instance, options, attractor) != PP_OK || attractor->is_neutral ||
        !(attractor->period.value > 0)) {
        return NULL;
    }
    *range->parameter = *place;
    if (found->map.instance) {
        return map_cycle(found, instance, attractor);
    }
    if (regime) {
        double *state = pp_run_array(run, attractor->solution->dimension, sizeof *state);
        pp_solution_state(attractor->solution, attractor->solution->end, state);
        pp_regime_choose(regime, state);
    }
    pp_delay_update(found->equations.system);
    pp_orbit *orbit = NULL;
    if (pp_attractor_orbit(attractor, &found->equations, TOLERANCE, &orbit) != PP_OK ||
        !standard_is_smooth(found, PP_OWN(run, orbit, pp_orbit_free))) {
        const pp_model *model = pp_run_model(run);
        pp_report_note(run, "at %s = %.9g the start approaches a cycle that cannot be followed: %s",
                       standard_varied(run).name, *parameter,
                       model->has_switches || model->has_resets ? "it meets a switch or a reset"
                                                                : pp_last_error());
        found->has_left_out = true;
        return NULL;
    }
    return orbit;
}

static void insert(standard_diagram_found *found, double place, const pp_orbit *orbit)
{
    size_t k = found->start_count++;
    for (; k > 0 && found->start_places[k - 1] > place; k--) {
        found->start_places[k] = found->start_places[k - 1];
        found->starts[k] = found->starts[k - 1];
    }
    found->start_places[k] = place;
    found->starts[k] = orbit;
}

pp_status standard_find_start_cycles(standard_diagram_found *found, bool all)
{
    pp_run *run = found->run;
    const pp_continuation *range = &found->continuation;
    pp_range varied = standard_varied(run);
    pp_instance *instance = NULL;
    PP_TRY(pp_run_instance(run, &instance));
    double own = pp_model_parameter(pp_run_model(run), varied.name)->value;
    double places[STANDARD_MOST_STARTS] = {
        range->downward ? range->high : range->low,
        (own - varied.from) * (own - varied.to) < 0 ? place_of(found, own) : NAN,
        range->low + (range->high - range->low) / M_SQRT2,
        range->downward ? range->low : range->high};
    for (size_t k = 0; k < STANDARD_MOST_STARTS && (all || found->start_count == 0); k++) {
        const pp_orbit *orbit = isnan(places[k]) ? NULL : cycle_at(found, instance, &places[k]);
        if (orbit) {
            insert(found, places[k], orbit);
        }
    }
    return found->start_count > 0 || found->branch->regime
               ? PP_OK
               : pp_fail(PP_NO_ANSWER,
                         "the start approaches no cycle at %s = %g, at %g or at the values tried "
                         "between them, so there is none to follow; try another start or range",
                         varied.name, varied.from, varied.to);
}
