/* Ordinary use must never fail. Usage: nearby parameters|seeds COUNT [TEXT]
 *
 * Near the defaults, a run may not break down, nor be refused on account of a value that it was not
 * given. On another seed, no statement may come out differently. Each fault is printed with the
 * command that repeats it. */
#include "core/parallel.h"
#include "core/random.h"
#include "core/results/text.h"
#include "core/run.h"
#include "verification/build/registry.h"

#include <ctype.h>
#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const double NEARNESS = 0.25;

typedef struct {
    const char *name; /* "PAPER/EXPERIMENT[:CASE]" */
    const pp_experiment *experiment;
    const char *settings; /* of the case */
    const pp_run *usual;  /* at the default seed */
    atomic_size_t faults;
} survey;

static pp_run *start_run(const survey *work)
{
    pp_run *run = pp_run_alloc(work->experiment);
    run->wants_tables = false;
    if (pp_run_assign(run, work->settings) != PP_OK) {
        pp_run_flag_misuse(run, pp_format("%s", pp_last_error()));
    }
    return run;
}

static pp_status execute(pp_run *run, const char *settings)
{
    return pp_run_assign(run, settings) == PP_OK ? pp_run_execute(run) : PP_FAILED;
}

static void tell(survey *work, const char *settings)
{
    work->faults++;
    printf("predprey run %s%s\n    %s\n", work->name, settings, pp_last_error());
    fflush(stdout);
}

/* From the name, so that an experiment keeps its draws when others come and go. */
static size_t seed_of(const char *name)
{
    size_t seed = 0;
    for (const char *c = name; *c; c++) {
        seed = (seed * 31 + (size_t)*c) % 1000003;
    }
    return seed;
}

/* In turn: one parameter, about half of them, and all. */
static char *draw_nearby(const survey *work, const pp_run *run, size_t draw)
{
    static const double shares[] = {0, 0.5, 1};
    gsl_rng *rng = pp_random_alloc(seed_of(work->name), draw);
    size_t chosen = run->setting_count ? gsl_rng_uniform_int(rng, run->setting_count) : 0;
    text settings = {0};
    for (size_t i = 0; i < run->setting_count; i++) {
        const pp_parameter *p = run->settings[i].parameter;
        double value = run->settings[i].value * pp_random_uniform(rng, 1 - NEARNESS, 1 + NEARNESS);
        value = p->kind == PP_INTEGER ? round(value) : value;
        if ((gsl_rng_uniform(rng) < shares[draw % PP_COUNT(shares)] || i == chosen) &&
            value > p->low && value < p->high) {
            text_printf(&settings, " %s=%.12g", p->name, value);
        }
    }
    gsl_rng_free(rng);
    return text_release(&settings);
}

static bool is_word_part(char character)
{
    return isalnum((unsigned char)character) || character == '_' || character == '\'';
}

static bool mentions(const char *message, const char *name)
{
    for (const char *at = strstr(message, name); at; at = strstr(at + 1, name)) {
        const char *after = at + strlen(name);
        bool is_article =
            strcmp(name, "a") == 0 && *after == ' ' && isalpha((unsigned char)after[1]);
        if ((at == message || !is_word_part(at[-1])) && !is_word_part(*after) && !is_article) {
            return true;
        }
    }
    return false;
}

/* A fair refusal names a parameter that was given, and none that was not. */
static bool is_fair_refusal(const pp_run *run, const char *message)
{
    size_t named[2] = {0, 0};
    for (size_t i = 0; i < run->setting_count; i++) {
        named[run->settings[i].given] += mentions(message, run->settings[i].parameter->name);
    }
    return named[true] > 0 && named[false] == 0;
}

static pp_status try_nearby(size_t draw, void *context)
{
    survey *work = context;
    pp_run *run = start_run(work);
    run->wants_tables = draw % 2;
    char *settings = draw_nearby(work, run, draw);
    pp_status status = execute(run, settings);
    if (status == PP_FAILED || (status == PP_BAD_INPUT && !is_fair_refusal(run, pp_last_error()))) {
        pp_set_error("%s%s: %s", status == PP_FAILED ? "failed" : "refused",
                     run->wants_tables ? " (with --out)" : "", pp_last_error());
        tell(work, settings);
    }
    free(settings);
    pp_run_free(run);
    return PP_OK;
}

static pp_status compare_statements(const pp_run *run, const pp_run *usual)
{
    for (const pp_result *old = usual->results; old < usual->results + usual->result_count; old++) {
        const pp_result *now = pp_run_find_result(run, old->key);
        if (now && string_ends(old->key, "_failures") && (now->value > 0) != (old->value > 0)) {
            return pp_fail(PP_FAILED, "%s is %g, and %g at the default seed", old->key, now->value,
                           old->value);
        }
    }
    return PP_OK;
}

static pp_status try_seed(size_t index, void *context)
{
    survey *work = context;
    pp_run *run = start_run(work);
    char *settings = pp_format(" seed=%zu", index + 2);
    pp_status status = execute(run, settings);
    if (status == PP_FAILED || status == PP_BAD_INPUT ||
        compare_statements(run, work->usual) != PP_OK) {
        tell(work, settings);
    }
    free(settings);
    pp_run_free(run);
    return PP_OK;
}

/* Returns how many runs it made. */
static size_t try_seeds(survey *work, size_t count)
{
    pp_run *usual = start_run(work);
    work->usual = usual;
    count = pp_run_find_setting(usual, "seed") ? count : 0;
    if (count > 0 &&
        (pp_run_execute(usual) == PP_FAILED || pp_parallel_for(count, try_seed, work) != PP_OK)) {
        tell(work, "");
    }
    pp_run_free(usual);
    return count;
}

int main(int argc, char **argv)
{
    bool seeds = argc > 1 && strcmp(argv[1], "seeds") == 0;
    size_t count = argc > 2 ? strtoul(argv[2], NULL, 10) : 0;
    const char *only = argc > 3 ? argv[3] : "";
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    pp_initialise();
    pp_parallel_set_jobs(cores > 1 ? (size_t)cores : 1);
    string_list names = {0};
    survey work = {0};
    size_t runs = 0;
    for (const registry_entry *entry = registry; entry->paper; entry++) {
        const char *name = list_keep(&names, pp_format("%s/%s", entry->paper, entry->name));
        if (!strstr(name, only)) {
            continue;
        }
        work.name = name;
        work.experiment = entry->experiment;
        work.settings = "";
        if (!seeds) {
            runs += pp_parallel_for(count, try_nearby, &work) == PP_OK ? count : 0;
            continue;
        }
        runs += try_seeds(&work, count);
        for (const pp_case *c = entry->experiment->cases; c && c->name; c++) {
            work.name = list_keep(&names, pp_format("%s:%s", name, c->name));
            work.settings = c->settings;
            runs += try_seeds(&work, count);
        }
    }
    list_free(&names);
    printf("%s: %zu runs, %zu faults\n", seeds ? "seeds" : "nearby", runs, (size_t)work.faults);
    return runs > 0 && work.faults == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
