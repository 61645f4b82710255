/* The search for a counterexample, by seeded draws. Half of them are new, and are steered until they meet the
 * condition. A quarter approach the condition's border by bisection. The rest start from a draw at
 * which the claim only just holds, and step towards its failure. */
#include "core/claims/theorem.h"

#include "core/progress.h"

#include <math.h>
#include <stdlib.h>

enum {
    SEARCHES_A_DRAW = 8, /* the budget, for each draw that is wanted */
    LOOKS_A_DRAW = 1000, /* likewise, of examinations without a search */
    MOST_HALVINGS = 14,  /* to within about 1e-4 of the border */
    MOST_DESCENTS = 6,   /* enough for Newton's method, where it leads anywhere */
    RIVALS = 4           /* of which the draw nearest to failing is taken */
};

typedef struct {
    pp_theorem *theorem;
    pp_draw_counts *counts;
    pp_draw *admitted;
    pp_draw draw, other, outside; /* the last missed the condition, if has_outside */
    bool has_outside;
    const pp_draw
        *descending; /* towards failure, after so many steps in that coordinate; or NULL */
    size_t descents, coordinate;
} trial;

static const pp_draw *any_admitted(trial *t)
{
    return &t->admitted[gsl_rng_uniform_int(t->theorem->rng, t->counts->admitted)];
}

static bool meets_condition(trial *t)
{
    pp_draw_examine(t->theorem, &t->draw, PP_CLAIM_TOO, NULL);
    if (!pp_draw_is_admitted(&t->draw)) {
        pp_draw_copy(t->theorem, &t->outside, &t->draw);
        t->has_outside = true;
    }
    t->counts->absent += pp_value_is(t->draw.condition, true) && t->draw.claim.outcome == PP_ABSENT;
    return pp_draw_steer(t->theorem, &t->draw, false, NULL);
}

static bool draw_neighbour(trial *t)
{
    pp_draw_copy(t->theorem, &t->draw, any_admitted(t));
    pp_draw_near(t->theorem, &t->draw);
    return meets_condition(t);
}

/* A rare condition is met again beside a draw that met it. */
static bool draw_new(trial *t)
{
    pp_draw_afresh(t->theorem, &t->draw);
    return meets_condition(t) || (t->counts->admitted > 0 && draw_neighbour(t));
}

/* Between t->draw, which is admitted, and t->outside. False if the draw did not move. */
static bool approach_border(trial *t)
{
    pp_theorem *theorem = t->theorem;
    bool lacks_subject = pp_value_is(t->outside.condition, true);
    bool has_moved = false;
    for (size_t k = gsl_rng_uniform_int(theorem->rng, MOST_HALVINGS - 1); k < MOST_HALVINGS; k++) {
        for (size_t i = 0; i < theorem->dimension; i++) {
            size_t at = theorem->coordinates[i].setting;
            t->other.values[at] = pp_coordinate_between(
                &theorem->coordinates[i], t->draw.values[at], t->outside.values[at], 0.5);
        }
        pp_draw_examine(theorem, &t->other, lacks_subject ? PP_CLAIM_TOO : PP_CONDITION_ALONE,
                        NULL);
        bool is_inside = pp_draw_is_admitted(&t->other);
        pp_draw_copy(theorem, is_inside ? &t->draw : &t->outside, &t->other);
        has_moved |= is_inside;
    }
    t->has_outside = false; /* it is spent, so that the next approach finds another part */
    if (has_moved) {
        pp_draw_examine(theorem, &t->draw, PP_CLAIM_TOO, NULL);
    }
    return has_moved && pp_draw_is_admitted(&t->draw);
}

static bool draw_at_border(trial *t)
{
    pp_draw_copy(t->theorem, &t->draw, any_admitted(t));
    return t->has_outside && approach_border(t);
}

