#include "answers.h"

#include "tests/ecology.h"
#include "verification/io/files.h"

#include <stdlib.h>

/* With the units u and v of the species, and 1/s of the time. */
#define BAZYKIN                                                                                    \
    "par al=.3,de=.2,u=1,v=1,s=1\nx'=s*x*(1-y/v/(1+al*x/u)-.01*x/u)\n"                             \
    "y'=s*y*(-1+x/u/(1+al*x/u)-de*y/v)\nx(0)=2*u\ny(0)=1.5*v"
#define BUDWORM "par r=.5,q=10\nx'=r*x*(1-x/q)-x^2/(1+x^2)\ninit x=1"
#define COMPETITION "par a=.5,b=.7\nx'=x*(1-x-a*y)\ny'=.8*y*(1-y-b*x)\ninit x=.1,y=.2"
#define BAUTIN "par a=0,b=0\nr=x^2+y^2\ng=a-.3+(b-.2-a/2)*r-r^2\nx'=g*x-2*y\ny'=2*x+g*y\ninit x=.1"

TEST(chart_finds_the_points_of_bazykin_in_any_units_and_order)
{
    static const char *const settings[] = {"al=0:1 de=0:0.4", "de=0.3:0.001 al=0.2:0.95",
                                           "al=0.1:1 de=1e-4:1 u=1e7 v=1e-6 s=1e4"};
    for (size_t k = 0; k < PP_COUNT(settings); k++) {
        bool swapped = k == 1;
        const example one = {
            BAZYKIN,
            settings[k],
            {{swapped ? "bogdanov_takens2_al" : "bogdanov_takens1_al", 0.45362432778, 1e-11},
             {swapped ? "bogdanov_takens2_de" : "bogdanov_takens1_de", 0.17512759295, 1e-11},
             {swapped ? "bogdanov_takens1_al" : "bogdanov_takens2_al", 0.86070445931, 1e-11},
             {"cusp1_al", 0.90123269194, 1e-11},
             {"cusp1_de", 0.00356841936, 1e-11},
             {"bogdanov_takens_count", 2},
             {"bautin_count", k == 1 ? 0 : 1}}};
        check_examples("chart", &one, 1);
    }
}

TEST(chart_finds_points_that_are_known_in_closed_form)
{
    const example examples[] = {
        {BUDWORM,
         "q=1:30 r=0:1",
         {{"cusp1_q", 3 * sqrt(3)},
          {"cusp1_r", 3 * sqrt(3) / 8},
          {"cusp1_x", sqrt(3)},
          {"fold_curves", 1}}},
        {"par a=0,b=0\nx'=y\ny'=a-.3+(b-.2)*(x-1)+(x-1)^2-(x-1)*y\ninit x=1",
         "a=-1:1 b=-1:1",
         {{"bogdanov_takens1_a", 0.3},
          {"bogdanov_takens1_b", 0.2},
          {"bogdanov_takens1_x", 1},
          {"bogdanov_takens_count", 1},
          {"hopf_curves", 1},
          {"zero_hopf_count", 0}}},
        {BAUTIN,
         "a=0:1 b=0:1 x=-1:1 y=-1:1",
         {{"bautin1_a", 0.3}, {"bautin1_b", 0.35}, {"bautin1_omega", 2}, {"bautin_count", 1}}},
        {"par a=0,b=0\nw'=a-.3+(w-1)^2+x^2+y^2\nx'=(b-1.2+w)*x-3*y\ny'=3*x+(b-1.2+w)*y\ninit x=.1",
         "a=-1:0.31 b=-1:1 w=-2:4 x=-2:2 y=-2:2",
         {{"zero_hopf1_a", 0.3},
          {"zero_hopf1_b", 0.2},
          {"zero_hopf1_w", 1},
          {"zero_hopf1_omega", 3},
          {"zero_hopf_count", 1},
          {"bautin_count", 0}}},
        {"par tau=1,r=1\nx'=x*(1-delay(x,tau))\ny'=r*y*(x-delay(y,2))\nx(0)=.9\ny(0)=.9\n@ delay=9",
         "tau=0:3 r=0.1:2",
         {{"double_hopf1_tau", M_PI / 2},
          {"double_hopf1_r", M_PI / 4},
          {"double_hopf1_omega", M_PI / 4},
          {"double_hopf1_omega2", 1},
          {"double_hopf_count", 1}}},
        {"par a=2,b=3\nu'=a-(b+1)*u+u^2*v+lap(u)\nv'=b*u-u^2*v+8*lap(v)\ninit u=1,v=1",
         "a=0.5:1.2 b=1:3",
         {{"turing_hopf1_a", sqrt(32) / 7},
          {"turing_hopf1_b", 81.0 / 49},
          {"turing_hopf1_omega", sqrt(32) / 7},
          {"turing_hopf1_wavenumber", sqrt(2.0 / 7)},
          {"turing_curves", 1}}},
        {"par a=2,b=3\nx(t+1)=a*x*(1-x)-x*y\ny(t+1)=b*x*y\ninit x=.3,y=.2",
         "a=0.5:9.5 b=1:5",
         {{"resonance1_a", 5},
          {"resonance1_omega", M_PI / 2},
          {"resonance2_b", 7.0 / 3},
          {"resonance3_a", 9},
          {"resonance_count", 3},
          {"torus_curves", 1},
          {"doubling_curves", 2}}},
        /* On this fold the prey has no effect on the predator's growth. */
        {"par k=8,d=.4\nx'=2.5*x*(1-x/k)-x*y/(1+.3*x+x^2)\ny'=y*(1.2*x/(1+.3*x+x^2)-d)\ninit "
         "x=100,y=.001",
         "k=0.5:12 d=0.1:0.6",
         {{"bogdanov_takens1_k", 2}, {"bogdanov_takens1_d", 12.0 / 23}, {"fold_curves", 1}}},
        /* A closed curve is followed once. */
        {"par a=0,b=0\ng=.3-a^2-b^2-x^2-y^2\nx'=g*x-y\ny'=x+g*y\ninit x=.1",
         "a=-1:1 b=-1:1",
         {{"hopf_curves", 1}}},
    };
    check_examples("chart", examples, PP_COUNT(examples));
}

