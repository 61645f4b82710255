#include "verification/ledger/answer.h"

#include "core/analysis/keys.h"
#include "core/number.h"
#include "verification/ledger/formula.h"
#include "verification/ledger/meaning.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_KEYS_SHOWN = 12,
    MOST_NOTES_SHOWN = 4
};

static void add_values(text *to, const pp_run *run, const char *opening)
{
    for (size_t i = 0; i < run->result_count && i < MOST_KEYS_SHOWN; i++) {
        const pp_result *other = &run->results[i];
        text_printf(to, "%s%s = %.6g", i ? ", " : opening, other->key, other->value);
    }
    text_add(to, run->result_count > MOST_KEYS_SHOWN ? ", ..." : "");
}

static pp_status unanswered(const job *work, const char *key)
{
    text more = {0};
    text_printf(&more, "%s%s", work->message ? ": " : "", work->message ? work->message : "");
    add_values(&more, work->run, "; it gave ");
    pp_set_error("unanswered: %s gave no '%s'%s", job_title(work), key, more.bytes);
    free(more.bytes);
    return PP_FAILED;
}

/* A run's notes and its last word say where it searched. */
static void describe_search(answer *found, const job *work)
{
    text words = {0};
    text_printf(&words, "The run '%s' finds no %s", job_title(work), meaning_of_key(found->key));
    size_t stem = pp_key_split(found->key).stem;
    if (stem && work->status == PP_OK) {
        text_printf(&words, " %.*s", (int)stem, found->key);
    }
    const pp_model *model = pp_run_model(work->run);
    for (size_t i = 0; !stem && i < model->variable_count && i < MOST_KEYS_SHOWN; i++) {
        text_printf(&words, "%s%s = %g", i ? ", " : " from the start ", model->variables[i].name,
                    pp_standard_find_setting(work->run, model->variables[i].key)->value);
    }
    for (size_t i = 0; i < work->run->result_count; i++) {
        const pp_result *count = &work->run->results[i];
        size_t kind = pp_key_split(found->key).kind;
        if (strcmp(count->key, "count") == 0 ||
            (strncmp(count->key, found->key, kind) == 0 && pp_key_is_count(count->key))) {
            text_printf(&words, " (%s = %g)", count->key, count->value);
        }
    }
    for (size_t i = 0; i < work->run->note_count && i < MOST_NOTES_SHOWN; i++) {
        text_printf(&words, "%s%s", i ? "; " : ": ", work->run->notes[i]);
    }
    if (work->message) {
        text_printf(&words, "%s%s", work->run->note_count ? "; " : ": ", work->message);
    }
    sentence_add(&found->remark, "%s", words.bytes);
    free(words.bytes);
}

/* The value of found->key, or its absence. */
static pp_status look_up(const claim *row, const job *work, answer *found)
{
    const pp_result *result = job_find_result(work, found->key);
    bool is_standard = pp_standard_of(work->run);
    if (!result) {
        string_lower(found->key);
        if (!is_standard || !work->done || claim_is_own(row) ||
            !pp_key_is_absent(work->run, work->status, found->key)) {
            return unanswered(work, found->key);
        }
        found->is_absent = true;
        found->value = INFINITY;
        describe_search(found, work);
        return PP_OK;
    }
    free(found->key);
    found->key = pp_format("%s", result->key);
    found->value = result->value;
    found->error = result->error;
    found->is_count =
        result->error == 0 &&
        (pp_key_is_count(result->key) ||
         (is_standard && pp_run_model(work->run)->is_map && strcmp(result->key, "period") == 0));
    pp_number printed = {.value = 1};
    bool is_zero = pp_number_parse(row->published, &printed) == PP_OK && printed.value == 0;
    if (is_standard && (row->sign || is_zero)) {
        found->scale = pp_key_scale(work->run, result, row->sign);
    }
    return PP_OK;
}