static bool is_weaker(const pp_draw *a, const pp_draw *b)
{
    return !a->claim.outcome && (b->claim.outcome || a->claim.depth < b->claim.depth);
}

/* A step that helped is followed by another in the same coordinate. */
static bool draw_towards_failure(trial *t)
{
    const pp_draw *from = t->descending;
    t->descending = NULL;
    if (!from) {
        from = any_admitted(t);
        for (size_t k = 1; k < RIVALS; k++) {
            const pp_draw *rival = any_admitted(t);
            from = is_weaker(rival, from) ? rival : from;
        }
        t->coordinate = gsl_rng_uniform_int(t->theorem->rng, t->theorem->dimension);
        t->descents = 0;
    }
    if (!pp_draw_step(t->theorem, from, t->coordinate, &t->draw)) {
        return false;
    }
    if (pp_draw_is_admitted(&t->draw)) {
        bool goes_on = is_weaker(&t->draw, from) && ++t->descents < MOST_DESCENTS;
        t->descending = goes_on ? &t->admitted[t->counts->admitted] : NULL; /* its place to be */
        return true;
    }
    pp_draw_copy(t->theorem, &t->outside, &t->draw);
    pp_draw_copy(t->theorem, &t->draw, from);
    return approach_border(t);
}

/* Returns whether t->draw is a confirmed counterexample. */
static bool admit(trial *t)
{
    pp_draw_counts *counts = t->counts;
    bool refutes = pp_draw_refutes(&t->draw) && pp_draw_is_confirmed(t->theorem, &t->draw, NULL);
    if (!refutes && !pp_value_is(t->draw.claim, true)) {
        t->draw.claim.outcome = PP_UNDECIDED;
        if (counts->undecided++ == 0) {
            free(t->counts->doubt);
            t->counts->doubt =
                pp_format("%s", t->theorem->doubt ? t->theorem->doubt
                                                  : "a second method did not confirm the first");
        }
    }
    t->admitted[counts->admitted] = pp_draw_new(t->theorem);
    pp_draw_copy(t->theorem, &t->admitted[counts->admitted++], &t->draw);
    return refutes;
}

static bool finds_counterexample(trial *t, size_t wanted)
{
    pp_theorem *theorem = t->theorem;
    theorem->searched = theorem->examined = 0;
    bool is_admitted = meets_condition(t); /* the file's own values come first */
    for (size_t k = 0; !is_admitted || !admit(t); k++) {
        if (!t->counts->doubt && theorem->doubt) {
            t->counts->doubt = pp_format("%s", theorem->doubt);
        }
        if (t->counts->admitted == wanted || theorem->dimension == 0 ||
            theorem->searched > SEARCHES_A_DRAW * wanted ||
            theorem->examined > LOOKS_A_DRAW * wanted) {
            return false;
        }
        pp_progress_stage("a theorem's draw %zu of %zu", t->counts->admitted + 1, wanted);
        is_admitted = (t->counts->admitted > 0 && ((k % 4 == 1 && draw_at_border(t)) ||
                                                   (k % 4 == 3 && draw_towards_failure(t)))) ||
                      draw_new(t);
    }
    return true;
}

bool pp_theorem_refute(pp_theorem *theorem, size_t wanted, pp_draw *found, pp_draw_counts *counts)
{
    trial t = {theorem,
               counts,
               pp_alloc(wanted, sizeof(pp_draw)),
               pp_draw_new(theorem),
               pp_draw_new(theorem),
               pp_draw_new(theorem)};
    free(counts->doubt);
    *counts = (pp_draw_counts){0};
    bool is_refuted = finds_counterexample(&t, wanted);
    if (is_refuted) {
        pp_draw_copy(theorem, found, &t.draw);
    }
    for (size_t i = 0; i < counts->admitted; i++) {
        free(t.admitted[i].values);
    }
    free(t.admitted);
    free(t.draw.values);
    free(t.other.values);
    free(t.outside.values);
    return is_refuted;
}
