/* The probable cause is found where there is one, and seldom where there is none. */
#include "tests/check.h"

#include "core/random.h"
#include "tests/verification/fixture.h"
#include "verification/ledger/cause.h"
#include "verification/pipeline/records.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Rosenzweig and MacArthur's model. With x = d/(a(e - dh)), its Hopf point is at k = 2x + 1/(ah), and
 * there omega^2 = r d (1 - dh/e)(1 - x/k). */
typedef struct {
    double r, a, h, e, d;
} rates;

static const rates PRINTED = {1.2, 1.4, 0.6, 0.8, 0.53};

static double prey(rates p)
{
    return p.d / (p.a * (p.e - p.d * p.h));
}

static double onset(rates p)
{
    return 2 * prey(p) + 1 / (p.a * p.h);
}

static double omega(rates p)
{
    return sqrt(p.r * p.d * (1 - p.d * p.h / p.e) * (1 - prey(p) / onset(p)));
}

#define ROW(id, digits, key) id ",%#." digits ",branch k=1.5:9," key "\n"

/* Frees the rows. */
static results judged(rates p, char *rows)
{
    char *model = pp_format("par r=%.9g, k=3, a=%.9g, h=%.9g, e=%.9g, d=%.9g\nset two {r=2}\n"
                            "x'=r*x*(1-x/k)-a*x*y/(1+a*h*x)\ny'=e*a*x*y/(1+a*h*x)-d*y\n"
                            "init x=0.8, y=0.8\n",
                            p.r, p.a, p.h, p.e, p.d);
    results all;
    CHECK_OK(fixture_folder(model, rows, &all));
    cause_find(all.papers);
    free(model);
    free(rows);
    return all;
}

/* Frees the results. With `words` NULL, the first row must have no cause. */
static void check_cause(results all, const char *words)
{
    const claim *row = all.papers->claims;
    const char *cause = row->found_cause ? row->found_cause : "none";
    words = words ? words : "none";
    CHECK_TEXT(strstr(cause, words) ? words : cause, words);
    CHECK(row->verdict == VERDICT_DIFFERS && row->changes_tried > 0);
    results_free(&all);
}

TEST(cause_one_number_needs_a_slip_of_the_pen)
{
    static const struct {
        double d;
        const char *words;
    } used[] = {{0.35, "d = 0.35 for the printed 0.53, two digits swapped"},
                {0.63, "d = 0.63 for the printed 0.53, one digit changed"},
                {0.4172, NULL}};
    for (size_t i = 0; i < PP_COUNT(used); i++) {
        rates p = PRINTED;
        p.d = used[i].d;
        check_cause(judged(PRINTED, pp_format(ROW("a", "6g", "hopf1"), onset(p))), used[i].words);
    }
    rates p = PRINTED;
    p.h = 2.0 / 3;
    rates printed = PRINTED;
    printed.h = 0.7;
    check_cause(judged(printed, pp_format(ROW("a", "6g", "hopf1_x"), prey(p))),
                "h = 2/3 for the printed 0.7, a rounding");
}

TEST(cause_two_numbers_need_none_but_must_both_be_given)
{
    rates p = PRINTED;
    p.d = 0.4172;
    static const char rows[] = ROW("a", "5g", "hopf1") ROW("b", "5g", "hopf1_omega");
    check_cause(judged(PRINTED, pp_format(rows, onset(p), omega(p))),
                "d = 0.4172 for the printed 0.53: that gives 2 published numbers");
    p.d = 0.35;
    check_cause(judged(PRINTED, pp_format(rows, onset(p), 0.9 * omega(p))), NULL);
    check_cause(judged(PRINTED, pp_format(rows, onset(p), omega(PRINTED))), NULL);
}

TEST(cause_may_lie_in_one_set_and_leaves_the_numbers_that_it_does_not_move)
{
    rates p = PRINTED;
    p.d = 0.35;
    results all =
        judged(PRINTED, pp_format("a,%.5g,branch k=1.5:9 set=two,hopf1\n"
                                  "b,3,branch k=1.5:9 set=two,hopf_count\n" ROW("c", "5g", "hopf1"),
                                  onset(p), onset(PRINTED)));
    CHECK(!all.papers->claims[1].found_cause);
    text verdicts = {0};
    records_add_claims(&verdicts, &all, false);
    CHECK(strstr(verdicts.bytes, "hopf1,,\"d = 0.35 for the printed 0.53 in the set two"));
    free(verdicts.bytes);
    check_cause(all, "changes were tried");
}

