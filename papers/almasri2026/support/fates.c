#include "fates.h"

#include "core/driver.h"
#include "core/lattice_cycle.h"

enum {
    SPANS = 11,
    SAMPLES_PER_SPAN = 16,
    SETTLING_PERIODS = 12
};

static const double FIRST_SPAN = 100;
static const double PATH_TOLERANCE = 1e-8;
static const double CYCLE_TOLERANCE = 1e-9;
static const double AT_REST = 1e-6;  /* this near to an equilibrium, or to losing a species */
static const double ON_CYCLE = 2e-3; /* this near to a cycle */

static bool is_at_rest(almasri_system system, const double *state, almasri_fate *fate)
{
    double complex values[SPECIES];
    *fate = (almasri_fate){0};
    memcpy(fate->w, state, sizeof fate->w);
    if (almasri_equilibrium_solve(system, fate->w, &fate->error) != PP_OK ||
        pp_max_distance(SPECIES, fate->w, state) > AT_REST) {
        return false;
    }
    /* Newton's method nears zero, but never gets there. */
    for (int i = PREDATOR; i < SPECIES; i++) {
        fate->w[i] = fabs(fate->w[i]) <= fate->error ? 0 : fate->w[i];
    }
    if (fmin(fate->w[PREDATOR], fate->w[SUPERPREDATOR]) < 0 ||
        almasri_spectrum(system, fate->w, values, &fate->growth.error) != PP_OK) {
        return false;
    }
    double rates[SPECIES];
    double slopes[SPECIES * SPECIES];
    system.rates(system.model, fate->w, rates, slopes);
    fate->growth.error += SPECIES * pp_max_norm(PP_COUNT(slopes), slopes) * fate->error;
    fate->growth.value = creal(values[0]);
    return fate->growth.value < -fate->growth.error;
}

static bool is_on_cycle(almasri_system system, const double *state, double patience,
                        almasri_fate *fate)
{
    static const double prey_only[SPECIES] = {1, 0, 0};
    pp_ode ode = almasri_system_ode(&system);
    pp_cycle_problem problem = {.lattice = pp_lattice_from_ode(&ode, true),
                                .weights = prey_only,
                                .tolerance = CYCLE_TOLERANCE};
    double reached[SPECIES];
    double period = 0;
    pp_cycle cycle;
    memcpy(reached, state, sizeof reached);
    if (pp_cycle_settle(&problem, SETTLING_PERIODS, patience, reached, &period) != PP_OK) {
        return false;
    }
    *fate = (almasri_fate){.is_cycle = true};
    memcpy(fate->w, reached, sizeof reached);
    if (pp_cycle_solve(&problem, fate->w, period, &cycle) != PP_OK) {
        return false;
    }
    fate->period = cycle.period;
    fate->error = fmax(cycle.period.error, fabs(cycle.trivial.value - 1));
    bool invader_leads = cycle.has_cross && cycle.cross.value > cycle.largest.value;
    fate->multiplier = invader_leads ? cycle.cross : cycle.largest;
    return cycle.stability == PP_CYCLE_STABLE &&
           pp_max_distance(SPECIES, fate->w, reached) < ON_CYCLE;
}

/* What a span of the trajectory looked like. */
typedef struct {
    double last[SPECIES]; /* with 0 for a consumer that stayed below AT_REST */
    double swing;         /* of the prey */
} span;

static pp_status follow_span(almasri_path *path, double from, double to, span *seen)
{
    double most[SPECIES] = {0};
    double least_prey = INFINITY;
    for (int k = 0; k < SAMPLES_PER_SPAN; k++) {
        double t = from + (to - from) * (k + 1) / SAMPLES_PER_SPAN;
        PP_TRY(almasri_path_advance(path, t, seen->last));
        for (int i = 0; i < SPECIES; i++) {
            most[i] = fmax(most[i], seen->last[i]);
        }
        least_prey = fmin(least_prey, seen->last[PREY]);
    }
    for (int i = PREDATOR; i < SPECIES; i++) {
        seen->last[i] = most[i] < AT_REST ? 0 : seen->last[i];
    }
    seen->swing = most[PREY] - least_prey;
    return PP_OK;
}

