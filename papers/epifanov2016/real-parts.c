/**
 * ## The real parts: a grid that counts its end point twice
 *
 * For the equilibrium without $v$ the paper prints the real part {{published no-v-re}}, and we find
 * {{computed no-v-re|2e}}. Nothing is fitted there, and the frequency agrees. The real parts of
 * figure 1 lie above ours too, by about 0.003.
 *
 * First we check ourselves. [The general model](#epifanov2016-model-general) is a second writing of
 * the equations. We take its Jacobian by differences, and all eigenvalues by the QR algorithm.
 */
#include "support/chapter.h"

static pp_status check_densely(pp_run *run, epifanov_setting setting)
{
    epifanov_system *system = epifanov_run_system(run, setting);
    epifanov_spectrum ours;
    PP_TRY(epifanov_find_spectrum(system, &ours));

    epifanov_general_scheme scheme = {epifanov_three_species(&setting.coefficients), system};
    pp_ring ring = epifanov_general_ring(&scheme);
    pp_lattice lattice = pp_ring_lattice(&ring);
    size_t n = pp_lattice_dimension(&lattice);
    double *matrix = pp_run_array(run, n * n, sizeof(double));
    double complex *values = pp_run_array(run, n, sizeof *values);
    pp_lattice_dense_jacobian(&lattice, system->y, matrix);
    PP_TRY(pp_eigen_solve(n, matrix, values, NULL));

    size_t zero = 0;
    for (size_t k = 1; k < n; k++) {
        zero = cabs(values[k]) < cabs(values[zero]) ? k : zero;
    }
    pp_report_pair(run, "dense_cross", creal(values[zero]), ours.cross.value);
    pp_report_pair(run, "dense_re", creal(values[zero == 0]), ours.re.value);
    return PP_OK;
}

/**
 * The paper does not say on which grid it computed the spectra. So we try the other grids and the
 * other [sound readings](#epifanov2016-readings) of the scheme, and one slip. Common routines put
 * $N$ points on $[0, 1]$ with both ends included, so that $h = 1/(N - 1)$. If the last node is then
 * joined to the first, the place $x = 0$ is there twice, and the ring is one step too long. That is
 * an error of first order in $h$.
 */

typedef struct {
    const char *label;
    double refinement;
    epifanov_capacity capacity;
    epifanov_pull pull;
    bool end_twice;
} change;

static const change changes[] = {{"half the nodes", .refinement = 0.5},
                                 {"twice the nodes", .refinement = 2},
                                 {"four times the nodes", .refinement = 4},
                                 {"arithmetic mean of p", 1, .capacity = CAPACITY_ARITHMETIC},
                                 {"p at the node", 1, .capacity = CAPACITY_AT_NODE},
                                 {"derivative of p", 1, .pull = PULL_DERIVATIVE},
                                 {"slip: the end point twice", 1, .end_twice = true}};

static epifanov_setting changed(epifanov_setting setting, const change *c)
{
    setting.nodes = (size_t)fmax(3, c->refinement * (double)setting.nodes);
    setting.capacity = c->capacity;
    setting.pull = c->pull;
    setting.end_twice = c->end_twice;
    return setting;
}

static pp_status leading_eigenvalue(epifanov_setting setting, double complex *value)
{
    epifanov_spectrum spectrum;
    PP_TRY(epifanov_spectrum_of(setting, &spectrum));
    *value = pp_complex(spectrum.re.value, spectrum.im.value);
    return PP_OK;
}

/**
 * A change moves the leading eigenvalue by $\Delta$. Where the paper leaves the member open, we
 * compare at equal frequency, as in our fits. The real part then shifts by
 * $\mathrm{Re}\,\Delta - s\,\mathrm{Im}\,\Delta$, where $s$ is the slope of the real against the
 * imaginary part along the family.
 */

typedef struct {
    epifanov_setting setting;
    double complex value;
    double slope;
} probe;

static pp_status place_probe(probe *at, epifanov_setting setting, double l2, double theta)
{
    const double theta_step = 0.01;
    setting.coefficients.l2 = l2;
    setting.theta = theta;
    *at = (probe){.setting = setting};
    PP_TRY(leading_eigenvalue(setting, &at->value));
    if (theta > 0) {
        double complex beside;
        setting.theta += theta_step;
        PP_TRY(leading_eigenvalue(setting, &beside));
        double rise = cimag(beside - at->value);
        at->slope = fabs(rise) > EPIFANOV_ZERO ? creal(beside - at->value) / rise : 0;
    }
    return PP_OK;
}

