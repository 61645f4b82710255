#include "verification/ledger/cause.h"

#include "core/parallel.h"
#include "core/progress.h"
#include "verification/ledger/fit.h"
#include "verification/ledger/rounding.h"
#include "verification/ledger/slips.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_SEARCHES = 8,  /* in one folder, each for one set of parameter values */
    HALVINGS = 4,       /* towards where a thing ceases to exist */
    TELLING_DIGITS = 3, /* some slip or other gives almost any number of two */
    PAIR_DIGITS = 5     /* and some parameter or other gives any two numbers of two */
};

static const double BUDGET = 2500; /* of one search, shared among the parameters */

/* The parameter is tried at these multiples of its value, and at their inverses. They lie closer
 * than the two values at which a humped curve is likely to meet the published one. */
static const double FACTORS[] = {1.1, 1.3, 1.6, 2.1, 3, 5, 11, 101};

typedef enum {
    EVIDENCE_NONE,
    EVIDENCE_SLIP, /* the value is the printed one with a slip of the pen */
    EVIDENCE_PAIR, /* it gives two published numbers to their digits */
    EVIDENCE_BOTH
} evidence;

/* The search in one parameter. Its first goal is the row that leads the way. */
typedef struct {
    fit problem;
    unknown moved;
    evidence strength;
    double value;
    const char *slip;
    size_t numbers; /* that it gives */
    bool is_exact;  /* to their digits; otherwise some to within their last place */
    int digits;     /* of all those numbers */
} suspect;

static int digits_of(pp_number printed)
{
    return printed.last_place > 0
               ? (int)floor(log10(fabs(printed.value) / printed.last_place) + 1.001)
               : TELLING_DIGITS;
}

/* Counts the different published numbers that the latest values newly give, and their digits. With
 * `truncated`, a number that differed counts if it is now within its last place. */
static size_t count_given(const fit *problem, bool truncated, int *digits)
{
    size_t count = 0;
    *digits = 0;
    for (size_t i = 0; i < problem->goal_count; i++) {
        pp_number one;
        const goal *met = &problem->goals[i];
        bool is_given = met->is_reproduced ||
                        (truncated && !met->has_stayed && met->row->verdict == VERDICT_DIFFERS);
        bool is_new =
            is_given && met->row->verdict != VERDICT_REPRODUCED && fit_has_number(met->row, &one);
        for (size_t j = 0; j < i && is_new; j++) {
            pp_number other;
            is_new = !fit_has_number(problem->goals[j].row, &other) ||
                     fabs(one.value - other.value) > fmax(one.last_place, other.last_place) / 2;
        }
        count += is_new;
        *digits += is_new ? digits_of(one) : 0;
    }
    return count;
}

/* The goals must hold the outcome at `value`. */
static void weigh(suspect *s, double value, const char *kind)
{
    int digits = 0;
    size_t exact = count_given(&s->problem, false, &digits);
    size_t numbers = exact > 0 && kind ? count_given(&s->problem, true, &digits) : exact;
    evidence strength = (kind && digits >= TELLING_DIGITS ? EVIDENCE_SLIP : EVIDENCE_NONE) +
                        (numbers >= 2 && digits >= PAIR_DIGITS ? EVIDENCE_PAIR : EVIDENCE_NONE);
    if (strength > s->strength) {
        *s = (suspect){s->problem, s->moved, strength,         value,
                       kind,       numbers,  numbers == exact, digits};
    }
}

static double miss_at(suspect *s, double value)
{
    fit_try(&s->problem, &value);
    return s->problem.goals->miss;
}

static void set_slack(fit *problem, bool lenient)
{
    for (goal *g = problem->goals; g < problem->goals + problem->goal_count; g++) {
        g->slack = fit_goal(problem->chapter, g->row, lenient).slack;
    }
}

/* The leading row's miss changes its sign between a and b. Regula falsi, as modified in Illinois,
 * finds where; then the other rows are asked. */
static void examine(suspect *s, size_t goal_count, double a, double at_a, double b, double at_b)
{
    enum {
        STEPS = 12
    };
    const goal *lead = s->problem.goals;
    double slope = 0;
    for (int step = 0; step < STEPS && (step < 2 || !lead->is_reproduced) && at_b != 0; step++) {
        double c = b - at_b * (b - a) / (at_b - at_a);
        double at_c = miss_at(s, c);
        if (isnan(at_c)) {
            return;
        }
        slope = (at_c - at_b) / (c - b);
        a = at_c * at_b < 0 ? b : a;
        at_a = at_c * at_b < 0 ? at_b : at_a / 2;
        b = c;
        at_b = at_c;
    }
    if (!lead->is_met) { /* a jump, and no zero */
        return;
    }
    double reach =
        fmin(3 * (lead->slack + lead->error) / fabs(slope), fabs(b) / 2) + 1e-9 * fabs(b);
    s->problem.goal_count = goal_count;
    slip slips[MOST_SLIPS];
    for (size_t i = slips_list(s->moved.printed, slips); i-- > 0;) {
        if (fabs(slips[i].value - b) <= reach &&
            fit_try(&s->problem, &slips[i].value) == goal_count) {
            weigh(s, slips[i].value, slips[i].kind);
        }
    }
    s->moved.low = b - reach;
    s->moved.high = b + reach;
    for (int pass = 0; pass < 2 && goal_count > 1 && s->strength < EVIDENCE_PAIR; pass++) {
        set_slack(&s->problem, pass > 0);
        double value = b;
        if (fit_solve(&s->problem, &value)) {
            fit_simplify(&s->problem, &value);
            weigh(s, value, NULL);
        }
    }
    set_slack(&s->problem, true);
    s->problem.goal_count = 1;
}

