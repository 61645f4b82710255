#include "answers.h"

#include "core/population.h"

/* `expected` has + for each population, and - for each other variable. */
static void check_populations(const char *text, const char *expected)
{
    pp_model *model = NULL;
    if (CHECK_OK(pp_model_read("test", text, strlen(text), &model))) {
        pp_instance *instance = pp_instance_alloc(model);
        bool flags[8];
        char found[9] = "";
        pp_populations(instance, flags);
        for (size_t i = 0; i < model->variable_count; i++) {
            found[i] = flags[i] ? '+' : '-';
        }
        if (!CHECK_TEXT(found, expected)) {
            printf("    in\n%s\n", text);
        }
        pp_instance_free(instance);
    }
    pp_model_free(model);
}

TEST(populations_are_seen_from_the_equations)
{
    check_populations(ENRICHMENT, "++");
    check_populations(HUTCHINSON, "+");
    check_populations("x(t+1)=3*x*(1-x)-x*y\ny(t+1)=2*x*y\ninit x=.3,y=.2", "++");
    check_populations(MACKEY_GLASS, "+");
    check_populations(BRUSSELATOR, "++");
    check_populations("x'=x*ln(7/x)-sqrt(x)*y\ny'=y*(1-y/x)\ninit x=2,y=0", "++");
    check_populations("j'=2*a-j-.6*delay(a,1)\na'=.6*delay(a,1)-a^2\na(0)=1\nj(0)=1\n@ delay=2",
                      "++");
    check_populations("x'=x*(1+u-x)\nu'=x-2-u\ninit x=1,u=1", "+-");
}

TEST(a_harvested_population_is_one)
{
    check_populations("x'=x*(1-x)-x*y/(x+y)-.3\ny'=y*(x/(x+y)-.2)-.01\ninit x=.5,y=.1", "++");
    check_populations("x'=x*(1-x)-.1*(1.5+sin(t))\ninit x=1", "+");
}

TEST(what_can_change_sign_is_no_population)
{
    check_populations(LORENZ, "---");
    check_populations("x(t+1)=1-1.4*x^2+y\ny(t+1)=.3*x\ninit x=.3,y=.2", "--");
    check_populations(ROSSLER, "--+");
    check_populations("x'=x*(1-x)\ninit x=-1", "-");
    check_populations("x'=v\nv'=-9.8-v\ninit x=1", "--");
    check_populations("v'=v-v^3/3-w+.5\nw'=.08*(v+.7-.8*w)\ninit v=1,w=1", "--");
    check_populations("x'=x-x^3+.3*sin(t)\ninit x=1", "-");
    check_populations("y'=-2*delay(y,1)*(1+y)\ny(0)=.1\n@ delay=1", "-");
}
