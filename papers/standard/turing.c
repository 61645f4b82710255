/**
 * ## Turing's instability
 *
 * On the uniform coexistence equilibrium, a wave $e^{\lambda t}\cos kx$ turns each term
 * $\nabla\cdot(a\nabla w)$ into $-k^2 a\,\delta w$. So $\lambda$ solves
 * $$\det\Big(\lambda I - (A - k^2 D) - \sum_j (B_j - k^2 D_j)\,e^{-\lambda\tau_j}\Big) = 0,$$
 * where $D$ holds diffusion, cross-diffusion and taxis alike. The rightmost root as a function of
 * $k$ is the *dispersion relation*. On an interval of length $L$ with no flux at its ends, only the
 * *modes* $k = n\pi/L$ fit.
 */
#include "core/turing.h"
#include "support/space.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_BANDS = 8,
    POINTS_DRAWN = 240,
    MODES_DRAWN = 120
};

static const double STEP = 0.025; /* of the branch: finer than for roots, whose speed is watched */
static const double WIDE = 30;    /* the ratio of a range's ends, from which it is logarithmic */

static void report_wave(pp_run *run, const char *stem, const pp_wave *wave)
{
    pp_report_estimate(run, pp_key(run, "%swavenumber", stem), wave->wavenumber);
    pp_report_estimate(run, pp_key(run, "%somega", stem), wave->omega);
    if (pp_run_parameter(run, "length") > 0 && isfinite(wave->wavenumber.value)) {
        pp_report_value(run, pp_key(run, "%smode", stem), (double)wave->mode, 0);
    }
}

/** The picture reaches a little beyond the last band or crest. */
static pp_status draw_relation(pp_run *run, pp_dispersion *dispersion, const pp_waves *waves,
                               double last_edge)
{
    double crest = waves->crest.wavenumber.value;
    double reach = fmax(1.3 * last_edge, isfinite(crest) ? 2 * crest : 0);
    reach = reach > 0 ? reach : (isinf(crest) ? 8 : 2) * waves->typical;
    double length = pp_run_parameter(run, "length");
    reach = length > 0 ? fmax(reach, 1.2 * M_PI / length) : reach;
    pp_table *relation = pp_report_table(run, "dispersion", "wavenumber,growth,omega,fits");
    double modes = reach * length / M_PI;
    size_t count = length > 0 && modes < MODES_DRAWN ? (size_t)modes + 1 : 0;
    for (size_t i = 0; i < POINTS_DRAWN + count; i++) {
        double k = i < POINTS_DRAWN ? reach * (double)i / (POINTS_DRAWN - 1)
                                    : (double)(i - POINTS_DRAWN) * M_PI / length;
        pp_wave wave;
        PP_TRY(pp_dispersion_wave(dispersion, k, &wave));
        PP_ROW(relation, k, wave.growth.value, wave.omega.value, i >= POINTS_DRAWN);
    }
    return PP_OK;
}

static const char *verdict_on(const pp_waves *waves)
{
    const pp_wave *fastest = &waves->fastest;
    return fastest->growth.value == INFINITY
               ? "the equations are ill-posed: the shorter a wave, the faster it grows"
           : waves->uniform.growth.value > waves->uniform.growth.error
               ? "it is unstable even without diffusion"
           : fastest->growth.value <= fastest->growth.error ? "no wave grows"
           : fastest->omega.value > 0 ? "it is stable without diffusion, and oscillating waves grow"
                                      : "it is stable without diffusion, and stationary waves grow";
}

/**
 * The fastest mode is the highest point of the relation, which may be the uniform one at $k = 0$. Where
 * a variable does not move, the growth may rise for ever towards a limit, and the wavenumber is
 * $\infty$. A *band* is an interval of $k$ in which waves grow, whether or not a mode lies in it.
 */
