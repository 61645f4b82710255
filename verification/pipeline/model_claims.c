#include "verification/pipeline/model_claims.h"

#include "core/parallel.h"
#include "verification/pipeline/model_paper.h"
#include "verification/pipeline/settings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The size of a Lyapunov coefficient depends on a scaling that papers seldom state. */
static bool is_unscaled(const claim *row, const pp_run *run)
{
    const pp_setting *scaling = pp_standard_find_setting(run, "@scaling");
    size_t stem = strcspn(row->key, "_");
    return scaling && !scaling->given && strcasecmp(row->key + stem, "_l1") == 0 &&
           strspn(row->key, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789") ==
               stem;
}

static pp_status read_whole(const char *word, double least, double most, size_t *value)
{
    pp_number number;
    PP_FAIL_IF(pp_number_parse(strchr(word, '=') + 1, &number) != PP_OK || number.value < least ||
                   number.value > most || number.value != floor(number.value),
               PP_BAD_INPUT, "%s: write a whole number from %.0f to %.0f", word, least, most);
    *value = (size_t)number.value;
    return PP_OK;
}

/* Notes what a word of a theorem's run says about the draws. *is_kept: the run itself needs it too. */
static pp_status read_draws(pp_draws *draws, pp_run *run, const char *word, bool *is_kept)
{
    PP_FAIL_IF(strchr(word, '~'), PP_BAD_INPUT, "%s: in a theorem, give a value or a range", word);
    char *name = pp_format("%.*s", (int)strcspn(word, "="), word);
    pp_setting *setting = pp_standard_find_setting(run, name);
    bool is_files = setting >= run->settings + pp_standard_own_count(run);
    const char *ours = is_files || !strchr(word, '=') ? "" : name + (*name == '@');
    bool is_count = strcasecmp(ours, "draws") == 0;
    bool is_seed = strcasecmp(ours, "seed") == 0;
    free(name);
    *is_kept = !is_count && !is_seed;
    if (!*is_kept) {
        return is_seed ? read_whole(word, 0, 1e9, &draws->seed)
                       : read_whole(word, 1, PP_MOST_DRAWS, &draws->count);
    }
    if (!is_files || !strchr(word, '=')) {
        return PP_OK;
    }
    pp_setting *named = &draws->named[draws->named_count++];
    *named = (pp_setting){setting->parameter};
    string_list ends = string_split(strchr(word, '=') + 1, ':');
    pp_number from;
    pp_number to;
    if (ends.count == 2 && pp_number_parse(ends.items[0], &from) == PP_OK &&
        pp_number_parse(ends.items[1], &to) == PP_OK && from.value != to.value &&
        isfinite(to.value - from.value)) {
        named->from = from.value;
        named->to = to.value;
        *is_kept = pp_standard_set_range(run, setting, from.value, to.value) == PP_OK;
    }
    list_free(&ends);
    return PP_OK;
}

/* The line of the run that a row needs. That of a theorem lacks the words about its draws. */
static pp_status plan_run(paper *chapter, claim *row, bool is_theorem, text *line, pp_run **run)
{
    string_list words = settings_split(*row->experiment ? row->experiment : "equilibria");
    string_list kept = {0};
    const pp_experiment *experiment = NULL;
    pp_status status = model_paper_bind(chapter, words.count ? words.items[0] : "", &experiment);
    if (status == PP_OK) {
        pp_run *scratch = pp_run_alloc(experiment);
        row->draws = (pp_draws){PP_USUAL_DRAWS, 0, pp_alloc(words.count, sizeof(pp_setting))};
        for (size_t i = 0; i < words.count && status == PP_OK; i++) {
            bool is_kept = true;
            status = is_theorem && i > 0
                         ? read_draws(&row->draws, scratch, words.items[i], &is_kept)
                         : PP_OK;
            if (is_kept) {
                text_printf(line, "%s%s", i ? " " : "", list_copy(&kept, words.items[i]));
            }
        }
        pp_run_free(scratch);
        *run = pp_run_alloc(experiment);
        status = status == PP_OK ? settings_apply(*run, &kept, 1, NULL) : status;
    }
    list_free(&words);
    list_free(&kept);
    return status;
}

static pp_status read_formula(claim *row, const pp_run *run)
{
    /* A modulus is never printed as negative, and a sign in a theorem is a comparison. */
    bool is_signed =
        strcasecmp(row->key, "multiplier") == 0 && (row->sign || *row->published == '-');
    bool says_holds = claim_is_test(row);
    bool compares = *row->given && row->kind == CLAIM_SIGN;
    char *key = pp_format("%s%s", row->key, is_signed ? "_re" : "");
    pp_status status = pp_claim_read(run, key, row->given, &row->formula);
    bool is_statement = status == PP_OK && pp_claim_describe(row->formula)->is_statement;
    if (status == PP_OK && compares && !is_statement) {
        char *comparison = pp_format("%s%s0", key, row->sign > 0 ? ">" : "<");
        pp_claim_free(row->formula);
        status = pp_claim_read(run, comparison, row->given, &row->formula);
    }
    free(key);
    PP_TRY(status);
    PP_FAIL_IF(is_statement && !says_holds, PP_BAD_INPUT,
               "'%s' is true or false, so 'published' should be holds", row->key);
    PP_FAIL_IF(!is_statement && !compares && (says_holds || *row->given), PP_BAD_INPUT,
               "'%s' is a number. %s, write a comparison such as %s==... or %s>0%s", row->key,
               *row->given ? "For a theorem" : "For a statement that holds", row->key, row->key,
               *row->given ? ", and holds in 'published'" : "");
    PP_FAIL_IF(
        *row->confirmation, PP_BAD_INPUT,
        "a formula is confirmed by the second methods of its parts; leave 'confirmation' empty");
    return PP_OK;
}

static pp_status read_against(claim *row, const pp_run *run, text *line)
{
    pp_number printed;
    if (is_unscaled(row, run) && pp_number_parse(row->published, &printed) == PP_OK) {
        row->sign = (printed.value > 0) - (printed.value < 0);
    }
    bool is_plain = pp_standard_offers(run, row->key) && !claim_is_test(row);
    if (is_plain && !*row->given) {
        return PP_OK;
    }
    pp_status status = read_formula(row, run);
    if (is_plain && !row->formula && row->kind != CLAIM_SIGN) {
        return PP_OK; /* a ledger of version 2, with notes in a column of that name */
    }
    PP_TRY(status);
    const pp_setting *all = pp_standard_find_setting(run, "@all");
    if (pp_claim_describe(row->formula)->names_points && all && !all->given) {
        text_add(line, pp_standard_find_setting(run, "all") == all ? " all=1" : " @all=1");
    }
    return PP_OK;
}

static pp_status read_claim(paper *chapter, claim *row)
{
    PP_FAIL_IF(*row->spent_on, PP_BAD_INPUT,
               "'spent_on' is for drivers; give the value in 'experiment'");
    text line = {0};
    pp_run *run = NULL;
    job *work = NULL;
    size_t before = chapter->job_count;
    pp_status status = plan_run(chapter, row, *row->given, &line, &run);
    status = status == PP_OK ? read_against(row, run, &line) : status;
    status = status == PP_OK ? model_paper_add_run(chapter, line.bytes, &work) : status;
    pp_run_free(run);
    free(line.bytes);
    PP_TRY(status);
    bool needs_run =
        !row->formula || (pp_claim_describe(row->formula)->uses_keys && !claim_is_theorem(row));
    work->only_illustrates = !needs_run && (work->only_illustrates || chapter->job_count > before);
    row->typed_run = row->formula ? row->experiment : NULL;
    row->experiment = work->words;
    const char *dot = strrchr(row->confirmation, '.');
    if (!dot) {
        return PP_OK;
    }
    char *other = pp_format("%.*s", (int)(dot - row->confirmation), row->confirmation);
    status = model_paper_add_run(chapter, other, &work);
    free(other);
    PP_TRY(status);
    work->only_illustrates = false;
    row->confirmation = list_keep(&chapter->strings, pp_format("%s%s", work->words, dot));
    return PP_OK;
}

void model_claims_read(paper *chapter)
{
    for (claim *row = chapter->claims; row < chapter->claims + chapter->claim_count; row++) {
        if (read_claim(chapter, row) != PP_OK) {
            row->is_refused = true;
            row->problem = pp_format("%s", pp_last_error());
            pp_claim_free(row->formula);
            row->formula = NULL;
        }
    }
}

static pp_status try_theorem(size_t index, void *context)
{
    const paper *chapter = context;
    claim *row = &chapter->claims[index];
    if (claim_is_theorem(row)) {
        row->trial = pp_theorem_try(row->formula, paper_find_job(chapter, row->experiment)->run,
                                    &row->draws);
    }
    return PP_OK;
}

void model_claims_try_theorems(paper *chapter)
{
    if (pp_parallel_for(chapter->claim_count, try_theorem, chapter) != PP_OK) {
        return;
    }
    for (claim *row = chapter->claims; row < chapter->claims + chapter->claim_count; row++) {
        const char *settings = row->trial.counterexample;
        char *line = settings ? pp_format("%s %s", row->experiment, settings) : NULL;
        size_t before = chapter->job_count;
        job *work = NULL;
        if (line && model_paper_add_run(chapter, line, &work) == PP_OK) {
            work->only_illustrates |= chapter->job_count > before;
            row->counterexample = work->words;
        }
        free(line);
    }
}
