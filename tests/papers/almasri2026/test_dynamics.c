/* Cycles, basins and fates at rates that are in no figure, against closed forms. */
#include "tests/check.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define OTHER_RATES "mu0=0.8 mu00=2.6 mu1=0.5 eta1=3.2 beta1=0.9 d1=1.6 d2=1.3 "

TEST(a_cycle_obeys_the_formula_of_liouville)
{
    pp_run *run = NULL;
    CHECK_OK(test_run("almasri2026/cycles", OTHER_RATES "s=0.23", &run));
    CHECK_CLOSE(test_value(run, "x_b"), (2.6 - 0.8) / (2 * 2.6), 1e-14);
    CHECK_CLOSE(test_value(run, "rho3"), test_value(run, "rho3_liouville"), 1e-8);
    CHECK_CLOSE(test_value(run, "cross"), 1, 1e-7);
    CHECK_CLOSE(test_value(run, "attracting_failures"), 0, 0);
    pp_run_free(run);
}

TEST(the_cycles_shrink_into_the_hopf_point)
{
    pp_run *run = NULL;
    CHECK_OK(test_run("almasri2026/cycles", OTHER_RATES "s=0.34615", &run));
    CHECK_CLOSE(test_value(run, "period"), test_value(run, "period_b"), 1e-3);
    CHECK_CLOSE(test_value(run, "rho3"), 1, 1e-3);
    pp_run_free(run);
    CHECK_FAILS(test_run("almasri2026/cycles", OTHER_RATES "s=0.4", &run), PP_NO_ANSWER,
                "is stable");
    pp_run_free(run);
}

TEST(the_first_integral_predicts_the_basins)
{
    pp_run *run = NULL;
    CHECK_OK(test_run("almasri2026/basins", OTHER_RATES "side=6 z1=0.2 z2=0.45", &run));
    CHECK_CLOSE(test_value(run, "two_basins_failures"), 0, 0);
    CHECK_CLOSE(test_value(run, "basin_failures"), 0, 0);
    CHECK_CLOSE(test_value(run, "limit_failures"), 0, 0);
    pp_run_free(run);
}

TEST(the_border_of_the_cycles_meets_the_condition_of_routh_and_hurwitz)
{
    const double mu1 = 0.7, eta1 = 8, d1 = 0.6, d2 = 1.4, eta2 = 3.5;
    const double mu2_f = d2 * (mu1 / d1 + 1), eta2_f = d2 * (eta1 / d1 + 1);
    static const char *const keys[] = {"hopf_mu2_low", "hopf_mu2_high"};
    pp_run *run = NULL;
    CHECK_OK(
        test_run("almasri2026/regime-map", "mu1=0.7 eta1=8 d1=0.6 d2=1.4 eta2=3.5 tau=0.01", &run));
    for (size_t k = 0; k < PP_COUNT(keys); k++) {
        double x = (test_value(run, keys[k]) - mu2_f) / (eta2 - eta2_f);
        double z = (eta1 * x - mu1) / d1;
        double y = 1 - x - z;
        CHECK_CLOSE(eta1 * x * y + eta2 * x * z + d1 * y * z * (d2 + eta2 - eta2_f), 0, 1e-9);
    }
    CHECK(test_value(run, keys[0]) < test_value(run, keys[1]));
    CHECK_CLOSE(test_value(run, "map_failures"), 0, 0);
    pp_run_free(run);
}

TEST(a_map_that_misses_a_region_says_so)
{
    pp_run *run = NULL;
    CHECK_OK(test_run("almasri2026/regime-map", "tau=0.3 samples=30", &run));
    CHECK(test_value(run, "map_failures") > 0);
    CHECK(run->note_count > 0);
    pp_run_free(run);
}

TEST(a_broken_family_leaves_the_equilibria_of_the_formulas)
{
    pp_run *run = NULL;
    CHECK_OK(test_run("almasri2026/break-up",
                      "mu1=0.3 eta1=2 d1=1.5 d2=0.8 eps=0.2 phi=1.25 first=0.1 second=0.9 push=0",
                      &run));
    double mu2 = 0.8 * (0.3 / 1.5 + 1) + 0.2 * cos(1.25);
    double eta2 = 0.8 * (2 / 1.5 + 1) + 0.2 * sin(1.25);
    CHECK_CLOSE(test_value(run, "a_first_x"), 0.3 / 2, 1e-12);
    CHECK_CLOSE(test_value(run, "a_first_z"), 0, 0);
    CHECK_CLOSE(test_value(run, "a_second_x"), mu2 / eta2, 1e-12);
    CHECK_CLOSE(test_value(run, "a_second_y"), 0, 0);
    CHECK_CLOSE(test_value(run, "b_first_x"), 1 / tan(1.25), 1e-12);
    pp_run_free(run);
}

TEST(a_whole_family_is_not_taken_for_an_isolated_attractor)
{
    pp_run *run = NULL;
    CHECK_FAILS(test_run("almasri2026/regime", "eta2=11 mu2=2 few=0.3", &run), PP_NO_ANSWER,
                "neither");
    pp_run_free(run);
}

TEST(the_predicted_passage_time_becomes_exact_for_a_small_change)
{
    static const char *const settings[] = {"eps=0.02", "eps=0.002"};
    double misses[2];
    for (size_t k = 0; k < 2; k++) {
        pp_run *run = NULL;
        CHECK_OK(test_run("almasri2026/memory", settings[k], &run));
        misses[k] = fabs(test_value(run, "time") / test_value(run, "predicted_time") - 1);
        pp_run_free(run);
    }
    CHECK(misses[1] < misses[0] / 5);
    CHECK(misses[1] < 1e-3);
}

TEST(a_saturating_response_moves_the_nodes_as_it_should)
{
    pp_run *run = NULL;
    CHECK_OK(test_run("almasri2026/bistability",
                      "mu1=1.1 eta1=10 d1=1.1 d2=1 mu2=2.1 eta2=11 a2=0.7 a3=0.1 b3=0.1 c3=0.1",
                      &run));
    CHECK_CLOSE(test_value(run, "node_node_failures"), 0, 0);
    CHECK_CLOSE(test_value(run, "first_x"), 1.1 / (10 - 1.1 * 0.7), 1e-12);
    CHECK_CLOSE(test_value(run, "second_x"), 2.1 / (11 - 2.1 * 0.7), 1e-12);
    pp_run_free(run);
}

TEST(the_family_splits_where_the_critical_delay_is_reached)
{
    pp_run *dynamics = NULL;
    pp_run *critical = NULL;
    CHECK_OK(
        test_run("almasri2026/delay-dynamics", "d2=1.2 tau1=0.135 tau2=0.06 t_end=100", &dynamics));
    char *settings = pp_format("d2=1.2 tau2=0.06 x=%.17g", test_value(dynamics, "x_split"));
    CHECK_OK(test_run("almasri2026/critical-delay", settings, &critical));
    CHECK_CLOSE(test_value(critical, "tau1_crit"), 0.135, 1e-10);
    free(settings);
    pp_run_free(dynamics);
    pp_run_free(critical);
}

TEST(a_second_change_of_stability_along_the_family_is_named)
{
    pp_run *run = NULL;
    CHECK_OK(test_run("almasri2026/delay-dynamics", "tau1=0.132 tau2=0.3 t_end=100", &run));
    CHECK(test_value(run, "x_split") < 0.11); /* the critical delay has its minimum near there */
    CHECK(run->note_count > 0 && strstr(run->notes[0], "changes again at x = 0.12"));
    pp_run_free(run);
}