/* Where the thing exists at one end only, the other end is moved towards that one. */
static void search_between(suspect *s, size_t goal_count, double a, double at_a, double b,
                           double at_b)
{
    for (int i = 0; i < HALVINGS && isnan(at_a) != isnan(at_b); i++) {
        double c = (a + b) / 2;
        double at_c = miss_at(s, c);
        double known = isnan(at_a) ? at_b : at_a;
        bool replaces_a = isnan(at_a) == !(at_c * known > 0);
        *(replaces_a ? &a : &b) = c;
        *(replaces_a ? &at_a : &at_b) = at_c;
    }
    if (at_a * at_b <= 0 && at_a != 0) {
        examine(s, goal_count, a, at_a, b, at_b);
    }
}

static pp_status search_one(size_t index, void *context)
{
    suspect *s = (suspect *)context + index;
    size_t goal_count = s->problem.goal_count;
    if (goal_count == 0) {
        return PP_OK;
    }
    pp_progress_stage("trying other values of %s", s->moved.parameter->name);
    s->problem.goal_count = 1;
    const answer *ours = s->problem.goals->row->answer;
    double own = miss_at(s, s->moved.printed);
    double values[2] = {s->moved.printed, s->moved.printed};
    double misses[2] = {own, own};
    for (size_t i = 0; i < 2 * PP_COUNT(FACTORS) && s->strength < EVIDENCE_PAIR; i++) {
        size_t side = i % 2;
        double value = s->moved.printed * pow(FACTORS[i / 2], side ? -1 : 1);
        double miss = miss_at(s, value);
        if (i == 0 && fabs(miss - own) <= 2 * ours->error) { /* the row does not depend on it */
            break;
        }
        search_between(s, goal_count, values[side], misses[side], value, miss);
        values[side] = value;
        misses[side] = miss;
    }
    s->problem.goal_count = goal_count;
    return PP_OK;
}

static bool is_open_number(const paper *chapter, const claim *row)
{
    return fit_takes(chapter, row) && row->verdict == VERDICT_DIFFERS && !row->found_cause &&
           !*row->cause && row->kind == CLAIM_NUMBER;
}

/* Every number that differs must be given, unless it does not depend on the parameter at all; and no
 * row that agrees may be lost. */
static void open_suspect(suspect *s, const paper *chapter, claim *lead, const char *only_set)
{
    const pp_setting *setting =
        fit_setting(paper_find_job(chapter, lead->experiment)->run, s->moved.parameter);
    fit *problem = &s->problem;
    *problem = (fit){chapter, &s->moved, pp_alloc(chapter->claim_count, sizeof(goal)), 1,
                     .budget = BUDGET / (double)chapter->model_file->parameter_count};
    if (!setting || setting->value == 0) {
        return;
    }
    s->moved.printed = setting->value;
    problem->goals[problem->goal_count++] = fit_goal(chapter, lead, true);
    for (claim *row = chapter->claims; row < chapter->claims + chapter->claim_count; row++) {
        bool agrees = row->verdict == VERDICT_REPRODUCED || row->verdict == VERDICT_CLOSE;
        if (row != lead && fit_takes(chapter, row) && (agrees || is_open_number(chapter, row))) {
            goal wanted = fit_goal(chapter, row, true);
            wanted.may_stay = !agrees;
            if (fit_moves(&s->moved, wanted.work) &&
                (!only_set || wanted.work->run->set == only_set)) {
                problem->goals[problem->goal_count++] = wanted;
            }
        }
    }
}

static void add_change(text *to, const suspect *s)
{
    text_printf(to, "%s = ", s->moved.parameter->name);
    fit_add_value(to, s->value);
    text_add(to, " for the printed ");
    fit_add_value(to, s->moved.printed);
}

