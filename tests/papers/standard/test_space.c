#include "answers.h"

#include "core/dispersion.h"
#include "core/lattice_stepper.h"
#include "core/linalg.h"
#include "core/pattern.h"
#include "papers/epifanov2016/model/model.h"
#include "tests/core/formula/models.h"

/* With the units p and q of the species, 1/s of the time and 1/w of the length. */
#define SPREAD_BRUSSELATOR                                                                         \
    "par a=1.7,b=3.6,d1=1.3,d2=9,p=1,q=1,s=1,w=1\n"                                                \
    "u'=s*(p*(a-(b+1)*u/p+(u/p)^2*v/q)+d1*w^2*lap(u))\n"                                           \
    "v'=s*(q*(b*u/p-(u/p)^2*v/q)+d2*w^2*lap(v))"
#define CHEMOTAXIS "par chi=3,r=0\nu'=r*u*(1-u)+lap(u)-div(chi*u,v)\nv'=lap(v)+u-v\ninit u=1,v=1"

static const double A = 1.7, B = 3.6, D1 = 1.3, D2 = 9;

static double brusselator_growth(double k)
{
    double first = B - 1 - D1 * k * k;
    double second = -A * A - D2 * k * k;
    return (first + second) / 2 + sqrt(pow((first - second) / 2, 2) - A * A * B);
}

/* The b at which the wave k is neutral. */
static double brusselator_neutral(double k)
{
    return (1 + D1 * k * k) * (1 + A * A / (D2 * k * k));
}

TEST(turing_gives_the_closed_forms_of_the_brusselator)
{
    double fastest = sqrt(((D1 + D2) * A * sqrt(B / (D1 * D2)) - (B - 1 + A * A)) / (D2 - D1));
    double middle = ((B - 1) * D2 - A * A * D1) / (2 * D1 * D2);
    double half = sqrt(middle * middle - A * A / (D1 * D2));
    double threshold = pow(1 + A * sqrt(D1 / D2), 2);
    double critical = sqrt(A / sqrt(D1 * D2));
    double growth = brusselator_growth(fastest);
    const example examples[] = {
        {SPREAD_BRUSSELATOR,
         "",
         {{"growth", growth},
          {"wavenumber", fastest},
          {"omega", 0},
          {"band_count", 1},
          {"band1_from", sqrt(middle - half)},
          {"band1_to", sqrt(middle + half)}},
         "stationary waves grow"},
        {SPREAD_BRUSSELATOR,
         "p=1e7 q=1e-5 s=1e-4 w=1e3",
         {{"growth", 1e-4 * growth}, {"wavenumber", fastest / 1e3}}},
        {SPREAD_BRUSSELATOR,
         "length=9",
         {{"mode", 2}, {"growth", brusselator_growth(2 * M_PI / 9)}, {"wavenumber", 2 * M_PI / 9}}},
        {SPREAD_BRUSSELATOR, "length=1", {{"growth", (B - 1 - A * A) / 2}, {"mode", 0}}, "no wave"},
        {SPREAD_BRUSSELATOR "\npar length=9", "", {{"mode", 2}}},
        {SPREAD_BRUSSELATOR,
         "b=1:9",
         {{"turing_count", 1},
          {"turing1", threshold},
          {"turing1_wavenumber", critical},
          {"turing1_omega", 0}},
         "grow above turing1"},
        {SPREAD_BRUSSELATOR,
         "b=9:1 p=1e-6 s=1e3 w=1e-4",
         {{"turing1", threshold}, {"turing1_wavenumber", critical * 1e4}}},
        {SPREAD_BRUSSELATOR, "d2=0:5000", {{"turing1", D1 * pow(A / (sqrt(B) - 1), 2)}}},
        {SPREAD_BRUSSELATOR,
         "b=1:9 length=9",
         {{"turing1", brusselator_neutral(2 * M_PI / 9)}, {"turing1_mode", 2}}},
        {SPREAD_BRUSSELATOR,
         "b=1:9 d2=2.5",
         {{"turing1", pow(1 + A * sqrt(D1 / 2.5), 2)}},
         "unstable even without diffusion"},
        {SPREAD_BRUSSELATOR, "b=1:2", {{"turing_count", 0}, {"turing1", NAN}}},
        {SPREAD_BRUSSELATOR,
         "d1=0",
         {{"growth", B - 1}, {"wavenumber", INFINITY}, {"band1_to", INFINITY}}},
        {SPREAD_BRUSSELATOR, "d1=-1", {{"growth", INFINITY}}, "ill-posed"},
    };
    check_examples("turing", examples, PP_COUNT(examples));
}

