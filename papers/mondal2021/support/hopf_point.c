#include "hopf_point.h"

#include "parameter_sets.h"

#include "core/hopf.h"

static const double NEARBY = 1e-5; /* relative */

const double mondal_no_delays[MONDAL_DELAYS] = {0};

const mondal_case mondal_cases[MONDAL_CASES] = {{"tau2_alone", MONDAL_GESTATION, false},
                                                {"tau1_alone", MONDAL_FEAR, false},
                                                {"tau2_given_tau1", MONDAL_GESTATION, true},
                                                {"tau1_given_tau2", MONDAL_FEAR, true}};

const pp_parameter mondal_varied_delay[] = {
    {"vary", 2, 1, 2, PP_INTEGER, "which delay varies, tau1 or tau2; the other is held"}, {0}};

mondal_path mondal_make_path(const mondal_model *p, const double *state, const double *delays,
                             size_t varied)
{
    return (mondal_path){
        mondal_scaled(p, delays, state), {state[MONDAL_X], state[MONDAL_Y]}, varied};
}

mondal_path mondal_case_path(const mondal_model *p, const double *state, const double *held,
                             const mondal_case *which)
{
    return mondal_make_path(p, state, which->other_held ? held : mondal_no_delays, which->varied);
}

pp_status mondal_read_path(pp_run *run, size_t varied, mondal_path *path)
{
    mondal_model p = mondal_read_model(run);
    double delays[MONDAL_DELAYS];
    mondal_read_delays(run, delays);
    mondal_equilibrium interior = {0};
    PP_TRY(mondal_report_interior(run, &p, &interior));
    *path = mondal_make_path(&p, interior.state, delays, varied);
    return PP_OK;
}

static mondal_path moved_to(const mondal_path *path, double delay)
{
    mondal_path moved = *path;
    moved.system.delays[path->varied] = delay;
    return moved;
}

pp_delay_linear mondal_linear(const mondal_path *path, const mondal_matrices *matrices)
{
    return (pp_delay_linear){MONDAL_SPECIES, MONDAL_DELAYS, path->system.delays,
                             (const double *)matrices, false};
}

pp_status mondal_find_threshold(const mondal_path *path, pp_delay_threshold *threshold)
{
    mondal_matrices matrices = mondal_linearise(&path->system.model, path->state);
    pp_delay_linear linear = mondal_linear(path, &matrices);
    return pp_delay_critical(&linear, path->varied, threshold);
}

const char *mondal_no_hopf_point(const pp_delay_threshold *threshold)
{
    if (threshold->outcome == PP_DELAY_DESTABILISES) {
        return NULL;
    }
    return threshold->outcome == PP_DELAY_ALWAYS_STABLE
               ? "there is no threshold, because E* is stable however long this delay is"
               : "there is no threshold, because E* is already unstable when this delay is zero";
}

pp_status mondal_find_crossing(const mondal_path *path, pp_delay_crossing *crossing)
{
    pp_delay_threshold threshold = {0};
    PP_TRY(mondal_find_threshold(path, &threshold));
    *crossing = threshold.first;
    const char *obstacle = mondal_no_hopf_point(&threshold);
    return obstacle ? pp_fail(PP_NO_ANSWER, "%s", obstacle) : PP_OK;
}

pp_status mondal_lyapunov_coefficient(const mondal_path *path, const pp_delay_crossing *crossing,
                                      pp_estimate *l1)
{
    mondal_path critical = moved_to(path, crossing->delay.value);
    pp_delay_system system = mondal_in_densities(&critical.system);
    pp_delay_normal_form form = {0};
    pp_status status = pp_delay_hopf(&system, path->state, crossing->omega.value, MONDAL_X, &form);
    *l1 = form.l1;
    return status;
}

pp_status mondal_rightmost_root(const mondal_path *path, double delay, pp_delay_root *root)
{
    mondal_path moved = moved_to(path, delay);
    mondal_matrices matrices = mondal_linearise(&path->system.model, path->state);
    pp_delay_linear linear = mondal_linear(&moved, &matrices);
    size_t count = 0;
    return pp_delay_rightmost_roots(&linear, 1, root, &count);
}

pp_status mondal_is_stable(const mondal_path *path, double delay, bool *stable)
{
    mondal_path moved = moved_to(path, delay);
    mondal_matrices matrices = mondal_linearise(&path->system.model, path->state);
    pp_delay_linear linear = mondal_linear(&moved, &matrices);
    size_t count = 0;
    pp_status status = pp_delay_count_roots(&linear, 0, &count);
    *stable = status == PP_OK && count == 0;
    return status == PP_NO_ANSWER ? PP_OK : status; /* a root on the axis */
}

pp_status mondal_switches_at(const mondal_path *path, double delay, bool *switches)
{
    bool below = false;
    bool above = true;
    if (delay > 0) {
        PP_TRY(mondal_is_stable(path, (1 - NEARBY) * delay, &below));
        PP_TRY(mondal_is_stable(path, (1 + NEARBY) * delay, &above));
    }
    *switches = below && !above;
    return PP_OK;
}

pp_status mondal_meets_hypothesis(const mondal_path *path, bool *meets)
{
    const mondal_model *p = &path->system.model;
    size_t held = 1 - path->varied;
    *meets = mondal_promises_threshold(mondal_paper_characteristic(p, path->state), path->varied);
    if (*meets && path->system.delays[held] > 0) {
        mondal_path alone = mondal_make_path(p, path->state, mondal_no_delays, held);
        pp_delay_threshold threshold = {0};
        PP_TRY(mondal_find_threshold(&alone, &threshold));
        *meets = threshold.outcome == PP_DELAY_DESTABILISES &&
                 path->system.delays[held] < threshold.first.delay.value;
    }
    return PP_OK;
}

mondal_closed_form mondal_formulas_at(const mondal_path *path, const pp_delay_crossing *crossing,
                                      bool as_printed)
{
    return mondal_apply_formulas(mondal_paper_characteristic(&path->system.model, path->state),
                                 path->varied, path->system.delays[1 - path->varied],
                                 crossing->omega.value, crossing->delay.value, as_printed);
}
