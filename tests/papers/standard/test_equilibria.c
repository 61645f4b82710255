#include "answers.h"

TEST(textbook_equilibria)
{
    const example examples[] = {
        {HUTCHINSON, "tau=1.5707963267948966", {{"count", 2}, {"e1_growth", 1}, {"e2_omega", 1}}},
        {LORENZ,
         "",
         {{"count", 3}, {"e1_x", -sqrt(72)}, {"e2_growth", (sqrt(1201) - 11) / 2}, {"e3_z", 27}},
         "either sign"},
        {ENRICHMENT,
         "u=1e8 v=1e-8 s=1e-8",
         {{"count", 3},
          {"e2_x", 2e8 / 3},
          {"e2_growth", -4e-8 / 15},
          {"e3_y", 0},
          {"e3_growth", 1e-9}}},
        {"x'=x*(1e-8-x)*(x-3e-8)\ny'=1e8-y", "", {{"count", 3}, {"e2_x", 1e-8}, {"e3_y", 1e8}}},
        {"x'=(x-1)^2-1e-10", "", {{"count", 2}, {"e1_x", 1 - 1e-5}}},
        {"x'=sin(x)", "x=-4:7", {{"count", 4}, {"e4_x", 2 * M_PI}}, "-4 <= x <= 7"},
        {"x[1..4]'=x[j]*(1-x[j]-[j]*sum(0,3)of(shift(x1,i'))/17)", "", {{"count", 16}}},
    };
    check_examples("equilibria", examples, PP_COUNT(examples));
}

/* The predator's rate hardly depends on the prey there, so its rounding moves the root a long way. */
TEST(a_saturated_response_gives_no_equilibrium_twice)
{
    const example examples[] = {
        {"par k=4e6,e=1.0000004\nx'=x*(1-x/k)-x*y/(1+x)\ny'=e*x*y/(1+x)-y\ninit x=1,y=1",
         "x=0:1e7 y=0:1e7",
         {{"count", 3}, {"e2_x", 1 / (1.0000004 - 1)}}},
        {"par k=99.001,d=0.99\nx'=x*(1-x/k)-x*y/(1+x)\ny'=x*y/(1+x)-d*y\ninit x=1,y=1",
         "x=0:1e3 y=0:1e3",
         {{"count", 3}, {"e2_x", 0.99 / (1 - 0.99)}}}};
    check_examples("equilibria", examples, PP_COUNT(examples));
}

TEST(what_only_seems_to_rest_is_not_counted)
{
    const example examples[] = {
        {"x'=1+x^2", "", {{"count", 0}}},
        {"x'=x*exp(-x)", "", {{"count", 1}}},
        {"x'=1/x-x*heav(-x)", "x=0:5", {{"count", 0}}},
        {"v'=5-v-m*(v+9)\nm'=exp(v)*(1-m)-exp(-v)*m", "", {{"count", 1}}},
    };
    check_examples("equilibria", examples, PP_COUNT(examples));
}

