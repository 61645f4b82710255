/**
 * ## The two theorems
 *
 * Theorem 1 says that $P$ attracts every trajectory when $\lambda < \lambda_c$. Theorem 2 says the
 * same of $\tilde P$ when $\lambda > \lambda_c$. For each of {{parameter samples}} parameter samples,
 * drawn as before, we take a start with each population between a thousandth and a thousand times
 * its value at $P$. The trajectory must come within one part in a million of the predicted point,
 * and be in the predicted mode. We read the theorems as being about positive populations: the axes
 * are invariant, and lead to neither point.
 */
#include "core/trials.h"
#include "refuge_system.h"

enum {
    THEOREM_1,
    THEOREM_2,
    PSEUDO_X_PRINTED,
    FROM_BELOW_Q,
    FROM_ABOVE_Q_TILDE,
    SLIDES_TO_Q,
    SLIDES_TO_P_TILDE,
    NO_SECOND_SLIDE,
    STATEMENTS
};

static const char *const NAMES[STATEMENTS] = {
    "theorem_1",          "theorem_2",   "pseudo_x_printed",  "from_below_q",
    "from_above_q_tilde", "slides_to_q", "slides_to_p_tilde", "no_second_slide"};

static const double ARRIVED = 1e-6;

static bool is_below_critical(const k23_model *p)
{
    return p->lambda < k23_lambda_critical(p);
}

static void judge_limit(const k23_model *p, const pp_leg *last, pp_tally *tally)
{
    double limit[K23_DIMENSION];
    k23_predicted_limit(p, limit);
    bool below = is_below_critical(p);
    pp_tally_add(&tally[below ? THEOREM_1 : THEOREM_2],
                 pp_agree(last->end[K23_X], limit[K23_X], ARRIVED) &&
                     pp_agree(last->end[K23_Y], limit[K23_Y], ARRIVED) &&
                     last->mode == (below ? PP_ABOVE : PP_SLIDING));
    if (!below) {
        pp_tally_add(&tally[PSEUDO_X_PRINTED], pp_agree(last->end[K23_X], limit[K23_Y], ARRIVED));
    }
}

/**
 * The proofs follow a trajectory from each part of the ray to the next, and every leg that we compute
 * is a trial of one such step.
 *
 * One step is implicit in the proof of Theorem 1: the trajectory that leaves the ray at $Q$ must not
 * come back to it, or there could be a cycle with a stretch of sliding. It does not. The convex
 * function $V = k(x - x^* \ln x) + y - y^* \ln y$ falls along the interaction, with
 * $\dot V = -kc(x - x^*)^2$. At $Q$ the flow runs down the ray, so $V$ rises up the ray from $Q$; and
 * only above $Q$ can a trajectory reach the ray.
 */
static void judge_leg(const k23_model *p, const pp_leg *leg, const pp_leg *before, pp_tally *tally)
{
    double q = k23_point_y(p, K23_Q), q_tilde = k23_point_y(p, K23_Q_TILDE);
    double y = leg->end[K23_Y];
    bool ends = leg->event.found, below = is_below_critical(p);
    if (leg->mode == PP_SLIDING) {
        pp_tally_add(&tally[below ? SLIDES_TO_Q : SLIDES_TO_P_TILDE],
                     ends == below &&
                         pp_agree(y, below ? q : k23_point_y(p, K23_P_TILDE), ARRIVED));
    } else if (before->mode == PP_SLIDING) {
        pp_tally_add(&tally[NO_SECOND_SLIDE], !ends);
    } else if (leg->mode == PP_ABOVE) {
        pp_tally_add(&tally[FROM_BELOW_Q], ends ? q < y && y < q_tilde : below);
    } else {
        pp_tally_add(&tally[FROM_ABOVE_Q_TILDE], ends && k23_point_y(p, K23_R3) < y && y < q_tilde);
    }
}

static pp_status trial(gsl_rng *rng, pp_tally *tally)
{
    k23_model model = k23_sample(rng);
    double z[K23_DIMENSION], t_end = 0;
    k23_equilibrium(&model, z);
    z[K23_X] *= pp_random_log_uniform(rng, 1e-3, 1e3);
    z[K23_Y] *= pp_random_log_uniform(rng, 1e-3, 1e3);
    pp_path path = {0};
    pp_status status = k23_settling_time(&model, &t_end);
    status = status == PP_OK ? k23_solve(&model, K23_TRIAL, z, t_end, &path) : status;
    if (status == PP_OK) {
        judge_limit(&model, pp_path_last(&path), tally);
        for (size_t i = 1; i < path.count; i++) {
            judge_leg(&model, &path.legs[i], &path.legs[i - 1], tally);
        }
    }
    pp_path_free(&path);
    return status;
}

static pp_status compute(pp_run *run)
{
    return pp_report_trials(run, trial, NAMES, STATEMENTS);
}

const pp_experiment k23_global_stability = {
    .summary = "both theorems on global stability, tried on seeded parameters and starts",
    .order = 3,
    .parameters = {pp_trial_parameters},
    .defaults = "samples=400",
    .compute = compute};

/**
 * {{claims theorem1* theorem2*}}
 *
 * Theorem 1 had {{theorem_1_trials}} trials and Theorem 2 had {{theorem_2_trials}}.
 */
