#include "tests/certify/balls.h"

#include "verification/certify/delay.h"

#include <math.h>

static const constants NONE = {0};

static decision search(const char *f, const char *g, region where, const vector *known,
                       vector *other)
{
    delay_model model = {2, {"x", "y", "x1", "y1", "x2", "y2"}, {f, g}};
    delay_system system = {&model, &NONE};
    equations both = delay_equilibrium_equations(&system);
    return zero_exclude(&both, where, known, other);
}

TEST(a_zero_is_found_and_is_the_only_one_in_its_quadrant)
{
    const char *circle = "x*x + y*y - 25/9";
    const char *line = "4*x - 3*y";
    vector zero;
    vector other;
    CHECK_OUTCOME(search(circle, line, (region){{0, 0}, {7, 9}}, NULL, &zero), REFUTED);
    CHECK_ENCLOSES(zero.at[0], "1");
    CHECK_ENCLOSES(zero.at[1], "4/3");
    CHECK_OUTCOME(search(circle, line, (region){{0, 0}, {7, 9}}, &zero, &other), PROVED);
    CHECK_OUTCOME(search(circle, line, (region){{-7, -9}, {7, 9}}, &zero, &other), REFUTED);
    CHECK_ENCLOSES(other.at[1], "-4/3");
}

TEST(a_close_second_zero_refutes_uniqueness)
{
    const char *pair = "(x - 1.3)*(x - 1.30001)";
    region where = {{0, 0}, {3, 3}};
    vector zero;
    vector other;
    CHECK_OUTCOME(search(pair, "y - x", where, NULL, &zero), REFUTED);
    CHECK_OUTCOME(search(pair, "y - x", where, &zero, &other), REFUTED);
    CHECK(agree(ball_abs(ball_sub(zero.at[0], other.at[0])), number("0.00001")));
}

TEST(a_near_miss_is_no_zero)
{
    vector zero;
    region where = {{0, 0}, {3, 3}};
    CHECK_OUTCOME(search("(x - 1.3)*(x - 1.3) + 0.000001", "y - x", where, NULL, &zero), PROVED);
}

TEST(a_double_zero_a_pole_and_an_endless_region_are_undecided)
{
    vector zero;
    region where = {{0, 0}, {3, 3}};
    CHECK_OUTCOME(search("(x - 1.3)*(x - 1.3)", "y - x", where, NULL, &zero), UNDECIDED);
    CHECK_OUTCOME(search("1/(x - 1.3)", "y - x", where, NULL, &zero), UNDECIDED);
    where.high[0] = INFINITY;
    CHECK_OUTCOME(search("1", "1", where, NULL, &zero), UNDECIDED);
}

/* Newton's method is content with the value; only the test over the box sees the Jacobian. */
static linear_part with_vague_slope(const vector *x, const void *context)
{
    (void)context;
    ball slope = ball_radius(x->at[0]) > 0 ? ball_between(-1, 3) : ball_exact(1);
    return (linear_part){{{ball_sub(x->at[0], number("0.7"))}}, {1, {{slope}}}};
}

TEST(convergence_alone_proves_nothing)
{
    vector zero;
    CHECK_OUTCOME(zero_enclose(&(equations){1, with_vague_slope, NULL}, (vector){0}, &zero),
                  UNDECIDED);
    CHECK(!ball_is_real(zero.at[0]));
}
