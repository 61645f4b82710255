/* The families of cycles along a parameter, cut down to what a reader can take in. */
#include "verification/analyse/range.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    FEW = 4,    /* stable stretches of cycles: among more, the narrow ones are hidden */
    CASCADE = 3 /* doublings in a row, after which chaos is the rule */
};

static const double SAME_PERIOD = 1e-3;
static const double NARROW = 0.02; /* of the range */

/* The period of `b` over that of `a`, if b begins where a ends. */
static double handover(const diagram *d, const stretch *a, const stretch *b)
{
    return !a->state && !b->state && a != b && range_coincides(d, a->ends[1], b->ends[0])
               ? b->periods[0] / a->periods[1]
               : NAN;
}

static bool is_at(const diagram *d, const char *kind, double value)
{
    bool found = false;
    for (size_t k = 1; !isnan(value_of(d->run, "%s%zu", kind, k)); k++) {
        found |= range_coincides(d, value, value_of(d->run, "%s%zu", kind, k));
    }
    return found;
}

/* Whether cycles end there in a doubling of their own, and not in the flip of a map's fixed point. */
static bool doubles_at(const diagram *d, double value)
{
    bool doubles = is_at(d, "doubling", value);
    for (const stretch *s = d->stretches; s < d->stretches + d->count; s++) {
        doubles &= !s->state || !range_coincides(d, s->ends[0], value);
    }
    return doubles;
}

static void extend(stretch *s, const stretch *by, size_t end)
{
    s->ends[end] = by->ends[end];
    s->periods[end] = by->periods[end];
    s->shortest = fmin(s->shortest, by->shortest);
    s->longest = fmax(s->longest, by->longest);
}

/* The cycles through a start are followed both ways from it, and so come in two halves. */
static void add_cycles(diagram *d, stretch added)
{
    for (stretch *s = d->stretches; added.is_of_start && s < d->stretches + d->count; s++) {
        for (size_t end = 0; end < 2; end++) {
            double ratio = end ? handover(d, s, &added) : handover(d, &added, s);
            if (s->is_of_start && s->family != added.family && s->unstable == added.unstable &&
                fabs(ratio - 1) < SAME_PERIOD) {
                extend(s, &added, end);
                return;
            }
        }
    }
    d->stretches[d->count++] = added;
}

/* The stable cycles of twice or half the period that take over above (side 1) or below. */
static stretch *successor(const diagram *d, const stretch *from, size_t side)
{
    for (stretch *s = d->stretches; s < d->stretches + d->count; s++) {
        double ratio = side ? handover(d, from, s) : handover(d, s, from);
        if (!s->unstable && !s->first_part && fabs(fabs(log2(ratio)) - 1) < SAME_PERIOD) {
            return s;
        }
    }
    return NULL;
}

static void add_cascades(diagram *d)
{
    stretch *end = d->stretches + d->count;
    for (stretch *first = d->stretches; first < end; first++) {
        if (first->unstable || successor(d, first, 0) || !successor(d, first, 1)) {
            continue;
        }
        stretch cascade = *first;
        cascade.first_part = first;
        for (stretch *s = first; s && !s->is_hidden; s = successor(d, s, 1)) {
            s->is_hidden = true;
            extend(&cascade, s, 1);
        }
        d->stretches[d->count++] = cascade;
    }
}

static void hide_windows(diagram *d)
{
    size_t shown = 0;
    for (const stretch *s = d->stretches; s < d->stretches + d->count; s++) {
        shown += !s->state && !s->unstable && !s->is_hidden;
    }
    pp_range range = d->t->ranges[0];
    d->window_ends[0] = range.to;
    d->window_ends[1] = range.from;
    for (stretch *s = d->stretches; shown > FEW && s < d->stretches + d->count; s++) {
        if (!s->state && !s->unstable && !s->is_hidden && !is_at(d, "hopf", s->ends[0]) &&
            !is_at(d, "hopf", s->ends[1]) &&
            s->ends[1] - s->ends[0] < NARROW * (range.to - range.from)) {
            s->is_hidden = true;
            d->windows++;
            d->window_ends[0] = fmin(d->window_ends[0], s->ends[0]);
            d->window_ends[1] = fmax(d->window_ends[1], s->ends[1]);
        }
    }
}

/* The row of the table `cycles` with which a stretch goes on from its `first` end; 0 if there is none. */
static size_t second_row(const diagram *d, const stretch *s, size_t first)
{
    const pp_table *drawn = table_of(d->run, "cycles");
    for (size_t row = 1; row < drawn->row_count; row++) {
        const double *a = drawn->cells + drawn->rows[row - 1].first;
        const double *b = drawn->cells + drawn->rows[row].first;
        if (!drawn->rows[row].starts_block && range_coincides(d, a[0], s->ends[first]) &&
            a[2] == s->periods[first] && b[1] == !s->unstable) {
            return row;
        }
    }
    return 0;
}

