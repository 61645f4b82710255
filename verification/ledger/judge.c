#include "verification/ledger/judge.h"

#include "verification/ledger/answer.h"
#include "verification/ledger/ledger.h"
#include "verification/ledger/verdict.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The two methods must be this much nearer to each other than to the paper. */
static const double CONFIRMING_RATIO = 10;

/* An error this small beside the difference, on the border of `close`, is a tie. */
static const double TIE = 1e-3;

static pp_status about(const paper *chapter, claim *row, pp_status status)
{
    if (status == PP_OK) {
        return PP_OK;
    }
    free(row->problem);
    row->problem = pp_format("%s", pp_last_error());
    return pp_fail(PP_FAILED, "%s/%s (claims.csv, line %zu): %s", chapter->name, row->id, row->line,
                   row->problem);
}

static pp_status judge_test(const claim *row, const answer *found, verdict *given)
{
    bool holds = found->value == 0;
    bool should_hold = strcmp(row->published, "fails") != 0;
    PP_FAIL_IF(holds != should_hold && row->kind != CLAIM_STATEMENT && row->kind != CLAIM_SIGN,
               PP_FAILED, "the test fails in %g trials", found->value);
    *given = row->kind == CLAIM_OWN_STATEMENT ? VERDICT_NONE
             : row->kind == CLAIM_SHOWN       ? VERDICT_ILLUSTRATED
             : holds                          ? VERDICT_REPRODUCED
                                              : VERDICT_DIFFERS;
    return PP_OK;
}

/* A paper is never held to digits that we do not have. So it gets the best verdict that our error
 * interval allows, unless that interval leaves open whether it differs. */
static pp_status judge_interval(const claim *row, answer *found, pp_number printed, verdict *given)
{
    double low = found->value - found->error;
    double high = found->value + found->error;
    verdict ends[] = {verdict_of_claim(row, found, low), verdict_of_claim(row, found, high)};
    verdict worst = ends[0] > ends[1] ? ends[0] : ends[1];
    double nearest =
        row->sign ? (row->sign > 0 ? high : low) : fmin(fmax(printed.value, low), high);
    *given = verdict_of_claim(row, found, nearest);
    double distance = fabs(found->value - printed.value);
    PP_FAIL_IF(worst == VERDICT_DIFFERS && *given != worst &&
                   (row->sign || found->error > TIE * distance),
               PP_FAILED, "%.10g with error %.2g is too rough to judge %s", found->value,
               found->error, row->published);
    if (worst != *given && 2 * found->error > printed.last_place && printed.value != 0) {
        double digits =
            floor(log10(fabs(printed.value))) - ceil(log10(2 * fmax(found->error, distance))) + 1;
        sentence_add(&found->remark, "%.0f digits agree, and our error allows no test of the rest",
                     fmax(digits, 0));
    }
    return PP_OK;
}

static pp_status judge_number(const claim *row, answer *found, verdict *given)
{
    pp_number printed = {0};
    PP_TRY(row->sign ? PP_OK : pp_number_parse(row->published, &printed));
    if (*row->spent_on) {
        *given = VERDICT_FITTED;
        return verdict_of_claim(row, found, found->value) == VERDICT_REPRODUCED
                   ? PP_OK
                   : pp_fail(PP_FAILED, "the fit gives %.10g, not %s", found->value,
                             row->published);
    }
    PP_TRY(judge_interval(row, found, printed, given));
    if (*given == VERDICT_CLOSE && printed.value != 0) {
        double off = 100 * (fabs(found->value) / fabs(printed.value) - 1);
        sentence_add(&found->remark, "Ours is %.2g%% %s", fabs(off),
                     off > 0 ? "larger" : "smaller");
    }
    if (found->scale > 0 && found->value != 0 && row->sign * found->value > 0 &&
        *given == VERDICT_DIFFERS) {
        sentence_add(&found->remark, "That is 0 on its scale, which is %.3g", found->scale);
    }
    return PP_OK;
}

pp_status judge_found(const claim *row, answer *found, verdict *given)
{
    *given = row->kind == CLAIM_OWN_NUMBER ? VERDICT_NONE : VERDICT_DIFFERS;
    if (row->kind == CLAIM_OWN_NUMBER || found->is_absent) {
        return PP_OK;
    }
    return claim_is_test(row) ? judge_test(row, found, given) : judge_number(row, found, given);
}

pp_status judge_answer(const paper *chapter, claim *row)
{
    answer_free(row->answer);
    if (row->is_refused) {
        row->answer = answer_alloc(row->key);
        row->verdict = VERDICT_UNDECIDED;
        return pp_fail(PP_BAD_INPUT, "%s/claims.csv, line %zu: %s", chapter->name, row->line,
                       row->problem);
    }
    pp_status status =
        answer_find(chapter, row, paper_find_job(chapter, row->experiment), &row->answer);
    status = status == PP_OK ? judge_found(row, row->answer, &row->verdict) : status;
    row->verdict = status == PP_OK ? row->verdict : VERDICT_UNDECIDED;
    return about(chapter, row, status);
}

pp_status judge_drift(const paper *chapter, claim *row)
{
    double recorded = 0;
    double value = row->answer->value;
    pp_status status = PP_OK;
    bool is_recorded = ledger_recorded(row, &recorded);
    bool may_be_empty = chapter->model_file;
    if (!is_recorded && !may_be_empty) {
        status =
            pp_fail(PP_FAILED, "no recorded value; `predprey record %s` writes it", chapter->name);
    } else if (is_recorded && value != recorded &&
               (isinf(recorded) ||
                fabs(value - recorded) > drift_tolerance(recorded, row->answer->error))) {
        status = pp_fail(PP_FAILED, "drifted: computed %.12g, recorded %s", value, row->recorded);
    } else if ((*row->recorded_verdict || !may_be_empty) &&
               strcmp(verdict_name(row->verdict), row->recorded_verdict) != 0) {
        status = pp_fail(PP_FAILED, "the verdict changed: it is '%s', recorded '%s'",
                         verdict_name(row->verdict), row->recorded_verdict);
    }
    return about(chapter, row, status);
}

static bool confirms(const claim *row)
{
    const answer *first = row->answer;
    double second = row->second->value;
    if (first->is_absent || row->second->is_absent) {
        return first->is_absent == row->second->is_absent;
    }
    if (claim_is_test(row)) {
        return (second > 0) == (first->value > 0);
    }
    if (row->sign) {
        return verdict_of_claim(row, first, second) == row->verdict;
    }
    pp_number printed;
    return row->verdict != VERDICT_DIFFERS || second == first->value ||
           (!first->is_count && pp_number_parse(row->published, &printed) == PP_OK &&
            CONFIRMING_RATIO * fabs(second - first->value) < fabs(first->value - printed.value));
}

pp_status judge_confirmation(const paper *chapter, claim *row)
{
    if (!*row->confirmation && row->verdict != VERDICT_DIFFERS) {
        return PP_OK;
    }
    answer_free(row->second);
    row->second = NULL;
    pp_status status = answer_again(chapter, row, &row->second);
    if (status == PP_OK && row->second && !confirms(row)) {
        status = pp_fail(PP_FAILED, "the second method gives %.10g, which does not confirm %.10g",
                         row->second->value, row->answer->value);
    }
    if (status != PP_OK) {
        answer_free(row->second);
        row->second = NULL;
        row->verdict = row->verdict == VERDICT_DIFFERS ? VERDICT_UNDECIDED : row->verdict;
    }
    return about(chapter, row, status);
}
