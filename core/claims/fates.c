/* The words about where the trajectory ends up. */
#include "core/claims/situation.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static pp_status follow(pp_situation *situation, void *context)
{
    const pp_claim *claim = context;
    const pp_model *model = claim->model;
    const pp_setting *effort = pp_standard_find_setting(situation->run, "@effort");
    const pp_setting *forcing = pp_standard_find_setting(situation->run, "@forcing");
    pp_attractor_options options = {.effort = (effort ? effort->value : 1) *
                                              (situation->values ? 1 : PP_ATTRACTOR_SINGLE_EFFORT),
                                    .second_method = situation->is_second,
                                    .forcing_period = forcing ? forcing->value : 0};
    pp_attractor *attractor = &situation->attractor;
    PP_TRY(pp_attractor_find(situation->instance, options, attractor));
    pp_situation_used(situation, "a second simulation, by another stepper");
    const double *start = pp_instance_start(situation->instance).y;
    for (size_t i = 0; i < model->variable_count; i++) {
        const char *name = model->variables[i].name;
        bool is_meant = pp_standard_find_setting(situation->settings, name)->given ||
                        model->code->rates[i] == NODE_ZERO;
        /* No paper speaks of a start that was merely left out, or of negative populations. */
        PP_FAIL_IF(claim->is_population[i] && start[i] == 0 && attractor->highest[i].value == 0 &&
                       !is_meant,
                   PP_FAILED,
                   "%s starts at 0; give it a start, or write %s=0 in the run if that is meant",
                   name, name);
        PP_FAIL_IF(claim->is_population[i] && model->is_map && attractor->lowest[i].value < 0 &&
                       attractor->kind != PP_ATTRACTOR_REST,
                   PP_FAILED, "the map makes %s negative", name);
    }
    return PP_OK;
}

static pp_value truth(bool holds)
{
    return (pp_value){PP_ANSWERED, holds, 0, 1, .depth = NAN};
}

static pp_value too_slow(pp_situation *situation)
{
    return pp_situation_doubt(situation, PP_UNDECIDED, "the trajectory has not settled by t = %.3g",
                              situation->attractor.t);
}

static double distance(const pp_attractor *attractor, const pp_rest *rest, size_t n)
{
    double sum = 0;
    for (size_t i = 0; i < n; i++) {
        double here = attractor->mean[i].value;
        double gap =
            fmax(0, fabs(here - rest->state[i]) - attractor->mean[i].error - rest->errors[i]);
        sum += gap > 0 ? gap / (fabs(here) + fabs(rest->state[i])) : 0;
    }
    return sum;
}

static pp_value tends(pp_situation *situation, const char *presence, const pp_census *census,
                      size_t chosen)
{
    const pp_attractor *attractor = &situation->attractor;
    bool is_clear = true;
    size_t n = 0;
    for (; presence[n]; n++) {
        if (attractor->fates[n] == (presence[n] == '+' ? PP_FATE_DIES : PP_FATE_PERSISTS) &&
            presence[n] != '?') {
            return truth(false);
        }
        is_clear &= presence[n] == '?' || attractor->fates[n] != PP_FATE_UNDECIDED;
    }
    if (is_clear && !strpbrk(presence, "+?")) {
        return truth(true);
    }
    if (attractor->kind != PP_ATTRACTOR_REST || !is_clear) {
        return attractor->kind == PP_ATTRACTOR_UNDECIDED || attractor->kind == PP_ATTRACTOR_REST
                   ? too_slow(situation)
                   : truth(false);
    }
    bool is_nearest = true;
    for (size_t k = 0; k < census->count; k++) {
        is_nearest &= distance(attractor, &census->found[chosen], n) <=
                      distance(attractor, &census->found[k], n);
    }
    return truth(is_nearest);
}

pp_value pp_situation_fate(pp_situation *situation, const pp_claim *claim, const pp_word *word,
                           const pp_census *census, size_t chosen)
{
    const pp_attractor *attractor = &situation->attractor;
    if (!pp_situation_search(situation, &situation->following, follow, (void *)claim)) {
        return (pp_value){PP_UNDECIDED, .depth = NAN};
    }
    if (word->kind == WORD_TENDS) {
        return tends(situation, claim->subjects[word->subject - 1].presence, census, chosen);
    }
    if (word->kind == WORD_PERSISTS || word->kind == WORD_DIES) {
        pp_fate fate = attractor->fates[word->i];
        return fate == PP_FATE_UNDECIDED
                   ? too_slow(situation)
                   : truth((fate == PP_FATE_DIES) == (word->kind == WORD_DIES));
    }
    return attractor->kind == PP_ATTRACTOR_UNDECIDED
               ? too_slow(situation)
               : truth(attractor->kind ==
                       (word->kind == WORD_PERIODIC ? PP_ATTRACTOR_CYCLE : PP_ATTRACTOR_CHAOS));
}

void pp_situation_tell_fate(const pp_situation *situation, char **remark)
{
    static const char *const endings[] = {
        [PP_ATTRACTOR_UNDECIDED] = "has not settled, with the means ",
        [PP_ATTRACTOR_REST] = "comes to rest at ",
        [PP_ATTRACTOR_CYCLE] = "reaches a cycle, with the means ",
        [PP_ATTRACTOR_TORUS] = "reaches a torus, with the means ",
        [PP_ATTRACTOR_CHAOS] = "is chaotic, with the means ",
        [PP_ATTRACTOR_UNBOUNDED] = "grows without bound, lately with the means "};
    if (!situation->following.is_done || situation->following.failure) {
        return;
    }
    const pp_model *model = pp_run_model(situation->run);
    double *means = pp_alloc(model->variable_count, sizeof *means);
    for (size_t i = 0; i < model->variable_count; i++) {
        means[i] = situation->attractor.mean[i].value;
    }
    pp_append(remark, "The trajectory %s", endings[situation->attractor.kind]);
    pp_append_state(remark, model, means);
    pp_append(remark, ". ");
    free(means);
}
