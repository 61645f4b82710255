/* Every variable that does not start below 0 is taken for a population, until a sample shows it
 * leaving through 0. From then on it is drawn with either sign, which may expose others. */
#include "core/population.h"

#include "core/memory.h"
#include "core/random.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SAMPLES = 120 /* in a row without news; each variable is 0 in a third of them */
};

static const double SCARCE = 1e-40;   /* of a variable's size: absent, but without a 0/0 */
static const double ROUNDING = 1e-12; /* of a harvest */

typedef struct {
    double size;
    bool declared;  /* by its bounds */
    bool loses;     /* its rate at 0 has been negative */
    bool is_spared; /* at some time or parameter it has no harvest */
    bool is_fed;    /* its rate at 0 has been positive */
    bool falls;     /* its rate has been negative; a map then jumps across 0 */
    bool grows;     /* its rate has been greater than it would be at 0 */
} evidence;

typedef struct {
    pp_instance *instance;
    size_t n;
    pp_range ranges[2];
    bool *is_population;
    evidence *seen;
    gsl_rng *rng;
    double t;
    double *y, *past, *states, *rates, *harvests;
} trial;

/* At y, after a past that was constant at `past`. */
static void evaluate(const trial *s, const double *y, const double *past, double *out)
{
    const pp_delay_system *system = pp_instance_system(s->instance);
    for (size_t k = 0; k < system->delay_count; k++) {
        memcpy(s->states + k * s->n, past, s->n * sizeof(double));
    }
    system->field(s->t, y, s->states, out, system->context);
}

static void draw_setting(trial *s)
{
    const pp_model *model = pp_instance_model(s->instance);
    s->t = pp_random_uniform(s->rng, model->t_start, model->t_end);
    for (const pp_range *range = s->ranges; range < s->ranges + 2 && range->name; range++) {
        *pp_instance_parameter(s->instance, range->name) =
            pp_random_uniform(s->rng, range->from, range->to);
    }
    for (size_t i = 0; i < s->n; i++) {
        s->y[i] = SCARCE * s->seen[i].size;
    }
    evaluate(s, s->y, s->y, s->harvests);
}

/* A population that has just reached 0 has a past, which a rate such as -x(t - 1) feels. */
static void draw_state(const trial *s, double decades)
{
    for (size_t i = 0; i < s->n; i++) {
        double size = s->seen[i].size * pow(10, pp_random_uniform(s->rng, -decades, decades));
        size_t lot = gsl_rng_uniform_int(s->rng, 6);
        s->past[i] = s->is_population[i] || lot % 2 ? size : -size;
        s->y[i] = s->is_population[i] && lot < 2 ? 0 : s->past[i];
    }
}

/* Juveniles that mature after a delay are as many as were born since. So only a variable's own past
 * may differ from the present, and the rate in `rates` is checked again with the others at rest. */
static double rate_at_zero(const trial *s, size_t i)
{
    double *past = memcpy(s->rates + s->n, s->y, s->n * sizeof(double));
    past[i] = s->past[i];
    evaluate(s, s->y, past, past + s->n);
    return past[s->n + i];
}

static bool grows_by_itself(const trial *s, size_t i)
{
    double *without = memcpy(s->rates + s->n, s->y, s->n * sizeof(double));
    without[i] = 0;
    evaluate(s, without, without, without + s->n);
    double at_zero = without[s->n + i];
    evaluate(s, s->y, s->y, without);
    return without[i] > at_zero;
}

/* Returns whether the sample ruled a variable out. Comparisons pass over a rate with no value. */
static bool try_sample(const trial *s)
{
    bool news = false;
    evaluate(s, s->y, s->past, s->rates);
    for (size_t i = 0; i < s->n; i++) {
        evidence *seen = &s->seen[i];
        if (!s->is_population[i] || seen->declared) {
            continue;
        }
        double rate = s->y[i] == 0 && s->rates[i] < 0 ? rate_at_zero(s, i) : 0;
        seen->loses |= rate < 0;
        seen->is_spared |= s->harvests[i] >= 0;
        seen->is_fed |= s->y[i] == 0 && s->rates[i] > 0;
        seen->falls |= s->rates[i] < 0;
        bool jumps = pp_instance_model(s->instance)->is_map && seen->is_fed && seen->falls;
        if (jumps || (seen->loses && (seen->is_spared || rate < s->harvests[i] * (1 + ROUNDING)))) {
            s->is_population[i] = false;
            news = true;
        } else if (seen->loses && !seen->grows && s->y[i] > 0) {
            seen->grows = grows_by_itself(s, i);
        }
    }
    return news;
}

static void sift(trial *s)
{
    static const double decades[] = {0.5, 2, 5, 10};
    for (bool news = true; news;) {
        for (size_t quiet = 0; quiet < SAMPLES; quiet = try_sample(s) ? 0 : quiet + 1) {
            draw_setting(s);
            draw_state(s, decades[gsl_rng_uniform_int(s->rng, PP_COUNT(decades))]);
        }
        news = false;
        for (size_t i = 0; i < s->n; i++) {
            if (s->is_population[i] && s->seen[i].loses && !s->seen[i].grows) {
                s->is_population[i] = false;
                news = true;
            }
        }
    }
}

void pp_run_populations(const pp_run *run, const pp_instance *instance, bool *is_population)
{
    const pp_model *model = pp_instance_model(instance);
    size_t n = model->variable_count;
    double *room = pp_alloc((6 + model->delay_count) * n, sizeof(double));
    trial s = {.instance = pp_instance_copy(instance),
               .n = n,
               .is_population = is_population,
               .seen = pp_alloc(n, sizeof(evidence)),
               .rng = pp_random_alloc(0, 0),
               .y = room,
               .past = room + n,
               .harvests = room + 2 * n,
               .rates = room + 3 * n,
               .states = room + 6 * n};
    if (run) {
        s.ranges[0] = pp_run_varied(run);
        s.ranges[1] = pp_run_second_varied(run);
    }
    const double *start = pp_instance_start(s.instance).y;
    for (size_t i = 0; i < n; i++) {
        pp_range bounds = run ? pp_run_bounds(run, i) : (pp_range){0};
        is_population[i] = (bounds.name ? bounds.from : start[i]) >= 0;
        s.seen[i] = (evidence){start[i] != 0 ? fabs(start[i]) : 1, bounds.name != NULL};
    }
    sift(&s);
    gsl_rng_free(s.rng);
    pp_instance_free(s.instance);
    free(s.seen);
    free(room);
}

void pp_populations(const pp_instance *instance, bool *is_population)
{
    pp_run_populations(NULL, instance, is_population);
}
