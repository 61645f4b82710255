/* What one draw says about a theorem, and how to move it to where it says more.
 *
 * Where a name fits several things, the claim must hold for each that meets the condition. If the
 * condition does not speak of it, one for which the claim holds is enough. */
#include "core/claims/theorem.h"

#include <math.h>
#include <stdlib.h>

enum {
    STEPS = 100,     /* of steering */
    COSTLY_STEP = 12 /* counts as this many, if it needs a search */
};

static const double PROBE = 1e-5;       /* for a slope: far above rounding, and below curvature */
static const double AGREEMENT = 0.1;    /* as the judge asks of a second method for a number */
static const double LONGEST_STEP = 2.3; /* a decade */

/* From a failure to a success. What is absent comes first or last, so that anything else replaces it. */
static double rank(pp_value truth, double of_absent)
{
    return truth.outcome == PP_ABSENT ? of_absent
           : truth.outcome == PP_UNDECIDED
               ? 0
               : (truth.value != 0 ? 4 : -4) + (isnan(truth.depth) ? 0 : truth.depth);
}

static bool keeps_signs(pp_theorem *theorem, pp_situation *situation)
{
    pp_evaluate(theorem->claim, &theorem->factor_formula, situation, &(pp_reading){0},
                theorem->values);
    bool keeps = true;
    for (size_t k = 0; k < theorem->factor_count; k++) {
        keeps &= theorem->signs[k] == 0 ||
                 theorem->signs[k] * theorem->values[theorem->factors[k]].value > 0;
    }
    return keeps;
}

static pp_value best_claim(pp_theorem *theorem, pp_situation *situation, pp_reading *reading)
{
    const pp_claim *claim = theorem->claim;
    pp_reading_start(reading, situation, claim, false);
    pp_reading chosen = *reading;
    pp_value best = {PP_ABSENT};
    do {
        pp_value truth = pp_evaluate(claim, &claim->key, situation, reading, theorem->values);
        if (rank(truth, -INFINITY) > rank(best, -INFINITY)) {
            best = truth;
            chosen = *reading;
        }
    } while (pp_reading_next(reading, claim, false));
    *reading = chosen;
    if (situation->is_arbitrary && pp_value_is(best, false)) {
        return pp_situation_doubt(situation, PP_UNDECIDED, "the equilibria form a family");
    }
    return best;
}

static void examine_readings(pp_theorem *theorem, pp_situation *situation, pp_draw *draw,
                             pp_examination how, pp_reading *worst)
{
    const pp_claim *claim = theorem->claim;
    pp_reading reading = {0};
    pp_reading_start(&reading, situation, claim, true);
    draw->condition = draw->claim = (pp_value){PP_ABSENT};
    do {
        pp_value condition =
            pp_evaluate(claim, &claim->given, situation, &reading, theorem->values);
        if (rank(condition, -INFINITY) > rank(draw->condition, -INFINITY)) {
            draw->condition = condition;
            draw->watched = theorem->values[theorem->watched];
        }
        if (pp_value_is(condition, true) && how != PP_CONDITION_ALONE) {
            pp_value truth = best_claim(theorem, situation, &reading);
            if (rank(truth, INFINITY) < rank(draw->claim, INFINITY)) {
                draw->claim = truth;
                *worst = reading;
            }
        }
    } while (pp_reading_next(&reading, claim, true));
    draw->claim.outcome = how == PP_CONDITION_ALONE ? PP_UNDECIDED : draw->claim.outcome;
}

void pp_draw_examine(pp_theorem *theorem, pp_draw *draw, pp_examination how, pp_answer *told)
{
    const pp_claim *claim = theorem->claim;
    pp_situation situation = {theorem->run, draw->values, .is_second = how == PP_BY_SECOND_METHODS,
                              .is_hasty = true};
    pp_reading reading = {0};
    /* Most draws that miss the condition are seen to without any search. */
    draw->condition = keeps_signs(theorem, &situation)
                          ? pp_evaluate(claim, &claim->given, &situation, &reading, theorem->values)
                          : (pp_value){.depth = NAN};
    draw->watched = theorem->values[theorem->watched];
    draw->claim = (pp_value){PP_UNDECIDED, .depth = NAN};
    situation.is_hasty = false;
    if (!pp_value_is(draw->condition, false)) {
        examine_readings(theorem, &situation, draw, how, &reading);
    }
    if (told && pp_draw_refutes(draw)) {
        pp_evaluate(claim, &claim->key, &situation, &reading, theorem->values);
        pp_remark_on(&told->remark, claim, &situation, &reading, theorem->values);
        told->method = pp_format("%s", situation.methods ? situation.methods : PP_ARITHMETIC);
    }
    theorem->examined++;
    theorem->searched += situation.has_searched;
    free(theorem->doubt);
    theorem->doubt = situation.doubt;
    situation.doubt = NULL;
    pp_situation_release(&situation);
}

