#include "verification/ledger/fit.h"

#include "verification/ledger/answer.h"
#include "verification/ledger/judge.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    NEWTON_STEPS = 8,
    SWEEPS = 20000, /* of the projections, which cost no run */
    STARTS = 8,
    LARGEST_TERM = 10 /* of a fraction that a paper would use */
};

static const double DIFFERENCE_STEP = 1e-5; /* relative */
static const double INSIDE = 0.9;           /* of the slack: the aim, since the model is linear */

bool fit_takes(const paper *chapter, const claim *row)
{
    const job *work = row->is_refused ? NULL : paper_find_job(chapter, row->experiment);
    return work && work->done && pp_standard_of(work->run) && !claim_is_own(row) &&
           !claim_is_theorem(row);
}

bool fit_has_number(const claim *row, pp_number *printed)
{
    return row->kind == CLAIM_NUMBER && !row->sign && !(row->answer && row->answer->is_count) &&
           pp_number_parse(row->published, printed) == PP_OK && printed->value != 0;
}

goal fit_goal(const paper *chapter, claim *row, bool lenient)
{
    goal wanted = {row, paper_find_job(chapter, row->experiment), .miss = NAN};
    pp_number printed;
    if (fit_has_number(row, &printed)) {
        bool loose = lenient && row->verdict != VERDICT_REPRODUCED;
        wanted.slack = loose ? printed.last_place : printed.last_place / 2;
        if (loose && row->verdict == VERDICT_CLOSE) {
            wanted.slack = fmax(wanted.slack, fabs(row->answer->value - printed.value));
        }
    }
    return wanted;
}

pp_setting *fit_setting(const pp_run *run, const pp_model_name *parameter)
{
    pp_setting *setting = pp_standard_find_setting(run, parameter->key);
    return setting->from == setting->to ? setting : NULL;
}

bool fit_moves(const unknown *which, const job *work)
{
    const pp_setting *setting = fit_setting(work->run, which->parameter);
    return setting && setting->value == which->printed;
}

/* Only the order of magnitude matters, and it may not come from a clock. */
double fit_cost(const job *work)
{
    static const char *const costly[] = {"diagram", "chart", "pattern"};
    const pp_model *model = pp_run_model(work->run);
    double cost = fmax(1, pow((double)model->variable_count / 3, 2)) * (model->delay_count ? 2 : 1);
    for (size_t i = 0; i < PP_COUNT(costly); i++) {
        cost *= strcmp(work->experiment, costly[i]) == 0 ? 10 : 1;
    }
    return cost;
}

job fit_run(const fit *problem, const job *work, const double *values, bool wants_tables)
{
    job copy = *work;
    copy.run = pp_run_copy_settings(work->run);
    copy.run->wants_tables = wants_tables;
    copy.status = PP_OK;
    for (size_t k = 0; k < problem->unknown_count && copy.status == PP_OK; k++) {
        const unknown *which = &problem->unknowns[k];
        if (fit_moves(which, work)) {
            copy.status = pp_setting_assign(fit_setting(copy.run, which->parameter), values[k]);
        }
    }
    copy.status = copy.status == PP_OK ? pp_run_execute(copy.run) : copy.status;
    copy.message = copy.status == PP_OK ? NULL : pp_format("%s", pp_last_error());
    return copy;
}

void fit_release(job *copy)
{
    pp_run_free(copy->run);
    free(copy->message);
}

static void ask(const fit *problem, goal *wanted, const job *work)
{
    answer *found = NULL;
    verdict given = VERDICT_UNDECIDED;
    bool is_judged = answer_find(problem->chapter, wanted->row, work, &found) == PP_OK &&
                     judge_found(wanted->row, found, &given) == PP_OK;
    wanted->is_met = wanted->is_reproduced = is_judged && given == VERDICT_REPRODUCED;
    wanted->miss = found->has_gap ? found->gap : NAN;
    wanted->error = found->has_gap ? 0 : found->error;
    pp_number printed;
    if (wanted->row->kind == CLAIM_NUMBER && !wanted->row->sign && !found->is_count &&
        isfinite(found->value) && pp_number_parse(wanted->row->published, &printed) == PP_OK) {
        wanted->miss = found->value - printed.value;
        wanted->is_met = wanted->is_met || (is_judged && fabs(wanted->miss) <= wanted->slack);
    }
    const answer *before = wanted->row->answer;
    wanted->has_stayed =
        wanted->may_stay && (found->value == before->value ||
                             fabs(found->value - before->value) <= found->error + before->error);
    if (wanted->has_stayed) {
        wanted->is_met = true;
        wanted->miss = NAN;
    }
    answer_free(found);
}