TEST(turing_serves_taxis_cross_diffusion_and_delays)
{
    /* lambda = -s - d s exp(-lambda tau) - 1 is i omega where d s = |1 + s + i omega|. */
    double s = M_PI * M_PI / 4;
    double omega = sqrt(4 * s * s - (1 + s) * (1 + s));
    const example examples[] = {
        {CHEMOTAXIS, "r=1 chi=12", {{"growth", 2}, {"wavenumber", sqrt(3)}}},
        {CHEMOTAXIS,
         "r=2 chi=0:20",
         {{"turing1", pow(1 + sqrt(2), 2)}, {"turing1_wavenumber", pow(2, 0.25)}}},
        {CHEMOTAXIS, "chi=1.01", {{"band1_from", 0}, {"band1_to", 0.1}}},
        {CHEMOTAXIS, "chi=0:5 u=2 length=3", {{"turing1", (1 + M_PI * M_PI / 9) / 2}}},
        {CHEMOTAXIS, "chi=0:2", {{"turing1", 1}, {"turing1_wavenumber", 0}}},
        /* The same linearisation as with taxis, through a potential of two variables. */
        {"par c=1\nu'=u*(1-u)+lap(u*v-c*v)\nv'=lap(v)+u-v", "c=0:20", {{"turing1", 5}}},
        {"par c=0\nu'=1-u+2*lap(u)+c*lap(v)\nv'=1-v+3*lap(v)+lap(u)",
         "c=0:10",
         {{"turing1", 6}, {"turing1_wavenumber", INFINITY}},
         "ill-posed"},
        /* A window far narrower than a step of the branch. */
        {"par p=0\nu'=u*(1-u)+lap(u)-div((4.0001-(p-0.31)^2)*u,v)\nv'=lap(v)+u-v",
         "p=-3:3",
         {{"turing_count", 2}, {"turing1", 0.3}, {"turing2", 0.32}}},
        /* Of two stable states, the start chooses. */
        {"u'=-(u-1)*(u-2)*(u-4)+lap(u)\nu(0)=1.9", "", {{"growth", -3}}, "one of 3"},
        {"u'=-(u-1)*(u-2)*(u-4)+lap(u)\nu(0)=1.9", "u=5", {{"growth", -6}}},
        {"par tau=1\nu'=u*(1-delay(u,tau))+lap(u)",
         "tau=1.5707963267948966",
         {{"growth", 0}, {"omega", 1}, {"wavenumber", 0}}},
    };
    check_examples("turing", examples, PP_COUNT(examples));

    pp_model *model = NULL;
    CHECK_OK(read_model("par tau=1\nu'=lap(u)+2*div(u,delay(u,tau))+u*(1-u)", &model));
    pp_instance *instance = pp_instance_alloc(model);
    CHECK_OK(pp_instance_set(instance, "tau", acos(-(1 + s) / (2 * s)) / omega));
    pp_dispersion *dispersion = NULL;
    pp_wave wave;
    if (CHECK_OK(pp_dispersion_open(instance, 0, &dispersion)) &&
        CHECK_OK(pp_dispersion_linearise(dispersion, (double[]){1})) &&
        CHECK_OK(pp_dispersion_wave(dispersion, sqrt(s), &wave))) {
        CHECK_CLOSE(wave.growth.value, 0, 1e-12);
        CHECK_CLOSE(wave.omega.value, omega, 1e-12);
    }
    pp_dispersion_free(dispersion);
    close_model(instance);
}

TEST(space_has_second_methods_and_refusals)
{
    check_second_method(SPREAD_BRUSSELATOR, "turing", "p=1e4", "growth", "differences");
    check_second_method(CHEMOTAXIS, "turing", "r=2 chi=0:20", "turing1", "differences");
    check_second_method(SPREAD_BRUSSELATOR, "pattern", "length=4.5 t_end=15 d2=5 seed=1", "max_u",
                        "order 4");
    check_second_method("par tau=2\nu'=u*(1-delay(u,tau))+0.01*lap(u)", "pattern",
                        "length=2 t_end=25 periodic=1 seed=1", "min_u", "order 4");
    check_second_method("u'=u*(1+sin(t)-u)+0.01*lap(u^2)\nu(0)=1\n@ t0=1", "pattern",
                        "length=2 t_end=3 seed=2", "max_u", "order 4");
    check_failure(BRUSSELATOR, "turing", "", PP_BAD_INPUT, "d*lap(x)");
    check_failure(BRUSSELATOR, "pattern", "", PP_BAD_INPUT, "d*lap(x)");
    check_failure("u'=-u+lap(u)\nu(0)=1", "turing", "", PP_NO_ANSWER, "every population");
    check_failure("u'=1-u+lap(u)", "pattern", "", PP_BAD_INPUT, "length=10");
    check_failure("u[1..31]'=lap(u[j])", "pattern", "", PP_BAD_INPUT, "limit is 30 variables");
    check_failure(SPREAD_BRUSSELATOR, "pattern", "length=1e9", PP_BAD_INPUT, "the limit");
    check_failure(SPREAD_BRUSSELATOR, "pattern", "d1=-1", PP_BAD_INPUT, "ill-posed");
    check_failure(SPREAD_BRUSSELATOR "\nglobal 1 u-9 {u=1}", "pattern", "", PP_BAD_INPUT, "resets");
}

