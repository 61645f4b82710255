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
 */
#include "support/shared.h"

#include <math.h>
#include <string.h>

enum {
    ESCAPE_DOUBLINGS = 8
};

static const double HARDLY = 1e-4;      /* of the range */
static const double SECOND_STEP = 0.03; /* of the second method's continuation */
static const double BESIDE = 1e-3;      /* a Hopf point, relative to its parameter */
static const double WIDE = 1e3;         /* a range over the parameter's own size */
static const double TOGETHER = 1e-7;    /* of omega: roots this near the axis cross it too */
static const double CLEAR_SIGN = 10;    /* times the error */

typedef struct {
    double size, parameter, stride; /* at the latest doubling of a variable */
    size_t doublings;
} escape;

typedef struct {
    standard_branch_found *found;
    standard_curve curve;
    standard_hopf **end;
    size_t hopf_count, fold_count, branch_count;
    escape *escapes;
    const char *escaped;
} follower;

/**
 * Near a Hopf point $y - y^* \approx zq + \bar z\bar q$ with $z' = i\omega z + c_1 z|z|^2$. The first
 * Lyapunov coefficient is $l_1 = \operatorname{Re} c_1/\omega$. If it is negative, the bifurcation is
 * supercritical. Its size depends on the eigenvector $q$, which has unit length; with `scaling=k`, the
 * $k$-th component of $q$ is 1 instead.
 */