static pp_status relate(pp_run *run, pp_dispersion *dispersion, size_t seed)
{
    const double *state = NULL;
    PP_TRY(standard_uniform_state(run, dispersion, seed, &state));
    pp_waves waves;
    PP_TRY(pp_dispersion_survey(dispersion, &waves));
    pp_estimate growth = waves.fastest.growth;
    pp_report_estimate(run, "growth",
                       fabs(growth.value) > growth.error ? growth
                                                         : (pp_estimate){0, 2 * growth.error});
    report_wave(run, "", &waves.fastest);
    pp_report_note(run, "%s", verdict_on(&waves));

    pp_estimate bands[MOST_BANDS][2];
    size_t count = 0;
    double last_edge = 0;
    PP_TRY(pp_dispersion_bands(dispersion, bands, MOST_BANDS, &count));
    pp_report_value(run, "band_count", (double)count, 0);
    for (size_t i = 0; i < count; i++) {
        pp_report_estimate(run, pp_key(run, "band%zu_from", i + 1), bands[i][0]);
        pp_report_estimate(run, pp_key(run, "band%zu_to", i + 1), bands[i][1]);
        last_edge = isfinite(bands[i][1].value) ? bands[i][1].value : 4 * bands[i][0].value;
    }
    return pp_run_wants_tables(run) ? draw_relation(run, dispersion, &waves, last_edge) : PP_OK;
}

typedef struct threshold {
    pp_turing_point point;
    struct threshold *next;
} threshold;

typedef struct {
    pp_run *run;
    threshold *thresholds; /* in the direction of the range */
    pp_table *course;
} collector;

static double finite_or_blank(double value)
{
    return isfinite(value) ? value : pp_blank();
}

static void collect(const pp_turing_point *point, void *context)
{
    collector *c = context;
    if (!point->is_threshold) {
        PP_ROW(c->course, point->parameter.value, point->waves.uniform.growth.value,
               finite_or_blank(point->waves.crest.growth.value), 0);
        return;
    }
    pp_range range = pp_run_varied(c->run);
    threshold **place = &c->thresholds;
    while (*place &&
           ((*place)->point.parameter.value < point->parameter.value) == (range.from < range.to)) {
        place = &(*place)->next;
    }
    threshold *found = pp_run_array(c->run, 1, sizeof *found);
    *found = (threshold){*point, *place};
    *place = found;
}

/**
 * Along a parameter, a *threshold* is where a crest of the relation, at some $k > 0$, passes 0. It is
 * stationary if $\omega = 0$ there, and else oscillatory. With a length, a crest counts by the modes
 * next to it. As in the papers' charts, a threshold is given also where the uniform state has lost its
 * stability already. Every branch of coexistence equilibria is searched.
 */
static void report_thresholds(const collector *c)
{
    pp_run *run = c->run;
    size_t count = 0;
    pp_table_break(c->course);
    for (const threshold *t = c->thresholds; t; t = t->next) {
        const char *stem = pp_key(run, "turing%zu", ++count);
        const pp_waves *waves = &t->point.waves;
        pp_report_estimate(run, stem, t->point.parameter);
        report_wave(run, pp_key(run, "%s_", stem), &waves->crest);
        pp_report_note(run, "%s waves grow %s %s%s",
                       isinf(waves->crest.growth.value)
                           ? "the equations are ill-posed and the shortest"
                       : waves->crest.omega.value > 0 ? "oscillating"
                                                      : "stationary",
                       t->point.grows_above ? "above" : "below", stem,
                       waves->uniform.growth.value > waves->uniform.growth.error
                           ? ", where the equilibrium is unstable even without diffusion"
                           : "");
        PP_ROW(c->course, t->point.parameter.value, pp_blank(), 0, 1);
    }
    pp_report_value(run, "turing_count", (double)count, 0);
}

