/**
 * ## Convergence with the grid
 *
 * The paper reports that its equilibria on 24 and 48 nodes differ by {{published grid-24-48}}%, and
 * those on 48 and 96 nodes by {{published grid-48-96}}%. A scheme of second order should gain a
 * factor of 4, not 2. The paper names neither the member nor the norm. We take the middle of the
 * family at $l_2 = 1.5$, and the largest relative difference of any density at the shared nodes,
 * which no other relative norm exceeds. Then we look for the largest value on other members.
 */
#include "support/chapter.h"

enum {
    GRIDS = 3,
    STRETCHES = 4
};

static const double TOLERANCE = 1e-8;
static const double ROUGH = 1e-3;
static const double ORDER_SLACK = 0.1;

typedef struct {
    epifanov_system *grids[GRIDS];
    double error; /* of a ratio of two of their densities */
} refinement;

static void include_error(refinement *all, const epifanov_system *system, double absolute)
{
    for (size_t m = 0; m < system->ring.nodes * SPECIES; m++) {
        all->error = system->y[m] > 0 ? fmax(all->error, 2 * absolute / system->y[m]) : all->error;
    }
}

static pp_status refine(pp_run *run, epifanov_setting setting, refinement *all)
{
    all->error = 0;
    for (size_t k = 0; k < GRIDS; k++, setting.nodes *= 2) {
        double error = 0;
        all->grids[k] = epifanov_run_system(run, setting);
        PP_TRY(epifanov_find_equilibrium(all->grids[k], &error));
        include_error(all, all->grids[k], error);
    }
    return PP_OK;
}

typedef double (*comparison)(const epifanov_system *coarse, const epifanov_system *fine);

static void report_percent(pp_run *run, const char *name, comparison compare, const refinement *all)
{
    for (size_t k = 0; k + 1 < GRIDS; k++) {
        pp_report_value(run, pp_key(run, "%s_%s", name, k == 0 ? "coarse" : "fine"),
                        100 * compare(all->grids[k], all->grids[k + 1]), 100 * all->error);
    }
}

static double at_shared_nodes(const epifanov_system *coarse, const epifanov_system *fine)
{
    double largest = 0;
    for (size_t m = 0; m < coarse->ring.nodes * SPECIES; m++) {
        double better = fine->y[2 * (m / SPECIES) * SPECIES + m % SPECIES];
        largest = better > 0 ? fmax(largest, fabs(coarse->y[m] / better - 1)) : largest;
    }
    return largest;
}

/**
 * A difference that only halves is the mark of values compared at different places. We try three such
 * slips. The first sets each coarse node against the mean of a pair of fine nodes, in the Euclidean
 * norm of the prey. The second compares the paper's $U$, which its definition puts one node past the
 * centre. The third compares nodes $r$ and $2r$, in the Euclidean norm of all densities, on grids that
 * [count their end point twice](#epifanov2016-real-parts).
 */

static double against_pairs(const epifanov_system *coarse, const epifanov_system *fine)
{
    double difference = 0;
    double size = 0;
    for (size_t r = 0; r < coarse->ring.nodes; r++) {
        double pair = (fine->y[2 * r * SPECIES + U] + fine->y[(2 * r + 1) * SPECIES + U]) / 2;
        difference = hypot(difference, coarse->y[r * SPECIES + U] - pair);
        size = hypot(size, pair);
    }
    return difference / size;
}

static double past_the_centre(const epifanov_system *coarse, const epifanov_system *fine)
{
    return fabs(coarse->y[(coarse->ring.nodes / 2 + 1) * SPECIES + U] /
                    fine->y[(fine->ring.nodes / 2 + 1) * SPECIES + U] -
                1);
}

