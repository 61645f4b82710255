/**
 * ## A branch of equilibria
 *
 * An equilibrium of $y' = f(y(t), y(t-\tau_1), \dots)$ is stable if every root of
 * $$\det\Big(\lambda I - A - \sum_k B_k e^{-\lambda\tau_k}\Big) = 0$$
 * has a negative real part, where $A$ and $B_k$ are the exact derivatives of $f$. Newton's method
 * leads from the start to an equilibrium, and pseudo-arclength continuation follows it through the
 * range. At each step the argument principle counts the unstable roots. A step is cut until located
 * points explain every change of that count, and no root is about to reach the imaginary axis.
 *
 * At a *Hopf point* the roots $\pm i\omega$ cross the axis. At a *fold* the branch turns back, and at
 * a *branch point* another crosses it. They are numbered in the order met. A conserved quantity keeps
 * the value that it has at the start. At a switch the branch goes on with the equations of the other
 * side, or along the surface as a pseudo-equilibrium.
 *
 * If Newton's method fails, or loses a population that the start has, the whole range is searched for
 * a branch that has them all. With `all=1` that search lists every branch without a negative
 * population, and the points are numbered by rising parameter.
 */
#include "core/map.h"
#include "core/population.h"
#include "support/shared.h"

#include <math.h>
#include <string.h>

static const double SECOND_STEP = 0.03; /* of the second method's continuation */
static const double BESIDE = 1e-3;      /* a Hopf point, relative to its parameter */
static const double WIDE = 1e3;         /* a range over the parameter's own size */
static const double TOGETHER = 1e-7;    /* of omega: roots this near the axis cross it too */
static const double CLEAR_SIGN = 10;    /* times the error */

/**
 * Near a Hopf point $y - y^* \approx zq + \bar z\bar q$ with $z' = i\omega z + c_1 z|z|^2$. The first
 * Lyapunov coefficient is $l_1 = \operatorname{Re} c_1/\omega$. If it is negative, the bifurcation is
 * supercritical. Its size depends on the eigenvector $q$, which has unit length; with `scaling=k`, the
 * $k$-th component of $q$ is 1 instead.
 */
static bool report_l1(const standard_branch_found *found, const char *stem,
                      const pp_branch_node *hopf)
{
    pp_run *run = found->run;
    double omega = hopf->point.omega.value;
    *found->continuation.parameter = hopf->point.parameter.value;
    pp_regime_return(found->regime, &hopf->rest);
    const pp_delay_system *system = pp_regime_system(found->regime);
    size_t n = system->dimension;
    double *matrices = pp_run_array(run, (1 + system->delay_count) * n * n, sizeof *matrices);
    pp_delay_linear linear = pp_delay_linearise(system, hopf->rest.state, matrices);
    linear.zero_root = hopf->rest.on_family;
    size_t scaling = pp_run_count(run, "scaling");
    pp_delay_normal_form form = hopf->form;
    size_t left = 0;
    size_t right = 0;
    if (pp_delay_count_roots(&linear, -TOGETHER * omega, &left) == PP_OK &&
        pp_delay_count_roots(&linear, TOGETHER * omega, &right) == PP_OK && left > right + 3) {
        pp_report_note(run, "%s has %zu roots on the imaginary axis at once, and so no l1", stem,
                       left - right);
        return false;
    }
    if (!isfinite(form.l1.value + form.l1.error)) {
        pp_report_note(run,
                       "%s_l1 is not defined: the point is degenerate, as on a family of "
                       "equilibria, at a resonance or on a switch",
                       stem);
        return false;
    }
    if (scaling > 0 &&
        pp_delay_hopf(system, hopf->rest.state, omega, scaling - 1, &form) != PP_OK) {
        pp_report_note(run, "%s_l1 has no value with this scaling: %s", stem, pp_last_error());
        return true;
    }
    double square = scaling > 0;
    for (size_t i = 0; scaling == 0 && i < n; i++) {
        square += pow(cabs(hopf->eigenvector[i]), 2);
    }
    pp_estimate l1 = {form.l1.value / square, form.l1.error / square};
    if (fabs(l1.value) <= l1.error) {
        pp_report_note(run, "%s_l1 is 0 to within its error, so it gives no direction", stem);
        l1 = (pp_estimate){0, 2 * l1.error};
    }
    pp_report_estimate(run, pp_key(run, "%s_l1", stem), l1);
    return l1.value != 0;
}