bool pp_draw_is_admitted(const pp_draw *draw)
{
    return pp_value_is(draw->condition, true) && draw->claim.outcome != PP_ABSENT;
}

bool pp_draw_refutes(const pp_draw *draw)
{
    return pp_value_is(draw->condition, true) && pp_value_is(draw->claim, false);
}

bool pp_draw_is_confirmed(pp_theorem *theorem, const pp_draw *draw, char **method)
{
    pp_draw again = {draw->values};
    pp_answer told = {0};
    pp_draw_examine(theorem, &again, PP_BY_SECOND_METHODS, &told);
    if (method) {
        *method = told.method;
        told.method = NULL;
    }
    pp_answer_release(&told);
    /* Two methods that both fail by noise do so by different amounts. */
    bool agrees = again.claim.deciding != draw->claim.deciding ||
                  again.claim.difference == draw->claim.difference ||
                  fabs(again.claim.difference - draw->claim.difference) <
                      AGREEMENT * fabs(draw->claim.difference);
    return pp_draw_refutes(&again) && agrees;
}

static bool is_count(const pp_claim *claim, pp_node node)
{
    const pp_word *word = pp_claim_word_at(claim, node);
    return word && pp_word_is_count(word);
}

static bool has_slope(const pp_claim *claim, pp_value truth)
{
    const pp_word *comparison = pp_claim_word_at(claim, truth.deciding);
    return comparison && !isnan(truth.depth) && !is_count(claim, comparison->a) &&
           !is_count(claim, comparison->b);
}

bool pp_draw_step(pp_theorem *theorem, const pp_draw *draw, size_t coordinate, pp_draw *next)
{
    bool is_met = pp_value_is(draw->condition, true);
    pp_value goal = is_met ? draw->claim : draw->condition;
    if (!has_slope(theorem->claim, goal)) {
        return false;
    }
    const pp_coordinate *c = &theorem->coordinates[coordinate];
    double value = draw->values[c->setting];
    pp_draw_copy(theorem, next, draw);
    next->values[c->setting] = pp_coordinate_moved(c, value, PROBE);
    theorem->watched = goal.deciding;
    pp_draw_examine(theorem, next, is_met ? PP_CLAIM_TOO : PP_CONDITION_ALONE, NULL);
    pp_value probed = is_met ? next->claim : next->watched;
    if (probed.deciding != goal.deciding || probed.gap == goal.gap) {
        return false;
    }
    /* The gap ignores what only scales both sides, but levels off where one side is far the larger. */
    double step = goal.gap * PROBE / (goal.gap - probed.gap);
    double plain = goal.difference * PROBE / (goal.difference - probed.difference);
    step = is_met && plain / step > 0 && plain / step < 1 ? plain : step;
    if (pp_claim_word_at(theorem->claim, goal.deciding)->kind != WORD_EQUAL) {
        step *=
            1 + pp_random_log_uniform(theorem->rng, 1e-3, 1); /* the goal may be a narrow band */
    }
    next->values[c->setting] =
        pp_coordinate_moved(c, value, fmax(-LONGEST_STEP, fmin(LONGEST_STEP, step)));
    pp_draw_examine(theorem, next, PP_CLAIM_TOO, NULL);
    return true;
}

static bool is_nearer(const pp_draw *next, const pp_draw *draw)
{
    return pp_value_is(draw->condition, true)
               ? pp_draw_is_admitted(next) && rank(next->claim, 0) < rank(draw->claim, 0)
               : pp_value_is(next->condition, true) ||
                     next->condition.depth > draw->condition.depth;
}

bool pp_draw_steer(pp_theorem *theorem, pp_draw *draw, bool refuting, const bool *fixed)
{
    pp_draw next = pp_draw_new(theorem);
    bool (*has_arrived)(const pp_draw *) = refuting ? pp_draw_refutes : pp_draw_is_admitted;
    size_t searched = theorem->searched;
    size_t coordinate = 0;
    bool has_helped = false; /* a step that did is followed by another in the same coordinate */
    for (size_t k = 0; theorem->dimension && !has_arrived(draw) &&
                       k + (theorem->searched - searched) * COSTLY_STEP / 2 < STEPS;
         k++) {
        coordinate =
            has_helped ? coordinate : gsl_rng_uniform_int(theorem->rng, theorem->dimension);
        has_helped = !(fixed && fixed[coordinate]) &&
                     pp_draw_step(theorem, draw, coordinate, &next) && is_nearer(&next, draw);
        if (has_helped) {
            pp_draw_copy(theorem, draw, &next);
        }
    }
    free(next.values);
    return has_arrived(draw);
}
