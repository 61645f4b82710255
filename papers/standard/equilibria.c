/**
 * ## The equilibria
 *
 * An equilibrium solves $f(y, y, \dots) = 0$, whatever the delays. Newton's method looks for them
 * from many starts, some of them with species absent, until no new one has turned up for a long time.
 * That is a search and no proof: the count is that of the equilibria found. They are numbered by their
 * first variable, then by their second, and so on.
 *
 * On a switching surface $h = 0$, with the fields $f_-$ and $f_+$ on its sides, a *pseudo-equilibrium*
 * solves $(1-\alpha) f_- + \alpha f_+ = 0$ with $0 \le \alpha \le 1$. These are listed too. Where a
 * sum of variables is conserved, it keeps the value that it has at the start.
 */
#include "core/census.h"
#include "support/shared.h"

#include <math.h>
#include <string.h>

enum {
    EFFORT = 10, /* one run can afford more starts than each trial of a theorem */
    MOST_MULTIPLIERS = 24,
    ROOTS_DRAWN = 8,
    SPECTRA_DRAWN = 8
};

/**
 * A small disturbance behaves like $e^{\lambda t}$, where $\lambda$ is the rightmost root of
 * $$\det\Big(\lambda I - A - \sum_k B_k e^{-\lambda\tau_k}\Big) = 0.$$
 * Its real part is the growth, and its imaginary part the frequency $\omega$. The argument principle
 * shows that no root lies further right. For a pseudo-equilibrium the roots are those of the sliding
 * motion. A surface is reached or left in a finite time, so the growth is $+\infty$ if it repels, and
 * $-\infty$ if it attracts and leaves no room to slide.
 */
static pp_status report_stability(pp_run *run, pp_regime *regime, const char *stem,
                                  const pp_rest *rest)
{
    pp_estimate growth;
    pp_estimate omega;
    PP_TRY(pp_regime_growth(regime, rest, &growth, &omega));
    if (growth.value == 0) {
        pp_report_note(run, "%s_growth is 0 to within its error, so it does not decide stability",
                       stem);
    }
    pp_report_estimate(run, pp_key(run, "%s_growth", stem), growth);
    pp_report_estimate(run, pp_key(run, "%s_omega", stem), omega);
    return PP_OK;
}

/** The table of kinds has the number of roots to the right of the imaginary axis, and on it. */
static void tabulate_kind(pp_run *run, pp_regime *regime, const char *stem, const pp_rest *rest,
                          pp_table *kinds)
{
    size_t n = pp_run_model(run)->variable_count;
    size_t unstable = 0;
    size_t neutral = 0;
    bool is_known = pp_regime_count_roots(regime, rest, &unstable, &neutral) == PP_OK;
    double *row = pp_run_array(run, 4 + n, sizeof *row);
    row[0] = (double)unstable;
    row[1] = (double)neutral;
    row[2] = rest->surface != 0;
    row[3] = !is_known;
    memcpy(row + 4, rest->state, n * sizeof *row);
    pp_table_add(kinds, stem, row, 4 + n);
}

static void draw_spectrum(pp_regime *regime, size_t number, const pp_rest *rest, pp_table *spectrum)
{
    pp_delay_root roots[ROOTS_DRAWN];
    size_t count = 0;
    if (pp_regime_roots(regime, rest, ROOTS_DRAWN, roots, &count) != PP_OK &&
        pp_regime_roots(regime, rest, 1, roots, &count) != PP_OK) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        PP_ROW(spectrum, (double)number, creal(roots[i].value), cimag(roots[i].value));
        if (cimag(roots[i].value) != 0) {
            PP_ROW(spectrum, (double)number, creal(roots[i].value), -cimag(roots[i].value));
        }
    }
}

/**
 * An equilibrium of a map is a fixed point, $f(y) = y$. Its *multipliers* are the eigenvalues of $A$,
 * by falling modulus, and it is stable if all lie inside the unit circle. Its growth and $\omega$ are
 * the parts of the first one's logarithm.
 */
static void report_multipliers(pp_run *run, pp_regime *regime, size_t number, const pp_rest *rest,
                               pp_table *spectrum)
{
    pp_delay_root roots[MOST_MULTIPLIERS];
    size_t count = 0;
    size_t listed = 0;
    bool found = pp_regime_roots(regime, rest, MOST_MULTIPLIERS, roots, &count) == PP_OK;
    for (const pp_delay_root *root = roots; found && root < roots + count; root++) {
        for (int sign = 1; sign >= (cimag(root->value) != 0 ? -1 : 1); sign -= 2) {
            const char *key = pp_key(run, "e%zu_multiplier%zu", number, ++listed);
            double imaginary = sign * cimag(root->value) + 0.0;
            pp_report_value(run, key, cabs(root->value), root->error);
            pp_report_value(run, pp_key(run, "%s_re", key), creal(root->value) + 0.0, root->error);
            pp_report_value(run, pp_key(run, "%s_im", key), imaginary, root->error);
            if (number <= SPECTRA_DRAWN) {
                PP_ROW(spectrum, (double)number, creal(root->value), imaginary);
            }
        }
    }
}

