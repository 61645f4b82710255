#include "answers.h"

#include "core/model_cycle.h"

#define CIRCLE "par p=.3,u=1,s=1\nq=(x/u)^2+y^2\nx'=s*(x*(p-q)-u*y)\ny'=s*(y*(p-q)+x/u)\nx(0)=u"
#define VAN_DER_POL "par mu=1\nx'=v\nv'=mu*(1-x^2)*v-x\ninit x=0.5"
#define KICKED "s'=1\ny'=0\nglobal 1 s-1 {s=0;y=1-0.98*y}\ninit y=.3"
#define THERMOSTAT "par a=1\nx'=a-x\ny'=x-y\nglobal 1 x-.5 {a=-1}\nglobal -1 x+.5 {a=1}"

TEST(smooth_cycles)
{
    const example examples[] = {
        {CIRCLE,
         "",
         {{"period", 2 * M_PI},
          {"multiplier1", exp(-1.2 * M_PI)},
          {"multiplier2", NAN},
          {"min_y", -sqrt(0.3)}}},
        {CIRCLE, "u=1e-8 s=1e8", {{"period", 2e-8 * M_PI}, {"max_x", 1e-8 * sqrt(0.3)}}},
        {CIRCLE,
         "u=1e8 s=1e-8 p=1e-3",
         {{"period", 2e8 * M_PI}, {"multiplier1", exp(-4e-3 * M_PI)}}},
        /* The well-known values of van der Pol's equation. */
        {VAN_DER_POL, "", {{"period", 6.6632868593231}, {"max_x", 2.00861986087484}}},
        {VAN_DER_POL, "mu=100", {{"period", 162.837071092, 1e-9}}},
        /* Each orbit of a centre is a cycle. This one is symmetric in x and y. */
        {"x'=x*(1-y)\ny'=y*(x-1)\ninit x=2,y=1", "", {{"max_y", 2}, {"multiplier1", 1}}, "family"},
    };
    check_examples("cycle", examples, PP_COUNT(examples));
}

TEST(cycles_with_switches_and_resets)
{
    const example examples[] = {
        {"x'=2-x\nglobal 1 x-1 {x=0}", "", {{"period", M_LN2}, {"min_x", 0}, {"multiplier1", NAN}}},
        {THERMOSTAT, "", {{"period", log(9)}, {"multiplier1", 1.0 / 9}, {"multiplier2", NAN}}},
        {"h'=v\nv'=-1\nglobal -1 h {v=1-v/2}\ninit h=1",
         "",
         {{"period", 4}, {"multiplier1", 0.5}, {"max_h", 2}, {"min_v", -2}}},
        /* The multiplier -0.98 makes two laps close better than one. */
        {KICKED, "", {{"period", 1}, {"multiplier1", 0.98}, {"max_y", 1 / 1.98}}},
        /* Dry friction on a belt: it sticks up to x = 1, and that forgets every disturbance. */
        {"x'=v\nv'=-x-sign(v-.2)/(1+3*abs(v-.2))", "", {{"max_v", 0.2}, {"multiplier1", 0}}},
        {"x'=-x-sign(delay(x,1))\nx(0)=.3\n@ delay=1",
         "",
         {{"period", 2 * log(2 * M_E - 1)}, {"max_x", 1 - 1 / M_E}, {"multiplier1", 0}}},
    };
    check_examples("cycle", examples, PP_COUNT(examples));
}

TEST(a_doubled_cycle_has_its_whole_period)
{
    pp_run *single = NULL;
    pp_run *doubled = NULL;
    CHECK_OK(test_model_run(ROSSLER, "cycle", "c=2.82", &single));
    CHECK_OK(test_model_run(ROSSLER, "cycle", "c=2.85", &doubled));
    CHECK_CLOSE(test_value(doubled, "period") / test_value(single, "period"), 2, 0.01);
    pp_run_free(single);
    pp_run_free(doubled);
}

/* In the trough the prey is 1e-29 of its peak, and must keep its digits. */
TEST(a_population_and_its_logarithm_have_one_cycle)
{
    pp_run *run = NULL;
    pp_run *logs = NULL;
    CHECK_OK(test_model_run(ENRICHMENT, "cycle", "k=30", &run));
    CHECK_OK(test_model_run("x=exp(a)\na'=1-x/30-exp(b)/(1+x)\nb'=x/(1+x)-.4", "cycle", "", &logs));
    gives(run, (answer){"period", test_value(logs, "period"), 1e-8});
    gives(run, (answer){"min_x", exp(test_value(logs, "min_a")), 1e-36});
    pp_run_free(run);
    pp_run_free(logs);
}

