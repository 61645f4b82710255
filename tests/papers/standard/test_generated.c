/* Checks on generated models that need no oracle. */
#include "answers.h"

#include "core/branches.h"
#include "core/census.h"
#include "tests/ecology.h"

#include <stdlib.h>

typedef struct {
    ecology drawn;
    pp_model *model;
    pp_instance *instance;
    pp_regime *regime;
    pp_census census;
} subject;

static bool take_census(subject *s, size_t seed, ecology_options options)
{
    const double low[3] = {0};
    const double high[3] = {INFINITY, INFINITY, INFINITY};
    *s = (subject){ecology_draw(seed, options)};
    if (!CHECK_OK(pp_model_read("drawn", s->drawn.text, strlen(s->drawn.text), &s->model))) {
        return false;
    }
    s->instance = pp_instance_alloc(s->model);
    return CHECK_OK(pp_regime_open(s->instance, &s->regime)) &&
           CHECK_OK(pp_census_take(s->regime, low, high, seed, &s->census));
}

static void release(subject *s, bool passed)
{
    if (!passed) {
        printf("    in\n%s\n", s->drawn.text);
    }
    pp_census_release(&s->census);
    pp_regime_free(s->regime);
    pp_instance_free(s->instance);
    pp_model_free(s->model);
}

/* `scale` has the size below which a value counts as 0, or is NULL. */
static size_t times_listed(const subject *s, const double *y, const double *scale)
{
    size_t times = 0;
    for (size_t k = 0; k < s->census.count; k++) {
        bool same = true;
        for (size_t i = 0; i < s->drawn.species; i++) {
            double size = fabs(y[i]) + (scale ? scale[i] : 0);
            same &= fabs(s->census.found[k].state[i] - y[i]) <= 1e-6 * size;
        }
        times += same;
    }
    return times;
}

/* Each rate is far smaller there than where some variable is a thousandth larger. */
static bool solves(const subject *s, const double *y)
{
    const pp_delay_system *system = pp_instance_system(s->instance);
    size_t n = s->drawn.species;
    double rates[3];
    double largest[3] = {0};
    for (size_t j = 0; j <= n; j++) {
        double moved[4] = {0};
        memcpy(moved, y, n * sizeof(double));
        moved[j] *= 1.001;
        system->field(0, moved, moved, rates, system->context);
        for (size_t i = 0; i < n; i++) {
            largest[i] = fmax(largest[i], fabs(rates[i]));
        }
    }
    bool all = true;
    for (size_t i = 0; i < n; i++) {
        all &= fabs(rates[i]) <= 1e-4 * largest[i];
    }
    return all;
}

TEST(each_point_solves_the_equations_once_and_the_known_one_is_among_them)
{
    for (size_t seed = 0; seed < 60; seed++) {
        subject s;
        bool passed = take_census(&s, seed, (ecology_options){2, 8}) &&
                      CHECK(times_listed(&s, s.drawn.coexistence, NULL) == 1);
        for (const pp_rest *e = s.census.found; passed && e < s.census.found + s.census.count;
             e++) {
            passed = CHECK(e->surface || solves(&s, e->state)) &&
                     CHECK(times_listed(&s, e->state, NULL) == 1);
        }
        release(&s, passed);
    }
}

TEST(a_capacity_far_above_the_start_is_found_beyond_a_weak_allee_effect)
{
    const char *text = "x'=x^2*(1-x/22)/(x+.9)-x*y\ny'=y*(x-.3)\ninit x=.01,y=1";
    pp_model *model = NULL;
    pp_regime *regime = NULL;
    CHECK_OK(pp_model_read("allee", text, strlen(text), &model));
    pp_instance *instance = pp_instance_alloc(model);
    CHECK_OK(pp_regime_open(instance, &regime));
    for (size_t seed = 0; seed < 100; seed++) {
        pp_census census;
        CHECK_OK(pp_census_take(regime, (double[]){0, 0}, (double[]){INFINITY, INFINITY}, seed,
                                &census));
        CHECK(census.count == 3);
        pp_census_release(&census);
    }
    pp_regime_free(regime);
    pp_instance_free(instance);
    pp_model_free(model);
}

static bool end_state(const subject *s, double time, double *y)
{
    char *settings = pp_format("t_end=%g", time * s->drawn.time);
    pp_run *run = NULL;
    bool ran = test_model_run(s->drawn.text, "trajectory", settings, &run) == PP_OK;
    for (size_t i = 0; ran && i < s->drawn.species; i++) {
        y[i] = test_value(run, pp_key(run, "final_%s", s->model->variables[i].key));
    }
    pp_run_free(run);
    free(settings);
    return ran;
}

