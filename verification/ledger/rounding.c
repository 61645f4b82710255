#include "verification/ledger/rounding.h"

#include "core/progress.h"
#include "verification/ledger/fit.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_DIGITS = 7 /* a value with more is a fraction, or as good as exact */
};

/* For one run with a ~, and for all the differences of a folder. */
static const double CHOOSING_BUDGET = 1000, EXPLAINING_BUDGET = 1500;

/* Just inside the ties, which might round either way. */
static unknown rounding_to(const pp_model_name *parameter, double printed, double last_place)
{
    double half = 0.4999 * last_place;
    return (unknown){parameter, printed, printed - half, printed + half};
}

static fit open_fit(const paper *chapter, double budget)
{
    return (fit){chapter, pp_alloc(chapter->model_file->parameter_count, sizeof(unknown)),
                 pp_alloc(chapter->claim_count, sizeof(goal)), .budget = budget};
}

static void close_fit(fit *problem)
{
    free(problem->unknowns);
    free(problem->goals);
}

static void read_unknowns(fit *problem, const job *work)
{
    string_list words = string_split(work->words, ' ');
    for (size_t i = 0; i < words.count; i++) {
        char *mark = strchr(words.items[i], '~');
        pp_number printed;
        if (mark && pp_number_parse(mark + 1, &printed) == PP_OK && printed.last_place > 0) {
            *mark = '\0';
            problem->unknowns[problem->unknown_count++] =
                rounding_to(pp_model_parameter(problem->chapter->model_file, words.items[i]),
                            printed.value, printed.last_place);
        }
    }
    list_free(&words);
}

/* All the run's rows at once; failing that, each that can join those before it. */
static bool choose(fit *problem, double *values)
{
    if (fit_search(problem, values)) {
        return true;
    }
    size_t count = problem->goal_count;
    double *others = pp_alloc(problem->unknown_count, sizeof *others);
    problem->goal_count = 0;
    for (size_t i = 0; i < count && count > 1; i++) {
        problem->goals[problem->goal_count++] = problem->goals[i];
        if (fit_search(problem, others)) {
            memcpy(values, others, problem->unknown_count * sizeof *values);
        } else {
            problem->goal_count--;
        }
    }
    free(others);
    return problem->goal_count > 0;
}

static void choose_for(paper *chapter, job *work)
{
    fit problem = open_fit(chapter, CHOOSING_BUDGET);
    double *values = pp_alloc(chapter->model_file->parameter_count, sizeof *values);
    read_unknowns(&problem, work);
    for (claim *row = chapter->claims; row < chapter->claims + chapter->claim_count; row++) {
        if (fit_takes(chapter, row) && paper_find_job(chapter, row->experiment) == work) {
            problem.goals[problem.goal_count++] = fit_goal(chapter, row, false);
        }
    }
    text chosen = {0};
    if (problem.unknown_count > 0 && problem.goal_count > 0 && choose(&problem, values)) {
        fit_simplify(&problem, values);
        job moved = fit_run(&problem, work, values, work->run->wants_tables);
        fit_release(work);
        *work = moved;
    }
    for (const unknown *u = problem.unknowns; u < problem.unknowns + problem.unknown_count; u++) {
        text_printf(&chosen, "%s%s=", chosen.length ? " " : "", u->parameter->name);
        fit_add_value(&chosen, fit_setting(work->run, u->parameter)->value);
    }
    work->chosen = chosen.bytes ? list_keep(&chapter->strings, chosen.bytes) : NULL;
    free(values);
    close_fit(&problem);
}

void rounding_choose_values(paper *chapter)
{
    for (job *work = chapter->jobs; work < chapter->jobs + chapter->job_count; work++) {
        if (work->done && work->words && strchr(work->words, '~')) {
            pp_progress_stage("choosing values for %s", work->words);
            choose_for(chapter, work);
        }
    }
}

/* The last place of the value where `source` gives it as NAME=VALUE, or else 0. Only the text has the
 * zeros of 0.500, and shows that 79/50 is exact. */
static double printed_place(const char *source, const pp_setting *setting)
{
    const char *name = setting->parameter->name;
    size_t length = strlen(name);
    double place = 0;
    for (const char *at = source; at && *at && place == 0; at++) {
        if (strncasecmp(at, name, length) == 0 && (at == source || strchr(" \t,{", at[-1]))) {
            const char *value = at + length + strspn(at + length, " \t=");
            char *digits = pp_format("%.*s", (int)strspn(value, "0123456789.eE+-/"), value);
            pp_number printed;
            bool is_it =
                pp_number_parse(digits, &printed) == PP_OK && printed.value == setting->value;
            place = !is_it                ? 0
                    : strchr(digits, '/') ? DBL_MIN
                    : strchr(digits, '.') ? printed.last_place
                                          : 0;
            free(digits);
        }
    }
    return place;
}