static bool agree(pp_estimate a, pp_estimate b)
{
    return CHECK_CLOSE(a.value, b.value, a.error + b.error);
}

TEST(the_three_methods_agree_within_their_errors)
{
    const char *const texts[] = {BRUSSELATOR, ROSSLER, HUTCHINSON, MACKEY_GLASS};
    const char *const names[] = {"b", "c", "tau", "tau"};
    const double values[] = {2.3, 2.5, 1.8, 10};
    for (size_t i = 0; i < PP_COUNT(texts); i++) {
        pp_model *model = NULL;
        if (!CHECK_OK(pp_model_read("test", texts[i], strlen(texts[i]), &model))) {
            continue;
        }
        pp_instance *instance = pp_instance_alloc(model);
        CHECK_OK(pp_instance_set(instance, names[i], values[i]));
        pp_model_cycle cycles[3];
        for (size_t k = 0; k < PP_COUNT(cycles); k++) {
            pp_model_cycle *cycle = &cycles[k];
            if (CHECK_OK(pp_model_cycle_find(instance, 1e-10, (pp_cycle_method)k, cycle)) &&
                CHECK(cycle->method == (k && model->delay_count ? PP_BY_WAITING : k)) &&
                CHECK(cycle->multiplier_count > 0)) {
                agree(cycle->period, cycles->period);
                agree(cycle->lowest[0], cycles->lowest[0]);
                for (size_t j = 0; j < cycle->multiplier_count; j++) {
                    agree(cycle->multipliers[j], cycles->multipliers[j]);
                }
            }
        }
        for (size_t k = 0; k < PP_COUNT(cycles); k++) {
            pp_model_cycle_release(&cycles[k]);
        }
        pp_instance_free(instance);
        pp_model_free(model);
    }
}

TEST(what_has_no_cycle_names_the_cause)
{
    check_failure(HUTCHINSON, "cycle", "", PP_NO_ANSWER, "comes to rest");
    check_failure(HUTCHINSON, "cycle", "tau=2 x=1", PP_NO_ANSWER, "start is an equilibrium");
    check_failure("x'=v\nv'=-x-sign(v)\ninit x=3.5", "cycle", "", PP_NO_ANSWER,
                  "rest, at x = -0.5");
    check_failure("x'=1", "cycle", "", PP_NO_ANSWER, "unbounded");
    check_failure("x'=sin(t*t)-x", "cycle", "", PP_BAD_INPUT, "forcing=");
    check_failure(LORENZ, "cycle", "effort=0.2", PP_NO_ANSWER, "chaotic");
    check_failure("x'=x*(1-x)-x*y\ny'=y*(x-1)\ninit x=.8,y=.3", "cycle", "", PP_NO_ANSWER,
                  "comes to rest");
}

#define FOCUS "par k=7\nv'=v*(k-v-p)\np'=p*(v-1)\ninit v=1,p=.01"

TEST(a_damped_oscillation_is_no_cycle)
{
    for (int tenths = 21; tenths < 220; tenths += 5) {
        char settings[16];
        (void)snprintf(settings, sizeof settings, "k=%g", tenths / 10.0);
        check_failure(FOCUS, "cycle", settings, PP_NO_ANSWER, "comes to rest");
    }
}

static void check_absence(const char *model, const char *settings, pp_status status,
                          const char *words)
{
    pp_run *run = NULL;
    pp_run *second = NULL;
    if (CHECK(test_model_run(model, "cycle", settings, &run) == PP_NO_ANSWER)) {
        CHECK_FAILS(pp_standard_confirm(run, "period", &second), status, words);
    }
    pp_run_free(second);
    pp_run_free(run);
}

TEST(only_a_trajectory_that_ends_elsewhere_confirms_that_there_is_no_cycle)
{
    check_absence(FOCUS, "k=14.1", PP_NO_ANSWER, "comes to rest");
    check_absence(HUTCHINSON, "", PP_NO_ANSWER, "comes to rest");
    check_absence(FOCUS, "v=1 p=6", PP_FAILED, "start is an equilibrium");
    check_absence(CIRCLE, "p=1e-7 effort=0.01", PP_FAILED, "slowly");
}

