#include "tests/check.h"

#include "core/forcing.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

TEST(the_period_of_a_forcing_is_read_from_the_formulas)
{
    const struct {
        const char *rate;
        double period, nominal; /* the second only if it differs */
    } cases[] = {
        {"-x", 0},
        {"sin(w*t+.3)-x", 2 * M_PI / 1.7},
        {"x*(1+cos(2*pi*(t-w)/365))", 365},
        {"sin(t/2)*x+cos(t/3)", 12 * M_PI},
        {"sin(pi*t)^2", 1},
        {"abs(sin(pi*t/w))", 1.7},
        {"sin(t)*cos(t)", M_PI},
        {"(1+sin(t))^2", 2 * M_PI},
        {"heav(.3-mod(t,w))*x", 1.7},
        {"t-flr(t)", 1},
        {"sin(t+x)", 2 * M_PI},
        {"zero*x*sin(t)-x", 0, 2 * M_PI},
        {"zero*sin(t)+cos(pi*t)", 2, NAN},
        {"sin(zero*t)", 0},
        {"sin(t)+sin(pi*t)", NAN},
        {"sin(t^2)", NAN},
        {"sin(t*x)", NAN},
        {"exp(-t)*sin(t)", NAN},
        {"heav(t-5)", NAN},
        {"-x\nglobal 1 sin(pi*t) {x=1}", 2},
        {"-x\nglobal 0 mod(t,w) {x=1}", 1.7},
        {"-x\nglobal 1 t-5 {x=1}", NAN},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char text[200];
        (void)snprintf(text, sizeof text, "par w=1.7,zero=0\nx'=%s", cases[i].rate);
        pp_model *model = NULL;
        if (!CHECK_OK(pp_model_read("test", text, strlen(text), &model))) {
            continue;
        }
        pp_instance *instance = pp_instance_alloc(model);
        double found[] = {pp_instance_forcing_period(instance),
                          pp_instance_nominal_period(instance)};
        double right[] = {cases[i].period,
                          cases[i].nominal == 0 ? cases[i].period : cases[i].nominal};
        for (size_t k = 0; k < 2; k++) {
            if (!CHECK(isnan(right[k]) ? isnan(found[k])
                                       : fabs(found[k] - right[k]) <= 1e-14 * right[k])) {
                printf("    %g for %s\n", found[k], cases[i].rate);
            }
        }
        pp_instance_free(instance);
        pp_model_free(model);
    }
}
