/* Tries a theorem, and tells what came of it. */
#include "core/claims/theorem.h"

#include <stdlib.h>

enum {
    NAMES_LISTED = 20
};

/* Fewer decided draws than this share say more about our methods than about the theorem. */
static const double FEWEST_DECIDED = 0.1;

static void append_name(char **text, const pp_theorem *theorem, size_t k, bool marks_start)
{
    const pp_model *model = theorem->claim->model;
    const char *key = theorem->run->settings[theorem->coordinates[k].setting].parameter->name;
    const pp_model_name *variable = pp_model_variable(model, key);
    pp_append(text, "%s%s", (variable ? variable : pp_model_parameter(model, key))->name,
              variable && marks_start ? "(0)" : "");
}

static void tell_counterexample(pp_theorem *theorem, pp_draw *draw, pp_answer *answer)
{
    char *values = NULL;
    answer->counterexample = pp_format("%s", "");
    for (size_t k = 0; k < theorem->dimension; k++) {
        const pp_setting *setting = &theorem->run->settings[theorem->coordinates[k].setting];
        double value = draw->values[theorem->coordinates[k].setting];
        bool has_range = setting->from != setting->to;
        bool is_start = pp_model_variable(theorem->claim->model, setting->parameter->name);
        char digits[PP_NUMBER_TEXT_SIZE];
        if (value != setting->value || has_range || is_start) {
            pp_append(&values, "%s", values ? ", " : "");
            append_name(&values, theorem, k, true);
            pp_append(&values, " = %s", pp_number_format(value, digits));
        }
        if (value != setting->value && !has_range) {
            pp_append(&answer->counterexample, "%s", *answer->counterexample ? " " : "");
            append_name(&answer->counterexample, theorem, k, false);
            pp_append(&answer->counterexample, "=%s", digits);
        }
    }
    pp_append(&answer->remark, "It fails at %s%s. ",
              values ? values : "the values that the run starts from",
              values ? ", with the other values unchanged" : "");
    free(values);
    pp_answer told = {0};
    pp_draw_examine(theorem, draw, PP_CLAIM_TOO, &told);
    pp_append(&answer->remark, "%s", told.remark ? told.remark : "");
    pp_answer_release(&told);
}

static void tell_draws(const pp_theorem *theorem, const pp_draw_counts *counts, pp_answer *answer)
{
    char **remark = &answer->remark;
    size_t admitted = counts->admitted;
    pp_append(remark, "%s", answer->counterexample ? "The search stopped there, after " : "");
    pp_append(remark, admitted ? "%zu seeded draw%s" : "No draw", admitted,
              admitted == 1 ? "" : "s");
    for (size_t k = 0; k < theorem->dimension && k < NAMES_LISTED; k++) {
        pp_append(remark, "%s", k == 0 ? " of " : k + 1 < theorem->dimension ? ", " : " and ");
        append_name(remark, theorem, k, true);
    }
    pp_append(remark, "%s %smet the condition",
              theorem->dimension > NAMES_LISTED ? " and others" : "",
              answer->counterexample ? "had " : "");
    if (counts->undecided) {
        pp_append(remark, "; %zu could not decide", counts->undecided);
    } else if (admitted && !answer->counterexample) {
        pp_append(remark, "; none was undecided");
    }
    if (counts->doubt && (counts->undecided || !admitted)) {
        pp_append(remark, " (in one, %s)", counts->doubt);
    }
    pp_append(remark, ". ");
    if (theorem->holds_others && !answer->counterexample) {
        pp_append(remark, "The other parameters were held, since the run has a set or a range. ");
    }
    if (counts->absent > 0) {
        pp_append(remark,
                  "The claim takes for granted that what it names exists, so %zu draws without "
                  "that are left out. ",
                  counts->absent);
    }
    if (answer->outcome == PP_ANSWERED && !answer->counterexample) {
        pp_append(remark, "None is a counterexample, but passing is not a proof. ");
    }
}

pp_answer pp_theorem_try(const pp_claim *claim, const pp_run *run, const pp_draws *draws)
{
    pp_theorem theorem = pp_theorem_open(claim, run, draws);
    pp_draw found = pp_draw_new(&theorem);
    pp_draw_counts counts = {0};
    bool is_refuted = pp_theorem_refute(&theorem, draws->count, &found, &counts);
    /* A condition such as r<d may ask for the other sign of a factor r-d. */
    if (counts.admitted == 0 && pp_theorem_free_factors(&theorem, draws)) {
        is_refuted = pp_theorem_refute(&theorem, draws->count, &found, &counts);
    }
    bool is_decided =
        (double)(counts.admitted - counts.undecided) > FEWEST_DECIDED * (double)counts.admitted;
    pp_answer answer = {is_refuted || is_decided ? PP_ANSWERED : PP_UNDECIDED,
                        {is_refuted},
                        .draws = counts.admitted,
                        .undecided = counts.undecided};
    if (is_refuted) {
        pp_counterexample_simplify(&theorem, &found, &answer.method);
        tell_counterexample(&theorem, &found, &answer);
    }
    tell_draws(&theorem, &counts, &answer);
    free(counts.doubt);
    free(found.values);
    pp_theorem_release(&theorem);
    return answer;
}