size_t fit_try(fit *problem, const double *values)
{
    goal *goals = problem->goals;
    size_t met = 0;
    bool is_spent = problem->budget <= 0;
    problem->tries += !is_spent;
    for (size_t i = 0; i < problem->goal_count; i++) {
        bool is_first = true;
        for (size_t j = 0; j < i; j++) {
            is_first = is_first && goals[j].work != goals[i].work;
        }
        if (is_spent) {
            goals[i].is_met = goals[i].is_reproduced = false;
            goals[i].miss = NAN;
        } else if (is_first) {
            job copy = fit_run(problem, goals[i].work, values, false);
            problem->budget -= fit_cost(&copy);
            for (size_t j = i; j < problem->goal_count; j++) {
                if (goals[j].work == goals[i].work) {
                    ask(problem, &goals[j], &copy);
                }
            }
            fit_release(&copy);
        }
        met += goals[i].is_met;
    }
    return met;
}

/* The goals as linear functions of the steps, each of which is a share of its unknown's bounds. */
typedef struct {
    double *miss, *slack, *slopes, *steps;
} linear_goals;

static void linearise(fit *problem, double *values, linear_goals *line)
{
    size_t n = problem->unknown_count;
    for (size_t i = 0; i < problem->goal_count; i++) {
        line->miss[i] = problem->goals[i].miss;
        line->slack[i] = problem->goals[i].slack + problem->goals[i].error;
    }
    for (size_t k = 0; k < n; k++) {
        const unknown *which = &problem->unknowns[k];
        double width = which->high - which->low;
        double at = values[k];
        double step = fmin(DIFFERENCE_STEP * fmax(fabs(at), DIFFERENCE_STEP * width), width / 2);
        values[k] += at + step <= which->high ? step : -step;
        fit_try(problem, values);
        for (size_t i = 0; i < problem->goal_count; i++) {
            double rise = problem->goals[i].miss - line->miss[i];
            bool is_felt = fabs(rise) > 2 * problem->goals[i].error;
            line->slopes[i * n + k] = is_felt ? rise / (values[k] - at) * width : 0;
        }
        values[k] = at;
    }
}

/* Kaczmarz's method: onto each goal's slab in turn, and back into the bounds. False if the steps end
 * further from a goal than curvature could make up for. */
static bool project(const fit *problem, const double *values, linear_goals *line)
{
    size_t n = problem->unknown_count;
    memset(line->steps, 0, n * sizeof *line->steps);
    bool has_moved = true;
    bool is_near = true;
    for (size_t sweep = 0; sweep < SWEEPS && has_moved; sweep++) {
        has_moved = false;
        is_near = true;
        for (size_t i = 0; i < problem->goal_count; i++) {
            const double *slope = line->slopes + i * n;
            double miss = line->miss[i];
            double square = 0;
            for (size_t k = 0; k < n; k++) {
                miss += slope[k] * line->steps[k];
                square += slope[k] * slope[k];
            }
            double excess = miss - copysign(INSIDE * line->slack[i], miss);
            is_near = is_near && !(fabs(miss) > 3 * line->slack[i] + fabs(line->miss[i]) / 2);
            for (size_t k = 0; k < n && square > 0 && excess * miss > 0; k++) {
                const unknown *which = &problem->unknowns[k];
                double width = which->high - which->low;
                double step = fmax(line->steps[k] - excess * slope[k] / square,
                                   (which->low - values[k]) / width);
                step = fmin(step, (which->high - values[k]) / width);
                has_moved = has_moved || fabs(step - line->steps[k]) > DBL_EPSILON;
                line->steps[k] = step;
            }
        }
    }
    return is_near;
}

