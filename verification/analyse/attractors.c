/* Where the start ends up, and where others do, from `attractor`. */
#include "core/linalg.h"
#include "core/random.h"
#include "verification/analyse/teller.h"
#include "verification/pipeline/settings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    STARTS_BESIDE = 8, /* unstable equilibria, at most */
    STARTS_AT_RANDOM = 6,
    MOST_FOUND = 6,
    RANGES_NAMED = 5
};

static const double TRIAL_EFFORT = 0.1;
static const double ALIKE = 1e-3; /* two states or periods, relative to their size */

typedef struct {
    const char *kind; /* as the experiment names it, or "collapse" */
    const double *lowest, *highest, *mean;
    double period, exponent;
    bool is_neutral;
    const char *collapsed; /* the first population that reaches 0, as under a harvest; or NULL */
} outcome;

static outcome outcome_of(teller *t, const pp_run *run)
{
    const pp_table *kind = table_of(run, "kind");
    if (kind->row_count == 0) {
        return (outcome){"undecided"};
    }
    size_t extinct = (size_t)cell(kind, 0, "extinct");
    const char *collapsed = extinct ? t->model->variables[extinct - 1].name : NULL;
    return (outcome){collapsed ? "collapse" : phrase(t, "%s", kind->rows->label),
                     state_of(t, run, "min"),
                     state_of(t, run, "max"),
                     state_of(t, run, "mean"),
                     value_of(run, "period"),
                     value_of(run, "lyapunov1"),
                     cell(kind, 0, "neutral") > 0,
                     collapsed};
}

static bool is(const outcome *found, const char *kind)
{
    return strcmp(found->kind, kind) == 0;
}

static bool escapes(const outcome *found)
{
    return is(found, "unbounded") || is(found, "collapse");
}

static bool is_known(const outcome *found)
{
    return !is(found, "undecided") && !escapes(found);
}

/* Irregular motion counts as the same where each one's mean lies within the other's range. */
static bool is_alike(const teller *t, const outcome *a, const outcome *b)
{
    bool is_irregular = is(a, "chaos") || is(a, "torus");
    bool alike = is_irregular ? is(b, "chaos") || is(b, "torus") : is(a, b->kind);
    alike &= !is(a, "cycle") || fabs(a->period - b->period) <= ALIKE * a->period;
    for (size_t i = 0; alike && i < t->model->variable_count; i++) {
        double slack = ALIKE * fmax(fabs(a->highest[i]), fabs(a->lowest[i])) +
                       ALIKE * ALIKE * pp_max_norm(t->model->variable_count, a->highest);
        alike = is_irregular
                    ? a->lowest[i] - slack <= b->mean[i] && b->mean[i] <= a->highest[i] + slack &&
                          b->lowest[i] - slack <= a->mean[i] && a->mean[i] <= b->highest[i] + slack
                    : fabs(a->highest[i] - b->highest[i]) <= slack;
    }
    return alike;
}

static const char *noun(teller *t, const outcome *found)
{
    if (is(found, "rest")) {
        return phrase(t, "%s (%s)", subject(t, found->mean), state_words(t, found->mean));
    }
    const char *absent = absentees(t, found->highest, NULL);
    const char *motion = is(found, "cycle")
                             ? phrase(t, "a cycle of period %s", duration(t, found->period))
                         : is(found, "torus") ? "quasi-periodic motion"
                                              : "chaos";
    return *absent ? phrase(t, "%s without %s", motion, absent) : motion;
}

static const char *ranges(teller *t, const outcome *found)
{
    string_list parts = {0};
    for (size_t i = 0; i < t->model->variable_count && parts.count < RANGES_NAMED; i++) {
        const char *low = number(t, found->lowest[i]);
        const char *high = number(t, found->highest[i]);
        if (!is(found, "cycle")) { /* the extremes of irregular motion are rarely reached */
            low = phrase(t, "%.3g", found->lowest[i]);
            high = phrase(t, "%.3g", found->highest[i]);
        }
        if (found->lowest[i] != found->highest[i]) {
            list_keep(&parts,
                      pp_format("%s from %s to %s", t->model->variables[i].name, low, high));
        }
    }
    return enumeration(t, &parts);
}