static pp_status follow(pp_run *run, pp_regime *regime, pp_dispersion *dispersion, size_t seed)
{
    pp_range range = standard_varied(run);
    pp_instance *instance = pp_regime_instance(regime);
    standard_region region = standard_region_of(run, instance);
    pp_branches_request request = {{pp_instance_parameter(instance, range.name),
                                    fmin(range.from, range.to), fmax(range.from, range.to),
                                    range.to < range.from, STEP},
                                   region.is_population,
                                   region.low,
                                   region.high,
                                   seed};
    pp_regime_conserve(regime, &request.range);
    double size = request.range.low > 0
                      ? request.range.low
                      : fabs(pp_model_parameter(pp_run_model(run), range.name)->value);
    if (size > 0 && request.range.high > WIDE * size) {
        pp_regime_stretch(regime, &request.range, size);
    }
    pp_branches *branches = pp_run_array(run, 1, sizeof *branches);
    PP_OWN(run, branches, pp_branches_release);
    PP_TRY(pp_branches_find(regime, &request, branches));
    collector c = {
        run, NULL,
        pp_report_table(run, "crest", pp_key(run, "%s,uniform,crest,threshold", range.name))};
    size_t followed = 0;
    for (const pp_branch *b = branches->branches; b < branches->branches + branches->count; b++) {
        bool coexists = true;
        for (size_t i = 0; i < pp_run_model(run)->variable_count; i++) {
            coexists &= b->present[i] || !region.is_population[i];
        }
        followed += coexists;
        pp_table_break(c.course);
        PP_TRY(coexists
                   ? pp_turing_follow(dispersion, regime, request.range.parameter, b, collect, &c)
                   : PP_OK);
    }
    PP_FAIL_IF(branches->doubt && !c.thresholds, PP_FAILED, "the search is incomplete: %s",
               branches->doubt);
    PP_FAIL_IF(followed == 0, PP_NO_ANSWER,
               "a search from %zu starts finds no equilibrium with every population present for %s "
               "from %g to %g",
               branches->starts, range.name, range.from, range.to);
    pp_report_note(run, "followed %zu branch%s of coexistence for %s from %g to %g%s%s", followed,
                   followed > 1 ? "es" : "", range.name, range.from, range.to,
                   branches->doubt ? "; thresholds may be missing: " : "",
                   branches->doubt ? branches->doubt : "");
    report_thresholds(&c);
    return PP_OK;
}

static pp_status search(pp_run *run, bool by_differences)
{
    pp_instance *instance = NULL;
    PP_TRY(pp_run_instance(run, &instance));
    double length = 0;
    PP_TRY(standard_length(run, instance, &length));
    pp_regime *regime = NULL;
    if (pp_run_varied(run).name) {
        PP_TRY(standard_open_regime(run, &regime));
        instance = pp_regime_instance(regime);
    }
    pp_dispersion *dispersion = NULL;
    PP_TRY(pp_dispersion_open(instance, length, &dispersion));
    PP_OWN(run, dispersion, pp_dispersion_free);
    if (by_differences) {
        pp_dispersion_forget_derivatives(dispersion);
    }
    return regime ? follow(run, regime, dispersion, by_differences)
                  : relate(run, dispersion, by_differences);
}

static pp_status compute(pp_run *run)
{
    return search(run, false);
}

/** The second method takes its matrices from differences of the equations, on more wavenumbers. */
static pp_status confirm(pp_run *run, const pp_run *first, const char *key)
{
    pp_run *again = PP_OWN(run, pp_run_copy_settings(first), pp_run_free);
    PP_TRY(search(again, true));
    return standard_adopt(run, again, key, "a finer search, by differences of the equations alone");
}

static const pp_parameter parameters[] = {
    {"length", 0, 0, 1e300, PP_REAL,
     "of an interval with no flux at its ends; 0 for the whole line"},
    {0}};

const pp_standard_experiment standard_turing = {
    .summary = "with diffusion: the waves that grow on the uniform state, or their thresholds",
    .order = 80,
    .parameters = parameters,
    .ranges = PP_RANGE_OF_ONE_OR_NONE,
    .takes_bounds = true,
    .compute = compute,
    .confirm = confirm,
    .keys = "growth wavenumber omega mode band_count bandI_from bandI_to turing_count turingI "
            "turingI_wavenumber turingI_omega turingI_mode",
};
