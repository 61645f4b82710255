/* Tries a theorem on seeded draws. Half of them are new, and are steered until they meet the
 * condition. A quarter approach the condition's border by bisection. The rest start from a draw at
 * which the claim only just holds, and step towards its failure. */
#include "core/claims/theorem.h"

#include "core/progress.h"

#include <math.h>
#include <stdlib.h>

enum {
    SEARCHES_A_DRAW = 5, /* the budget, for each draw that is wanted */
    LOOKS_A_DRAW = 1000, /* likewise, of examinations without a search */
    MOST_HALVINGS = 14,  /* to within about 1e-4 of the border */
    RIVALS = 4,          /* of which the draw nearest to failing is taken */
    NAMES_LISTED = 20
};

/* Fewer decided draws than this share say more about our methods than about the theorem. */
static const double FEWEST_DECIDED = 0.1;

typedef struct {
    pp_theorem theorem;
    size_t wanted;
    pp_draw *admitted;
    pp_draw draw, other, outside; /* the last missed the condition, if has_outside */
    bool has_outside;
    size_t absent;
    char *doubt; /* of the first draw that could not decide, or else of one that was not admitted */
    pp_answer answer;
} trial;

static const pp_draw *any_admitted(trial *t)
{
    return &t->admitted[gsl_rng_uniform_int(t->theorem.rng, t->answer.draws)];
}

static bool meets_condition(trial *t)
{
    pp_draw_examine(&t->theorem, &t->draw, PP_CLAIM_TOO, NULL);
    if (!pp_draw_is_admitted(&t->draw)) {
        pp_draw_copy(&t->theorem, &t->outside, &t->draw);
        t->has_outside = true;
    }
    t->absent += pp_value_is(t->draw.condition, true) && t->draw.claim.outcome == PP_ABSENT;
    return pp_draw_steer(&t->theorem, &t->draw, false, NULL);
}

static bool draw_neighbour(trial *t)
{
    pp_draw_copy(&t->theorem, &t->draw, any_admitted(t));
    pp_draw_near(&t->theorem, &t->draw);
    return meets_condition(t);
}

/* A rare condition is met again beside a draw that met it. */
static bool draw_new(trial *t)
{
    pp_draw_afresh(&t->theorem, &t->draw);
    return meets_condition(t) || (t->answer.draws > 0 && draw_neighbour(t));
}

/* Between t->draw, which is admitted, and t->outside. False if the draw did not move. */
static bool approach_border(trial *t)
{
    pp_theorem *theorem = &t->theorem;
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
    pp_draw_copy(&t->theorem, &t->draw, any_admitted(t));
    return t->has_outside && approach_border(t);
}

static bool draw_towards_failure(trial *t)
{
    const pp_draw *from = any_admitted(t);
    for (size_t k = 1; k < RIVALS; k++) {
        const pp_draw *rival = any_admitted(t);
        from =
            !rival->claim.outcome && (from->claim.outcome || rival->claim.depth < from->claim.depth)
                ? rival
                : from;
    }
    size_t coordinate = gsl_rng_uniform_int(t->theorem.rng, t->theorem.dimension);
    if (!pp_draw_step(&t->theorem, from, coordinate, &t->draw)) {
        return false;
    }
    if (pp_draw_is_admitted(&t->draw)) {
        return true;
    }
    pp_draw_copy(&t->theorem, &t->outside, &t->draw);
    pp_draw_copy(&t->theorem, &t->draw, from);
    return approach_border(t);
}

static bool is_confirmed(trial *t, const pp_draw *draw)
{
    pp_answer told = {0};
    pp_draw_copy(&t->theorem, &t->other, draw);
    pp_draw_examine(&t->theorem, &t->other, PP_BY_SECOND_METHODS, &told);
    free(told.remark);
    free(t->answer.method);
    t->answer.method = told.method;
    return pp_draw_refutes(&t->other);
}

/* Returns whether t->draw is a confirmed counterexample. */
static bool admit(trial *t)
{
    pp_answer *answer = &t->answer;
    bool refutes = pp_draw_refutes(&t->draw) && is_confirmed(t, &t->draw);
    if (!refutes && !pp_value_is(t->draw.claim, true)) {
        t->draw.claim.outcome = PP_UNDECIDED;
        if (answer->undecided++ == 0) {
            free(t->doubt);
            t->doubt =
                pp_format("%s", t->theorem.doubt ? t->theorem.doubt
                                                 : "a second method did not confirm the first");
        }
    }
    t->admitted[answer->draws] = pp_draw_new(&t->theorem);
    pp_draw_copy(&t->theorem, &t->admitted[answer->draws++], &t->draw);
    return refutes;
}

