/* The section on the model as it stands, from `equilibria`. */
#include "verification/analyse/teller.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_ROWS = 40
};

/* The absent populations that grow when they are rare. Each must owe its growth to itself alone, so
 * that its rate is the diagonal of the Jacobian; a stage-structured one is not named. */
static const char *invaders(teller *t, const double *state)
{
    const pp_delay_system *system = pp_instance_system(t->instance);
    size_t n = system->dimension;
    size_t inputs = (1 + system->delay_count) * n;
    double *states = pp_alloc(inputs * (n + 1), sizeof *states);
    for (size_t i = 0; i < inputs; i++) {
        states[i] = state[i % n];
    }
    pp_delay_jacobian(system, 0, states, states + inputs);
    string_list names = {0};
    for (size_t i = 0; i < n; i++) {
        double rate = system->is_map ? -1 : 0;
        bool is_alone = t->is_population[i] && state[i] == 0;
        for (size_t j = 0; j < inputs; j++) {
            double entry = states[inputs + (j / n * n + i) * n + j % n];
            rate += j % n == i ? entry : 0;
            is_alone &= j % n == i || entry == 0;
        }
        if (is_alone && rate > 0) {
            list_copy(&names, t->model->variables[i].name);
        }
    }
    free(states);
    return enumeration(t, &names);
}

/* A saddle attracts in some direction. With a delay every equilibrium does, so there the word is kept
 * for one that is left without oscillation. */
static const char *stability_words(teller *t, const pp_run *run, size_t row, const double *state)
{
    const pp_table *kinds = table_of(run, "equilibria");
    double growth = value_of(run, "e%zu_growth", row + 1);
    double omega = value_of(run, "e%zu_omega", row + 1);
    bool has_kind = row < kinds->row_count;
    const char *where = has_kind && cell(kinds, row, "surface") > 0 ? ", on a switch" : "";
    if (isnan(growth)) {
        return "undecided: it has no linearisation";
    }
    if (growth == 0) {
        return omega > 0 ? "neutral: a centre, to first order" : "neutral, to first order";
    }
    const char *manner = omega == 0   ? ""
                         : growth < 0 ? "; disturbances die out in oscillations"
                                      : "; oscillations grow";
    if (growth < 0) {
        return phrase(t, "stable%s%s", where, manner);
    }
    size_t n = t->model->variable_count;
    bool is_saddle = has_kind &&
                     cell(kinds, row, "unstable") + cell(kinds, row, "neutral") < (double)n &&
                     isfinite(growth) && !(t->model->delay_count > 0 && omega > 0);
    const char *names = invaders(t, state);
    return phrase(t, "%s%s%s", is_saddle ? "saddle" : "unstable", where,
                  *names ? phrase(t, "; %s can invade", names) : manner);
}

static bool is_feasible(const teller *t, const double *state)
{
    bool feasible = true;
    for (size_t i = 0; i < t->model->variable_count; i++) {
        feasible &= !t->is_population[i] || state[i] >= 0;
    }
    return feasible;
}

static void tell_notes(teller *t, const pp_run *run)
{
    static const char *const told[] = {"conserved", "infinitely many", "origin"};
    for (size_t i = 0; i < run->note_count; i++) {
        for (size_t k = 0; k < PP_COUNT(told); k++) {
            if (strstr(run->notes[i], told[k])) {
                tell(t, PASSAGE_SENTENCE, "%s.", capitalised(t, run->notes[i]));
                t->has_family |= k < 2;
                break;
            }
        }
    }
}