TEST(cause_rounding_explains_a_difference_and_is_no_erratum)
{
    static const rates printed = {1.2, 1.4, 1.49, 0.801, 0.529};
    static const rates used[] = {{1.2, 1.4, 1.49, 0.801, 0.5287},
                                 {1.2, 1.4, 1.486, 0.8014, 0.5286}};
    for (size_t i = 0; i < PP_COUNT(used); i++) {
        results all = judged(printed, pp_format("a,%.4g,branch k=30:99,hopf1\n", onset(used[i])));
        CHECK(all.papers->claims->is_rounding);
        check_cause(all, "the rounding of printed parameters explains the difference");
    }
    results all =
        judged(printed, pp_format("a,%.4g,branch k=30:99,hopf1\n", 0.52 * onset(printed)));
    CHECK(!all.papers->claims->is_rounding);
    results_free(&all);
    rates half = {1.2, 1.4, 1.58, 0.8, 0.5004};
    for (int zeros = 0; zeros < 2; zeros++) {
        all = judged((rates){1.2, 1.4, 1.5, 0.8, 0.4},
                     pp_format("a,%.4g,branch k=30:99 h=79/50 d=0.5%s,hopf1\n", onset(half),
                               zeros ? "00" : ""));
        CHECK(all.papers->claims->verdict == VERDICT_DIFFERS);
        CHECK(all.papers->claims->is_rounding == zeros);
        results_free(&all);
    }
}

TEST(cause_a_run_may_ask_for_any_value_that_rounds_so)
{
    rates p = PRINTED;
    p.d = 0.5337;
    results all = judged(PRINTED, pp_format("a,%.6g,branch k=1.5:9 d~0.53,hopf1\n"
                                            "b,%.6g,branch k=1.5:9 d~0.53,hopf1_omega\n"
                                            "c,1.5,branch k=1.5:9 d~0.53,hopf1_x\n"
                                            "d,%.6g,branch k=1.5:9 d~0.530,hopf1\n"
                                            "e,holds,equilibria k~2.76,coexistence.growth==0\n"
                                            "f,holds,equilibria k~2.8,stable(coexistence)\n",
                                            onset(p), omega(p), onset(p)));
    static const verdict expected[] = {VERDICT_REPRODUCED, VERDICT_REPRODUCED, VERDICT_DIFFERS,
                                       VERDICT_CLOSE,      VERDICT_REPRODUCED, VERDICT_REPRODUCED};
    for (size_t i = 0; i < PP_COUNT(expected); i++) {
        CHECK_TEXT(verdict_name(all.papers->claims[i].verdict), verdict_name(expected[i]));
    }
    CHECK_TEXT(all.papers->jobs->chosen, "d=0.5337");
    results_free(&all);
}

static double two_digits(gsl_rng *rng, double near)
{
    double place = near < 1 ? 0.01 : 0.1;
    return place * round(near * pp_random_uniform(rng, 0.85, 1.15) / place);
}

static double spoiled(gsl_rng *rng, double value)
{
    double factor = pp_random_uniform(rng, 1.05, 1.5);
    return gsl_rng_uniform(rng) < 0.5 ? value * factor : value / factor;
}

/* verification/ledger/README.md quotes this survey, which PREDPREY_DRAWS makes longer and prints. */
TEST(cause_is_seldom_offered_by_chance)
{
    static const int kinds[][2] = {{1, 3}, {1, 4}, {1, 5}, {2, 3}, {2, 4}}; /* numbers, digits */
    const char *asked = getenv("PREDPREY_DRAWS");
    size_t draws = asked ? strtoul(asked, NULL, 10) : 1;
    size_t all_offered = 0;
    for (size_t i = 0; i < PP_COUNT(kinds); i++) {
        size_t offered = 0;
        size_t rounding = 0;
        for (size_t seed = 0; seed < draws; seed++) {
            gsl_rng *rng = pp_random_alloc(i + 1, seed);
            rates p = {two_digits(rng, 1.2), two_digits(rng, 1.4), two_digits(rng, 0.6),
                       two_digits(rng, 0.8), two_digits(rng, 0.5)};
            double first = spoiled(rng, onset(p));
            text rows = {0};
            text_printf(&rows, ROW("a", "*g", "hopf1"), kinds[i][1], first);
            if (kinds[i][0] > 1) {
                text_printf(&rows, ROW("b", "*g", "hopf1_omega"), kinds[i][1],
                            spoiled(rng, omega(p)));
            }
            results all = judged(p, rows.bytes);
            offered += all.papers->claims->found_cause && !all.papers->claims->is_rounding;
            rounding += all.papers->claims->is_rounding;
            results_free(&all);
            gsl_rng_free(rng);
        }
        if (asked) {
            printf("%d of %d digits: a cause in %zu of %zu, and rounding in %zu\n", kinds[i][0],
                   kinds[i][1], offered, draws, rounding);
        }
        all_offered += offered;
    }
    CHECK(all_offered <= draws);
}