static void tell_outcome(teller *t, const char *from, const double *start, const job *work)
{
    outcome found = outcome_of(t, work->run);
    from = phrase(t, "From %s (%s)", from, state_words(t, start));
    if (is(&found, "collapse")) {
        tell(t, PASSAGE_SENTENCE, "%s %s collapses: it reaches 0 in a finite time.", from,
             found.collapsed);
    } else if (is(&found, "unbounded")) {
        tell(t, PASSAGE_SENTENCE, "%s the solution grows without bound.", from);
    } else if (!is_known(&found)) {
        tell(t, PASSAGE_SENTENCE, "%s the outcome is %s.", from, work->message);
    } else if (is(&found, "rest") &&
               pp_max_distance(t->model->variable_count, start, found.mean) == 0) {
        tell(t, PASSAGE_SENTENCE, "%s nothing moves, since that is itself %s.", from,
             subject(t, start));
    } else if (is(&found, "rest")) {
        const char *lost = absentees(t, found.mean, start);
        tell(t, PASSAGE_SENTENCE, "%s the solution comes to rest at %s%s.", from, noun(t, &found),
             !*lost ? "" : phrase(t, ": %s die%s out", lost, strchr(lost, ' ') ? "" : "s"));
    } else {
        const char *exponent = is(&found, "chaos") && found.exponent > 0
                                   ? phrase(t, " (largest Lyapunov exponent %.2g)", found.exponent)
                                   : "";
        tell(t, PASSAGE_SENTENCE, "%s the solution %s %s%s, with %s.", from,
             found.is_neutral      ? "runs on"
             : is(&found, "cycle") ? "settles on"
                                   : "ends in",
             noun(t, &found), exponent, ranges(t, &found));
    }
    if (found.is_neutral) {
        tell(t, PASSAGE_SENTENCE,
             "That %s does not attract: it is one of a family, and another "
             "start gives another.",
             is(&found, "rest") ? "state" : "cycle");
    }
    tell(t, PASSAGE_RUN, "%s", work->name);
}

/* A quick run with the settings of `first` and the words `changes`. */
static outcome trial(teller *t, const pp_run *first, const char *changes, double effort)
{
    pp_run *run = pp_run_copy_settings(first);
    string_list words = settings_split(phrase(t, "%s @exponents=0 @effort=%g", changes, effort));
    bool ran = settings_apply(run, &words, 0, NULL) == PP_OK &&
               pp_optional(pp_run_execute(run), NULL) == PP_OK;
    outcome found = ran ? outcome_of(t, run) : (outcome){"undecided"};
    list_free(&words);
    pp_run_free(run);
    return found;
}

const char *attractor_at(teller *t, double parameter)
{
    if (!t->first_attractor) {
        return NULL;
    }
    const char *setting = phrase(t, "%s=%.15g", t->ranges[0].name, parameter);
    outcome found = trial(t, t->first_attractor, setting, TRIAL_EFFORT);
    found = is(&found, "undecided") ? trial(t, t->first_attractor, setting, 1) : found;
    return is(&found, "rest") && t->population_count ? presence(t, found.mean)
           : is_known(&found)                        ? noun(t, &found)
           : is(&found, "collapse")  ? phrase(t, "the collapse of %s", found.collapsed)
           : is(&found, "unbounded") ? "unbounded growth"
                                     : NULL;
}

typedef struct {
    teller *t;
    outcome *found; /* the stable equilibria come first */
    size_t count, rests;
    double *sizes, *start;
    size_t trials, undecided;
    bool has_escaped;
} search;

static bool is_new(const search *s, const outcome *found)
{
    bool unseen = is_known(found) && !found->is_neutral && s->count < s->rests + MOST_FOUND;
    for (size_t k = 0; k < s->count; k++) {
        unseen = unseen && !is_alike(s->t, &s->found[k], found);
    }
    return unseen;
}

/* A trial that shows something new is run in full, and told. */
static void try_start(search *s)
{
    teller *t = s->t;
    const char *words = "";
    for (size_t i = 0; i < t->model->variable_count; i++) {
        const char *digits = phrase(t, "%.3g", s->start[i]);
        s->start[i] = strtod(digits, NULL);
        words = phrase(t, "%s%s%s=%s", words, i ? " " : "", t->model->variables[i].name, digits);
    }
    outcome found = trial(t, t->first_attractor, words, TRIAL_EFFORT);
    s->trials++;
    s->undecided += is(&found, "undecided");
    bool is_escape = escapes(&found) && !s->has_escaped;
    const job *work = is_escape || is_new(s, &found) ? perform(t, "attractor", 0, words) : NULL;
    found = work ? outcome_of(t, work->run) : found;
    if (work && (is_escape || is_new(s, &found))) {
        tell_outcome(t, "another start", s->start, work);
        s->has_escaped |= is_escape;
        s->found[s->count] = found;
        s->count += is_new(s, &found);
    }
}

