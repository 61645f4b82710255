#include "tests/ecology.h"

#include "core/memory.h"
#include "core/random.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const char *const GROWTH[] = {"u*(1-u/k)",          "u*(1-u/k)",     "u*(1-u/k)*(u-al)",
                                     "u*(1-u/k)*u/(u+al)", "u*(1-(u/k)^2)", "u*(k-u)/(k+al*u)"};

/* The catch of each predator v from the prey u. The first three suit the top predator too. */
static const char *const RESPONSE[] = {
    "u",         "u/(b+u)",         "u^2/(b^2+u^2)",          "u/(b+u)",
    "u/(b+u^2)", "u/(b+u+g*v)",     "u/((b+u)*(1+g*v))",      "u/(u+g*v)",
    "sqrt(u)",   "1-exp(-u/(1+b))", "(1+g*v)*u/(b+(1+g*v)*u)"};

static const char *const HARVEST[] = {"u", "u", "1", "u/(al+u)", "u*heav(u-xt)", "max(0,u-xt)"};

static const char *pick(gsl_rng *rng, const char *const *choices, size_t count)
{
    return choices[gsl_rng_uniform_int(rng, count)];
}

static double spread(gsl_rng *rng, double decades)
{
    return pow(10, pp_random_uniform(rng, -decades, decades));
}

/* A share of at most `most`, or 0 in half of the draws. */
static double optional(gsl_rng *rng, double most)
{
    return fmax(0, pp_random_uniform(rng, -most, most));
}

static void PP_PRINTF(2) add(ecology *model, const char *format, ...)
{
    size_t length = strlen(model->text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(model->text + length, sizeof model->text - length, format, arguments);
    va_end(arguments);
}

static void add_constants(ecology *model, gsl_rng *rng, ecology_options options)
{
    model->k = 1 + 2 * spread(rng, options.decades);
    model->time = spread(rng, options.units);
    add(model, "par k=%.17g, d=1, time=%.17g\n", model->k, model->time);
    static const char *const constants[] = {"b", "b2", "g", "c", "e", "tau"};
    for (size_t i = 0; i < PP_COUNT(constants); i++) {
        add(model, "par %s=%.3g\n", constants[i], spread(rng, i < 5 ? options.decades : 0.5));
    }
    add(model, "par al=%.3g\n", 1 / (1.1 + spread(rng, options.decades)));
    add(model, "par xt=%.3g\n", 1.0137 * spread(rng, 0.3));
    add(model, "par fear=%.3g\n", optional(rng, 3));
    add(model, "par refuge=%.3g\n", optional(rng, 0.8));
    add(model, "par h=%.3g\n", optional(rng, 0.5));
    add(model, "par crowd=%.3g\n", optional(rng, 0.4));
    add(model, "par top=%.3g\n", model->species == 3 ? pp_random_uniform(rng, 0.05, 0.5) : 0);
    for (size_t i = 0; i < model->species; i++) {
        model->coexistence[i] = spread(rng, options.units);
        add(model, "par %c0=%.17g\n", "xyz"[i], model -> coexistence[i]);
        add(model, "%c(0)=%.3g\n", "xyz"[i],
            model -> coexistence[i] * spread(rng, options.decades));
    }
}

ecology ecology_draw(size_t seed, ecology_options options)
{
    gsl_rng *rng = pp_random_alloc(seed, 0);
    ecology model = {.species = gsl_rng_uniform_int(rng, 3) ? 2 : 3};
    add_constants(&model, rng, options);
    add(&model, "grow(u,v,k)=%s/(1+fear*v)\n", pick(rng, GROWTH, PP_COUNT(GROWTH)));
    add(&model, "catch(u,v,b)=%s\n", pick(rng, RESPONSE, PP_COUNT(RESPONSE)));
    add(&model, "eat(u,v)=v*catch((1-refuge)*u,v,b)/catch(1-refuge,1,b)\n");
    add(&model, "hunt(u,b)=%s\n", pick(rng, RESPONSE, 3));
    add(&model, "take(u)=%s\n", pick(rng, HARVEST, options.is_smooth ? 4 : PP_COUNT(HARVEST)));
    add(&model, "x'=x0/time*((1+h*take(1))*grow(x/x0,y/y0,k)/grow(1,1,%.17g)", model.k);
    add(&model, "-h*take(x/x0)-eat(x/x0,y/y0))\n");
    bool is_delayed = gsl_rng_uniform_int(rng, 4) == 0 && !options.has_no_delay;
    add(&model, "y'=y0/time*c*(eat(%s/x0,y/y0)-d*(1-crowd-top)*y/y0-crowd*(y/y0)^2%s)\n",
        is_delayed ? "delay(x,tau*time)" : "x",
        model.species == 3 ? "-top*z/z0*hunt(y/y0,b2)/hunt(1,b2)" : "");
    if (model.species == 3) {
        add(&model, "z'=z/time*e*(hunt(y/y0,b2)/hunt(1,b2)-1)\n");
    }
    add(&model, "@ total=%.3g, delay=%.3g\n", 100 * model.time, 100 * model.time);
    gsl_rng_free(rng);
    return model;
}