TEST(chart_finds_mondals_bautin_point_in_his_model_file)
{
    text file = {0};
    if (CHECK_OK(file_read("papers/mondal2021/model/model.ode", &file))) {
        /* The paper's own driver gives these, by differences. */
        const example one = {file.bytes,
                             "tau1=0:50 tau2=0:40",
                             {{"bautin1_tau1", 35.1852404, 7e-7},
                              {"bautin1_tau2", 1.9598779, 3e-7},
                              {"bautin_count", 1},
                              {"hopf_curves", 1}}};
        check_examples("chart", &one, 1);
    }
    free(file.bytes);
}

/* Every vertex of the curves of one kind must satisfy `miss` = 0. */
static void check_curve(const char *model, const char *settings, double kind,
                        double (*miss)(double p, double q))
{
    pp_run *run = NULL;
    if (CHECK_OK(test_model_run(model, "chart", settings, &run))) {
        const pp_table *curves = pp_run_find_table(run, "curves");
        size_t seen = 0;
        for (size_t row = 0; row < curves->row_count; row++) {
            const double *cells = curves->cells + curves->rows[row].first;
            seen += cells[3] == kind && CHECK_CLOSE(miss(cells[0], cells[1]), 0, 1e-8);
        }
        CHECK(seen > 10 && !has_note(run, "lost") && !has_note(run, "in steps"));
    }
    pp_run_free(run);
}

static double hutchinson(double tau, double r)
{
    return cos(r * tau);
}

static double enrichment(double k, double m)
{
    return k * (1 - m) - 1 - m;
}

static double invasion(double k, double m)
{
    return k * (1 - m) - m;
}

static double synchrony(double r, double d)
{
    return r / 4 - 2 * d;
}

static double threshold(double h, double e)
{
    return (1 - h) * (1 - e - h);
}