/* The other starts lie beside the unstable equilibria, and at random within their sizes. */
static void try_starts(search *s, const double *const *rests, const bool *is_stable, size_t count)
{
    teller *t = s->t;
    size_t n = t->model->variable_count;
    gsl_rng *rng = pp_random_alloc(0, 0);
    for (size_t k = count; k-- > 0 && s->trials < STARTS_BESIDE;) {
        for (size_t i = 0; !is_stable[k] && i < n; i++) {
            s->start[i] = rests[k][i] != 0 ? rests[k][i] * pp_random_uniform(rng, 0.95, 1.05)
                                           : s->sizes[i] * pp_random_uniform(rng, 0.001, 0.01);
        }
        if (!is_stable[k]) {
            try_start(s);
        }
        if (!is_stable[k] && !*absentees(t, rests[k], NULL)) { /* a saddle parts two basins */
            for (size_t i = 0; i < n; i++) {
                s->start[i] = 2 * rests[k][i] - s->start[i];
            }
            try_start(s);
        }
    }
    for (size_t k = 0; k < STARTS_AT_RANDOM; k++) {
        for (size_t i = 0; i < n; i++) {
            s->start[i] = s->sizes[i] * (t->is_population[i] ? pp_random_log_uniform(rng, 0.03, 2)
                                                             : pp_random_uniform(rng, -2, 2));
        }
        try_start(s);
    }
    gsl_rng_free(rng);
}

static void conclude(const search *s)
{
    teller *t = s->t;
    string_list nouns = {0};
    for (size_t k = 0; k < s->count; k++) {
        list_copy(&nouns, noun(t, &s->found[k]));
    }
    const char *all = enumeration(t, &nouns);
    if (s->count > 1) {
        tell(t, PASSAGE_SENTENCE, "%s coexist, so the outcome depends on the start: %s.",
             capitalised(t, counted(t, s->count, "attractor", "attractors")), all);
    } else if (s->count == 1 && s->trials > s->undecided && !s->has_escaped) {
        tell(t, PASSAGE_SENTENCE, "No other attractor shows from %zu further starts.",
             s->trials - s->undecided);
    }
    tell_caveat(t, "Attractors that only other starts reach: %zu were tried%s.", s->trials + 1,
                s->undecided ? phrase(t, ", of which %zu did not settle in time", s->undecided)
                             : "");
}

void tell_attractors(teller *t, const double *const *rests, const bool *is_stable, size_t count)
{
    const job *work = perform(t, "attractor", 0, "");
    if (!work) {
        return;
    }
    size_t n = t->model->variable_count;
    search s = {t, pp_alloc(count + MOST_FOUND + 1, sizeof(outcome)),
                .sizes = pp_alloc(2 * n, sizeof(double))};
    s.start = memcpy(s.sizes + n, pp_instance_start(t->instance).y, n * sizeof(double));
    t->first_attractor = work->run;
    outcome first = outcome_of(t, work->run);
    tell_outcome(t, "the start", s.start, work);
    for (size_t k = 0; k < count; k++) {
        s.found[s.count] = (outcome){"rest", rests[k], rests[k], rests[k]};
        s.rests = s.count += is_stable[k];
    }
    for (size_t i = 0; i < n; i++) {
        s.sizes[i] = fmax(fabs(s.start[i]), is_known(&first) ? fabs(first.highest[i]) : 0);
        for (size_t k = 0; k < count; k++) {
            s.sizes[i] = fmax(s.sizes[i], fabs(rests[k][i]));
        }
        s.sizes[i] = s.sizes[i] > 0 ? s.sizes[i] : 1;
    }
    /* What a start without some population reaches need not withstand that population. */
    s.found[s.count] = first;
    bool lacks_one = false;
    for (size_t i = 0; is_known(&first) && i < n; i++) {
        lacks_one |= t->is_population[i] && s.start[i] == 0 && first.highest[i] == 0;
    }
    s.count += !lacks_one && is_new(&s, &first);
    s.has_escaped = escapes(&first);
    if (!t->has_family && !first.is_neutral) {
        try_starts(&s, rests, is_stable, count);
        conclude(&s);
    } else {
        tell_caveat(t, "Other starts, each of which has an outcome of its own.");
    }
    free(s.found);
    free(s.sizes);
}
