#include "verification/ledger/meaning.h"

#include "core/analysis/keys.h"
#include "core/population.h"
#include "verification/ledger/verdict.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const char *meaning_of_key(const char *key)
{
    static const char *const things[][2] = {{"e", "equilibrium"},
                                            {"hopf", "Hopf point"},
                                            {"fold", "fold"},
                                            {"branch", "branch point"},
                                            {"doubling", "period doubling"},
                                            {"cycle_fold", "fold of cycles"},
                                            {"torus", "torus point"},
                                            {"homoclinic", "homoclinic orbit"},
                                            {"turing", "Turing point"},
                                            {"multiplier", "cycle"}};
    size_t kind = pp_key_split(key).kind;
    for (size_t i = 0; i < PP_COUNT(things); i++) {
        if (strlen(things[i][0]) == kind && strncasecmp(things[i][0], key, kind) == 0) {
            return things[i][1];
        }
    }
    return kind ? "point" : "cycle";
}

/* The row's value for the thing of that number; NULL if there is none. */
static const pp_result *renumbered(const claim *row, const job *work, size_t number)
{
    pp_key_parts parts = pp_key_split(row->key);
    char *key = pp_format("%.*s%zu%s", (int)parts.kind, row->key, number, row->key + parts.stem);
    const pp_result *result = job_find_result(work, key);
    free(key);
    return result;
}

/* A 0 or a sign is shared by too many things to tell them apart, and so is a value that is close only
 * because it has one digit. */
typedef enum {
    UNLIKE = -1,
    NO_CLUE,
    NEAR,
    ALIKE
} likeness;

static likeness likeness_to(const claim *row, const job *work, size_t number)
{
    const pp_result *result = renumbered(row, work, number);
    pp_number printed;
    if (row->sign || pp_number_parse(row->published, &printed) != PP_OK || printed.value == 0) {
        return NO_CLUE;
    }
    verdict found = result ? verdict_against(result->value, printed) : VERDICT_DIFFERS;
    return found == VERDICT_REPRODUCED                      ? ALIKE
           : found == VERDICT_DIFFERS                       ? UNLIKE
           : printed.last_place <= fabs(printed.value) / 10 ? NEAR
                                                            : NO_CLUE;
}

/* How well the rows about this row's thing fit the one of that number. */
static int fit_of_all(const paper *chapter, const claim *row, const job *work, size_t number,
                      bool *all_fit)
{
    size_t stem = pp_key_split(row->key).stem;
    int sum = 0;
    *all_fit = true;
    for (const claim *r = chapter->claims; r < chapter->claims + chapter->claim_count; r++) {
        if (strcmp(r->experiment, row->experiment) == 0 && pp_key_split(r->key).stem == stem &&
            strncasecmp(r->key, row->key, stem) == 0) {
            likeness found = likeness_to(r, work, number);
            sum += found == UNLIKE ? 0 : found;
            *all_fit = *all_fit && found != UNLIKE;
        }
    }
    return sum;
}

static size_t things_of_kind(const job *work, const char *key)
{
    size_t kind = pp_key_split(key).kind;
    size_t most = 0;
    for (size_t i = 0; i < work->run->result_count; i++) {
        const char *other = work->run->results[i].key;
        if (pp_key_split(other).kind == kind && strncasecmp(other, key, kind) == 0) {
            size_t number = strtoul(other + kind, NULL, 10);
            most = number > most ? number : most;
        }
    }
    return most;
}

static void replace_key(answer *found, char *key)
{
    free(found->key);
    found->key = string_lower(key);
}

static pp_status choose_number(const paper *chapter, const claim *row, const job *work,
                               answer *found)
{
    pp_key_parts parts = pp_key_split(row->key);
    size_t own = strtoul(row->key + parts.kind, NULL, 10);
    size_t best = own;
    bool all_fit = false;
    int most = fit_of_all(chapter, row, work, own, &all_fit);
    const pp_result *rival = NULL;
    for (size_t number = all_fit ? 0 : things_of_kind(work, row->key); number > 0; number--) {
        int sum = fit_of_all(chapter, row, work, number, &all_fit);
        best = sum > most ? number : best;
        most = sum > most ? sum : most;
        rival = likeness_to(row, work, number) >= NEAR ? renumbered(row, work, number) : rival;
    }
    if (best != own) {
        replace_key(found,
                    pp_format("%.*s%zu%s", (int)parts.kind, row->key, best, row->key + parts.stem));
        sentence_add(&found->remark,
                     "Judged as %s: the published values fit our %.*s%zu, and not our %.*s",
                     found->key, (int)parts.kind, row->key, best, (int)parts.stem, row->key);
    }
    PP_FAIL_IF(
        rival && likeness_to(row, work, best) == UNLIKE, PP_FAILED,
        "%s has the published value, but the other rows on %.*s fit our %.*s%zu. If they are "
        "about different things, write %s here",
        rival->key, (int)parts.stem, row->key, (int)parts.kind, row->key, best, rival->key);
    return PP_OK;
}

/* multiplierI is a modulus, which no paper prints as negative. */
static void choose_sign(const claim *row, const job *work, answer *found)
{
    char *key = pp_format("%s_re", found->key);
    const pp_result *real = job_find_result(work, key);
    const pp_result *modulus = job_find_result(work, found->key);
    if (real && (row->sign || *row->published == '-')) {
        sentence_add(&found->remark, "Judged as %s, the real part, since %s is a modulus", key,
                     found->key);
        replace_key(found, key);
        return;
    }
    if (real && modulus && fabs(real->value - modulus->value) > real->error + modulus->error) {
        sentence_add(&found->remark, "This is the modulus; the real part, %s, is %.6g", key,
                     real->value);
    }
    free(key);
}

