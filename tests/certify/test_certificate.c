#include "tests/certify/balls.h"

#include "verification/certify/certificate.h"

#include <stdlib.h>
#include <string.h>

TEST(decimals_are_rounded_outward_on_both_sides_of_zero)
{
    decimal_bounds bounds;
    CHECK(certificate_round_outward(number("2/3"), &bounds));
    CHECK_TEXT(bounds.lower, "0.666666666666");
    CHECK_TEXT(bounds.upper, "0.666666666667");
    CHECK(certificate_round_outward(number("-1/300"), &bounds));
    CHECK_TEXT(bounds.lower, "-0.003333333334");
    CHECK_TEXT(bounds.upper, "-0.003333333333");
    CHECK(certificate_round_outward(ball_widen(ball_exact(40), 1e-30), &bounds));
    CHECK_TEXT(bounds.lower, "39.999999999999");
    CHECK_TEXT(bounds.upper, "40.000000000001");
}

static void check_row(ball x, decision result, const char *expected)
{
    char *text = NULL;
    size_t size = 0;
    certificates table = {open_memstream(&text, &size), "paper", "", 0, 0};
    certificate_write(&table, "id", x, result, "It is %s.", "so");
    fclose(table.out);
    CHECK_TEXT(text, expected);
    CHECK(table.proved == (strstr(expected, ",proved,") != NULL));
    CHECK(table.proved + table.not_proved == 1);
    free(text);
}

TEST(only_a_proved_statement_with_a_narrow_number_counts)
{
    ball half = ball_exact(0.5);
    check_row(half, decision_positive(half, "sign"),
              "paper,id,0.500000000000,0.500000000000,proved,\"It is so.\"\n");
    check_row(half, decision_positive(ball_neg(half), "sign"),
              "paper,id,0.500000000000,0.500000000000,refuted,\"It is so. Not proved: sign.\"\n");
    check_row(half, decision_positive(ball_between(-1e-30, 1), "sign"),
              "paper,id,,,undecided,\"It is so. Not proved: sign.\"\n");
    const char *wide =
        "paper,id,,,undecided,\"It is so. Not proved: the enclosure is too wide.\"\n";
    check_row(ball_widen(half, 0.5e-10), decision_proved(), wide);
    check_row(ball_unknown(), decision_proved(), wide);
}

TEST(nothing_follows_from_a_premise_that_is_not_proved)
{
    decision refuted = decision_positive(ball_exact(0), "premise");
    CHECK_OUTCOME(refuted, REFUTED);
    CHECK_OUTCOME(decision_given(refuted, decision_proved()), UNDECIDED);
    CHECK_OUTCOME(decision_given(decision_proved(), refuted), REFUTED);
}
