#include "answers.h"

/* With the unit u of the population. */
#define LOGISTIC "par r=3.2,u=1\nx(t+1)=r*x*(1-x/u)\nx(0)=0.3*u"
#define RICKER "par r=2.2\nx(t+1)=x*exp(r*(1-x))\ninit x=0.3"
#define HENON "par a=0.5,b=0.3\nx(t+1)=1-a*x^2+y\ny(t+1)=b*x\ninit x=0.1"
#define DELAYED_LOGISTIC "par r=2.1\ny'=x\nx'=r*x*(1-y)\ninit x=0.1,y=0.2\n@ meth=discrete"
#define MAYNARD_SMITH "par a=3,b=3.5\nx(t+1)=a*x*(1-x)-x*y\ny(t+1)=b*x*y\ninit x=0.3,y=0.2"

TEST(a_map_has_fixed_points_with_multipliers)
{
    const example examples[] = {
        {LOGISTIC,
         "u=1e6",
         {{"count", 2},
          {"e2_x", 1e6 * 2.2 / 3.2},
          {"e1_multiplier1", 3.2},
          {"e2_multiplier1", 1.2},
          {"e2_multiplier1_re", -1.2},
          {"e2_growth", log(1.2)},
          {"e2_omega", M_PI}}},
        {DELAYED_LOGISTIC,
         "",
         {{"e2_multiplier1", sqrt(1.1)},
          {"e2_multiplier2_re", 0.5},
          {"e2_multiplier2_im", -sqrt(0.85)},
          {"e2_multiplier3", NAN}}},
    };
    check_examples("equilibria", examples, PP_COUNT(examples));
    check_second_method(DELAYED_LOGISTIC, "equilibria", "", "e2_multiplier1_im", "differences");
}

TEST(a_branch_of_fixed_points_has_flips_and_torus_points_with_directions)
{
    /* The first has the normal form itself, in polar coordinates, after x = p + p^2 and y = q. */
    static const char ROTATION[] = "par m=0\np=(sqrt(1+4*x)-1)/2\ng=1+m+0.7*(p^2+y^2)\n"
                                   "s=g*(p*cos(1.1)-y*sin(1.1))\nx(t+1)=s+s^2\n"
                                   "y(t+1)=g*(p*sin(1.1)+y*cos(1.1))";
    const example examples[] = {
        {ROTATION,
         "m=-0.3:0.4",
         {{"torus1", 0}, {"torus1_omega", 1.1}, {"torus1_l1", 2 * 0.7}},
         "subcritical"},
        /* In one variable, l1 is -(f''^2/4 + f'''/6). */
        {LOGISTIC,
         "r=0.5:4 all=1 u=10",
         {{"branch1", 1},
          {"doubling1", 3},
          {"doubling1_x", 20.0 / 3},
          {"doubling1_l1", -0.09},
          {"doubling_count", 1},
          {"torus_count", 0},
          {"hopf_count", NAN}},
         "supercritical"},
        {RICKER, "r=3:1", {{"doubling1", 2}, {"doubling1_l1", -2.0 / 3}}},
        {"par r=0\nx(t+1)=-r*x-1.3*x^3", "r=0:2", {{"doubling1_l1", 1.3}}},
        {HENON, "a=-0.2:1 all=1", {{"fold1", -0.49 / 4}, {"doubling1", 3 * 0.49 / 4}}},
        {DELAYED_LOGISTIC,
         "r=1.5:2.5",
         {{"torus1", 2}, {"torus1_omega", M_PI / 3}, {"torus1_x", 0.5}},
         "supercritical"},
        {MAYNARD_SMITH, "a=1.1:2.9", {{"torus1", 3.5 / 1.5}}},
        {"par r=1\nx(t+1)=-r*y+x^3\ny(t+1)=x",
         "r=0.5:1.5",
         {{"torus1", 1}, {"torus1_l1", NAN}},
         "strong resonance"},
    };
    check_examples("branch", examples, PP_COUNT(examples));
    check_second_method(RICKER, "branch", "r=1:3", "doubling1_l1", "differences");
    check_second_method(MAYNARD_SMITH, "diagram", "a=1.5:2.9", "torus1_l1", "differences");
}

TEST(a_map_has_cycles_of_any_period)
{
    double spread = sqrt(4.2 * 0.2);
    const example cycles[] = {
        {LOGISTIC,
         "",
         {{"period", 2},
          {"multiplier1_re", 4 + 6.4 - 3.2 * 3.2},
          {"min_x", (4.2 - spread) / 6.4},
          {"max_x", (4.2 + spread) / 6.4}}},
        {LOGISTIC, "r=3.835", {{"period", 3}}},
        {LOGISTIC, "r=3.5697", {{"period", 64}}},
    };
    check_examples("cycle", cycles, PP_COUNT(cycles));
    check_failure(LOGISTIC, "cycle", "r=4", PP_NO_ANSWER, "chaotic");
    check_second_method(HENON, "cycle", "a=1", "multiplier1_re", "differences");
    check_second_method(HENON, "cycle", "a=1", "max_x", "simulation");
}

TEST(the_diagram_of_a_map_follows_its_cascades)
{
    const example examples[] = {
        {LOGISTIC, "r=2.5:4", {{"doubling1", 3}, {"doubling2", 1 + sqrt(6)}, {"doubling3", NAN}}},
        {LOGISTIC,
         "r=4:2.5 all=1 u=1e-7",
         {{"doubling2", 1 + sqrt(6)},
          {"doubling3", 3.5440903596, 1e-10},
          {"doubling4", 3.5644072661, 1e-10}}},
        {LOGISTIC, "r=3.7:3.84 all=1", {{"cycle_fold1", 1 + sqrt(8)}}},
        /* Its cycles of period 24 are crowded by others, to which the continuation must not stray. */
        {RICKER,
         "r=1:4 all=1",
         {{"cycle_fold1", 3.1024399156, 1e-10}, {"cycle_fold2", NAN}, {"cycle_branch1", NAN}}},
        {HENON, "a=0.1:1", {{"doubling2", 0.49 + 1.69 / 4}}},
        {RICKER, "r=1e-3:2.6", {{"doubling1", 2}, {"doubling2", 2.5264677259, 1e-10}}},
        /* The predator invades the prey's 2-cycle, whose points have the product (a + 1)/a^2. */
        {MAYNARD_SMITH,
         "a=2:4 b=1.7 all=1",
         {{"cycle_branch1", (2.89 + sqrt(2.89 * 6.89)) / 2}},
         "end in cycle_branch1"},
        {"par p=0\nr=3.2-p^2\nx(t+1)=r*x*(1-x)\ninit x=0.6",
         "p=-1:1",
         {{"doubling2", sqrt(0.2)},
          {"doubling3", NAN},
          {"cycle_fold1", NAN},
          {"cycle_branch1", NAN}},
         "end in doubling2"},
        /* The map's steps alternate between the logistic one and none. */
        {"par r=2.5\nx(t+1)=if(mod(t,2)<1)then(r*x*(1-x))else(x)\ninit x=0.3",
         "r=2.5:3.5 all=1",
         {{"doubling1", 3}, {"doubling2", 1 + sqrt(6)}}},
    };
    check_examples("diagram", examples, PP_COUNT(examples));
    check_second_method(LOGISTIC, "diagram", "r=2.5:3.5", "doubling2", "differences");
}
