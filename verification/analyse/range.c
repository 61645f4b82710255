/* What attracts along a parameter. */
#include "verification/analyse/range.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double WORTH_A_TRIAL = 0.01; /* of the range: an interval without a known attractor */
static const double TRIAL_SPACING = 0.2;

static void read_stretches(diagram *d)
{
    const pp_table *rests = table_of(d->run, "stretches");
    d->stretches = pp_alloc(rests->row_count + 2 * table_of(d->run, "families")->row_count + 1,
                            sizeof(stretch));
    for (; d->count < rests->row_count; d->count++) {
        const pp_row *row = &rests->rows[d->count];
        double ends[] = {range_tidy(d, cell(rests, d->count, "from")),
                         range_tidy(d, cell(rests, d->count, "to"))};
        const char *keys[] = {phrase(d->t, "%.*s", (int)strcspn(row->label, " "), row->label),
                              strchr(row->label, ' ') + 1};
        size_t lower = ends[1] < ends[0];
        d->stretches[d->count] =
            (stretch){{ends[lower], ends[!lower]},
                      {keys[lower], keys[!lower]},
                      (size_t)cell(rests, d->count, "unstable"),
                      rests->cells + row->first + row->count - d->t->model->variable_count};
    }
    range_read_cycles(d);
}

/* The stable equilibria at a value of the parameter, from the chords of the drawn branches. Returns
 * their number; `states` has room for one for each stretch. */
static size_t stable_states(const diagram *d, double value, double *states)
{
    const pp_table *drawn = table_of(d->run, "branch");
    size_t n = d->t->model->variable_count;
    size_t count = 0;
    for (size_t row = 1; row < drawn->row_count && count < d->count; row++) {
        const double *a = drawn->cells + drawn->rows[row - 1].first;
        const double *b = drawn->cells + drawn->rows[row].first;
        if (!drawn->rows[row].starts_block && b[1] > 0 && (a[0] < value) != (b[0] < value)) {
            for (size_t i = 0; i < n; i++) {
                states[count * n + i] =
                    a[2 + i] + (value - a[0]) / (b[0] - a[0]) * (b[2 + i] - a[2 + i]);
            }
            count++;
        }
    }
    return count;
}

/* Equilibria of one name are told apart by the first variable in which they differ. */
static const char *rest_words(teller *t, const double *states, size_t count, const double *own)
{
    static const double different = 0.01; /* the chords are rougher than the branches */
    size_t n = t->model->variable_count;
    const char *name = strcmp(presence(t, own), "equilibrium") != 0 ? presence(t, own)
                       : t->model->is_map                           ? "a fixed point"
                                                                    : "an equilibrium";
    for (size_t i = 0; i < n; i++) {
        bool has_lower = false;
        bool has_higher = false;
        for (const double *other = states; other < states + count * n; other += n) {
            bool is_namesake = strcmp(presence(t, other), presence(t, own)) == 0;
            has_lower |= is_namesake && other[i] < own[i] - different * fabs(own[i]);
            has_higher |= is_namesake && other[i] > own[i] + different * fabs(own[i]);
        }
        if (has_lower || has_higher) {
            return phrase(t, "%s with %s %s", name,
                          !has_lower   ? "low"
                          : has_higher ? "middling"
                                       : "high",
                          t->model->variables[i].name);
        }
    }
    return name;
}

static string_list attractors_at(const diagram *d, double value)
{
    string_list names = {0};
    size_t n = d->t->model->variable_count;
    double *states = pp_alloc(d->count * n + 1, sizeof *states);
    size_t count = stable_states(d, value, states);
    for (size_t k = 0; k < count; k++) {
        list_copy(&names, rest_words(d->t, states, count, states + k * n));
    }
    for (const stretch *s = d->stretches; s < d->stretches + d->count; s++) {
        if (!s->state && !s->unstable && !s->is_hidden && s->ends[0] < value &&
            value < s->ends[1]) {
            list_copy(&names, range_cycle_words(d->t, s));
        }
    }
    free(states);
    return names;
}

/* Where nothing stable is known, the start is followed at a few round values. */
static const char *trial_words(const diagram *d, double from, double to)
{
    teller *t = d->t;
    double share = (to - from) / (t->ranges[0].to - t->ranges[0].from);
    size_t count = share < WORTH_A_TRIAL ? 0 : 1 + (size_t)(share / TRIAL_SPACING);
    string_list found = {0};
    string_list values = {0};
    const char *latest = NULL;
    for (size_t k = 0; k <= count; k++) {
        double step = (to - from) / (double)count;
        double unit = pow(10, floor(log10(step / 2)));
        double value = unit * round((from + ((double)k + 0.5) * step) / unit);
        const char *words = k < count ? attractor_at(t, value) : NULL;
        if (latest && (!words || strcmp(words, latest) != 0)) {
            list_keep(&found, pp_format("%s at %s = %s", latest, t->ranges[0].name,
                                        enumeration(t, &values)));
        }
        if (words) {
            list_copy(&values, number(t, value));
        }
        latest = words;
    }
    return found.count ? phrase(t, "from the start: %s", alternatives(t, &found)) : "none found";
}