pp_status meaning_choose_key(const paper *chapter, const claim *row, const job *work, answer *found)
{
    size_t stem = pp_key_split(row->key).stem;
    if (!stem || claim_is_own(row) || !pp_standard_offers(work->run, row->key)) {
        return PP_OK;
    }
    PP_TRY(choose_number(chapter, row, work, found));
    if (strstr(string_lower(found->key), "multiplier")) {
        choose_sign(row, work, found);
    }
    return PP_OK;
}

static pp_status find_populations(pp_run *run, void *is_population)
{
    pp_instance *instance = NULL;
    PP_TRY(pp_run_instance(run, &instance));
    pp_run_populations(run, instance, is_population);
    return PP_OK;
}

/* Counts the equilibria with no negative population, and those with every population positive. */
static pp_status count_feasible(const job *work, size_t all, size_t *feasible, size_t *interior)
{
    const pp_model *model = pp_run_model(work->run);
    bool *is_population = pp_alloc(model->variable_count, sizeof *is_population);
    pp_run *again = pp_run_copy_settings(work->run);
    pp_status status = pp_run_call(again, find_populations, is_population);
    for (size_t k = 1; k <= all; k++) {
        int lowest = 1;
        for (size_t i = 0; i < model->variable_count; i++) {
            char *key = pp_format("e%zu_%s", k, model->variables[i].key);
            const pp_result *at = is_population[i] ? job_find_result(work, key) : NULL;
            int sign = at ? (at->value > at->error) - (at->value < -at->error) : 1;
            lowest = sign < lowest ? sign : lowest;
            free(key);
        }
        *feasible += lowest >= 0;
        *interior += lowest > 0;
    }
    pp_run_free(again);
    free(is_population);
    return status;
}

static pp_status review_count(const job *work, double printed, answer *found)
{
    size_t feasible = 0;
    size_t interior = 0;
    PP_TRY(count_feasible(work, (size_t)found->value, &feasible, &interior));
    if ((double)feasible == printed) {
        sentence_add(&found->remark,
                     "Counted without the equilibria that have a negative population; with them "
                     "there are %g",
                     found->value);
        found->value = printed;
    } else {
        sentence_add(&found->remark,
                     "With no negative population the count is %zu, and with every population %zu",
                     feasible, interior);
    }
    return PP_OK;
}

/* The paper's numbering may differ, and a sign or a 0 cannot show that. */
static void name_state(const job *work, answer *found)
{
    enum {
        MOST_VARIABLES_SHOWN = 6
    };
    const pp_model *model = pp_run_model(work->run);
    int stem = (int)pp_key_split(found->key).stem;
    text state = {0};
    for (size_t i = 0; i < model->variable_count && i < MOST_VARIABLES_SHOWN; i++) {
        char *key = pp_format("%.*s_%s", stem, found->key, model->variables[i].key);
        const pp_result *at = job_find_result(work, key);
        if (at) {
            text_printf(&state, "%s%s = %.6g", i ? ", " : "", model->variables[i].name, at->value);
        }
        free(key);
    }
    if (state.length) {
        sentence_add(&found->remark, "Our %.*s has %s", stem, found->key, state.bytes);
    }
    free(state.bytes);
}

static bool notes_say(const job *work, const char *stem, size_t length, const char *words)
{
    bool says = false;
    for (size_t i = 0; i < work->run->note_count; i++) {
        const char *note = work->run->notes[i];
        says = says || (strncmp(note, stem, length) == 0 && string_starts(note + length, words));
    }
    return says;
}

/* One member stands for a family of equilibria, and the paper's may be any other. */
static pp_status review_family(const job *work, answer *found)
{
    if (!notes_say(work, "", 0, "there are infinitely many equilibria")) {
        return PP_OK;
    }
    size_t stem = pp_key_split(found->key).stem;
    bool is_state = stem && found->key[stem] &&
                    pp_model_variable(pp_run_model(work->run), found->key + stem + 1);
    PP_FAIL_IF(found->is_absent ||
                   (is_state && notes_say(work, found->key, stem, " is one of a family")),
               PP_FAILED,
               "the equilibria form a family, of which the paper may mean another member; let the "
               "run start on that one, as in NAME=VALUE");
    sentence_add(&found->remark,
                 "There are infinitely many equilibria, in a family that counts once");
    return PP_OK;
}

pp_status meaning_review(const claim *row, const job *work, answer *found)
{
    if (claim_is_own(row) ||
        (!found->is_absent && verdict_of_claim(row, found, found->value) != VERDICT_DIFFERS)) {
        return PP_OK;
    }
    PP_TRY(review_family(work, found));
    size_t stem = pp_key_split(found->key).stem;
    if (stem && found->key[stem] && things_of_kind(work, found->key) > 1) {
        name_state(work, found);
    }
    pp_number printed;
    if (row->sign || pp_number_parse(row->published, &printed) != PP_OK) {
        return PP_OK;
    }
    pp_range range = pp_run_varied(work->run);
    if (range.name && stem && !found->key[stem] &&
        (printed.value - range.from) * (printed.value - range.to) > 0) {
        PP_FAIL_IF(found->is_absent, PP_FAILED,
                   "there is no %s in %s = %g:%g, but the published %s lies outside that range; "
                   "widen it",
                   found->key, range.name, range.from, range.to, row->published);
        sentence_add(&found->remark,
                     "The published value lies outside the range that was searched");
    }
    return strcmp(found->key, "count") == 0 ? review_count(work, printed.value, found) : PP_OK;
}