static void give_cause(paper *chapter, const suspect *all, suspect *best, const char *set,
                       size_t tries)
{
    text cause = {0};
    add_change(&cause, best);
    text_printf(&cause, "%s%s%s%s: that gives ", set ? " in the set " : "", set ? set : "",
                best->slip ? ", " : "", best->slip ? best->slip : "");
    if (best->numbers > 1) {
        text_printf(&cause, "%zu published numbers to %s", best->numbers,
                    best->is_exact ? "their digits" : "within their last place");
    } else {
        text_add(&cause, "the published number to its digits");
    }
    for (const suspect *s = all; s < all + chapter->model_file->parameter_count; s++) {
        if (s != best && s->strength == best->strength && s->numbers == best->numbers) {
            text_add(&cause, ", and so does ");
            add_change(&cause, s);
        }
    }
    text_printf(&cause, " (%zu changes were tried%s)", tries,
                best->digits <= TELLING_DIGITS * (int)best->numbers && best->numbers <= 2 &&
                        best->strength != EVIDENCE_BOTH
                    ? ", and with so few digits one of them may fit by chance"
                    : "");
    const char *kept = list_keep(&chapter->strings, cause.bytes);
    best->problem.budget = INFINITY;
    fit_try(&best->problem, &best->value);
    for (const goal *g = best->problem.goals; g < best->problem.goals + best->problem.goal_count;
         g++) {
        if (g->row->verdict == VERDICT_DIFFERS && !g->has_stayed) {
            g->row->found_cause = kept;
        }
    }
}

/* Of two that fit alike, a paper is likelier to have used the shorter value. */
static bool is_likelier(const suspect *s, const suspect *other)
{
    return s->strength != other->strength ? s->strength > other->strength
           : s->numbers != other->numbers ? s->numbers > other->numbers
                                          : fit_digits(s->value) < fit_digits(other->value);
}

static size_t search(paper *chapter, claim *lead, const char *only_set, size_t tries)
{
    const pp_model *model = chapter->model_file;
    suspect *all = pp_alloc(model->parameter_count, sizeof *all);
    for (size_t k = 0; k < model->parameter_count; k++) {
        all[k].moved.parameter = &model->parameters[k];
        open_suspect(&all[k], chapter, lead, only_set);
    }
    suspect *best = NULL;
    bool is_done = pp_parallel_for(model->parameter_count, search_one, all) == PP_OK;
    for (suspect *s = all; is_done && s < all + model->parameter_count; s++) {
        tries += s->problem.tries;
        if (best ? is_likelier(s, best) : s->strength > EVIDENCE_NONE) {
            best = s;
        }
    }
    if (best) {
        give_cause(chapter, all, best, only_set, tries);
    }
    for (size_t k = 0; k < model->parameter_count; k++) {
        free(all[k].problem.goals);
    }
    free(all);
    return tries;
}

static bool has_same_parameters(const paper *chapter, const claim *one, const claim *other)
{
    const pp_model *model = chapter->model_file;
    const pp_run *a = paper_find_job(chapter, one->experiment)->run;
    const pp_run *b = paper_find_job(chapter, other->experiment)->run;
    bool same = true;
    for (size_t k = 0; k < model->parameter_count && same; k++) {
        const pp_setting *in_a = fit_setting(a, &model->parameters[k]);
        const pp_setting *in_b = fit_setting(b, &model->parameters[k]);
        same = !in_a || !in_b || in_a->value == in_b->value;
    }
    return same;
}

/* Of the rows not yet searched: one that has a value, then the cheapest, then the most digits. */
static claim *choose_lead(const paper *chapter, const bool *is_searched)
{
    claim *lead = NULL;
    double best = -INFINITY;
    for (size_t i = 0; i < chapter->claim_count; i++) {
        claim *row = &chapter->claims[i];
        pp_number printed;
        if (!is_searched[i] && is_open_number(chapter, row) && fit_has_number(row, &printed)) {
            double merit = digits_of(printed) - 1e3 * row->answer->is_absent -
                           fit_cost(paper_find_job(chapter, row->experiment));
            lead = merit > best ? row : lead;
            best = fmax(merit, best);
        }
    }
    return lead;
}

void cause_find(paper *chapter)
{
    rounding_explain(chapter);
    bool *is_searched = pp_alloc(chapter->claim_count, sizeof *is_searched);
    claim *lead = NULL;
    for (int round = 0; round < MOST_SEARCHES && (lead = choose_lead(chapter, is_searched));
         round++) {
        const char *set = paper_find_job(chapter, lead->experiment)->run->set;
        size_t tries = search(chapter, lead, NULL, lead->changes_tried);
        tries = set && !lead->found_cause ? search(chapter, lead, set, tries) : tries;
        for (size_t i = 0; i < chapter->claim_count; i++) {
            claim *row = &chapter->claims[i];
            if (fit_takes(chapter, row) && row->kind == CLAIM_NUMBER &&
                has_same_parameters(chapter, row, lead)) {
                is_searched[i] |= !lead->found_cause; /* else the rest may have another */
                row->changes_tried = tries;
            }
        }
    }
    free(is_searched);
}