TEST(where_a_trajectory_comes_to_rest_is_listed)
{
    size_t rests = 0;
    for (size_t seed = 100; seed < 130; seed++) {
        subject s;
        double early[3] = {0};
        double late[3] = {0};
        bool passed = take_census(&s, seed, (ecology_options){0.3, 4});
        bool at_rest = passed && end_state(&s, 150, early) && end_state(&s, 200, late);
        for (size_t i = 0; at_rest && i < s.drawn.species; i++) {
            at_rest = late[i] >= 0 && fabs(late[i] - early[i]) < 1e-8 * s.drawn.coexistence[i];
        }
        /* A prey that dies out may end at a 0/0. */
        if (at_rest && late[0] > 1e-6 * s.drawn.coexistence[0]) {
            rests++;
            passed = CHECK(times_listed(&s, late, s.drawn.coexistence) == 1);
        }
        release(&s, passed);
    }
    CHECK(rests >= 8);
}

static size_t crossings(const pp_branches *found, double parameter)
{
    size_t count = 0;
    for (const pp_branch *b = found->branches; b < found->branches + found->count; b++) {
        for (size_t k = 1; k < b->count; k++) {
            count += (b->nodes[k - 1].parameter.value < parameter) !=
                     (b->nodes[k].parameter.value < parameter);
        }
    }
    return count;
}

TEST(each_equilibrium_of_the_census_lies_on_one_branch)
{
    for (size_t seed = 200; seed < 220; seed++) {
        subject s;
        pp_branches found = {0};
        bool passed = take_census(&s, seed, (ecology_options){1, 6});
        size_t regular = 0;
        for (const pp_rest *e = s.census.found; e < s.census.found + s.census.count; e++) {
            regular += !e->singular && !e->on_kink;
        }
        if (passed) {
            pp_branches_request request = {
                {pp_instance_parameter(pp_regime_instance(s.regime), "d"), 0.3, 2.5}};
            passed = CHECK_OK(pp_branches_find(s.regime, &request, &found)) &&
                     CHECK(!found.doubt) && CHECK(crossings(&found, 1) == regular);
        }
        pp_branches_release(&found);
        release(&s, passed);
    }
}

/* The sum of the Hopf points without a negative population, from a start that is off by those factors. */
static double hopf_sum(const subject *s, const char *all, double prey, double predator)
{
    char *settings = pp_format("k=1.1:%g %s x=%g y=%g", 4 * s->drawn.k, all,
                               prey * s->drawn.coexistence[0], predator * s->drawn.coexistence[1]);
    pp_run *run = NULL;
    double sum = CHECK_OK(test_model_run(s->drawn.text, "branch", settings, &run)) ? 0 : NAN;
    for (size_t k = 1; pp_run_find_result(run, pp_key(run, "hopf%zu", k)); k++) {
        bool coexists = test_value(run, pp_key(run, "hopf%zu_x", k)) > 0 &&
                        test_value(run, pp_key(run, "hopf%zu_y", k)) > 0;
        sum += coexists ? test_value(run, pp_key(run, "hopf%zu", k)) : 0;
    }
    pp_run_free(run);
    free(settings);
    return sum;
}

/* If the catch depends on the prey alone and the predator does not crowd, coexistence is unique. */
TEST(the_start_does_not_change_the_hopf_points_of_a_unique_coexistence)
{
    size_t with_points = 0;
    for (size_t seed = 300; seed < 400; seed++) {
        subject s = {ecology_draw(seed, (ecology_options){0.5, 4, .is_smooth = true})};
        const char *text = s.drawn.text;
        if (s.drawn.species == 2 && strstr(text, "crowd=0\n") && !strstr(text, "g*v") &&
            !strstr(text, "b+u^2") && strstr(text, "grow(u,v,k)=u*(1-u/k)/")) {
            double sum = hopf_sum(&s, "all=1", 1, 1);
            with_points += sum > 0;
            release(&s, CHECK_CLOSE(hopf_sum(&s, "", 3, 0.01), sum, 1e-8) &&
                            CHECK_CLOSE(hopf_sum(&s, "", 0.02, 0.1), sum, 1e-8) &&
                            CHECK_CLOSE(hopf_sum(&s, "", 0.1, 40), sum, 1e-8));
        }
    }
    CHECK(with_points >= 3);
}
