#include "answers.h"

TEST(textbook_branches)
{
    double wright = (2 - 3 * M_PI) / (10 + 2.5 * M_PI * M_PI); /* l1, with q = 1 */
    const example examples[] = {
        {HUTCHINSON,
         "tau=0:3",
         {{"hopf_count", 1}, {"hopf1", M_PI / 2}, {"hopf1_omega", 1}, {"hopf1_l1", wright}}},
        {HUTCHINSON, "tau=9:0", {{"hopf_count", 2}, {"hopf1", 2.5 * M_PI}, {"hopf2", M_PI / 2}}},
        {MACKEY_GLASS, "tau=0:10", {{"hopf1", acos(-0.25) / sqrt(0.15)}, {"hopf1_x", 1}}},
        {BRUSSELATOR, "b=0:3", {{"hopf1", 2}, {"hopf1_y", 2}, {"hopf1_l1", -0.5}}},
        {BRUSSELATOR, "b=0:3 scaling=2", {{"hopf1_l1", -0.75}}},
        {LORENZ,
         "r=28:0",
         {{"hopf1", 470.0 / 19}, {"branch1", 1}, {"hopf2", 470.0 / 19}, {"fold_count", 0}},
         "turns back"},
        {"par p=0\nx'=p+x-x^3\ninit x=-2",
         "p=-2:2",
         {{"fold1", 2 / sqrt(27)}, {"fold1_x", -1 / sqrt(3)}, {"fold2", -2 / sqrt(27)}}},
        {ENRICHMENT, "m=0.4:2", {{"branch1", 0.5}, {"hopf_count", 0}}, "without bound"},
        {"par a=1\nx1'=a/(1+x9^4)-x1\nx[2..9]'=x[j-1]-x[j]\ninit x[1..9]=0.5",
         "a=1:2",
         {{"hopf1_omega", tan(M_PI / 9)}}},
    };
    check_examples("branch", examples, PP_COUNT(examples));
}

#define GESTATION                                                                                  \
    "par tau=1\nn'=n*(1-n/10)-.5*n*p\np'=.2*delay(n,tau)*p-.6*p\nn(0)=1\np(0)=1\n@ delay=5"
#define RATIO                                                                                      \
    "par c=.6\nx'=1.5*x*(1-x/1000)-2.29*x*y/(x+1.38*y)\ny'=c*x*y/(x+1.38*y)-.106*y\ninit "         \
    "x=98,y=330"

TEST(the_branch_has_the_populations_of_the_start)
{
    const char *few =
        "par k=.5\nv'=v*(k-v)-v*p/(1+1.25*v)\np'=v*p/(1+1.25*v)-.1*p\ninit v=.33333,p=.01";
    const example examples[] = {
        {few, "k=0.5:3", {{"hopf1", 36.0 / 35}}},
        {few, "k=3:0.05", {{"hopf1", 36.0 / 35}, {"branch1", 4.0 / 35}, {"branch1_p", 0}}},
        {few, "k=0.5:3 p=0", {{"hopf_count", 0}}},
        {few, "k=0.01:0.1", {{"hopf_count", 0}}, "warning: no branch"},
        {GESTATION, "tau=0:3", {{"hopf1", 0.7394574, 1e-7}, {"hopf1_p", 1.4}}},
        {GESTATION, "tau=0:3 n=8 p=0.1", {{"hopf1", 0.7394574, 1e-7}}},
        {RATIO, "c=0.2:1.2", {{"hopf1", 0.49490829, 1e-8}, {"branch_count", 0}}, "0/0"},
        {"par a=0\nx'=a-x^2\ninit x=1", "a=-1:1", {{"fold1", 0}}},
    };
    check_examples("branch", examples, PP_COUNT(examples));
}

TEST(a_pole_is_no_branch_point_and_infinity_is_an_end)
{
    const char *fear = "par d=.125\nx'=.43*x*(1-x)/(1+4.22*y)-.282*x*y/(.109+x)\n"
                       "y'=.178*x*y/(.109+x)-d*y-.0317*y^2\ninit x=.13,y=.18";
    const example examples[] = {
        {fear, "d=0.092:0.35", {{"branch_count", 1}, {"branch1", .178 / 1.109}}, "negative"},
        {fear, "d=0.092:0.35 y=0:9", {{"branch_count", 1}, {"fold_count", 0}}},
        {"par a=0\nx'=a*exp(x)-x", "a=0:1", {{"fold1", exp(-1)}}, "without bound"},
    };
    check_examples("branch", examples, PP_COUNT(examples));
}