static bool report_l1(const standard_branch_found *found, const char *stem, double omega,
                      const pp_delay_equilibrium *hopf)
{
    pp_run *run = found->run;
    size_t scaling = pp_run_count(run, "scaling");
    pp_delay_normal_form form = hopf->form;
    size_t left = 0;
    size_t right = 0;
    if (pp_delay_count_roots(&hopf->linear, -TOGETHER * omega, &left) == PP_OK &&
        pp_delay_count_roots(&hopf->linear, TOGETHER * omega, &right) == PP_OK &&
        left > right + 3) {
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
    if (scaling > 0 && pp_delay_hopf(pp_regime_system(found->regime), hopf->state, omega,
                                     scaling - 1, &form) != PP_OK) {
        pp_report_note(run, "%s_l1 has no value with this scaling: %s", stem, pp_last_error());
        return true;
    }
    double square = scaling > 0;
    for (size_t i = 0; scaling == 0 && i < hopf->linear.dimension; i++) {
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

static void *copy_of(pp_run *run, const void *array, size_t size)
{
    size_t n = pp_run_model(run)->variable_count;
    return memcpy(pp_run_array(run, n, size), array, n * size);
}

static void report_point(follower *f, const char *kind, size_t number, const pp_branch_point *point,
                         const pp_delay_equilibrium *equilibrium)
{
    pp_run *run = f->found->run;
    const char *stem = pp_key(run, "%s%zu", kind, number);
    pp_estimate parameter = pp_regime_unstretch(f->found->regime, point->parameter);
    pp_report_estimate(run, stem, parameter);
    standard_mark(run, f->found->marks, stem, parameter.value, equilibrium->state);
    if (point->kind == PP_POINT_HOPF) {
        pp_report_estimate(run, pp_key(run, "%s_omega", stem), point->omega);
        bool has_direction = report_l1(f->found, stem, point->omega.value, equilibrium);
        standard_hopf *hopf = *f->end = pp_run_array(run, 1, sizeof *hopf);
        *hopf = (standard_hopf){number, *point, copy_of(run, equilibrium->state, sizeof(double)),
                                copy_of(run, equilibrium->eigenvector, sizeof(double complex)),
                                has_direction};
        f->end = &hopf->next;
    }
    if (point->kind != PP_POINT_BRANCH) {
        standard_report_state(run, stem, equilibrium->state, equilibrium->errors, "omega", "l1");
    }
}

/** A branch runs off to infinity where a variable keeps doubling over ever shorter stretches. */
static bool escapes(escape *seen, double size, double parameter, double range)
{
    if (size >= 2 * seen->size && size > 0) {
        double stride = fabs(parameter - seen->parameter);
        bool closes_in = stride < HARDLY * range && stride < seen->stride;
        *seen = (escape){size, parameter, stride, closes_in ? seen->doublings + 1 : 0};
    }
    return seen->doublings >= ESCAPE_DOUBLINGS;
}

static bool observe(const pp_branch_point *point, const pp_delay_equilibrium *equilibrium,
                    void *context)
{
    follower *f = context;
    pp_run *run = f->found->run;
    pp_range range = standard_varied(run);
    const pp_continuation *limits = &f->found->continuation;
    double p = pp_regime_unstretch(f->found->regime, point->parameter).value;
    if (f->curve.points == 0) {
        pp_report_note(run, "the branch starts at %s = %.6g from the equilibrium %s%s", range.name,
                       p, standard_state_text(run, equilibrium->state),
                       equilibrium->linear.zero_root ? ", which is one of a family" : "");
    }
    if (point->neutral > 0 && (f->curve.points == 0 || point->kind == PP_POINT_END)) {
        pp_report_note(run,
                       "at %s = %.9g a root lies on the imaginary axis; a point at an end of the "
                       "range is not counted",
                       range.name, p);
    }
    standard_curve_add(&f->curve, point, p, equilibrium->state);
    if (point->kind == PP_POINT_HOPF) {
        report_point(f, "hopf", ++f->hopf_count, point, equilibrium);
    } else if (point->kind == PP_POINT_FOLD) {
        report_point(f, "fold", ++f->fold_count, point, equilibrium);
    } else if (point->kind == PP_POINT_BRANCH) {
        report_point(f, "branch", ++f->branch_count, point, equilibrium);
    } else if (point->kind == PP_POINT_BORDER) {
        pp_report_note(run, "the branch meets a switch at %s = %.9g", range.name, p);
        standard_mark(run, f->found->marks, "switch", p, equilibrium->state);
    }
    for (size_t i = 0; i < equilibrium->linear.dimension; i++) {
        if (escapes(&f->escapes[i], fabs(equilibrium->state[i]), point->parameter.value,
                    limits->high - limits->low)) {
            f->escaped = pp_run_model(run)->variables[i].name;
        }
    }
    return !f->escaped;
}

static void report_end(const follower *f)
{
    pp_run *run = f->found->run;
    pp_range range = standard_varied(run);
    double end = f->curve.row[0];
    if (f->escaped) {
        pp_report_note(run, "the branch ends near %s = %.6g, where %s grows without bound",
                       range.name, end, f->escaped);
    } else if (end != range.to) {
        pp_report_note(run, "the branch %s at %s = %.9g",
                       end == range.from ? "turns back, and leaves the range" : "ends", range.name,
                       end);
    }
    pp_report_value(run, "hopf_count", (double)f->hopf_count, 0);
    pp_report_value(run, "fold_count", (double)f->fold_count, 0);
    pp_report_value(run, "branch_count", (double)f->branch_count, 0);
}

static pp_status prepare(pp_run *run, standard_branch_found *found)
{
    const pp_model *model = pp_run_model(run);
    pp_range range = standard_varied(run);
    if (pp_run_count(run, "scaling") > model->variable_count) {
        return pp_fail(PP_BAD_INPUT, "scaling must be 0 or the number of a variable, 1 to %zu",
                       model->variable_count);
    }
    *found = (standard_branch_found){run};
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

pp_status standard_follow_branch(pp_run *run, bool by_differences, standard_branch_found *found)
{
    PP_TRY(prepare(run, found));
    if (by_differences) {
        pp_regime_forget_derivatives(found->regime);
        found->continuation.max_step = SECOND_STEP;
    }
    pp_range range = standard_varied(run);
    const char *header = pp_run_header(run, pp_key(run, "%s,stable", range.name));
    follower f = {found, standard_curve_open(run, "branch", header), &found->hopf_points};
    f.curve.stable = pp_report_table(run, "stable", "from,to");
    f.escapes = pp_run_array(run, pp_run_model(run)->variable_count, sizeof *f.escapes);
    const double *start =
        copy_of(run, pp_instance_start(pp_regime_instance(found->regime)).y, sizeof *start);
    pp_status status = pp_regime_continue(found->regime, start, &found->continuation, observe, &f);
    if (status == PP_FAILED && f.curve.points == 0) {
        return pp_fail(status, "no branch starts from %s at %s = %g: %s",
                       standard_state_text(run, start), range.name, range.from, pp_last_error());
    }
    if (status != PP_OK) {
        return pp_fail(status, "the branch is lost beyond %s = %.9g: %s", range.name,
                       f.curve.row[0], pp_last_error());
    }
    report_end(&f);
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
    return standard_adopt(run, again, key,
                          "a second continuation, by differences of the equations alone");
}

static const pp_parameter parameters[] = {STANDARD_SCALING, {0}};

const pp_standard_experiment standard_branch = {
    .summary = "an equilibrium through the range of a parameter: Hopf points, folds, branch points",
    .order = 30,
    .parameters = parameters,
    .ranges = PP_RANGE_OF_ONE_PARAMETER,
    .compute = compute,
    .confirm = standard_confirm_branch,
    .keys = STANDARD_BRANCH_KEYS,
};