TEST(a_number_of_peaks_that_depends_on_the_disturbance_convicts_nobody)
{
    pp_run *run = NULL;
    pp_run *second = NULL;
    if (CHECK_OK(test_model_run(SPREAD_BRUSSELATOR, "pattern", "length=60 t_end=2", &run))) {
        CHECK_FAILS(pp_standard_confirm(run, "peaks", &second), PP_FAILED, "from another");
    }
    pp_run_free(second);
    pp_run_free(run);
}

static double range_at(const char *settings, double *peaks)
{
    pp_run *run = NULL;
    double range = NAN;
    if (CHECK_OK(test_model_run(SPREAD_BRUSSELATOR, "pattern", settings, &run))) {
        range = test_value(run, "max_u") - test_value(run, "min_u");
        *peaks = test_value(run, "peaks");
    }
    pp_run_free(run);
    return range;
}

TEST(a_pattern_grows_as_the_dispersion_relation_says)
{
    /* Only the first mode grows on these lengths. */
    double peaks = 0;
    double early = range_at("length=3.5 disturbance=1e-4 t_end=4", &peaks);
    double late = range_at("length=3.5 disturbance=1e-4 t_end=7", &peaks);
    CHECK_CLOSE(log(late / early) / 3, brusselator_growth(M_PI / 3.5), 1e-3);
    CHECK(peaks == 1);

    /* Just above the threshold 2.7096, the critical wave; just below it, none. */
    double range = range_at("b=2.75 length=44.55 periodic=1", &peaks);
    CHECK(range > 0.3 && peaks == 5);
    CHECK_CLOSE(range_at("b=2.75 length=44550 periodic=1 p=1e6 q=1e-3 s=50 w=1e3", &peaks),
                1e6 * range, 1e3);
    CHECK(range_at("b=2.67 length=44.55 periodic=1 t_end=200", &peaks) < 1e-3 && peaks == 0);

    /* Adding the two equations shows that the mean of u is a at rest. */
    static const example examples[] = {
        {SPREAD_BRUSSELATOR, "length=9 t_end=300", {{"mean_u", 1.7}, {"peaks", 2}}, "at rest"},
        {CHEMOTAXIS, "u=0.8 length=4 t_end=30", {{"mean_u", 0.8}, {"peaks", 1}}},
        {"u'=-u+lap(u)\nu(0)=2",
         "length=1 t_end=3",
         {{"mean_u", 2 * 0.049787068367863944}, {"peaks", 0}},
         "added to the start"}};
    check_examples("pattern", examples, PP_COUNT(examples));
}

TEST(a_pattern_with_taxis_is_that_of_the_driver_for_epifanov_and_tsybulin)
{
    enum {
        NODES = 40
    };
    pp_instance *instance = open_model(
        "par k1=.02,k2=.03,k3=.024,b12=-.05,b13=-.04,b21=.09,mu1=3,mu21=2.5,l2=1.1,gamma=.8\n"
        "u'=k1*lap(u)-div(b12*u,v)-div(b13*u,w)+u*(mu1*u*(1-u)-v-w)\n"
        "v'=k2*lap(v)-div(b21*v,u)+v*(mu21*u-l2)\n"
        "w'=k3*lap(w)-div(gamma*b21*w,u)+gamma*w*(mu21*u-l2)");
    epifanov_system *system = epifanov_system_alloc(&(epifanov_setting){{.k1 = .02,
                                                                         .k2 = .03,
                                                                         .k3 = .024,
                                                                         .mu1 = 3,
                                                                         .mu21 = 2.5,
                                                                         .l2 = 1.1,
                                                                         .l12 = 1,
                                                                         .l13 = 1,
                                                                         .b12 = -.05,
                                                                         .b13 = -.04,
                                                                         .b21 = .09,
                                                                         .gamma = .8},
                                                                        NODES});
    pp_grid grid = {1, true, NODES, 2};
    double y[SPECIES * NODES];
    pp_pattern_disturb(&grid, SPECIES, (double[]){.5, .4, .3}, (double[]){.1, .08, .06}, 3, 7, y);
    memcpy(system->y, y, sizeof y);
    CHECK_OK(pp_pattern_integrate(instance, &grid, &(pp_pattern_course){1.5, 1e-10, 1, 1}, y));
    CHECK_OK(pp_radau_sample(&system->lattice, 1e-10, 1.5, system->y, 1, NULL, NULL));
    CHECK_CLOSE(pp_max_distance(PP_COUNT(y), y, system->y), 0, 1e-9);
    pp_pattern_summary prey = pp_pattern_profile(&grid, y, SPECIES, 0);
    CHECK(prey.max - prey.min > 1e-3);
    epifanov_system_free(system);
    close_model(instance);
}
