#include "long_run.h"

#include "core/cycle.h"
#include "core/linalg.h"
#include "core/steady.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SPANS = 11,
    SAMPLES_PER_SPAN = 16,
    SETTLING_LAPS = 12
};

static const double FIRST_SPAN = 100;
static const double PATH_TOLERANCE = 1e-8;
static const double CYCLE_TOLERANCE = 1e-9;
static const double AT_REST = 1e-6;  /* this near to an equilibrium, or to losing a species */
static const double ON_CYCLE = 2e-3; /* this near to a cycle */

static bool is_at_rest(almasri_system system, const double *state, almasri_fate *fate)
{
    pp_ode ode = almasri_system_ode(&system);
    pp_lattice lattice = pp_lattice_from_ode(&ode, true);
    double complex values[SPECIES];
    *fate = (almasri_fate){0};
    memcpy(fate->w, state, sizeof fate->w);
    if (pp_steady_solve(&lattice, NULL, fate->w, &fate->error) != PP_OK ||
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
    if (pp_cycle_settle(&problem, SETTLING_LAPS, patience, reached, &period) != PP_OK) {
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
        pp_status status = almasri_path_advance(path, t, seen->last);
        if (status != PP_OK) {
            return status;
        }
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

pp_status almasri_fate_find(almasri_system system, const double *start, almasri_fate *fate)
{
    almasri_path path;
    almasri_path_open(&path, system, start, PATH_TOLERANCE, ALMASRI_PATH_STEPS);
    pp_status status = PP_OK;
    bool found = false;
    double swing_before = INFINITY;
    for (int k = 0; k < SPANS && status == PP_OK && !found; k++) {
        double end = ldexp(FIRST_SPAN, k);
        span seen;
        status = follow_span(&path, end * 3 / 4, end, &seen);
        if (status == PP_OK) {
            /* Shooting is dear, and pointless while the oscillation is still dying down. */
            bool sustained = seen.swing > ON_CYCLE && seen.swing > swing_before / 2;
            found = is_at_rest(system, seen.last, fate) ||
                    (sustained && is_on_cycle(system, seen.last, end, fate));
            swing_before = seen.swing;
        }
    }
    almasri_path_close(&path);
    if (status != PP_OK || found) {
        return status;
    }
    return pp_fail(PP_NO_ANSWER,
                   "by t = %g the trajectory from (%g, %g, %g) has reached neither an isolated "
                   "stable equilibrium nor a stable cycle: it may be chaotic, drift very slowly, "
                   "or lie on a family",
                   path.t, start[PREY], start[PREDATOR], start[SUPERPREDATOR]);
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

void almasri_fate_report(pp_run *run, const char *name, const almasri_fate *fate)
{
    static const char *const letters[SPECIES] = {"x", "y", "z"};
    for (int i = 0; i < SPECIES; i++) {
        almasri_report_part(run, name, letters[i],
                            (pp_estimate){fate->w[i], fate->w[i] > 0 ? fate->error : 0});
    }
    if (fate->is_cycle) {
        almasri_report_part(run, name, "period", fate->period);
        almasri_report_part(run, name, "multiplier", fate->multiplier);
    } else {
        almasri_report_part(run, name, "growth", fate->growth);
    }
}

static pp_table *portrait_table(pp_run *run, const char *prefix, const char *name)
{
    char *full = pp_format("%s%s", prefix, name);
    pp_table *table = pp_report_table(run, full, "t,x,y,z");
    free(full);
    return table;
}

pp_status almasri_fates_of_pair(pp_run *run, const char *prefix, almasri_system system,
                                double starts[2][SPECIES], almasri_fate fates[2])
{
    pp_status status = PP_OK;
    for (int k = 0; k < 2 && status == PP_OK; k++) {
        status = almasri_fate_find(system, starts[k], &fates[k]);
        if (status == PP_OK) {
            char *name = pp_format("%s%s", prefix, k == 0 ? "first" : "second");
            almasri_fate_report(run, name, &fates[k]);
            free(name);
        }
    }
    if (status != PP_OK || !pp_run_wants_tables(run)) {
        return status;
    }
    pp_table *trajectories = portrait_table(run, prefix, "trajectories");
    pp_table *attractors = portrait_table(run, prefix, "attractors");
    double shown = pp_run_parameter(run, "t_shown");
    for (int k = 0; k < 2 && status == PP_OK; k++) {
        status = almasri_portrait_trace(trajectories, system, starts[k], shown);
        if (status == PP_OK) {
            status = almasri_portrait_trace(attractors, system, fates[k].w, fates[k].period.value);
        }
    }
    return status;
}
