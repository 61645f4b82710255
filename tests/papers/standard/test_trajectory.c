#include "tests/check.h"

#include "core/standard.h"

#include <math.h>

static bool covers(const pp_run *run, const char *key, double exact, double largest_error)
{
    const pp_result *result = pp_run_find_result(run, key);
    return CHECK(result) && CHECK_CLOSE(result->value, exact, result->error) &&
           CHECK(result->error < largest_error);
}

TEST(the_errors_of_both_methods_cover_exact_solutions)
{
    const struct {
        const char *model, *settings;
        double exact, second_error;
    } examples[] = {
        {"par r=1\nX'=r*x*(1-x)\naux Twice=2*x", "R=0.7 x=0.2 t_end=3", 1 / (1 + 4 * exp(-2.1)),
         1e-6},
        {"x'=-delay(x,1)\naux twice=2*x\n@ total=3", "x=1", -1.0 / 6, 1e-6},
        {"x'=-1e8*(x-cos(t))-sin(t)\naux twice=2*x", "tolerance=1e-8", cos(20), 1e-6},
        {"x'=2-x\nglobal 1 x-1 {x=0}\naux twice=2*x", "t_end=1", 2 - 4 * exp(-1), 1e-5},
    };
    for (size_t i = 0; i < PP_COUNT(examples); i++) {
        pp_run *run = NULL;
        pp_run *second = NULL;
        if (CHECK_OK(test_model_run(examples[i].model, "trajectory", examples[i].settings, &run))) {
            covers(run, "final_x", examples[i].exact, 1e-6);
            covers(run, "final_twice", 2 * examples[i].exact, 1e-6);
            CHECK_OK(pp_standard_confirm(run, "final_x", &second));
            covers(second, "final_x", examples[i].exact, examples[i].second_error);
            pp_run_free(second);
        }
        pp_run_free(run);
    }
}

TEST(chaos_and_an_aux_without_a_value_are_noted)
{
    pp_run *run = NULL;
    CHECK_OK(test_model_run("x'=10*(y-x)\ny'=x*(28-z)-y\nz'=x*y-8*z/3\naux a=ln(-z)", "trajectory",
                            "x=1 t_end=60 tolerance=1e-6", &run));
    CHECK(run->note_count == 2 && run->result_count == 3);
    pp_run_free(run);
}

TEST(an_exact_zero_is_not_called_sensitive)
{
    pp_run *run = NULL;
    CHECK_OK(test_model_run("x'=-delay(x,1)\nx(0)=1\n@ total=1,delay=2", "trajectory", "", &run));
    CHECK(covers(run, "final_x", 0, 1e-9) && run->note_count == 0);
    pp_run_free(run);
}

TEST(ever_faster_crossings_end_on_the_pseudo_equilibrium)
{
    pp_run *run = NULL;
    CHECK_OK(test_model_run("x'=x*(1-x-y)\ny'=.5*y*(1-y/(x+.2))-.3*y*heav(.45-x)\ninit x=.8,y=.3",
                            "trajectory", "t_end=100 tolerance=1e-8", &run));
    covers(run, "final_x", 0.45, 1e-5);
    covers(run, "final_y", 0.55, 1e-5);
    pp_run_free(run);
}

/* At r = 4 the iterate after n steps is the square of sin(2^n a). */
TEST(a_map_is_iterated_until_rounding_takes_its_digits)
{
    const char *model = "x(t+1)=4*x*(1-x)\nx(0)=sin(0.5)^2";
    pp_run *run = NULL;
    CHECK_OK(test_model_run(model, "trajectory", "t_end=20", &run));
    covers(run, "final_x", pow(sin(0x1p19), 2), 1e-6);
    pp_run_free(run);
    CHECK_OK(test_model_run(model, "trajectory", "t_end=90", &run));
    CHECK(covers(run, "final_x", pow(sin(0x1p89), 2), 2) && run->note_count == 1);
    pp_run_free(run);
}
