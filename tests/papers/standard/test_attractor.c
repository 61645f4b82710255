#include "tests/core/formula/models.h"
#include "tests/ecology.h"
#include "tests/papers/standard/answers.h"

#include "core/attractor.h"

#define LOGISTIC "par r=3.2\nx(t+1)=r*x*(1-x)\ninit x=.3"
#define CIRCLE "x'=x*(4-x^2-y^2)-3*y\ny'=y*(4-x^2-y^2)+3*x\ninit x=.1\n"

TEST(attractors_in_closed_form)
{
    const double root = sqrt(0.2 * 4.2);
    const example examples[] = {
        {ENRICHMENT,
         "k=2 u=1e7 v=1e-6 s=1e3",
         {{"mean_x", 2e7 / 3}, {"lyapunov2", -1e3 / 30}, {"period", NAN}},
         "comes to rest"},
        {ENRICHMENT,
         "k=.5",
         {{"max_y", 0}, {"min_x", .5}, {"lyapunov1", -1.0 / 15, 1e-15}},
         "without y"},
        {ENRICHMENT, "k=5 y=0", {{"min_x", 5}, {"lyapunov1", -1}, {"lyapunov2", NAN}}},
        {CIRCLE "aux s=x+y",
         "",
         {{"period", 2 * M_PI / 3},
          {"max_x", 2},
          {"mean_y", 0},
          {"lyapunov1", 0},
          {"lyapunov2", -8},
          {"min_s", -2 * M_SQRT2}},
         "a cycle"},
        {CIRCLE "z'=z*(x^2-2.5)\ninit z=1",
         "",
         {{"max_z", 0}, {"lyapunov2", -.5}, {"lyapunov3", -8}},
         "without z"},
        {CIRCLE "z'=(x^2-2.1)*z+delay(z,.1)/20\nz(0)=1\n@ delay=1",
         "exponents=0",
         {{"period", 2 * M_PI / 3}, {"max_z", 0}},
         "without z"},
        {"x'=x*(1-y)\ny'=y*(x-1)\ninit x=2,y=1",
         "",
         {{"max_x", 2}, {"mean_x", 1}, {"mean_y", 1}},
         "family"},
        {HUTCHINSON, "r=2", {{"mean_x", 1}, {"lyapunov1", 0}}, "a cycle"},
        {HUTCHINSON, "r=8 exponents=0", {{"mean_x", 1}}, "persists, but sinks"},
        {"x'=-sign(delay(x,1))\nx(0)=.5\n@ delay=1", "", {{"period", 4}, {"min_x", -1}}},
        {"x'=2-x\nglobal 1 x-1 {x=0}", "", {{"period", M_LN2}, {"mean_x", 2 - 1 / M_LN2}}},
        {"x'=sin(2*t)-x", "", {{"period", M_PI}, {"max_x", 1 / sqrt(5)}, {"lyapunov1", -1}}},
        {"x'=x*(1-x-y)\ny'=y*(x*(1+sin(t))-2)\ninit x=.3,y=.4",
         "",
         {{"min_x", 1}, {"max_y", 0}, {"period", NAN}},
         "rest"},
        {LOGISTIC, "", {{"period", 2}, {"max_x", (4.2 + root) / 6.4}, {"lyapunov1", log(.16) / 2}}},
        {LOGISTIC, "r=2.5", {{"period", 1}, {"mean_x", .6}, {"lyapunov1", -M_LN2}}, "rest"},
        {"x'=x*(1-x)-3*x*y/(x+y)\ny'=y*(x/(x+y)-.1)\ninit x=.5,y=.9",
         "",
         {{"max_x", 0}, {"max_y", 0}},
         "without x or y"},
        {"x'=x*(1-x-y)\ny'=.5*y*(1-y/(x+.2))-.3*y*heav(.45-x)\ninit x=.8,y=.3",
         "",
         {{"mean_x", .45}, {"mean_y", .55}},
         "rest"},
    };
    check_examples("attractor", examples, PP_COUNT(examples));
}

static void check_aperiodic(const char *model, const char *settings, const char *words,
                            answer expected, double largest_error)
{
    pp_run *run = NULL;
    if (CHECK_OK(test_model_run(model, "attractor", settings, &run)) &&
        CHECK(has_note(run, words))) {
        const pp_result *result = pp_run_find_result(run, expected.key);
        if (CHECK(result)) {
            CHECK_CLOSE(result->value, expected.exact, result->error + expected.known);
            CHECK_CLOSE(result->error, 0, largest_error);
        }
        CHECK(!pp_run_find_result(run, "period"));
    }
    pp_run_free(run);
}