TEST(infinite_slopes_poles_and_underflow_make_no_equilibrium)
{
    const example examples[] = {
        {"x'=3.6*x*(1-x/5)*x/(x+1.16)-2.04*sqrt(x)*y\ny'=1.52*sqrt(x)*y-1.78*y-1.16*y*w/(.398+y)\n"
         "w'=1.04*y*w/(.398+y)-.513*w\ninit x=1.8,y=.43,w=.69",
         "x=0:50 y=0:50 w=0:50",
         {{"count", 4}, {"e2_x", pow(1.78 / 1.52, 2)}, {"e3_y", .513 * .398 / .527}}},
        {"x'=.33*x*(1-x/100)*x/(x+3)-.07*sqrt(x)*y\ny'=.01*sqrt(x)*y-.03*y-.0007*y^2\ninit "
         "x=20,y=17",
         "",
         {{"count", 4}, {"e1_y", -300.0 / 7}, {"e3_x", 15.325845, 1e-6}, {"e4_x", 100}}},
        {"x'=1.5*x*(1-x/1000)-2.29*x*y/(x+1.38*y)\ny'=.6*x*y/(x+1.38*y)-.106*y\ninit x=98,y=330",
         "",
         {{"count", 2}, {"e2_x", 1000}},
         "0/0"},
        /* Beside the origin, which is 0/0, the prey's growth underflows. */
        {"x'=x^2*(1-x)/(x+.3)-x*y/(x+y)\ny'=y*(x/(x+y)-2)\ninit x=1e-9,y=1",
         "x=0:2 y=0:2",
         {{"count", 1}}},
        /* Far to the left, Ivlev's response is huge. */
        {"x'=x*(4-x)/(4+x/2)-y*(1-exp(-x/3))\ny'=y*(3*(1-exp(-x/3))-.7-y/5)\ninit x=.3,y=.3",
         "",
         {{"count", 5}, {"e2_y", -3.5}}},
        /* A saturated response leaves the equilibrium few digits. */
        {"x'=x*(2-x-y)\ny'=y*(x/(1e-7+x)*(1+1e-7)-1)\ninit x=3,y=2",
         "x=0.5:9 y=0.5:9",
         {{"count", 1}, {"e1_x", 1, 1e-9}}},
        {"x'=(x-1)/(y-2)-3\ny'=y-2+(x-1)^2/9", "", {{"count", 1}, {"e1_x", -2}, {"e1_y", 1}}},
    };
    check_examples("equilibria", examples, PP_COUNT(examples));
}

TEST(equilibria_that_are_hard_to_reach_are_listed)
{
    const example examples[] = {
        /* Flags that never move, and a rate that has a value only between 99 and 101. */
        {"x'=z*ln(101-x)-ln(x-99)+s\nz'=0\ns'=0\ninit x=100.1,z=1",
         "",
         {{"count", 1}, {"e1_x", 100}}},
        /* A cull that the prey switches, and that acts on the predator alone. */
        {"x'=x*(1-x-y)\ny'=.5*y*(1-y/(x+.2))-.3*y*heav(.45-x)\ninit x=.8,y=.3",
         "x=0:10 y=0:10",
         {{"count", 4}, {"e3_x", 0.45}, {"e3_y", 0.55}},
         "back and forth"},
        {"s=.533*x/((39.3+.533*x)*(1+.0049*y))\n"
         "x'=1.7*x*(1-x/100)/(1+.00833*y)-3.98*s*y-.0787*x*heav(x-25.6)\n"
         "y'=.671*s*y-.0861*y-y*z/(88.9+y)\nz'=.0186*y*z/(88.9+y)-.00459*z\ninit x=28,y=35,z=7.4",
         "x=0:15000 y=0:15000 z=0:15000",
         {{"count", 4}, {"e3_x", 24.572957, 1e-6}, {"e3_z", 7.161495, 1e-6}}},
        {"a'=a*(2-b-d)\nb'=b*(a+d-2)\nc'=c*(1-d)\nd'=d*(a-b+c-1)\ninit a=1,b=1,c=1,d=1",
         "",
         {{"e5_c", 1}, {"e5_growth", 0}}},
        {"x'=x*(1-x)*cos(x*(1-tanh(99*x)))\ninit x=2", "", {{"count", 2}}, "are left out"},
    };
    check_examples("equilibria", examples, PP_COUNT(examples));
}

TEST(degenerate_equilibria_and_families)
{
    const example examples[] = {
        {"x'=x^2\ny'=-y^3\ninit x=1", "", {{"count", 1}, {"e1_growth", 0}}, "does not decide"},
        {"s'=i-3*s*i\ni'=3*s*i-i\ninit s=.9,i=.1",
         "",
         {{"count", 2}, {"e1_i", 2.0 / 3}, {"e1_growth", -2}, {"e2_growth", 2}},
         "conserved"},
        {"x'=x*(1-x-y)\ny'=2*y*(1-x-y)\ninit x=.5,y=.5",
         "",
         {{"count", 2}, {"e2_x", 0.5}, {"e2_growth", -1.5}},
         "infinitely many"},
    };
    check_examples("equilibria", examples, PP_COUNT(examples));
}