TEST(chart_follows_curves_that_are_known_in_closed_form)
{
    check_curve(HUTCHINSON, "tau=0:6 r=0.1:2", 1, hutchinson);
    /* Every share of x and y is an equilibrium. */
    check_curve(
        "par r=1,tau=1\ng=r*(1-delay(x,tau)-delay(y,tau))\nx'=g*x\ny'=g*y\nx(0)=.3\ny(0)=.6\n@ "
        "delay=9",
        "tau=0:3 r=0.5:1.5", 1, hutchinson);
    check_curve(ENRICHMENT, "k=0:10 m=0:0.9", 1, enrichment);
    check_curve(ENRICHMENT, "k=0:10 m=0:0.9", 3, invasion);
    /* Two patches with an Allee effect lose their symmetry on no face. */
    check_curve(
        "par r=1,d=.1\nx'=r*x*(1-x)*(x-.5)+d*(y-x)\ny'=r*y*(1-y)*(y-.5)+d*(x-y)\ninit x=.4,y=.6",
        "r=1:2 d=0.115:0.3 x=0.45:0.55 y=0.45:0.55", 3, synchrony);
    check_curve("par h=.5,e=.3\nx'=x*(1-x)-e*x*heav(x-h)\ninit x=.2", "h=0.1:1.3 e=0.05:0.8", 4,
                threshold);
}

static double area_of(const pp_run *run, const char *stable)
{
    const pp_table *legend = pp_run_find_table(run, "legend");
    for (size_t row = 0; row < legend->row_count; row++) {
        if (strcmp(legend->rows[row].label, stable) == 0) {
            return legend->cells[legend->rows[row].first + 1];
        }
    }
    return 0;
}

TEST(chart_shades_each_region_by_its_stable_equilibria)
{
    pp_run *run = NULL;
    if (CHECK_OK(test_model_run(COMPETITION, "chart", "a=0:2 b=0:4", &run))) {
        CHECK_CLOSE(area_of(run, "coexistence"), 0.125, 0.003);
        CHECK_CLOSE(area_of(run, "x alone"), 0.375, 0.003);
        CHECK_CLOSE(area_of(run, "y alone"), 0.125, 0.003);
        CHECK_CLOSE(area_of(run, "x alone; y alone"), 0.375, 0.003);
    }
    pp_run_free(run);
    /* The equilibrium runs off to infinity at a = b, where no curve lies. */
    if (CHECK_OK(
            test_model_run("par a=1,b=2\nx'=1+(a-b)*x\ninit x=1", "chart", "a=0:2 b=0:1", &run))) {
        CHECK_CLOSE(area_of(run, "equilibrium"), 0.25, 0.01);
        CHECK_CLOSE(area_of(run, "none"), 0.75, 0.01);
        CHECK(has_note(run, "in steps"));
    }
    pp_run_free(run);
}

/* No oracle is needed: a curve that is missed leaves a region with a border of steps. */
TEST(chart_is_whole_on_generated_models)
{
    static const size_t seeds[] = {1, 5, 7, 16, 19};
    for (size_t k = 0; k < PP_COUNT(seeds); k++) {
        ecology drawn = ecology_draw(seeds[k], (ecology_options){0.5, 3});
        char *settings = pp_format("k=%g:%g d=0.2:3", drawn.k / 5, drawn.k * 5);
        pp_run *run = NULL;
        if (!CHECK_OK(test_model_run(drawn.text, "chart", settings, &run)) ||
            !CHECK(run->note_count == 1 && pp_run_find_table(run, "curves")->row_count > 0)) {
            printf("    for the seed %zu\n", seeds[k]);
        }
        pp_run_free(run);
        free(settings);
    }
}

TEST(chart_has_a_second_method)
{
    check_second_method(BAZYKIN, "chart", "al=0.2:0.6 de=0.1:0.3", "bogdanov_takens1_al",
                        "second chart");
    check_second_method(BUDWORM, "chart", "q=1:30 r=0.1:1", "cusp1_q", "second chart");
    check_second_method(BAUTIN, "chart", "a=0:1 b=0:1 x=-1:1 y=-1:1", "bautin1_b", "second chart");
}

TEST(chart_refuses_what_it_cannot_draw)
{
    check_failure(BUDWORM, "chart", "q=1:2", PP_BAD_INPUT, "say which two parameters");
    check_failure(BAZYKIN, "chart", "al=0:1 de=0:1 u=1:2", PP_BAD_INPUT, "al and de vary already");
    check_failure(HUTCHINSON, "chart", "r=1:2 tau=1:-1", PP_BAD_INPUT, "negative");
    check_failure("par a=1,b=1\nx[1..31]'=a-b*x[j]", "chart", "a=1:2 b=1:2", PP_BAD_INPUT,
                  "at most 30");
}