TEST(every_branch_is_found_once)
{
    const example examples[] = {
        {ENRICHMENT,
         "all=1 k=5:0.1 y=0 u=1e8 v=1e-8",
         {{"branch1", 2.0 / 3}, {"branch1_x", 2e8 / 3}, {"hopf1", 7.0 / 3}, {"branch_count", 1}},
         "3 branches"},
        {LORENZ,
         "all=1 r=0:30",
         {{"branch_count", 1}, {"hopf_count", 2}, {"hopf2_x", sqrt(8 * 451.0 / 57)}},
         "2 branches"},
        {"par b=1\ns'=r/50-b*s*i\ni'=b*s*i-i/10\nr'=i/10-r/50\ninit s=.99,i=.01",
         "all=1 b=0:1",
         {{"branch1", 0.1}, {"branch_count", 1}},
         "2 branches"},
        {"par p=0\nx'=p*x-y-x^3\ny'=x", "all=1 p=-1:1", {{"hopf1", 0}}},
        {"par a=0\nx'=y\ny'=a+x^2-.7*x-x*y-y\ninit x=1",
         "all=1 a=-1:1",
         {{"fold1", 0.1225}},
         "1 branch"},
        /* A closed branch that touches no other, and spans a five-hundredth of the range. */
        {"par p=0\nx'=x*(1e-4-(x-3)^2-(p-7.3)^2)\ninit x=1",
         "all=1 p=0:10",
         {{"fold1", 7.29}, {"fold2", 7.31}, {"fold_count", 2}},
         "2 branches"},
        /* One that crosses another twice, and one that passes two switches. */
        {"par p=0\nx'=(x-2)*(1-(x-2.6)^2-p^2)\ninit x=1",
         "all=1 p=-2:2",
         {{"branch1", -0.8}, {"branch2", 0.8}, {"fold_count", 2}, {"branch_count", 2}},
         "2 branches"},
        {"par p=0\nx'=1-abs(x-3)-p^2\ninit x=1",
         "all=1 p=-2:2",
         {{"fold_count", 2}, {"fold2", 1}},
         "1 branch"},
        /* Just past the cull's threshold lies an equilibrium of another branch. */
        {"par q=.3\nx'=x*(1-x-y)\ny'=.5*y*(1-y/(x+.2))-q*y*heav(.9987-x)\ninit x=.8,y=.3",
         "all=1 q=0:1",
         {{"branch_count", 1}},
         "4 branches"},
        {"par p=0\nx'=p*x-x^3\ninit x=1", "all=1 p=-1:1 x=-5:5", {{"branch1", 0}}, "2 branches;"},
        {"par p=0\nx'=p+x-x^3",
         "all=1 p=-2:2 x=0:0.9",
         {{"fold_count", 1}, {"fold1_x", 1 / sqrt(3)}}},
    };
    check_examples("branch", examples, PP_COUNT(examples));
}

static void check_absence(const char *settings, const char *key, pp_status status,
                          const char *words)
{
    pp_run *run = NULL;
    pp_run *second = NULL;
    if (CHECK_OK(test_model_run(ENRICHMENT, "branch", settings, &run))) {
        CHECK_FAILS(pp_standard_confirm(run, key, &second), status, words);
    }
    pp_run_free(second);
    pp_run_free(run);
}

TEST(a_point_is_absent_only_if_no_branch_has_it)
{
    check_absence("all=1 k=0.1:5", "hopf2", PP_NO_ANSWER, "not found");
    check_absence("k=0.1:2", "hopf1", PP_NO_ANSWER, "not found");
    check_absence("k=1:5 y=0", "hopf1", PP_FAILED, "all=1");
    check_second_method(ENRICHMENT, "branch", "all=1 k=0.1:5", "hopf_count", "differences");
    check_second_method(ENRICHMENT, "branch", "all=1 k=0.1:5", "hopf1", "simulation");
}

/* Mode m of a line of twenty patches loses its stability where b = 2 + 4 d (1 - cos(m pi / 20)). */
TEST(many_variables_are_watched_by_their_eigenvalues)
{
    const example examples[] = {
        {"par b=1,d=.5\nf(u,v)=1-(b+1)*u+u^2*v\ng(u,v)=b*u-u^2*v\n"
         "u1'=f(u1,v1)+d*(u2-u1)\nu[2..19]'=f(u[j],v[j])+d*(u[j-1]-2*u[j]+u[j+1])\n"
         "u20'=f(u20,v20)+d*(u19-u20)\n"
         "v1'=g(u1,v1)+d*(v2-v1)\nv[2..19]'=g(u[j],v[j])+d*(v[j-1]-2*v[j]+v[j+1])\n"
         "v20'=g(u20,v20)+d*(v19-v20)\ninit u[1..20]=1\ninit v[1..20]=1",
         "b=1:2.15",
         {{"hopf_count", 3}, {"hopf1", 2}, {"hopf3", 4 - 2 * cos(M_PI / 10)}}},
        /* A chain of equal rates, whose root is thirtyfold. */
        {"par p=0\nx'=p*x-y-x^3\ny'=x\nz1'=x-z1\nz[2..30]'=9*z[j-1]-z[j]",
         "p=-1:1",
         {{"hopf_count", 1}, {"hopf1", 0}}},
    };
    check_examples("branch", examples, PP_COUNT(examples));
}