TEST(chaos_and_tori_have_their_exponents)
{
    check_aperiodic(LOGISTIC, "r=4", "chaotic", (answer){"lyapunov1", M_LN2}, 0.01);
    check_aperiodic(LOGISTIC, "r=4", "chaotic", (answer){"max_x", 1}, 1e-4);
    check_aperiodic(LORENZ, "effort=.1", "chaotic", (answer){"lyapunov1", 0.9056, 1e-4}, 0.2);
    check_aperiodic(MACKEY_GLASS, "effort=.3 exponents=2", "chaotic", (answer){"lyapunov2", 0},
                    0.003);
    check_aperiodic("x'=x*(1-x)-5*x*y/(1+3*x)\ny'=5*x*y/(1+3*x)-.1*y*z/(1+2*y)-.4*y\n"
                    "z'=.1*y*z/(1+2*y)-.01*z\ninit x=.8,y=.2,z=8",
                    "effort=.3 exponents=1", "chaotic", (answer){"lyapunov1", 0.0068, 1e-4}, 0.002);
    check_aperiodic(CIRCLE "z'=x+sin(sqrt(2)*t)-z", "effort=.1", "torus", (answer){"lyapunov2", -1},
                    1e-3);
}

static pp_attractor find(const char *text, const char *name, double value)
{
    pp_instance *instance = open_model(text);
    pp_attractor found;
    CHECK_OK(pp_instance_set(instance, name, value));
    CHECK_OK(pp_attractor_find(instance, (pp_attractor_options){.effort = 0.1}, &found));
    close_model(instance);
    return found;
}

/* Near a bifurcation the answer is the right one or none; farther away it is the right one. */
static void check_both_sides(const char *text, const char *name, double critical,
                             pp_attractor_kind below, pp_attractor_kind above, pp_fate last_below)
{
    for (int decade = 1; decade <= 9; decade++) {
        for (int side = -1; side <= 1; side += 2) {
            pp_attractor found = find(text, name, critical * (1 + side * pow(10, -decade)));
            pp_fate fate = found.fates[found.solution->dimension - 1];
            bool is_right = found.kind == (side < 0 ? below : above) &&
                            fate == (side < 0 ? last_below : PP_FATE_PERSISTS);
            bool is_undecided = found.kind == PP_ATTRACTOR_UNDECIDED && fate == PP_FATE_UNDECIDED;
            if (!CHECK(is_right || (is_undecided && decade > 1))) {
                printf("    kind %d at %d e-%d in %s\n", found.kind, side, decade, text);
            }
            pp_attractor_release(&found);
        }
    }
}

TEST(a_slow_approach_is_never_misnamed)
{
    check_both_sides(ENRICHMENT, "k", 7.0 / 3, PP_ATTRACTOR_REST, PP_ATTRACTOR_CYCLE,
                     PP_FATE_PERSISTS);
    check_both_sides(ENRICHMENT, "k", 2.0 / 3, PP_ATTRACTOR_REST, PP_ATTRACTOR_REST, PP_FATE_DIES);
    check_both_sides(HUTCHINSON, "r", M_PI_2, PP_ATTRACTOR_REST, PP_ATTRACTOR_CYCLE,
                     PP_FATE_PERSISTS);
    check_both_sides(LOGISTIC, "r", 3, PP_ATTRACTOR_REST, PP_ATTRACTOR_CYCLE, PP_FATE_PERSISTS);
    check_both_sides("par r=1\nx(t+1)=(1+r)*x*(1-y)\ny(t+1)=x\ninit x=.3,y=.2", "r", 1,
                     PP_ATTRACTOR_REST, PP_ATTRACTOR_TORUS, PP_FATE_PERSISTS);
    /* An invader of a cycle, and one of a season. */
    check_both_sides("par a=1\n" CIRCLE "z'=z*(a*x^2-2-z)\ninit z=1", "a", 1, PP_ATTRACTOR_CYCLE,
                     PP_ATTRACTOR_CYCLE, PP_FATE_DIES);
    check_both_sides("par a=1\nx'=x*(a-1+sin(t)-x)\ninit x=1", "a", 1, PP_ATTRACTOR_REST,
                     PP_ATTRACTOR_CYCLE, PP_FATE_DIES);
    /* The ghost of a fold, and a start beside Allee's threshold. */
    check_both_sides("par r=4\nx'=x*(r*x*(1-x)-1)\ninit x=1", "r", 4, PP_ATTRACTOR_REST,
                     PP_ATTRACTOR_REST, PP_FATE_DIES);
    check_both_sides("x'=x*(x-.3)*(1-x)", "x", 0.3, PP_ATTRACTOR_REST, PP_ATTRACTOR_REST,
                     PP_FATE_DIES);
}