/**
 * The fixed point of a map has multipliers in place of roots, and the unit circle in place of the axis.
 * One passes $-1$ at a *doubling*, or flip, and a pair $e^{\pm i\omega}$ crosses at a *torus point*, or
 * Neimark-Sacker point. There each step multiplies a small amplitude by $1 + l_1|z|^2$, so again a
 * negative $l_1$ is supercritical. At a flip $y - y^* \approx zq$ with a real $z$.
 */
static void report_direction(const standard_branch_found *found, const char *stem,
                             const pp_branch_node *node)
{
    pp_run *run = found->run;
    bool flips = node->point.kind == PP_POINT_DOUBLING;
    if (!flips) {
        pp_report_estimate(run, pp_key(run, "%s_omega", stem), node->point.omega);
    }
    pp_estimate l1[2];
    for (size_t k = 0; k < 2; k++) { /* at the point, and as far away as it may be */
        *found->continuation.parameter =
            node->point.parameter.value + (double)k * node->point.parameter.error;
        pp_regime_return(found->regime, &node->rest);
        if (pp_map_direction(pp_regime_system(found->regime), &node->rest,
                             flips ? M_PI
                                   : node->point.omega.value + (double)k * node->point.omega.error,
                             pp_run_count(run, "scaling"), &l1[k]) != PP_OK) {
            pp_report_note(run, "%s_l1 is not defined: %s", stem, pp_last_error());
            return;
        }
    }
    l1->error += fabs(l1[1].value - l1->value);
    if (fabs(l1->value) <= l1->error) {
        pp_report_note(run, "%s_l1 is 0 to within its error, so it gives no direction", stem);
        *l1 = (pp_estimate){0, 2 * l1->error};
    } else {
        pp_report_note(run, "%s is %scritical", stem, l1->value < 0 ? "super" : "sub");
    }
    pp_report_estimate(run, pp_key(run, "%s_l1", stem), *l1);
}

static void report_points(standard_branch_found *found)
{
    pp_run *run = found->run;
    const pp_model *model = pp_run_model(run);
    standard_hopf **end = &found->hopf_points;
    size_t counts[PP_POINT_BORDER] = {0};
    for (size_t k = 0; k < found->branches->point_count; k++) {
        const pp_branch_node *node = found->branches->points[k];
        const char *stem = standard_point_key(run, node);
        counts[node->point.kind]++;
        pp_report_estimate(run, stem, node->parameter);
        standard_mark(run, found->marks, stem, node->parameter.value, node->rest.state);
        if (node->point.kind == PP_POINT_HOPF) {
            pp_report_estimate(run, pp_key(run, "%s_omega", stem), node->point.omega);
            *end = pp_run_array(run, 1, sizeof **end);
            **end = (standard_hopf){node->number, node->point, node->rest.state, node->eigenvector,
                                    report_l1(found, stem, node)};
            end = &(*end)->next;
        } else if (node->point.kind == PP_POINT_DOUBLING || node->point.kind == PP_POINT_TORUS) {
            report_direction(found, stem, node);
        }
        standard_report_state(run, stem, node->rest.state, node->rest.errors, "omega", "l1");
    }
    if (found->branches->doubt) {
        pp_report_note(run, "warning: points may be missing, so none are counted: %s",
                       found->branches->doubt);
        return;
    }
    if (!model->is_map) {
        pp_report_value(run, "hopf_count", (double)counts[PP_POINT_HOPF], 0);
    } else if (pp_standard_offers(run, "torus_count")) { /* a diagram has more, on its cycles */
        pp_report_value(run, "doubling_count", (double)counts[PP_POINT_DOUBLING], 0);
        pp_report_value(run, "torus_count", (double)counts[PP_POINT_TORUS], 0);
    }
    pp_report_value(run, "fold_count", (double)counts[PP_POINT_FOLD], 0);
    pp_report_value(run, "branch_count", (double)counts[PP_POINT_BRANCH], 0);
}