TEST(neither_units_nor_a_wide_range_matter)
{
    const example examples[] = {
        {ENRICHMENT,
         "k=1:5 u=1e8 v=1e-8 s=1e-8",
         {{"hopf1", 7.0 / 3}, {"hopf1_x", 2e8 / 3}, {"hopf1_omega", 1e-8 * sqrt(6.0 / 35)}}},
        {ENRICHMENT, "k=1:5 u=1e-8 v=1e8 s=1e8", {{"hopf1", 7.0 / 3}, {"hopf1_y", 25e8 / 21}}},
        {ENRICHMENT, "k=1:1e8", {{"hopf1", 7.0 / 3}, {"hopf_count", 1}}},
        {ENRICHMENT, "k=1e8:1 y=1.6", {{"hopf1", 7.0 / 3}, {"hopf_count", 1}}},
    };
    check_examples("branch", examples, PP_COUNT(examples));
}

TEST(switches_and_degenerate_points)
{
    const example examples[] = {
        {"par p=0\nx'=p*x-y-x^3\ny'=x", "p=-1:0", {{"hopf_count", 0}}, "end of the range"},
        {"par p=1\nx'=p-abs(x-1)\ninit x=2", "p=1:-1", {{"fold1", 0}, {"fold1_x", 1}}},
        /* A regular equilibrium, a pseudo-equilibrium, and then a regular one with a fold. */
        {"par p=0\nx'=p-if(x<1)then(x)else(3-(x-2)^2)",
         "p=0:4",
         {{"fold1", 3}, {"fold1_x", 2}},
         "switch at p = 2"},
        {"par b=1\ns'=i-b*s*i\ni'=b*s*i-i\ninit s=2", "b=0:3", {{"branch1", 0.5}}, "conserved"},
        {"par p=0\nx'=p*x-y\ny'=x+p*y", "p=-1:2", {{"hopf1", 0}, {"hopf1_l1", 0}}, "no direction"},
        {"par p=0\nx'=p*x-y-x^3\ny'=x\nu'=p*u-w-u^3\nw'=u",
         "p=-1:1",
         {{"hopf1", 0}, {"hopf1_l1", NAN}},
         "4 roots"},
        {"par p=0\nx'=v\nv'=p*v-x-v*abs(v)", "p=-1:1", {{"hopf1", 0}, {"hopf1_l1", NAN}}},
        {"par p=0\nomega'=p*omega-y-omega^3\ny'=omega",
         "p=-1:1",
         {{"hopf1_omega", 1}, {"hopf1_omega_", 0}}},
    };
    check_examples("branch", examples, PP_COUNT(examples));
}

TEST(the_stable_stretches_include_those_around_a_narrow_window)
{
    pp_run *run = NULL;
    CHECK_OK(test_model_run("par p=0\ng=1e-8-(p-.3)^2\nx'=g*x-y-x^3\ny'=x+g*y", "branch", "p=0:1",
                            &run));
    const pp_table *stable = pp_run_find_table(run, "stable");
    const double ends[] = {0, 0.2999, 0.3001, 1};
    for (size_t i = 0; i < PP_COUNT(ends) && CHECK(stable && stable->row_count == 2); i++) {
        CHECK_CLOSE(stable->cells[i], ends[i], 1e-9);
    }
    pp_run_free(run);
}

TEST(what_has_no_branch_names_the_cause)
{
    check_failure("par a=1\nx'=a*sin(t)-x", "branch", "a=0:1", PP_BAD_INPUT, "time");
    check_failure("par a=0\nx'=a-sin(x)", "branch", "a=-2:2 all=1", PP_FAILED,
                  "bound the variables");
    check_failure("par a=1\nx'=a+x^2", "branch", "a=1:2", PP_FAILED, "no branch starts");
    check_failure("par a=1\nx'=-a*x-abs(x)/2", "branch", "a=1:2", PP_FAILED, "no linearisation");
    check_failure("par a=1\nx'=sqrt(a)-x", "branch", "a=1:-1", PP_FAILED, "lost beyond a");
    check_failure(HUTCHINSON, "branch", "tau=1:-1", PP_BAD_INPUT, "negative");
    check_failure(HUTCHINSON, "branch", "tau=0:3 scaling=2", PP_BAD_INPUT, "scaling");
}

TEST(each_kind_of_key_has_a_second_method)
{
    check_second_method(HUTCHINSON, "branch", "tau=0:3", "hopf1", "simulation");
    check_second_method(ENRICHMENT, "branch", "k=1:5 u=1e8 s=1e-6", "hopf1_omega", "simulation");
    check_second_method(HUTCHINSON, "branch", "tau=0:9", "hopf2", "differences");
    check_second_method(HUTCHINSON, "branch", "tau=0:3", "hopf1_l1", "differences");
    check_second_method(HUTCHINSON, "branch", "tau=0:9", "hopf_count", "differences");
    check_second_method(LORENZ, "branch", "r=28:0", "branch1", "differences");
    check_second_method("par p=0\nx'=p+x-x^3\ninit x=-2", "branch", "p=-2:2", "fold2",
                        "differences");
}
