#include "verification/ledger/formula.h"

#include "core/analysis/keys.h"

#include <math.h>
#include <stdlib.h>

/* Whether two runs have the same parameters and ranges, whatever their experiments and starts. */
static bool has_same_parameters(const pp_run *a, const pp_run *b)
{
    const pp_model *model = pp_run_model(a);
    const pp_setting *one = a->settings + pp_standard_own_count(a);
    const pp_setting *other = b->settings + pp_standard_own_count(b);
    bool same = true;
    for (size_t i = 0; i < model->parameter_count + model->variable_count && same; i++) {
        same = (i >= model->parameter_count || one[i].value == other[i].value) &&
               one[i].from == other[i].from && one[i].to == other[i].to;
    }
    return same;
}

static pp_answer ask(const paper *chapter, const claim *row, const job *work, bool again)
{
    const pp_run *own = paper_find_job(chapter, row->experiment)->run;
    pp_question *questions = pp_alloc(chapter->claim_count, sizeof *questions);
    size_t count = 0;
    size_t asked = 0;
    for (const claim *r = chapter->claims; r < chapter->claims + chapter->claim_count; r++) {
        if (r == row ||
            (r->formula && !claim_is_theorem(r) && !claim_is_own(r) && !claim_is_own(row) &&
             has_same_parameters(own, paper_find_job(chapter, r->experiment)->run))) {
            asked = r == row ? count : asked;
            pp_question *question = &questions[count++];
            *question = (pp_question){r->formula, .sign = r->sign};
            question->is_number = !r->sign && r->kind == CLAIM_NUMBER &&
                                  pp_number_parse(r->published, &question->printed) == PP_OK;
        }
    }
    pp_answer given = pp_claim_answer(questions, count, asked, work->run, work->status, again);
    free(questions);
    return given;
}

static pp_status adopt(const claim *row, const pp_answer *given, answer *found)
{
    char *remark = string_trim(pp_format("%s", given->remark ? given->remark : ""));
    bool is_lacking =
        given->outcome == PP_UNDECIDED || (given->outcome == PP_ABSENT && claim_is_own(row));
    if (is_lacking) {
        pp_set_error("undecided. %s", remark);
    } else {
        sentence_add(&found->remark, "%s", remark);
        found->is_absent = given->outcome == PP_ABSENT;
        found->value = found->is_absent ? INFINITY : given->value.value;
        found->error = given->value.error;
        found->scale = given->scale;
        found->is_count = given->is_count;
    }
    free(remark);
    found->gap = given->gap;
    found->has_gap = claim_is_test(row) && given->gap != 0;
    found->method = given->method ? pp_format("%s", given->method) : NULL;
    found->is_repetition = found->method && pp_method_is_repetition(found->method);
    return is_lacking ? PP_FAILED : PP_OK;
}

pp_status formula_answer(const paper *chapter, const claim *row, const job *work, bool again,
                         answer *found)
{
    if (claim_is_theorem(row)) { /* its counterexample was confirmed when it was found */
        return adopt(row, &row->trial, found);
    }
    pp_answer given = ask(chapter, row, work, again);
    pp_status status = adopt(row, &given, found);
    pp_answer_release(&given);
    pp_number printed;
    pp_range range = pp_run_varied(work->run);
    const char *point = pp_claim_describe(row->formula)->point;
    PP_FAIL_IF(
        found->is_absent && point && range.name &&
            pp_number_parse(row->published, &printed) == PP_OK &&
            (printed.value - range.from) * (printed.value - range.to) > 0,
        PP_FAILED,
        "there is no %s in %s = %g:%g, but the published %s lies outside that range; widen it",
        point, range.name, range.from, range.to, row->published);
    return status;
}