static pp_status compute(pp_run *run)
{
    const double unit = 1e-3;
    epifanov_setting setting = epifanov_read_setting(run);
    PP_TRY(check_densely(run, setting));

    double theta = pp_run_parameter(run, "theta");
    probe probes[3];
    PP_TRY(place_probe(&probes[0], setting, pp_run_parameter(run, "l2_steady"), theta));
    PP_TRY(place_probe(&probes[1], setting, setting.coefficients.l2, 0));
    PP_TRY(place_probe(&probes[2], setting, setting.coefficients.l2, theta));
    pp_table *table = pp_report_table(run, "shifts",
                                      "change,as_in_figure_1,without_v,near_B,frequency_without_v");
    for (const change *c = changes; c < changes + PP_COUNT(changes); c++) {
        double complex moves[PP_COUNT(probes)];
        double shifts[PP_COUNT(probes)];
        for (size_t k = 0; k < PP_COUNT(probes); k++) {
            PP_TRY(leading_eigenvalue(changed(probes[k].setting, c), &moves[k]));
            moves[k] -= probes[k].value;
            shifts[k] = creal(moves[k]) - probes[k].slope * cimag(moves[k]);
            shifts[k] = fabs(shifts[k]) < EPIFANOV_ZERO ? 0 : shifts[k] / unit;
        }
        pp_report_check(run, "same_way", shifts[1] * shifts[2] >= 0);
        PP_LABELLED_ROW(table, c->label, shifts[0], shifts[1], shifts[2], cimag(moves[1]) / unit);
    }
    return PP_OK;
}

static const pp_parameter parameters[] = {
    EPIFANOV_L2(1.2),
    {"l2_steady", 1.5, 0, 20, PP_REAL, "l2 of the first column"},
    EPIFANOV_N(96),
    {"theta", 0.6, 0.01, 0.98, PP_REAL, "the member in the middle of the family"},
    {0}};

const pp_experiment epifanov_real_parts = {
    .summary = "how other grids, readings and a slip move the leading eigenvalues of equilibria",
    .order = 85,
    .parameters = {parameters, epifanov_fixed_parameters},
    .compute = compute};

/**
 * The check gives {{dense_re|8f}} without $v$, against our {{computed no-v-re|8f}}. The shifts, in
 * units of $10^{-3}$ and at $\theta = {{parameter theta}}$ except without $v$, are
 *
 * {{table shifts|2f}}
 *
 * No sound choice comes near the printed value. The slip does, with nothing adjusted, and it gives
 * other numbers of the paper as well:
 *
 * | number | printed | sound grid | end point twice |
 * |---|---|---|---|
 * | real part without $v$ | {{published no-v-re}} | {{computed no-v-re|2e}} | {{equilibrium:no-v.slip_re|2e}} |
 * | frequency without $v$ | {{published no-v-im}} | {{computed no-v-im|4f}} | {{equilibrium:no-v.slip_im|4f}} |
 * | real part, figure 1a | {{published fig1-a-re}} | {{computed fig1-a-re|4f}} | {{equilibrium:fig1-a.slip_re|4f}} |
 * | real part, figure 1b | {{published fig1-b-re}} | {{computed fig1-b-re|4f}} | {{equilibrium:fig1-b.slip_re|4f}} |
 * | periods on 24 and 48 nodes, difference in % | {{published grid-period}} | {{computed grid-period|3f}} | {{grid.slip_periods|3f}} |
 * | real part, point A of figure 2 | {{published fig2-a-re}} | {{computed fig2-a-re|4f}} | {{equilibrium:fig2-a.slip_re|4f}} |
 * | real part, point B of figure 2 | {{published fig2-b-re}} | {{computed fig2-b-re|4f}} | {{equilibrium:fig2-b.slip_re|4f}} |
 * | third multiplier of cycle A | {{published table2-a-3}} | {{computed table2-a-3|4f}} | {{readings.slip_a|4f}} |
 * | third multiplier of cycle B | {{published table2-b-3}} | {{computed table2-b-3|4f}} | {{readings.slip_b|4f}} |
 *
 * The slip fits the first five rows, to within a unit or two of the last digit. It does not fit the
 * last four, which must come from another computation, and it makes point B unstable. The slip was found
 * by trying many variants on the real parts; the periods played no part in that search. It is a possible cause, and
 * only the authors can confirm it.
 *
 * Point B stays unexplained. Its printed real part lies below ours, and no change moves it down while
 * moving the equilibrium without $v$ up. The gap is less than one unit of the printed place.
 */