static double by_number(const epifanov_system *coarse, const epifanov_system *fine)
{
    double difference = 0;
    double size = 0;
    for (size_t m = 0; m < coarse->ring.nodes * SPECIES; m++) {
        double better = fine->y[2 * (m / SPECIES) * SPECIES + m % SPECIES];
        difference = hypot(difference, coarse->y[m] - better);
        size = hypot(size, better);
    }
    return difference / size;
}

/**
 * Our differences are confirmed without Newton's method, in the paper's way: by integration until
 * the state settles. The share of the predators is put back between stretches.
 */

static pp_status settle(pp_run *run, refinement *all, double decay)
{
    double stretch = -log(TOLERANCE) / decay;
    for (size_t k = 0; k < GRIDS; k++) {
        epifanov_system *system = all->grids[k];
        size_t n = pp_lattice_dimension(&system->lattice);
        double *before = pp_run_array(run, n, sizeof(double));
        PP_TRY(epifanov_start(system));
        for (int j = 0; j < STRETCHES; j++) {
            memcpy(before, system->y, n * sizeof(double));
            PP_TRY(pp_radau_sample(&system->lattice, ROUGH, stretch, system->y, 1, NULL, NULL));
            epifanov_impose_share(system, system->y);
        }
        include_error(all, system, pp_max_distance(n, before, system->y));
    }
    report_percent(run, "settled", at_shared_nodes, all);
    return PP_OK;
}

static pp_status compare_equilibria(pp_run *run, epifanov_setting setting)
{
    refinement all;
    PP_TRY(refine(run, setting, &all));
    report_percent(run, "equilibria", at_shared_nodes, &all);
    report_percent(run, "pairs", against_pairs, &all);
    report_percent(run, "centre", past_the_centre, &all);
    double gain =
        at_shared_nodes(all.grids[0], all.grids[1]) / at_shared_nodes(all.grids[1], all.grids[2]);
    pp_report_statement(run, "second_order", fabs(log2(gain) - 2) < ORDER_SLACK);

    epifanov_spectrum spectrum;
    PP_TRY(epifanov_spectrum_of(setting, &spectrum));
    if (-spectrum.re.value < EPIFANOV_QUICK_DECAY) {
        pp_report_note(run,
                       "the settled equilibria are left out: they attract slowly, or not at all");
    } else {
        PP_TRY(settle(run, &all, -spectrum.re.value));
    }

    setting.end_twice = true;
    PP_TRY(refine(run, setting, &all));
    report_percent(run, "slip", by_number, &all);
    return PP_OK;
}

/**
 * The periods differ by $|T_N / T_{2N} - 1|$. They come from shooting, and again from one lap of
 * explicit integration.
 */

typedef struct {
    epifanov_system *grids[2];
    double periods[2];
    pp_estimate percent;
} cycle_pair;

static pp_status shoot_twice(pp_run *run, epifanov_setting setting, cycle_pair *pair)
{
    double error = 0;
    for (size_t k = 0; k < 2; k++, setting.nodes *= 2) {
        pp_cycle cycle;
        pair->grids[k] = epifanov_run_system(run, setting);
        PP_TRY(epifanov_find_orbit(pair->grids[k], TOLERANCE, &cycle));
        pair->periods[k] = cycle.period.value;
        error += cycle.period.error;
    }
    pair->percent = (pp_estimate){100 * fabs(pair->periods[0] / pair->periods[1] - 1),
                                  100 * error / pair->periods[1]};
    return PP_OK;
}

static pp_status compare_periods(pp_run *run, epifanov_setting setting, pp_estimate *percent)
{
    cycle_pair pair;
    PP_TRY(shoot_twice(run, setting, &pair));
    PP_TRY(epifanov_plain_lap(pair.grids[0], &pair.periods[0]));
    PP_TRY(epifanov_plain_lap(pair.grids[1], &pair.periods[1]));
    double plain = 100 * fabs(pair.periods[0] / pair.periods[1] - 1);
    *percent = pair.percent;
    pp_report_estimate(run, "periods", pair.percent);
    pp_report_pair(run, "plain_periods", plain, pair.percent.value);

    setting.end_twice = true;
    PP_TRY(shoot_twice(run, setting, &pair));
    pp_report_estimate(run, "slip_periods", pair.percent);
    return PP_OK;
}

