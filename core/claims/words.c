/* The value of each word: from the keys of the run, the equilibria or the trajectory. */
#include "core/claims/situation.h"

#include "core/analysis/keys.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static pp_status execute(pp_situation *situation, void *context)
{
    (void)context;
    if (situation->values) {
        situation->executed = pp_situation_run(situation, true);
        situation->ended = pp_run_execute(situation->executed);
    } else {
        pp_set_error("the run failed");
    }
    return pp_optional(situation->ended, NULL);
}

static const pp_run *finished_run(pp_situation *situation)
{
    return !pp_situation_search(situation, &situation->executing, execute, NULL) ? NULL
           : situation->values ? situation->executed
                               : situation->run;
}

static bool second_method_lacks(pp_situation *situation, const pp_run *run, const char *key)
{
    char *words = NULL;
    bool lacks = pp_key_confirm_absence(run, key, &words) == PP_OK;
    if (!lacks) {
        pp_situation_doubt(situation, PP_UNDECIDED, "%s", pp_last_error());
    }
    free(words);
    return lacks;
}

static pp_value missing_key(pp_situation *situation, const pp_run *run, const char *key)
{
    bool is_absent = pp_key_is_absent(run, situation->ended, key) &&
                     (!situation->is_second || second_method_lacks(situation, run, key));
    pp_situation_used(situation, "the experiment's second search");
    pp_key_parts parts = pp_key_split(key);
    bool is_first = is_absent && parts.stem == parts.kind + 1 && key[parts.kind] == '1';
    pp_range range = pp_run_varied(run);
    char *place = range.name ? pp_format(" for %s from %g to %g", range.name, range.from, range.to)
                             : pp_format("%s", "");
    for (size_t i = 0; i < run->note_count; i++) {
        pp_append(&place, "%s%s", i ? "; " : ": ", run->notes[i]);
    }
    pp_value value = pp_situation_doubt(situation, is_absent ? PP_ABSENT : PP_UNDECIDED,
                                        "the run finds no %.*s%s",
                                        (int)(is_first ? parts.kind : strlen(key)), key, place);
    free(place);
    return value;
}

static pp_value key_value(pp_situation *situation, const pp_run *run, const char *key)
{
    const pp_result *result = pp_run_find_result(run, key);
    if (!result) {
        return missing_key(situation, run, key);
    }
    pp_value value = {PP_ANSWERED, result->value, result->error, fabs(result->value)};
    if (isfinite(result->value) && !pp_key_is_count(key)) {
        value.size = fmax(value.size, pp_key_scale(run, result, true));
    }
    pp_run *second = NULL;
    if (situation->is_second && pp_standard_confirm(run, key, &second) != PP_OK) {
        value = pp_situation_doubt(situation, PP_UNDECIDED, "%s", pp_last_error());
    } else if (situation->is_second) {
        value.value = pp_run_find_result(second, key)->value;
        value.error = pp_run_find_result(second, key)->error;
        pp_situation_used(situation, second->note_count ? second->notes[second->note_count - 1]
                                                        : "the experiment's second method");
    }
    pp_run_free(second);
    return value;
}

static char *point_key(const pp_subject *point, size_t number, const char *suffix)
{
    return pp_format("%s%zu%s", point->name, number, suffix);
}

static pp_value count_points(pp_situation *situation, const pp_subject *point)
{
    const pp_run *run = finished_run(situation);
    pp_value count = {run ? PP_ANSWERED : PP_UNDECIDED};
    for (bool exists = run; exists; count.value += exists) {
        char *key = point_key(point, (size_t)count.value + 1, point->suffix);
        exists = pp_run_find_result(run, key);
        /* The second method must not find one more, which the paper might mean. */
        if (!exists && situation->is_second && pp_key_is_absent(run, situation->ended, key) &&
            !second_method_lacks(situation, run, key)) {
            count.outcome = PP_UNDECIDED;
        }
        free(key);
    }
    return count;
}

pp_value pp_situation_count(pp_situation *situation, const pp_claim *claim, size_t subject)
{
    const pp_subject *about = &claim->subjects[subject - 1];
    if (!about->presence) {
        return count_points(situation, about);
    }
    const pp_census *census = pp_situation_equilibria(situation, about);
    double count = census ? (double)census->count : 0;
    return (pp_value){census ? PP_ANSWERED : PP_UNDECIDED, count, 0, count};
}

static pp_value run_word(pp_situation *situation, const pp_claim *claim, const pp_word *word,
                         size_t chosen)
{
    const pp_run *run = finished_run(situation);
    if (!run || (word->subject && situation->is_second &&
                 pp_situation_count(situation, claim, word->subject).outcome)) {
        return (pp_value){PP_UNDECIDED, .depth = NAN};
    }
    char *key = word->subject
                    ? point_key(&claim->subjects[word->subject - 1], chosen + 1, word->key)
                    : pp_format("%s", word->key);
    pp_value value = key_value(situation, run, key);
    free(key);
    return value;
}

static pp_value equilibrium_word(pp_situation *situation, const pp_claim *claim,
                                 const pp_word *word, size_t chosen, pp_value operand)
{
    const pp_subject *subject = &claim->subjects[word->subject - 1];
    const pp_census *census = pp_situation_equilibria(situation, subject);
    if (!census) {
        return (pp_value){PP_UNDECIDED, .depth = NAN};
    }
    if (word->kind == WORD_COUNT) {
        double count = census->has_family ? INFINITY : (double)census->count;
        return (pp_value){PP_ANSWERED, count, 0, count};
    }
    /* Extinction needs no equilibrium, for the origin may be a 0/0 of the equations. */
    bool is_extinction = word->kind == WORD_TENDS && !strpbrk(subject->presence, "+?");
    if (chosen >= census->count && !is_extinction) {
        return pp_situation_doubt(
            situation, PP_ABSENT,
            "Newton's method from %zu starts finds no equilibrium that fits %s", census->starts,
            subject->name);
    }
    situation->is_arbitrary |= census->has_family;
    return word->kind == WORD_TENDS
               ? pp_situation_fate(situation, claim, word, census, chosen)
               : pp_situation_at_rest(situation, word, &census->found[chosen], operand);
}

/* One that was not drawn may be a formula of the parameters. */
static pp_value start_of(pp_situation *situation, size_t variable)
{
    const pp_run *run = situation->run;
    size_t setting = run->setting_count - pp_run_model(run)->variable_count + variable;
    double start = situation->values ? situation->values[setting] : run->settings[setting].value;
    if (start == run->settings[setting].value) {
        if (!pp_situation_prepare(situation)) {
            return (pp_value){PP_UNDECIDED, .depth = NAN};
        }
        start = pp_instance_start(situation->instance).y[variable];
    }
    return (pp_value){PP_ANSWERED, start, 0, fabs(start)};
}

pp_value pp_situation_word(pp_situation *situation, const pp_claim *claim, const pp_word *word,
                           size_t chosen, pp_value operand)
{
    if (chosen == SIZE_MAX) {
        return pp_situation_doubt(situation, PP_UNDECIDED, "its names fit too many things");
    }
    if (word->kind == WORD_START) {
        return start_of(situation, word->i);
    }
    return word->kind == WORD_KEY ? run_word(situation, claim, word, chosen)
           : word->subject        ? equilibrium_word(situation, claim, word, chosen, operand)
                                  : pp_situation_fate(situation, claim, word, NULL, 0);
}