/* Writes those without a negative population, and returns their number. */
static size_t tell_equilibria(teller *t, const pp_run *run, const double **rests, bool *is_stable)
{
    size_t all = (size_t)value_of(run, "count");
    size_t *rows = pp_alloc(all + 1, sizeof *rows);
    size_t count = 0;
    size_t stable = 0;
    const char *surely = "";
    for (size_t row = 0; row < all; row++) {
        rests[count] = state_of(t, run, phrase(t, "e%zu", row + 1));
        if (is_feasible(t, rests[count])) {
            stable += is_stable[count] = value_of(run, "e%zu_growth", row + 1) < 0;
            surely = isnan(value_of(run, "e%zu_growth", row + 1)) ? "known to be " : surely;
            rows[count++] = row;
        }
    }
    tell(t, PASSAGE_SENTENCE, "There %s %s%s.", count > 1 ? "are" : "is",
         counted(t, count, rest_word(t, false), rest_word(t, true)),
         count == 0 ? ""
         : count == 1
             ? (stable ? ", and it is stable" : phrase(t, ", and it is not %sstable", surely))
         : stable ? phrase(t, ", and %s stable", counted(t, stable, "is", "are"))
                  : phrase(t, ", and none is %sstable", surely));
    tell_notes(t, run);
    if (count > 0) {
        tell(t, PASSAGE_ROW, "key\t%sstate\tstability", t->population_count ? "present\t" : "");
    }
    for (size_t k = 0, shown = 0; k < count; k++) {
        if (is_stable[k] || count <= MOST_ROWS || shown++ < MOST_ROWS / 2) {
            tell(t, PASSAGE_ROW, "e%zu\t%s%s\t%s", rows[k] + 1,
                 t->population_count ? phrase(t, "%s\t", presence(t, rests[k])) : "",
                 state_words(t, rests[k]), stability_words(t, run, rows[k], rests[k]));
        } else {
            tell_caveat(t, "Most of the unstable %s, for the table's sake.", rest_word(t, true));
        }
    }
    if (count < all) {
        tell_caveat(
            t, "%s with a negative population.",
            capitalised(t, counted(t, all - count, rest_word(t, false), rest_word(t, true))));
    }
    free(rows);
    return count;
}

/* Equations that change with the time for good have no attractor. */
static void tell_course(teller *t)
{
    const job *work = perform(t, "trajectory", 0, "");
    if (work && work->status == PP_OK) {
        tell(t, PASSAGE_SENTENCE, "From the start (%s) the solution reaches (%s) at t = %s.",
             state_words(t, pp_instance_start(t->instance).y),
             state_words(t, state_of(t, work->run, "final")),
             number(t, pp_standard_find_setting(work->run, "@t_end")->value));
        tell(t, PASSAGE_RUN, "%s", work->name);
    }
    tell_caveat(t, "Equilibria, cycles and bifurcations. If the equations are periodic after all, "
                   "give their period as forcing=T.");
}

void tell_state(teller *t)
{
    tell(t, PASSAGE_HEADING, "At these parameters");
    if (isnan(t->forcing)) {
        tell_course(t);
        return;
    }
    if (t->forcing != 0) {
        tell(t, PASSAGE_SENTENCE, "The equations depend on the time, so no equilibrium is sought.");
    }
    if (t->model->has_resets) {
        tell_caveat(
            t, "What the resets do near an equilibrium: its stability is that of the flow alone.");
    }
    const job *work = t->forcing == 0 ? perform(t, "equilibria", 0, "") : NULL;
    size_t all = work ? (size_t)value_of(work->run, "count") : 0;
    const double **rests = pp_alloc(all + 1, sizeof *rests);
    bool *is_stable = pp_alloc(all + 1, sizeof *is_stable);
    size_t count = work ? tell_equilibria(t, work->run, rests, is_stable) : 0;
    if (work) {
        tell(t, PASSAGE_RUN, "%s", work->name);
        tell_caveat(
            t, "%s that the search may have missed: it runs from many starts, and is no proof.",
            capitalised(t, rest_word(t, true)));
    }
    tell_attractors(t, rests, is_stable, count);
    if (t->model->has_space) {
        tell_space(t, 0);
    }
    free((void *)rests);
    free(is_stable);
}