pp_status almasri_fate_find(pp_run *run, almasri_system system, const double *start,
                            almasri_fate *fate)
{
    almasri_path *path = almasri_run_path(run, system, start, PATH_TOLERANCE);
    double swing_before = INFINITY;
    for (int k = 0; k < SPANS; k++) {
        double end = ldexp(FIRST_SPAN, k);
        span seen;
        PP_TRY(follow_span(path, end * 3 / 4, end, &seen));
        /* Shooting is dear, and pointless while the oscillation is still dying down. */
        bool sustained = seen.swing > ON_CYCLE && seen.swing > swing_before / 2;
        if (is_at_rest(system, seen.last, fate) ||
            (sustained && is_on_cycle(system, seen.last, end, fate))) {
            return PP_OK;
        }
        swing_before = seen.swing;
    }
    return pp_fail(PP_NO_ANSWER,
                   "by t = %g the trajectory from (%g, %g, %g) has reached neither an isolated "
                   "stable equilibrium nor a stable cycle: it may be chaotic, drift very slowly, "
                   "or lie on a family",
                   ldexp(FIRST_SPAN, SPANS - 1), start[PREY], start[PREDATOR],
                   start[SUPERPREDATOR]);
}

bool almasri_fate_has_all_species(const almasri_fate *fate)
{
    return fate->w[PREY] > 0 && fate->w[PREDATOR] > 0 && fate->w[SUPERPREDATOR] > 0;
}

bool almasri_fates_differ(const almasri_fate *first, const almasri_fate *second)
{
    return first->is_cycle != second->is_cycle ||
           (pp_max_distance(SPECIES, first->w, second->w) > ON_CYCLE &&
            (!first->is_cycle || fabs(first->period.value - second->period.value) > AT_REST));
}

bool almasri_fate_is_selected(const almasri_fate *fate, const almasri_family *family, double goal)
{
    if (goal == family->low.value || goal == family->high.value) {
        return fate->w[goal == family->low.value ? SUPERPREDATOR : PREDATOR] == 0;
    }
    return almasri_fate_has_all_species(fate);
}

static void report_fate(pp_run *run, const char *name, const almasri_fate *fate)
{
    for (int i = 0; i < SPECIES; i++) {
        pp_report_value(run, pp_key(run, "%s_%c", name, "xyz"[i]), fate->w[i],
                        fate->w[i] > 0 ? fate->error : 0);
    }
    if (fate->is_cycle) {
        pp_report_estimate(run, pp_key(run, "%s_period", name), fate->period);
        pp_report_estimate(run, pp_key(run, "%s_multiplier", name), fate->multiplier);
    } else {
        pp_report_estimate(run, pp_key(run, "%s_growth", name), fate->growth);
    }
}

pp_status almasri_fates_of_pair(pp_run *run, const char *prefix, almasri_system system,
                                double starts[2][SPECIES], almasri_fate fates[2])
{
    for (int k = 0; k < 2; k++) {
        PP_TRY(almasri_fate_find(run, system, starts[k], &fates[k]));
        report_fate(run, pp_key(run, "%s%s", prefix, k == 0 ? "first" : "second"), &fates[k]);
    }
    if (!pp_run_wants_tables(run)) {
        return PP_OK;
    }
    pp_table *trajectories = pp_report_table(run, pp_key(run, "%strajectories", prefix), "t,x,y,z");
    pp_table *attractors = pp_report_table(run, pp_key(run, "%sattractors", prefix), "t,x,y,z");
    double shown = pp_run_parameter(run, "t_shown");
    for (int k = 0; k < 2; k++) {
        PP_TRY(almasri_portrait_trace(trajectories, system, starts[k], shown));
        PP_TRY(almasri_portrait_trace(attractors, system, fates[k].w, fates[k].period.value));
    }
    return PP_OK;
}