static pp_status prepare(pp_run *run, standard_branch_found *found)
{
    const pp_model *model = pp_run_model(run);
    pp_range range = standard_varied(run);
    if (pp_run_count(run, "scaling") > model->variable_count) {
        return pp_fail(PP_BAD_INPUT, "scaling must be 0 or the number of a variable, 1 to %zu",
                       model->variable_count);
    }
    const pp_setting *all = pp_standard_find_setting(run, "@all");
    *found = (standard_branch_found){run, .is_all = all && all->value != 0};
    found->branches = PP_OWN(run, pp_run_array(run, 1, sizeof(pp_branches)), pp_branches_release);
    PP_TRY(standard_open_regime(run, &found->regime));
    found->continuation = (pp_continuation){
        pp_instance_parameter(pp_regime_instance(found->regime), range.name),
        fmin(range.from, range.to), fmax(range.from, range.to), range.to < range.from};
    if (pp_regime_conserve(found->regime, &found->continuation) > 0) {
        pp_report_note(run, "each conserved sum of variables keeps its value from the start");
    }
    /* A range of many decades is followed in the logarithm, down to the parameter's own size. */
    double size = range.from * range.to > 0 ? fmin(fabs(range.from), fabs(range.to))
                                            : fabs(pp_model_parameter(model, range.name)->value);
    if (size > 0 && fabs(range.to - range.from) > WIDE * size) {
        pp_regime_stretch(found->regime, &found->continuation, size);
    }
    found->marks =
        pp_report_table(run, "points", pp_run_header(run, pp_key(run, "point,%s", range.name)));
    return PP_OK;
}

static pp_status follow_start(const standard_branch_found *found,
                              const pp_branches_request *request)
{
    pp_run *run = found->run;
    pp_range range = standard_varied(run);
    const char *start =
        standard_state_text(run, pp_instance_start(pp_regime_instance(found->regime)).y);
    bool is_meant = false;
    pp_status status = pp_branches_from_start(found->regime, request, found->branches, &is_meant);
    const pp_branch *first = found->branches->branches;
    PP_FAIL_IF(status == PP_FAILED && first->count == 0, status,
               "no branch starts from %s at %s = %g: %s", start, range.name, range.from,
               pp_last_error());
    PP_FAIL_IF(status == PP_FAILED && !found->branches->doubt, status,
               "the branch is lost beyond %s = %.9g: %s", range.name,
               first->nodes[first->count - 1].parameter.value, pp_last_error());
    if (status == PP_OK && !is_meant) {
        pp_report_note(run,
                       "warning: no branch in %s = %g:%g has all the populations of the start, %s; "
                       "these values are those of a branch that lacks one",
                       range.name, range.from, range.to, start);
    }
    return status;
}

pp_status standard_follow_branch(pp_run *run, bool by_differences, standard_branch_found *found)
{
    PP_TRY(prepare(run, found));
    size_t n = pp_run_model(run)->variable_count;
    bool *is_population = pp_run_array(run, n, sizeof *is_population);
    double *low = standard_bounds(run);
    pp_run_populations(run, pp_regime_instance(found->regime), is_population);
    if (by_differences) {
        pp_regime_forget_derivatives(found->regime);
        found->continuation.max_step = SECOND_STEP;
    }
    pp_branches_request request = {found->continuation, is_population, low, low + n,
                                   by_differences};
    if (found->is_all) {
        request.range.downward = false;
        PP_TRY(pp_branches_find(found->regime, &request, found->branches));
    } else {
        PP_TRY(follow_start(found, &request));
    }
    standard_note_branches(found, is_population);
    report_points(found);
    standard_tabulate_branches(run, found->branches);
    return PP_OK;
}

static pp_status compute(pp_run *run)
{
    standard_branch_found found;
    return standard_follow_branch(run, false, &found);
}

/**
 * A Hopf point that differs from a published one is confirmed by simulation. A small oscillation must
 * grow on one side of it and die on the other, and the point is where the measured rate is zero. For
 * any other value, or where other roots drown the oscillation, the branch is followed again with
 * other steps and without any derivative of the formulas: they are taken from differences, and $c_1$
 * from the harmonics of $f$ on small ellipses.
 */