TEST(pseudo_equilibria)
{
    const example examples[] = {
        {"x'=1.5-x-heav(x-1)",
         "",
         {{"count", 1}, {"e1_x", 1}, {"e1_growth", -INFINITY}},
         "attracts"},
        {"x'=sign(x)-x\ny'=-y",
         "",
         {{"count", 3}, {"e2_growth", INFINITY}, {"e3_growth", -1}},
         "repels"},
        /* On x = y the motion is y' = 1 - 3 y, whichever way the surface is written. */
        {"x'=5*heav(y-x)-5*heav(x-y)\ny'=1-x-2*y",
         "",
         {{"count", 1}, {"e1_y", 1.0 / 3}, {"e1_growth", -3}}},
        {"x'=v\nv'=-x-sign(v)\ninit x=.5", "", {{"count", 1}, {"e1_v", 0}}, "infinitely many"},
        {"x'=-x-abs(x)/2", "", {{"count", 1}, {"e1_growth", NAN}}, "no linearisation"},
        {"x'=-sign(delay(x,1))\n@ delay=1", "", {{"count", 1}, {"e1_growth", NAN}}},
    };
    check_examples("equilibria", examples, PP_COUNT(examples));
}

TEST(what_cannot_be_counted_names_the_cause)
{
    check_failure("x'=sin(x)", "equilibria", "", PP_FAILED, "bound the variables");
    check_failure("x'=sin(t)-x", "equilibria", "", PP_BAD_INPUT, "time");
}

TEST(each_kind_of_key_has_a_second_method)
{
    const char *const keys[] = {"count", "e2_x", "e2_growth", "e2_omega"};
    for (size_t i = 0; i < PP_COUNT(keys); i++) {
        check_second_method(HUTCHINSON, "equilibria", "", keys[i], "differences");
    }
}

/* Each point of curve number `curve` in the phase plane must make `measure` vanish. */
static void check_curve(const pp_run *run, double curve, double (*measure)(double x, double y))
{
    const pp_table *curves = pp_run_find_table(run, "curves");
    size_t points = 0;
    double worst = 0;
    for (size_t k = 0; curves && k < curves->cell_count; k += 3) {
        points += curves->cells[k] == curve;
        worst = fmax(worst, curves->cells[k] == curve
                                ? fabs(measure(curves->cells[k + 1], curves->cells[k + 2]))
                                : 0);
    }
    CHECK(points > 20);
    CHECK_CLOSE(worst, 0, 1e-3);
}

static double off_two_circles(double x, double y)
{
    return fmin(fabs(hypot(x, y) - 1), fabs(hypot(x, y) - 2));
}

static double off_parabola(double x, double y)
{
    return fabs(x) < 3 ? y - x * x : 0;
}

static double off_flatter_parabola(double x, double y)
{
    return off_parabola(x, 3 * y);
}

TEST(the_phase_plane_has_nullclines_separatrices_and_cycles)
{
    pp_run *run = NULL;
    CHECK_OK(test_model_run("g=-(x^2+y^2-1)*(x^2+y^2-4)/20\nx'=g*x-y\ny'=x+g*y\ninit x=3",
                            "equilibria", "", &run));
    check_curve(run, 5, off_two_circles);
    check_curve(run, 6, off_two_circles);
    pp_run_free(run);
    CHECK_OK(test_model_run("x'=x\ny'=x^2-y\ninit x=-1,y=1", "equilibria", "", &run));
    check_curve(run, 2, off_parabola);
    check_curve(run, 4, off_flatter_parabola);
    pp_run_free(run);
}