/**
 * The paper might have meant another member. So we also take the ends and the middle of the family,
 * with the equilibria at both values of $l_2$, and keep the largest differences.
 */

static void keep_larger(pp_estimate *most, pp_estimate other)
{
    *most = other.value >= most->value ? other : *most;
}

static pp_status search_members(pp_run *run, epifanov_setting cycling, epifanov_setting steady,
                                pp_estimate periods)
{
    pp_estimate equilibria = {0};
    for (int k = 0; k <= 2; k++) {
        cycling.theta = steady.theta = k / 2.0;
        for (int j = 0; j < 2; j++) {
            refinement all;
            PP_TRY(refine(run, j == 0 ? steady : cycling, &all));
            double difference = at_shared_nodes(all.grids[0], all.grids[1]);
            keep_larger(&equilibria, (pp_estimate){100 * difference, 100 * all.error});
        }
        cycle_pair pair = {0};
        bool exists = false;
        PP_TRY(pp_run_optional(run, "a member", shoot_twice(run, cycling, &pair), &exists));
        keep_larger(&periods, exists ? pair.percent : periods);
    }
    pp_report_estimate(run, "most_equilibria", equilibria);
    pp_report_estimate(run, "most_periods", periods);
    return PP_OK;
}

static pp_status compute(pp_run *run)
{
    epifanov_setting cycling = epifanov_read_setting(run);
    cycling.theta = pp_run_parameter(run, "theta");
    epifanov_setting steady = cycling;
    steady.coefficients.l2 = pp_run_parameter(run, "l2_steady");
    PP_TRY(compare_equilibria(run, steady));
    pp_estimate periods;
    PP_TRY(compare_periods(run, cycling, &periods));
    return search_members(run, cycling, steady, periods);
}

static const pp_parameter parameters[] = {
    EPIFANOV_L2(1.1),
    {"l2_steady", 1.5, 0, 20, PP_REAL, "l2 for the equilibria"},
    EPIFANOV_N(48),
    EPIFANOV_THETA,
    {0}};

const pp_experiment epifanov_grid = {.summary =
                                         "differences between the grids N, 2N and 4N, in percent",
                                     .order = 80,
                                     .parameters = {parameters, epifanov_fixed_parameters},
                                     .compute = compute};

/**
 * | difference, % | 24 against 48 nodes | 48 against 96 nodes |
 * |---|---|---|
 * | equilibria | {{compare grid-24-48}} | {{compare grid-48-96}} |
 * | the same, by integration | {{settled_coarse|3f}} | {{settled_fine|3f}} |
 * | the largest on any member tried | {{most_equilibria|3f}} | |
 * | slip: against pairs of fine nodes | {{pairs_coarse|2f}} | {{pairs_fine|2f}} |
 * | slip: one node past the centre | {{centre_coarse|2f}} | {{centre_fine|2f}} |
 * | slip: the end point twice | {{slip_coarse|2f}} | {{slip_fine|2f}} |
 * | period at $l_2 = 1.1$ | {{compare grid-period}} | |
 * | the largest on any member tried | {{most_periods|3f}} | |
 * | slip: the end point twice | {{slip_periods|2f}} | |
 *
 * The scheme is more exact than the paper says, so all three figures are safe as upper bounds.
 * For the equilibria, the first slip gives both printed figures, and the third comes within a unit of
 * their digit. We chose the norms after seeing those figures, so we cannot say which slip it was, if
 * either. The third gives the figure for the period too, where there is no norm to choose. But we found it
 * by trying many variants, and it [misses the multipliers and points A and B of figure 2](#epifanov2016-real-parts),
 * making B unstable.
 */