static pp_status by_simulation(const standard_branch_found *found, const standard_hopf *hopf,
                               pp_estimate *parameter, pp_estimate *omega)
{
    double centre = hopf->point.parameter.value;
    double range = found->continuation.high - found->continuation.low;
    double aside = BESIDE * fmax(fmin(fabs(centre), range), BESIDE * range);
    pp_estimate growth[2];
    double frequency[2];
    PP_TRY(standard_ringing(found, hopf, centre - aside, &growth[0], &frequency[0]));
    PP_TRY(standard_ringing(found, hopf, centre + aside, &growth[1], &frequency[1]));
    double noise = growth[0].error + growth[1].error;
    double rise = growth[1].value - growth[0].value;
    if (!(growth[0].value * growth[1].value < 0 && fabs(rise) > CLEAR_SIGN * noise)) {
        return pp_fail(PP_NO_ANSWER, "simulation shows no change of sign");
    }
    double share = -growth[0].value / rise;
    double doubt = noise / fabs(rise) + fabs(share - 0.5);
    double drift = frequency[1] - frequency[0];
    *parameter = pp_regime_unstretch(
        found->regime, (pp_estimate){centre + (2 * share - 1) * aside, 2 * doubt * aside});
    *omega =
        (pp_estimate){frequency[0] + share * drift, noise + (doubt + 10 * BESIDE) * fabs(drift)};
    return PP_OK;
}

/** That a point does not exist needs two complete searches, and no such point on another branch. */
static pp_status check_absence(pp_run *run, const pp_run *first, const standard_branch_found *found,
                               const char *key)
{
    PP_FAIL_IF(found->branches->doubt || !pp_run_find_result(first, "fold_count"), PP_FAILED,
               "the search for branches is not complete");
    pp_run *every = PP_OWN(run, pp_run_copy_settings(first), pp_run_free);
    pp_setting *all = pp_standard_find_setting(every, "@all");
    standard_branch_found others;
    if (all && !found->is_all) {
        all->value = 1;
        PP_FAIL_IF(standard_follow_branch(every, false, &others) == PP_OK &&
                       pp_run_find_result(every, key),
                   PP_FAILED, "the start's branch has no %s, but with all=1 there is one", key);
    }
    return PP_OK;
}

pp_status standard_confirm_branch(pp_run *run, const pp_run *first, const char *key)
{
    pp_run *again = PP_OWN(run, pp_run_copy_settings(first), pp_run_free);
    standard_branch_found found;
    PP_TRY(standard_follow_branch(again, true, &found));
    for (const standard_hopf *hopf = found.hopf_points; hopf; hopf = hopf->next) {
        bool is_point = strcmp(key, pp_key(run, "hopf%zu", hopf->number)) == 0;
        pp_estimate parameter;
        pp_estimate omega;
        if ((is_point || strcmp(key, pp_key(run, "hopf%zu_omega", hopf->number)) == 0) &&
            by_simulation(&found, hopf, &parameter, &omega) == PP_OK) {
            pp_report_estimate(run, key, is_point ? parameter : omega);
            pp_report_note(run, "simulation on both sides");
            return PP_OK;
        }
    }
    if (!pp_run_find_result(again, key)) {
        PP_TRY(check_absence(run, first, &found, key));
    }
    return standard_adopt(run, again, key,
                          "a second continuation, by differences of the equations alone");
}

static const pp_parameter parameters[] = {STANDARD_SCALING, STANDARD_ALL, {0}};

const pp_standard_experiment standard_branch = {
    .summary = "an equilibrium through the range of a parameter: Hopf points, folds, branch points",
    .order = 30,
    .parameters = parameters,
    .ranges = PP_RANGE_OF_ONE_PARAMETER,
    .compute = compute,
    .confirm = standard_confirm_branch,
    .keys = STANDARD_BRANCH_KEYS,
    .takes_bounds = true,
    .serves_maps = true,
    .map_keys = STANDARD_MAP_BRANCH_KEYS " doubling_count torus_count",
};