static void report_equilibrium(pp_run *run, pp_regime *regime, size_t number, pp_rest *rest,
                               pp_table *spectrum)
{
    const char *stem = pp_key(run, "e%zu", number);
    pp_regime_return(regime, rest);
    standard_report_state(run, stem, rest->state, rest->errors, "growth", "omega");
    if (rest->surface && rest->on_kink) {
        pp_report_note(run,
                       "%s is a pseudo-equilibrium, on a switching surface that solutions cross "
                       "back and forth",
                       stem);
    } else if (rest->surface) {
        pp_report_note(run, "%s is a pseudo-equilibrium, on a switching surface that %s", stem,
                       rest->repels ? "repels" : "attracts");
    }
    if (rest->on_family) {
        pp_report_note(run, "%s is one of a family, whose root 0 is left out of its growth", stem);
    }
    if (report_stability(run, regime, stem, rest) != PP_OK) {
        pp_report_note(run, "%s has no growth rate: %s", stem, pp_last_error());
    } else if (pp_run_model(run)->is_map) {
        report_multipliers(run, regime, number, rest, spectrum);
    } else if (pp_run_wants_tables(run) && number <= SPECTRA_DRAWN) {
        draw_spectrum(regime, number, rest, spectrum);
    }
}

/** The region is the box that the run gives. A variable without bounds may have any value. */
static const char *region_text(pp_run *run, const double *low, const double *high)
{
    const pp_model *model = pp_run_model(run);
    const char *box = NULL;
    size_t bounded = 0;
    for (size_t i = 0; i < model->variable_count; i++) {
        if (isfinite(low[i])) {
            box = pp_key(run, "%s%s%g <= %s <= %g", bounded ? box : "", bounded ? ", " : "", low[i],
                         model->variables[i].name, high[i]);
            bounded++;
        }
    }
    const char *rest = pp_key(run, "of either sign, from 1e-%d to 1e%d times its start (or 1)",
                              PP_CENSUS_DECADES, PP_CENSUS_DECADES);
    return !box                              ? pp_key(run, "each variable %s", rest)
           : bounded < model->variable_count ? pp_key(run, "%s, and each other %s", box, rest)
                                             : box;
}

/** A ratio-dependent rate is $0/0$ at the origin, which is therefore no equilibrium. */
static void note_origin(pp_run *run, pp_regime *regime, const pp_census_request *region)
{
    const pp_delay_system *system = pp_regime_system(regime);
    size_t n = system->dimension;
    double *rates = pp_run_array(run, (2 + system->delay_count) * n, sizeof *rates);
    pp_regime_choose(regime, rates);
    system->field(0, rates + n, rates + 2 * n, rates, system->context);
    bool inside = true;
    bool undefined = false;
    bool moves = false;
    for (size_t i = 0; i < n; i++) {
        inside &= region->low[i] <= 0 && 0 <= region->high[i];
        undefined |= isnan(rates[i]);
        moves |= fabs(rates[i]) > 0;
    }
    if (inside && undefined && !moves) {
        pp_report_note(run, "the origin is not listed: a rate is 0/0 there, or has no value");
    }
}

static pp_status search(pp_run *run, bool by_differences)
{
    size_t n = pp_run_model(run)->variable_count;
    pp_regime *regime = NULL;
    PP_TRY(standard_open_regime(run, &regime));
    if (pp_regime_conserve(regime, NULL) > 0) {
        pp_report_note(run, "each conserved sum of variables keeps its value from the start; "
                            "with other values the equilibria form families");
    }
    if (by_differences) {
        pp_regime_forget_derivatives(regime);
    }
    const double *low = standard_bounds(run);
    const char *region = region_text(run, low, low + n);
    pp_census *census = pp_run_array(run, 1, sizeof *census);
    PP_OWN(run, census, pp_census_release);
    pp_census_request request = {low, low + n, by_differences, EFFORT};
    PP_TRY(pp_census_search(regime, &request, census));
    note_origin(run, regime, &request);
    if (census->omits_negative) {
        pp_report_note(run, "the equilibria with a negative population are too many to count, and "
                            "are left out");
    }
    pp_report_note(run,
                   "searched the region with %s, from %zu starts; there may be more equilibria",
                   region, census->starts);
    if (census->has_family) {
        pp_report_note(run,
                       "there are infinitely many equilibria, in a family: one stands for them "
                       "in the list and in the count");
    }
    pp_report_value(run, "count", (double)census->count, 0);
    pp_table *spectrum = pp_report_table(
        run, pp_run_model(run)->is_map ? "multipliers" : "spectrum", "equilibrium,real,imaginary");
    pp_table *kinds = pp_report_table(run, "equilibria",
                                      pp_run_header(run, "key,unstable,neutral,surface,on_kink"));
    for (size_t k = 0; k < census->count; k++) {
        report_equilibrium(run, regime, k + 1, &census->found[k], spectrum);
        if (pp_run_wants_tables(run)) {
            tabulate_kind(run, regime, pp_key(run, "e%zu", k + 1), &census->found[k], kinds);
        }
    }
    if (n == 2 && pp_run_wants_tables(run)) {
        standard_draw_phase_plane(run, regime, census);
    }
    return PP_OK;
}

static pp_status compute(pp_run *run)
{
    return search(run, false);
}

/**
 * A value that differs from a published one is confirmed by a second search, from other starts and
 * without any derivative of the formulas: the matrices come from differences.
 */
static pp_status confirm(pp_run *run, const pp_run *first, const char *key)
{
    pp_run *again = PP_OWN(run, pp_run_copy_settings(first), pp_run_free);
    PP_TRY(search(again, true));
    return standard_adopt(run, again, key,
                          "a second search, by differences of the equations alone");
}

const pp_standard_experiment standard_equilibria = {
    .summary = "the equilibria that a search finds, each with its rightmost characteristic root",
    .order = 20,
    .ranges = PP_RANGES_OF_VARIABLES,
    .compute = compute,
    .confirm = confirm,
    .keys = "count eI_NAME eI_growth eI_omega",
    .serves_maps = true,
    .map_keys =
        "count eI_NAME eI_growth eI_omega eI_multiplierI eI_multiplierI_re eI_multiplierI_im",
};