static bool finds_counterexample(trial *t)
{
    pp_theorem *theorem = &t->theorem;
    theorem->searched = theorem->examined = 0;
    bool is_admitted = meets_condition(t); /* the file's own values come first */
    for (size_t k = 0; !is_admitted || !admit(t); k++) {
        if (!t->doubt && theorem->doubt) {
            t->doubt = pp_format("%s", theorem->doubt);
        }
        if (t->answer.draws == t->wanted || theorem->dimension == 0 ||
            theorem->searched > SEARCHES_A_DRAW * t->wanted ||
            theorem->examined > LOOKS_A_DRAW * t->wanted) {
            return false;
        }
        pp_progress_stage("draw %zu of %zu", t->answer.draws + 1, t->wanted);
        is_admitted = (t->answer.draws > 0 && ((k % 4 == 1 && draw_at_border(t)) ||
                                               (k % 4 == 3 && draw_towards_failure(t)))) ||
                      draw_new(t);
    }
    return true;
}

static const char *spelling(const pp_model *model, const char *key)
{
    return (pp_model_parameter(model, key) ? pp_model_parameter : pp_model_variable)(model, key)
        ->name;
}

static void tell_counterexample(trial *t)
{
    pp_theorem *theorem = &t->theorem;
    const pp_model *model = theorem->claim->model;
    pp_answer *answer = &t->answer;
    pp_draw_copy(theorem, &t->outside, &t->draw);
    pp_counterexample_simplify(theorem, &t->outside);
    pp_draw *shown =
        is_confirmed(t, &t->outside) || !is_confirmed(t, &t->draw) ? &t->outside : &t->draw;
    char *values = NULL;
    pp_append(&answer->counterexample, "%s", "");
    for (size_t k = 0; k < theorem->dimension; k++) {
        const pp_setting *setting = &theorem->run->settings[theorem->coordinates[k].setting];
        const char *name = spelling(model, setting->parameter->name);
        char digits[PP_NUMBER_TEXT_SIZE];
        double value = shown->values[theorem->coordinates[k].setting];
        if (value != setting->value || setting->from != setting->to) {
            pp_append(&values, "%s%s = %s", values ? ", " : "", name,
                      pp_number_format(value, digits));
        }
        if (value != setting->value && setting->from == setting->to) {
            pp_append(&answer->counterexample, "%s%s=%s", *answer->counterexample ? " " : "", name,
                      digits);
        }
    }
    pp_append(&answer->remark,
              values ? "It fails at %s, with the other values as they are. "
                     : "It fails at the paper's own values%s. ",
              values ? values : "");
    pp_answer told = {0};
    pp_draw_examine(theorem, shown, PP_CLAIM_TOO, &told);
    pp_append(&answer->remark, "%s", told.remark ? told.remark : "");
    pp_answer_release(&told);
    free(values);
    answer->value.value = 1;
}

static void tell_draws(trial *t)
{
    const pp_theorem *theorem = &t->theorem;
    const pp_model *model = theorem->claim->model;
    pp_answer *answer = &t->answer;
    char **remark = &answer->remark;
    pp_append(remark, "%zu seeded draw%s", answer->draws, answer->draws == 1 ? "" : "s");
    for (size_t k = 0; k < theorem->dimension && k < NAMES_LISTED; k++) {
        const char *key = theorem->run->settings[theorem->coordinates[k].setting].parameter->name;
        pp_append(remark, "%s%s%s",
                  k == 0                       ? " of "
                  : k + 1 < theorem->dimension ? ", "
                                               : " and ",
                  spelling(model, key), pp_model_variable(model, key) ? "(0)" : "");
    }
    pp_append(remark, "%s met the condition, and %zu of them could not decide",
              theorem->dimension > NAMES_LISTED ? " and others" : "", answer->undecided);
    pp_append(remark, t->doubt && (answer->undecided || !answer->draws) ? " (%s). " : ". ",
              t->doubt);
    if (t->absent > 0) {
        pp_append(
            remark,
            "In %zu more, what the claim names did not exist; its existence is taken for granted. ",
            t->absent);
    }
    if (answer->outcome == PP_ANSWERED && answer->value.value == 0) {
        pp_append(remark, "None is a counterexample, which is not a proof. ");
    }
}

pp_answer pp_theorem_try(const pp_claim *claim, const pp_run *run, const pp_draws *draws)
{
    trial t = {pp_theorem_open(claim, run, draws), draws->count,
               pp_alloc(draws->count, sizeof(pp_draw))};
    t.draw = pp_draw_new(&t.theorem);
    t.other = pp_draw_new(&t.theorem);
    t.outside = pp_draw_new(&t.theorem);
    /* A condition such as r<d may ask for the other sign of a factor r-d. */
    if (finds_counterexample(&t) ||
        (t.answer.draws == 0 && pp_theorem_free_factors(&t.theorem, draws) &&
         finds_counterexample(&t))) {
        tell_counterexample(&t);
    } else if ((double)(t.answer.draws - t.answer.undecided) <=
               FEWEST_DECIDED * (double)t.answer.draws) {
        t.answer.outcome = PP_UNDECIDED;
    }
    tell_draws(&t);
    for (size_t i = 0; i < t.answer.draws; i++) {
        free(t.admitted[i].values);
    }
    void *owned[] = {t.admitted, t.draw.values, t.other.values, t.outside.values, t.doubt};
    for (size_t i = 0; i < PP_COUNT(owned); i++) {
        free(owned[i]);
    }
    pp_theorem_release(&t.theorem);
    return t.answer;
}