/* Adds what only the drawn cycles show: the extremes of the period, and who is absent. */
static void describe(const diagram *d, stretch *s, size_t first)
{
    const pp_table *drawn = table_of(d->run, "cycles");
    size_t n = d->t->model->variable_count;
    double *highest = pp_alloc(n, sizeof *highest);
    size_t from = second_row(d, s, first);
    s->shortest = fmin(s->periods[0], s->periods[1]);
    s->longest = fmax(s->periods[0], s->periods[1]);
    for (size_t row = from; from && row < drawn->row_count && !drawn->rows[row].starts_block;
         row++) {
        const double *cells = drawn->cells + drawn->rows[row].first;
        s->shortest = fmin(s->shortest, cells[2]);
        s->longest = fmax(s->longest, cells[2]);
        for (size_t i = 0; i < n; i++) {
            highest[i] = fmax(highest[i], cells[4 + 2 * i]);
        }
    }
    s->absent = from ? absentees(d->t, highest, NULL) : "";
    free(highest);
}

void range_read_cycles(diagram *d)
{
    const pp_table *cycles = table_of(d->run, "families");
    for (size_t row = 0; row < cycles->row_count; row++) {
        double ends[] = {cell(cycles, row, "from"), cell(cycles, row, "to")};
        double periods[] = {cell(cycles, row, "period_from"), cell(cycles, row, "period_to")};
        size_t lower = ends[1] < ends[0];
        stretch read = {{ends[lower], ends[!lower]},
                        {"", ""},
                        cell(cycles, row, "stable") == 0,
                        .family = (size_t)cell(cycles, row, "family"),
                        .periods = {periods[lower], periods[!lower]},
                        .is_of_start = strcmp(cycles->rows[row].label, "start") == 0};
        describe(d, &read, lower);
        /* A family stops short of an infinite period, whose place is extrapolated. */
        const pp_table *last = table_of(d->run, "ends");
        size_t own = read.family - 1;
        if (own < last->row_count && string_starts(last->rows[own].label, "homoclinic") &&
            !isnan(range_value(d, last->rows[own].label)) &&
            (row + 1 == cycles->row_count ||
             cell(cycles, row + 1, "family") != (double)read.family)) {
            read.ends[!lower] = range_value(d, last->rows[own].label);
            read.longest = INFINITY;
        }
        add_cycles(d, read);
    }
    add_cascades(d);
    hide_windows(d);
}

event range_cascade_event(const diagram *d, const stretch *cascade)
{
    teller *t = d->t;
    const stretch *part = cascade->first_part;
    string_list places[2] = {{0}}; /* where it halves, and where it doubles */
    double periods[2] = {0};       /* after the last halving, and before the first doubling */
    /* A doubling at either end leads to cycles that were not followed. */
    bool halves_first = doubles_at(d, part->ends[0]);
    event told = {part->ends[!halves_first]};
    if (halves_first) {
        list_copy(&places[0], number(t, told.value));
        periods[0] = part->periods[0];
    }
    for (const stretch *next = NULL; part; part = next) {
        next = successor(d, part, 1);
        bool doubles = !next || next->periods[0] > part->periods[1];
        if (next || doubles_at(d, part->ends[1])) {
            halves_first |= !doubles && places[1].count == 0;
            periods[doubles] = !doubles          ? next->periods[0]
                               : places[1].count ? periods[1]
                                                 : part->periods[1];
            list_copy(&places[doubles], number(t, part->ends[1]));
        }
    }
    static const char *const words[2][3] = {
        {"halves", "down to", ", in a reverse cascade"},
        {"doubles", "from", ", in a cascade such as leads to chaos"}};
    string_list clauses = {0};
    for (size_t k = 0; k < 2; k++) {
        size_t doubles = k == halves_first;
        size_t count = places[doubles].count;
        if (count > 0) {
            list_keep(&clauses, pp_format("%s its period, %s %s, at %s = %s%s", words[doubles][0],
                                          words[doubles][1], duration(t, periods[doubles]),
                                          t->ranges[0].name, enumeration(t, &places[doubles]),
                                          count < CASCADE ? "" : words[doubles][2]));
        }
    }
    told.words = phrase(t, "The stable cycle %s.", alternatives(t, &clauses));
    return told;
}

const char *range_cycle_words(teller *t, const stretch *cycles)
{
    double most = cycles->longest;
    const char *least = duration(t, cycles->shortest);
    const char *upper = isinf(most) ? " and more"
                        : strcmp(least, duration(t, most)) == 0
                            ? ""
                            : phrase(t, " to %s", duration(t, most));
    return phrase(t, "a cycle%s of period %s%s%s",
                  *cycles->absent ? phrase(t, " without %s,", cycles->absent) : "", least, upper,
                  cycles->first_part ? ", with doublings" : "");
}
