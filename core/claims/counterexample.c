/* Makes a counterexample one that a reader can check. */
#include "core/claims/theorem.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    SHORT_DIGITS = 3, /* up to these, other values may make up for the rounding */
    MOST_SEARCHES = 600,
    MOST_TRIED_ALONE = 20,
    DRAWS_ALONE = 12
};

typedef struct {
    pp_theorem *theorem;
    pp_draw *best, trial;
    bool *fixed; /* the coordinates that are as simple as they will get */
    size_t last_search;
} simplification;

/* Keeps the value if the draw still refutes, perhaps after steering the coordinates that are free. */
static bool accepts(simplification *s, size_t k, double value, bool may_steer)
{
    pp_theorem *theorem = s->theorem;
    const pp_coordinate *c = &theorem->coordinates[k];
    if (!pp_coordinate_allows(c, value) || theorem->searched > s->last_search) {
        return false;
    }
    pp_draw_copy(theorem, &s->trial, s->best);
    s->trial.values[c->setting] = value;
    pp_draw_examine(theorem, &s->trial, PP_CLAIM_TOO, NULL);
    s->fixed[k] = true;
    s->fixed[k] = pp_draw_refutes(&s->trial) ||
                  (may_steer && pp_draw_steer(theorem, &s->trial, true, s->fixed));
    if (s->fixed[k]) {
        pp_draw_copy(theorem, s->best, &s->trial);
    }
    return s->fixed[k];
}

/* By way of text, so that it is the very number which a reader types. */
static double rounded(double value, int digits, int units_more)
{
    char text[PP_NUMBER_TEXT_SIZE];
    double unit = pow(10, floor(log10(fabs(value))) + 1 - digits);
    snprintf(text, sizeof text, "%.*e", digits - 1, value + units_more * unit);
    pp_number number = {value};
    return value != 0 && pp_number_parse(text, &number) == PP_OK ? number.value : value;
}

/* Of the short values it prefers those nearer to the centre. */
static void shorten(simplification *s, size_t k, bool may_steer)
{
    const pp_coordinate *c = &s->theorem->coordinates[k];
    double value = s->best->values[c->setting];
    for (int digits = 1; digits <= (may_steer ? SHORT_DIGITS : DBL_DIG) && !s->fixed[k]; digits++) {
        const double tries[] = {
            rounded(pp_coordinate_between(c, value, c->centre, 0.75), digits, 0),
            rounded(pp_coordinate_between(c, value, c->centre, 0.5), digits, 0),
            rounded(value, digits, 0), rounded(value, digits, 1), rounded(value, digits, -1)};
        for (size_t i = digits <= 2 ? 0 : 2; i < PP_COUNT(tries) && !s->fixed[k]; i++) {
            (void)((i == 0 || tries[i] != tries[i - 1]) &&
                   accepts(s, k, tries[i], may_steer && i == 2));
        }
    }
}

/* A short search in each coordinate alone, with the others at the centre. */
static bool refute_by_one(pp_theorem *theorem, pp_draw *draw)
{
    pp_coordinate *all = theorem->coordinates;
    size_t dimension = theorem->dimension;
    pp_draw_counts counts = {0};
    bool is_found = false;
    theorem->dimension = 1;
    for (size_t k = 0; k < dimension && k < MOST_TRIED_ALONE && !is_found; k++) {
        theorem->coordinates = &all[k];
        is_found = pp_theorem_refute(theorem, DRAWS_ALONE, draw, &counts);
    }
    theorem->coordinates = all;
    theorem->dimension = dimension;
    free(counts.doubt);
    return is_found;
}

static size_t count_changes(const pp_theorem *theorem, const pp_draw *draw)
{
    size_t changes = 0;
    for (size_t i = 0; i < theorem->run->setting_count; i++) {
        changes += draw->values[i] != theorem->centre[i];
    }
    return changes;
}

static void simplify(pp_theorem *theorem, pp_draw *draw)
{
    size_t n = theorem->dimension;
    simplification s = {theorem, draw, pp_draw_new(theorem), pp_alloc(n, sizeof(bool)),
                        theorem->searched + MOST_SEARCHES};
    /* From the last, since a changed start says less than a changed parameter. */
    for (int pass = 0; pass < 3; pass++) {
        for (size_t k = n; k-- > 0;) {
            const pp_coordinate *c = &theorem->coordinates[k];
            s.fixed[k] = draw->values[c->setting] == c->centre;
            (void)(s.fixed[k] || accepts(&s, k, c->centre, pass > 0));
        }
    }
    s.last_search = theorem->searched + MOST_SEARCHES;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t k = n; k-- > 0;) {
            shorten(&s, k, pass == 0);
        }
    }
    free(s.fixed);
    free(s.trial.values);
}

void pp_counterexample_simplify(pp_theorem *theorem, pp_draw *draw, char **method)
{
    pp_draw simple = pp_draw_new(theorem);
    pp_draw_copy(theorem, &simple, draw);
    simplify(theorem, &simple);
    if (count_changes(theorem, &simple) > 1 && refute_by_one(theorem, draw)) {
        pp_draw_copy(theorem, &simple, draw);
        simplify(theorem, &simple);
    }
    if (pp_draw_is_confirmed(theorem, &simple, method)) {
        pp_draw_copy(theorem, draw, &simple);
    } else {
        pp_draw_is_confirmed(theorem, draw, method);
    }
    free(simple.values);
}