bool fit_solve(fit *problem, double *values)
{
    size_t n = problem->unknown_count;
    size_t m = problem->goal_count;
    double *room = pp_alloc(2 * m + m * n + n, sizeof *room);
    linear_goals line = {room, room + m, room + 2 * m, room + 2 * m + m * n};
    bool is_met = fit_try(problem, values) == m;
    bool has_hope = true;
    for (size_t step = 0; step < NEWTON_STEPS && has_hope && !is_met; step++) {
        has_hope = false;
        for (size_t i = 0; i < m; i++) {
            has_hope = has_hope || (!problem->goals[i].is_met && !isnan(problem->goals[i].miss));
        }
        if (has_hope) {
            linearise(problem, values, &line);
            has_hope = project(problem, values, &line);
        }
        for (size_t k = 0; k < n && has_hope; k++) {
            values[k] += line.steps[k] * (problem->unknowns[k].high - problem->unknowns[k].low);
        }
        is_met = has_hope && fit_try(problem, values) == m;
    }
    free(room);
    return is_met;
}

/* The middle, the ends, and then between them; each further unknown takes these in another order. */
static void place_start(const fit *problem, size_t start, double *values)
{
    static const double shares[STARTS + 1] = {0.5, 0, 1, 0.25, 0.75, 0.125, 0.875, 0.375, 0.625};
    for (size_t k = 0; k < problem->unknown_count; k++) {
        const unknown *which = &problem->unknowns[k];
        size_t place = start ? 1 + ((start - 1) ^ ((start - 1) >> (k % 3 + 1) & (k > 0))) : 0;
        values[k] =
            start ? which->low + shares[place] * (which->high - which->low) : which->printed;
    }
}

bool fit_search(fit *problem, double *values)
{
    bool is_blind = true;
    for (size_t start = 0; start <= STARTS && is_blind; start++) {
        place_start(problem, start, values);
        if (fit_solve(problem, values)) {
            return true;
        }
        is_blind = false;
        for (size_t i = 0; i < problem->goal_count; i++) {
            is_blind = is_blind || isnan(problem->goals[i].miss);
        }
    }
    return false;
}

double fit_rounded(double value, int digits)
{
    char *written = pp_format("%.*g", digits, value);
    double near = strtod(written, NULL);
    free(written);
    return near;
}

int fit_digits(double value)
{
    int digits = 1;
    while (digits < DBL_DECIMAL_DIG && fit_rounded(value, digits) != value) {
        digits++;
    }
    return digits;
}

static bool takes_instead(fit *problem, double *values, const double *others)
{
    for (size_t k = 0; k < problem->unknown_count; k++) {
        if (others[k] < problem->unknowns[k].low || others[k] > problem->unknowns[k].high) {
            return false;
        }
    }
    bool is_met = fit_try(problem, others) == problem->goal_count;
    memmove(values, is_met ? others : values, problem->unknown_count * sizeof *values);
    return is_met;
}

void fit_simplify(fit *problem, double *values)
{
    enum {
        FRACTION_DIGITS = 3
    };
    double *others = pp_alloc(problem->unknown_count, sizeof *others);
    size_t tries = problem->tries;
    double budget = problem->budget;
    problem->budget = INFINITY; /* what was found is not lost to the budget */
    bool is_done = false;
    for (int below = 3; below <= LARGEST_TERM && !is_done; below++) {
        others[0] = round(values[0] * below) / below;
        is_done = problem->unknown_count == 1 && fit_digits(others[0]) > DBL_DIG - 1 &&
                  fabs(others[0]) * below <= LARGEST_TERM &&
                  fabs(others[0] - values[0]) < pow(10, -FRACTION_DIGITS) * fabs(values[0]) &&
                  takes_instead(problem, values, others);
    }
    for (int digits = 1; digits <= DBL_DECIMAL_DIG && !is_done; digits++) {
        for (size_t k = 0; k < problem->unknown_count; k++) {
            others[k] = fit_rounded(values[k], digits);
        }
        is_done = takes_instead(problem, values, others);
    }
    problem->tries = tries;
    problem->budget = budget;
    free(others);
}

void fit_add_value(text *to, double value)
{
    for (int below = 3; below <= LARGEST_TERM && fit_digits(value) >= DBL_DIG; below++) {
        if (round(value * below) / below == value) {
            text_printf(to, "%.0f/%d", value * below, below);
            return;
        }
    }
    char digits[PP_NUMBER_TEXT_SIZE];
    text_add(to, pp_number_format(value, digits));
}