TEST(a_saddle_is_not_rest_and_a_trough_is_not_death)
{
    const struct {
        const char *model, *name;
        double value;
        pp_attractor_kind kind;
        pp_fate fate; /* of the last variable */
    } cases[] = {
        {ENRICHMENT, "k", 3000, PP_ATTRACTOR_CYCLE, PP_FATE_PERSISTS},
        {ENRICHMENT, "y", 1e-300, PP_ATTRACTOR_REST, PP_FATE_PERSISTS},
        {"x'=x*(1e-7-x)*(x-1e-9)*1e9\ninit x=1", "x", 1, PP_ATTRACTOR_REST, PP_FATE_PERSISTS},
        {"x'=1e-12-x\ninit x=1", "x", 1, PP_ATTRACTOR_REST, PP_FATE_PERSISTS},
        {"x'=x*(1-x)-x*y\ny'=y*(x-1)\ninit y=.3", "x", 0.8, PP_ATTRACTOR_UNDECIDED,
         PP_FATE_UNDECIDED},
        {"x'=x*(1-x-.8*y-1.3*z)\ny'=y*(1-1.3*x-y-.8*z)\nz'=z*(1-.8*x-1.3*y-z)\ninit y=.2,z=.1", "x",
         0.3, PP_ATTRACTOR_UNDECIDED, PP_FATE_UNDECIDED},
        {"x'=y-1e-6*x\ny'=-x\nz'=1-z", "x", 1, PP_ATTRACTOR_UNDECIDED, PP_FATE_UNDECIDED},
        {"x'=x*(1-x)-.3", "x", 1, PP_ATTRACTOR_UNBOUNDED, PP_FATE_DIES},
        {"y'=0\nx'=x*(1-x)-y*sqrt(x)\ninit y=2", "x", 1, PP_ATTRACTOR_UNDECIDED, PP_FATE_DIES},
        /* The first step takes y below the least double. Its invasion rate is 0.2, and then -0.2. */
        {"x(t+1)=x*exp(3*(1-x))\nz(t+1)=0\ny(t+1)=y*exp(x-.8-z)\ninit x=.5,y=1", "z", 900,
         PP_ATTRACTOR_UNDECIDED, PP_FATE_UNDECIDED},
        {"x(t+1)=x*exp(3*(1-x))\nz(t+1)=0\ny(t+1)=y*exp(x-1.2-z)\ninit x=.5,y=1", "z", 900,
         PP_ATTRACTOR_CHAOS, PP_FATE_DIES},
        {"x'=x^2", "x", 1, PP_ATTRACTOR_UNBOUNDED, PP_FATE_UNDECIDED},
        {"x'=1", "x", 1, PP_ATTRACTOR_UNBOUNDED, PP_FATE_UNDECIDED},
    };
    for (size_t i = 0; i < PP_COUNT(cases); i++) {
        pp_attractor found = find(cases[i].model, cases[i].name, cases[i].value);
        if (!CHECK(found.kind == cases[i].kind &&
                   found.fates[found.solution->dimension - 1] == cases[i].fate)) {
            printf("    kind %d in %s\n", found.kind, cases[i].model);
        }
        pp_attractor_release(&found);
    }
    check_failure("x'=exp(-t)-x", "attractor", "", PP_BAD_INPUT, "forcing=T");
}

TEST(both_methods_find_the_same_attractor_of_generated_models)
{
    size_t compared = 0;
    for (size_t seed = 0; seed < 40; seed++) {
        ecology drawn = ecology_draw(seed, (ecology_options){1, 6});
        pp_instance *instance = open_model(drawn.text);
        pp_attractor found[2];
        bool decided = true;
        for (size_t k = 0; k < 2; k++) {
            decided &= pp_attractor_find(instance,
                                         (pp_attractor_options){.effort = 0.2, .second_method = k},
                                         &found[k]) == PP_OK &&
                       (found[k].kind == PP_ATTRACTOR_REST || found[k].kind == PP_ATTRACTOR_CYCLE);
        }
        for (size_t i = 0; decided && i < drawn.species; i++) {
            pp_estimate a = found[0].highest[i];
            pp_estimate b = found[1].highest[i];
            if (!CHECK(found[0].kind == found[1].kind && found[0].fates[i] == found[1].fates[i]) ||
                !CHECK_CLOSE(a.value, b.value, a.error + b.error + 1e-13 * fabs(a.value))) {
                printf("    for seed %zu\n", seed);
            }
        }
        compared += decided;
        pp_attractor_release(&found[0]);
        pp_attractor_release(&found[1]);
        close_model(instance);
    }
    CHECK(compared >= 30);
    check_second_method(ENRICHMENT, "attractor", "k=4", "period", "Radau");
}