/* A value of one digit is chosen and not rounded, and so is one of two like 15, 2.5 or 0.25. */
static bool may_be_rounded(const paper *chapter, const job *work, const pp_setting *setting,
                           int fewest_digits, double *last_place)
{
    double size = fabs(setting->value);
    if (size == 0) {
        return false;
    }
    double first_place = pow(10, floor(log10(size)));
    *last_place = printed_place(work->words, setting);
    *last_place = *last_place > 0 ? *last_place : printed_place(chapter->model, setting);
    *last_place = *last_place > 0 ? *last_place : first_place * pow(10, 1 - fit_digits(size));
    long digits = lround(log10(first_place) - log10(*last_place)) + 1;
    return digits >= fewest_digits && digits <= MOST_DIGITS &&
           !(digits == 2 && (*last_place >= 1 || lround(size / *last_place) % 5 == 0));
}

static bool is_open(const claim *row)
{
    return row->verdict == VERDICT_DIFFERS && !row->found_cause && !*row->cause;
}

/* Besides the first goal: the rows that must not get worse and, if asked, the others that differ. */
static void add_goals(fit *problem, bool with_open)
{
    const paper *chapter = problem->chapter;
    problem->goal_count = 1;
    for (claim *row = chapter->claims; row < chapter->claims + chapter->claim_count; row++) {
        bool is_wanted = row->verdict == VERDICT_REPRODUCED || row->verdict == VERDICT_CLOSE ||
                         row->is_rounding || (with_open && is_open(row));
        bool is_moved = false;
        for (size_t k = 0; k < problem->unknown_count && fit_takes(chapter, row); k++) {
            is_moved = is_moved ||
                       fit_moves(&problem->unknowns[k], paper_find_job(chapter, row->experiment));
        }
        if (is_wanted && is_moved && row != problem->goals->row) {
            problem->goals[problem->goal_count++] = fit_goal(chapter, row, true);
        }
    }
}

static bool meets_all(fit *problem, claim *row, double *values)
{
    problem->goal_count = 1;
    problem->goals[0] = fit_goal(problem->chapter, row, false);
    if (!fit_search(problem, values)) {
        return false;
    }
    size_t size = problem->unknown_count * sizeof *values;
    double *start = memcpy(pp_alloc(size, 1), values, size);
    add_goals(problem, true);
    size_t most = problem->goal_count;
    bool is_met = fit_solve(problem, values);
    if (!is_met) {
        add_goals(problem, false);
        is_met = problem->goal_count < most && fit_solve(problem, memcpy(values, start, size));
    }
    free(start);
    return is_met;
}

static void give_cause(paper *chapter, fit *problem, double *values)
{
    fit_simplify(problem, values);
    text cause = {0};
    for (size_t k = 0; k < problem->unknown_count; k++) {
        const unknown *which = &problem->unknowns[k];
        if (values[k] != which->printed) {
            text_printf(&cause, "%s%s = ", cause.length ? ", " : "", which->parameter->name);
            fit_add_value(&cause, values[k]);
            text_add(&cause, " for the printed ");
            fit_add_value(&cause, which->printed);
        }
    }
    text_printf(&cause,
                ": the rounding of printed parameters explains the difference, so it is no erratum "
                "(%zu changes were tried)",
                problem->tries);
    const char *kept = list_keep(&chapter->strings, cause.bytes);
    for (goal *met = problem->goals; met < problem->goals + problem->goal_count; met++) {
        if (is_open(met->row)) {
            met->row->found_cause = kept;
            met->row->is_rounding = true;
        }
    }
}

/* Each parameter alone, from two digits on; then together all that have three. */
static void explain(paper *chapter, fit *problem, claim *row)
{
    const pp_model *model = chapter->model_file;
    const job *work = paper_find_job(chapter, row->experiment);
    size_t n = model->parameter_count;
    double *values = pp_alloc(n, sizeof *values);
    for (size_t round = 0; round <= n && is_open(row) && problem->budget > 0; round++) {
        problem->unknown_count = 0;
        for (size_t k = round < n ? round : 0; k < (round < n ? round + 1 : n); k++) {
            const pp_setting *setting = fit_setting(work->run, &model->parameters[k]);
            double last_place = 0;
            if (setting && may_be_rounded(chapter, work, setting, round < n ? 2 : 3, &last_place)) {
                problem->unknowns[problem->unknown_count++] =
                    rounding_to(&model->parameters[k], setting->value, last_place);
            }
        }
        if (problem->unknown_count > (round == n) && meets_all(problem, row, values)) {
            give_cause(chapter, problem, values);
        }
    }
    free(values);
}

void rounding_explain(paper *chapter)
{
    fit problem = open_fit(chapter, EXPLAINING_BUDGET);
    for (claim *row = chapter->claims; row < chapter->claims + chapter->claim_count; row++) {
        if (fit_takes(chapter, row) && is_open(row) &&
            !paper_find_job(chapter, row->experiment)->chosen) {
            pp_progress_stage("trying the rounding of parameters on %s", row->id);
            problem.tries = 0;
            explain(chapter, &problem, row);
            row->changes_tried = problem.tries;
        }
    }
    close_fit(&problem);
}