/* The values at which something stable begins or ends, rising, from the range's start to its end. */
static size_t find_borders(const diagram *d, double *borders)
{
    size_t count = 2;
    borders[0] = d->t->ranges[0].from;
    borders[1] = d->t->ranges[0].to;
    for (size_t k = 0; k < 2 * d->count; k++) {
        double value = d->stretches[k / 2].ends[k % 2];
        bool is_new = !d->stretches[k / 2].unstable && !d->stretches[k / 2].is_hidden;
        for (size_t i = 0; i < count; i++) { /* a branch may begin a little inside the range */
            is_new &= !range_coincides(d, borders[i], value) &&
                      !(i < 2 && strcmp(d->stretches[k / 2].keys[k % 2], "range") == 0);
        }
        borders[count] = value;
        count += is_new;
    }
    gsl_sort(borders, 1, count);
    return count;
}

static void tell_intervals(const diagram *d)
{
    teller *t = d->t;
    double *borders = pp_alloc(2 * d->count + 3, sizeof *borders);
    size_t count = find_borders(d, borders);
    string_list shared = {0};
    double shared_from = NAN;
    tell(t, PASSAGE_ROW, "%s from\tto\twhat attracts", t->ranges[0].name);
    for (size_t k = 0; k < count; k++) {
        string_list names =
            attractors_at(d, k + 1 < count ? (borders[k] + borders[k + 1]) / 2 : NAN);
        if (names.count < 2 && !isnan(shared_from)) {
            list_keep(&shared, pp_format("between %s and %s", range_place(d, shared_from),
                                         number(t, borders[k])));
        }
        shared_from = names.count < 2 ? NAN : isnan(shared_from) ? borders[k] : shared_from;
        if (k + 1 < count) {
            tell(t, PASSAGE_ROW, "%s\t%s\t%s", number(t, borders[k]), number(t, borders[k + 1]),
                 names.count ? alternatives(t, &names)
                             : trial_words(d, borders[k], borders[k + 1]));
        }
    }
    if (shared.count > 0) {
        tell(t, PASSAGE_SENTENCE,
             "Attractors coexist %s, so there the outcome depends on the start.",
             enumeration(t, &shared));
    }
    free(borders);
}

static void tell_windows(const diagram *d)
{
    if (d->windows > 0) {
        tell(d->t, PASSAGE_SENTENCE,
             "Stable cycles also exist in %s between %s and %s, which the table leaves out.",
             counted(d->t, d->windows, "narrow window", "narrow windows"),
             range_place(d, d->window_ends[0]), number(d->t, d->window_ends[1]));
    }
}

static void tell_doubts(const diagram *d)
{
    static const char *const doubts[] = {"followed only", "than were followed", "may be missing",
                                         "lost"};
    for (size_t i = 0; i < d->run->note_count; i++) {
        for (size_t k = 0; k < PP_COUNT(doubts); k++) {
            if (strstr(d->run->notes[i], doubts[k])) {
                tell_caveat(d->t, "A part of the diagram: %s.", d->run->notes[i]);
            }
        }
    }
    if (d->t->has_family) {
        tell_caveat(d->t, "Along %s: the other members of the family of equilibria.",
                    d->t->ranges[0].name);
    }
    if (d->t->model->has_switches || d->t->model->has_resets) {
        tell_caveat(d->t, "Along %s: cycles that meet a switch or a reset.", d->t->ranges[0].name);
    }
    tell_caveat(d->t,
                "Along %s: cycles that no bifurcation or start leads to, those after a third "
                "doubling, and tori and chaos but where the table names them.",
                d->t->ranges[0].name);
}

void tell_range(teller *t)
{
    pp_range range = t->ranges[0];
    tell(t, PASSAGE_HEADING, "As %s rises from %.10g to %.10g", range.name, range.from, range.to);
    bool is_taken = pp_model_parameter(t->model, "all") || pp_model_variable(t->model, "all");
    const char *all = is_taken ? "@all=1" : "all=1";
    const job *work = perform(t, "diagram", 1, all);
    work = work || t->forcing != 0 ? work : perform(t, "branch", 1, all);
    if (work) {
        diagram d = {t, work->run};
        read_stretches(&d);
        string_list others = range_find_events(&d);
        for (size_t k = 0; k < d.event_count; k++) {
            tell(t, PASSAGE_SENTENCE, "%s", d.events[k].words);
        }
        if (d.event_count == 0) {
            tell(t, PASSAGE_SENTENCE,
                 d.count ? "No stable state or cycle is seen to bifurcate."
                         : "No branch of equilibria or family of cycles was found to follow.");
        }
        if (others.count > 0) {
            tell(t, PASSAGE_SENTENCE, "What is unstable already has %s.", alternatives(t, &others));
        }
        tell_windows(&d);
        tell_intervals(&d);
        tell(t, PASSAGE_RUN, "%s", work->name);
        tell_doubts(&d);
        free(d.stretches);
        free(d.events);
    }
    if (t->model->has_space) {
        tell_space(t, 1);
    }
}
