/**
 * ## The drift is of second order off the line too
 *
 * If $S$ governed the drift, its speed would be proportional to $\varepsilon$ wherever $S \ne 0$.
 * That is tested by simulation alone. We take $d_1 = d_2$ and $\varepsilon_3 = -\varepsilon_2$, at a
 * right angle to the line $S = 0$, and start on the member $s$. After a short transient the prey's
 * share $\sum u / \sum p$ moves steadily, and we take its mean speed from $t = {{parameter t_from}}$
 * to twice that time. Then we halve $\varepsilon$, twice.
 */
#include "support/chapter.h"

static const double TOLERANCES[] = {1e-11, 1e-10}; /* the second gives the error */
static const double ORDER_SLACK = 0.1; /* terms of third order move the ratio a little */

static pp_status measure_speed(pp_run *run, almasri_habitat habitat, double s, double tolerance,
                               double *speed)
{
    almasri_ring *ring = PP_OWN(run, almasri_ring_alloc(&habitat), almasri_ring_free);
    double stretch = pp_run_parameter(run, "t_from");
    double shares[2][SPECIES];
    almasri_ring_set_member(ring, s);
    for (size_t i = 0; i < PP_COUNT(shares); i++) {
        PP_TRY(pp_radau_sample(&ring->lattice, tolerance, stretch, ring->state, 1, NULL, NULL));
        almasri_ring_shares(ring, ring->state, shares[i]);
    }
    *speed = (shares[1][PREY] - shares[0][PREY]) / stretch;
    return PP_OK;
}

static pp_status compute(pp_run *run)
{
    static const char *const keys[][2] = {
        {"eps_whole", "speed"}, {"eps_half", "speed_half"}, {"eps_quarter", "speed_quarter"}};
    almasri_habitat habitat;
    almasri_family family;
    double member[SPECIES];
    PP_TRY(almasri_habitat_read(&habitat, &family, run));
    PP_TRY(almasri_ring_member_read(&family, run, "s", true, member));
    double before = 0;
    for (size_t i = 0; i < PP_COUNT(keys); i++) {
        double eps = ldexp(pp_run_parameter(run, "eps"), -(int)i);
        double speeds[PP_COUNT(TOLERANCES)];
        for (size_t k = 0; k < PP_COUNT(TOLERANCES); k++) {
            PP_TRY(measure_speed(run, almasri_habitat_changed(habitat, eps, -eps), member[PREY],
                                 TOLERANCES[k], &speeds[k]));
        }
        pp_report_value(run, keys[i][0], eps, 0); /* an input, and so exact */
        pp_report_pair(run, keys[i][1], speeds[0], speeds[1]);
        if (i > 0) {
            pp_report_check(run, "second_order", pp_agree(before, 4 * speeds[0], ORDER_SLACK));
        }
        before = speeds[0];
    }
    return PP_OK;
}

static const pp_parameter parameters[] = {
    {"eps", 0.004, 1e-4, 0.1, PP_REAL, "alpha2 - k2, and k3 - alpha3, in the first run"},
    {"s", 0.47, 0, 1, PP_REAL, "the member at the start; moves with the family"},
    {"t_from", 200, 1, 1e4, PP_REAL, "the speed is measured from this time to twice it"},
    {0}};

const pp_experiment almasri_ring_speed = {
    .summary = "the speed of the drift on the ring, as the change of migration is halved",
    .order = 122,
    .parameters = {almasri_rate_parameters, almasri_ring_parameters, parameters},
    .defaults = "mu1=3 eta1=6.6 d1=1 d2=1 B2=0 B3=0",
    .compute = compute,
};

/**
 * | $\varepsilon_2 = -\varepsilon_3$ | {{eps_whole}} | {{eps_half}} | {{eps_quarter}} |
 * |:--|--:|--:|--:|
 * | speed of the prey's share | {{speed|2e}} | {{speed_half|2e}} | {{speed_quarter|2e}} |
 *
 * Each halving divides the speed by four, although it only halves $S$. So the line $S = 0$ is not
 * special: the drift is of second order on it and off it.
 */