pp_status answer_find(const paper *chapter, const claim *row, const job *work, answer **found)
{
    *found = answer_alloc(row->key);
    PP_FAIL_IF(!work, PP_FAILED, "unanswered: there is no run '%s'", row->experiment);
    if (row->formula) {
        return formula_answer(chapter, row, work, false, *found);
    }
    bool is_standard = pp_standard_of(work->run);
    PP_TRY(is_standard ? meaning_choose_key(chapter, row, work, *found) : PP_OK);
    PP_TRY(look_up(row, work, *found));
    PP_FAIL_IF(claim_is_test(row) && !string_ends((*found)->key, "_failures"), PP_FAILED,
               "a statement needs a key that ends in _failures");
    return is_standard ? meaning_review(row, work, *found) : PP_OK;
}

static pp_status by_own_method(const claim *row, const job *work, answer *found)
{
    if (row->answer->is_absent) {
        found->is_absent = true;
        found->value = INFINITY;
        return pp_key_confirm_absence(work->run, found->key, &found->method) == PP_OK
                   ? PP_OK
                   : pp_fail(PP_FAILED, "we find no %s, but cannot confirm that: %s",
                             meaning_of_key(found->key), pp_last_error());
    }
    pp_run *second = NULL;
    pp_status status = pp_standard_confirm(work->run, found->key, &second);
    if (status == PP_OK) {
        const pp_result *result = pp_run_find_result(second, found->key);
        found->value = result->value;
        found->error = result->error;
        found->method =
            second->note_count ? pp_format("%s", second->notes[second->note_count - 1]) : NULL;
        found->is_repetition = found->method && pp_method_is_repetition(found->method);
    }
    pp_run_free(second);
    return status == PP_OK
               ? PP_OK
               : pp_fail(PP_FAILED, "we find %.10g, which differs, but cannot confirm it: %s",
                         row->answer->value, pp_last_error());
}

static bool has_same_settings(const pp_run *a, const pp_run *b)
{
    bool same = a->experiment == b->experiment;
    for (size_t i = 0; same && i < a->setting_count; i++) {
        const pp_setting *one = &a->settings[i];
        const pp_setting *other = &b->settings[i];
        same = one->value == other->value && one->from == other->from && one->to == other->to;
    }
    return same;
}

/* A driver may offer several methods under as many keys. A standard experiment has one. */
static pp_status by_named_run(const claim *row, const job *work, const job *other, answer *found)
{
    PP_TRY(look_up(row, other, found));
    if (!pp_standard_of(work->run)) {
        PP_FAIL_IF(other == work && strcmp(found->key, row->answer->key) == 0, PP_FAILED,
                   "a value cannot confirm itself");
        return PP_OK;
    }
    PP_FAIL_IF(has_same_settings(work->run, other->run), PP_FAILED,
               "a value cannot confirm itself: '%s' has the same settings as '%s'. Leave "
               "'confirmation' empty, and the experiment's own second method is run",
               other->words, work->words);
    found->is_repetition = other->experiment == work->experiment ||
                           (found->error > 0 && found->value == row->answer->value &&
                            found->error == row->answer->error);
    found->method =
        pp_format("%sthe run '%s'", found->is_repetition ? "a repetition in " : "", other->words);
    return PP_OK;
}

pp_status answer_again(const paper *chapter, const claim *row, answer **found)
{
    const job *work = paper_find_job(chapter, row->experiment);
    const char *dot = strrchr(row->confirmation, '.');
    if (!dot) {
        PP_FAIL_IF(*row->confirmation || !pp_standard_of(work->run), PP_FAILED,
                   "the verdict is '%s', and 'confirmation' must name a second method as RUN.KEY",
                   verdict_name(row->verdict));
        *found = answer_alloc(row->answer->key);
        return row->formula ? formula_answer(chapter, row, work, true, *found)
                            : by_own_method(row, work, *found);
    }
    char *name = pp_format("%.*s", (int)(dot - row->confirmation), row->confirmation);
    const job *other = paper_find_job(chapter, name);
    pp_status status = other ? PP_OK : pp_fail(PP_FAILED, "unanswered: there is no run '%s'", name);
    free(name);
    if (!other || !other->done) {
        return status;
    }
    *found = answer_alloc(dot + 1);
    return by_named_run(row, work, other, *found);
}