/* In the first, (u, v) decays at the rates .1 and .3 in a frame that turns at half the speed. */
TEST(multipliers_have_their_signs)
{
    const example examples[] = {
        {"q=x^2+y^2\nx'=x*(1-q)-y\ny'=y*(1-q)+x\nu'=(.1*x-.2)*u+(.1*y-.5)*v\n"
         "v'=(.1*y+.5)*u-(.1*x+.2)*v\ninit x=2,u=1",
         "",
         {{"multiplier1_re", -exp(-0.2 * M_PI)},
          {"multiplier1_im", 0},
          {"multiplier2_re", -exp(-0.6 * M_PI)},
          {"multiplier3_re", exp(-4 * M_PI)}}},
        {"q=x^2+y^2\nx'=x*(1-q)-y\ny'=y*(1-q)+x\nu'=-.1*u-.2*v\nv'=.2*u-.1*v\ninit x=2,u=1",
         "",
         {{"multiplier1_re", exp(-0.2 * M_PI) * cos(0.4 * M_PI)},
          {"multiplier1_im", exp(-0.2 * M_PI) * sin(0.4 * M_PI)},
          {"multiplier2_im", -exp(-0.2 * M_PI) * sin(0.4 * M_PI)}}},
        {KICKED, "", {{"multiplier1_re", -0.98}, {"multiplier1", 0.98}}},
    };
    check_examples("cycle", examples, PP_COUNT(examples));
}

TEST(cycles_of_the_seasons)
{
    const char *const linear = "par a=1,w=2\nx'=a*sin(w*t)-x";
    const example examples[] = {
        {linear, "", {{"period", M_PI}, {"max_x", sqrt(0.2)}, {"multiplier1", exp(-M_PI)}}},
        {linear, "a=1e-8 w=1e3", {{"max_x", 1e-8 / sqrt(1 + 1e6)}}},
        /* The mean rate of growth alone gives the multiplier. */
        {"x'=x*(.4+cos(2*pi*t)-x)\nx(0)=3", "", {{"period", 1}, {"multiplier1", exp(-0.4)}}},
        {"x'=-x\nglobal 1 sin(t) {x=1}", "", {{"period", 2 * M_PI}, {"min_x", exp(-2 * M_PI)}}},
        {"x'=heav(1-mod(t,2))-x", "", {{"max_x", 1 / (1 + 1 / M_E)}, {"multiplier1", exp(-2)}}},
        {"x'=sin(t)-delay(x,pi/6)\n@ delay=1", "", {{"period", 2 * M_PI}, {"max_x", 1}}},
        {"x'=sin(t)*heav(t+1)-x", "forcing=6.283185307179586", {{"max_x", sqrt(0.5)}}},
        {"par a=0\nx'=v\nv'=(1-x^2)*v-x+a*sin(t)\ninit x=.5", "", {{"period", 6.6632868593231}}},
    };
    check_examples("cycle", examples, PP_COUNT(examples));
    check_failure(linear, "cycle", "a=0 x=1", PP_NO_ANSWER, "comes to rest");
}

TEST(each_kind_of_key_has_a_second_method)
{
    check_second_method(VAN_DER_POL, "cycle", "", "multiplier1", "return map");
    check_second_method(HUTCHINSON, "cycle", "tau=2", "period", "until the lap repeats");
    check_second_method(THERMOSTAT, "cycle", "", "max_y", "until the lap repeats");
    check_second_method(THERMOSTAT, "cycle", "", "multiplier1", "differences");
    check_second_method(KICKED, "cycle", "", "multiplier1_re", "differences");
    check_second_method(HUTCHINSON, "cycle", "tau=1.8", "multiplier1", "growth");
    check_second_method(MACKEY_GLASS, "cycle", "tau=13", "multiplier1_re", "a repetition");
    check_second_method("x'=sin(t)-x", "cycle", "", "multiplier1", "differences");
    check_second_method("x'=x*(1-y)\ny'=y*(x-1)\ninit x=2,y=1", "cycle", "", "period",
                        "a repetition");
}
