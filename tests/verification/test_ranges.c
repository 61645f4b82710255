/* Every experiment, at seeded parameters from all over its stated ranges. It must give sound
 * values or name a cause. PREDPREY_DRAWS asks for more draws, and prints each before it runs. */
#include "tests/check.h"

#include "core/parallel.h"
#include "core/random.h"
#include "core/results/text.h"
#include "verification/build/registry.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    DRAWS = 3
};

static double draw_value(gsl_rng *rng, const pp_parameter *p)
{
    double value = 0;
    switch (gsl_rng_uniform_int(rng, 6)) {
    case 0:
        return p->low;
    case 1:
        return p->high;
    case 2:
        value = pp_random_uniform(rng, p->low, p->high);
        break;
    default: /* ranges span decades, and a uniform draw sees only the last */
        value = p->low + (p->high - p->low) * pp_random_log_uniform(rng, 1e-6, 1);
    }
    return p->kind == PP_INTEGER ? floor(value) : fmin(value, p->high);
}

/* Far from the defaults most runs end at once, so some draws move only a few parameters. */
static char *draw_settings(const pp_run *run, size_t experiment, size_t draw)
{
    static const double shares[] = {0.15, 0.4, 1};
    gsl_rng *rng = pp_random_alloc(experiment, draw);
    text settings = {0};
    for (size_t i = 0; i < run->setting_count; i++) {
        const pp_parameter *p = run->settings[i].parameter;
        if (gsl_rng_uniform(rng) < shares[draw % PP_COUNT(shares)]) {
            text_printf(&settings, " %s=%.17g", p->name, draw_value(rng, p));
        }
    }
    gsl_rng_free(rng);
    return text_release(&settings);
}

static bool mentions_nan(const char *message)
{
    return strstr(message, " nan") || strstr(message, "-nan");
}

/* A NaN that reaches a result or a table is caught by the run, but means that a method missed it. */
static bool ends_soundly(pp_run *run, pp_status status)
{
    bool sound = !run->misuse || status != PP_FAILED || strcmp(run->misuse, pp_last_error()) != 0;
    sound = sound && (status == PP_OK || (*pp_last_error() && !mentions_nan(pp_last_error())));
    sound = sound && (status != PP_FAILED || !strstr(pp_last_error(), "undefined number"));
    for (size_t i = 0; i < run->note_count; i++) {
        sound = sound && !mentions_nan(run->notes[i]);
    }
    return sound;
}

typedef struct {
    size_t draws;
    bool verbose;
    bool *sound;
} survey;

static size_t name_seed(const registry_entry *entry)
{
    size_t seed = strlen(entry->paper);
    for (const char *c = entry->name; *c; c++) {
        seed = (seed * 31 + (size_t)*c) % 1000003;
    }
    return seed;
}

static pp_status try_draw(size_t index, void *context)
{
    const survey *all = context;
    const registry_entry *entry = &registry[index / all->draws];
    pp_run *run = pp_run_alloc(entry->experiment);
    char *settings = draw_settings(run, name_seed(entry), index % all->draws);
    if (all->verbose) {
        fprintf(stderr, "%s/%s%s\n", entry->paper, entry->name, settings);
    }
    bool accepted = pp_run_assign(run, settings) == PP_OK;
    pp_set_error("%s", "");
    all->sound[index] = accepted && ends_soundly(run, pp_run_execute(run));
    if (!all->sound[index]) {
        printf("\n%s/%s%s: %s\n", entry->paper, entry->name, settings, pp_last_error());
    }
    free(settings);
    pp_run_free(run);
    return PP_OK;
}

TEST(every_experiment_ends_soundly_across_its_ranges)
{
    const char *asked = getenv("PREDPREY_DRAWS");
    survey all = {.draws = asked ? strtoul(asked, NULL, 10) : DRAWS, .verbose = asked != NULL};
    size_t count = 0;
    for (const registry_entry *entry = registry; entry->paper; entry++) {
        count += all.draws;
    }
    all.sound = pp_alloc(count, sizeof(bool));
    CHECK(count > 0);
    CHECK_OK(pp_parallel_for(count, try_draw, &all));
    for (size_t i = 0; i < count; i++) {
        CHECK(all.sound[i]);
    }
    free(all.sound);
}

TEST(every_default_lies_in_a_finite_range)
{
    for (const registry_entry *entry = registry; entry->paper; entry++) {
        pp_run *run = pp_run_alloc(entry->experiment);
        CHECK(!run->misuse && entry->experiment->summary);
        for (size_t i = 0; i < run->setting_count; i++) {
            const pp_setting *setting = &run->settings[i];
            const pp_parameter *p = setting->parameter;
            CHECK_OK(pp_run_set(run, p->name, setting->value));
            CHECK(isfinite(p->low) && isfinite(p->high) && p->meaning && *p->meaning);
            CHECK(pp_run_find_setting(run, p->name) == setting);
        }
        pp_run_free(run);
    }
}
