/* The equilibria that a name fits, and the words about each. */
#include "core/claims/situation.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool fits(const char *presence, const pp_rest *rest)
{
    bool all = true;
    for (size_t i = 0; presence[i]; i++) {
        all &=
            presence[i] == '?' || (presence[i] == '+' ? rest->state[i] > 0 : rest->state[i] == 0);
    }
    return all;
}

static pp_status open_regime(pp_situation *situation)
{
    if (!situation->regime) {
        PP_TRY(pp_regime_open(situation->instance, &situation->regime));
        pp_regime_conserve(situation->regime, NULL);
        if (situation->is_second) {
            pp_regime_forget_derivatives(situation->regime);
        }
    }
    pp_situation_used(situation, "a second search, by differences of the equations alone");
    return PP_OK;
}

static pp_status search_face(pp_situation *situation, void *context)
{
    struct pp_face *face = context;
    size_t n = strlen(face->presence);
    PP_TRY(open_regime(situation));
    double *low = pp_alloc(2 * n, sizeof *low);
    double *high = low + n;
    for (size_t i = 0; i < n; i++) {
        pp_range bounds = pp_run_bounds(situation->run, i);
        char mark = face->presence[i];
        low[i] = mark == '0'
                     ? 0
                     : fmax(bounds.name ? bounds.from : -INFINITY, mark == '+' ? 0 : -INFINITY);
        high[i] = mark == '0' ? 0 : bounds.name ? bounds.to : INFINITY;
    }
    pp_census *census = &face->census;
    pp_status status = pp_census_take(situation->regime, low, high, situation->is_second, census);
    free(low);
    size_t kept = 0;
    bool has_family = false;
    for (size_t k = 0; k < census->count; k++) {
        pp_rest rest = census->found[k];
        if (fits(face->presence, &rest)) {
            has_family |= census->has_family && (rest.on_family || rest.singular);
            census->found[kept++] = rest;
        } else {
            free(rest.state);
        }
    }
    /* A family is listed once, perhaps by a member that lacks a species which others have. */
    bool may_hide = census->has_family && !has_family;
    census->count = kept;
    census->has_family = has_family;
    PP_TRY(status);
    PP_FAIL_IF(may_hide && kept == 0, PP_FAILED,
               "there is a family of equilibria; start on the member that is meant");
    return PP_OK;
}

const pp_census *pp_situation_equilibria(pp_situation *situation, const pp_subject *subject)
{
    for (struct pp_face *face = situation->faces; face < situation->faces + PP_MOST_SUBJECTS;
         face++) {
        face->presence = face->presence ? face->presence : subject->presence;
        if (strcmp(face->presence, subject->presence) == 0) {
            return pp_situation_search(situation, &face->counting, search_face, face)
                       ? &face->census
                       : NULL;
        }
    }
    return NULL;
}

/* The second method takes no derivative of the formulas. */
static pp_value entry_by_differences(pp_situation *situation, const pp_word *word,
                                     const pp_rest *rest, pp_value exact)
{
    pp_delay_system system = *pp_instance_system(situation->instance);
    system.jacobian = NULL;
    size_t n = system.dimension;
    size_t inputs = (1 + system.delay_count) * n;
    double *states = pp_alloc(inputs * (1 + 2 * n), sizeof *states);
    double *matrices = states + inputs;
    double *errors = matrices + inputs * n;
    for (size_t k = 0; k < inputs; k++) {
        states[k] = rest->state[k % n];
    }
    pp_delay_jacobian_estimate(&system, 0, states, NULL, matrices, errors);
    pp_value entry = {PP_ANSWERED, 0, exact.error, exact.size};
    for (size_t k = word->i * n + word->j; k < inputs * n; k += n * n) {
        entry.value += matrices[k];
        entry.error += errors[k];
    }
    free(states);
    return isfinite(entry.value + entry.error)
               ? entry
               : pp_situation_doubt(situation, PP_UNDECIDED, "differences give no Jacobian there");
}

/* Both roots of a conjugate pair count, the upper one first. */
static pp_status find_root(pp_regime *regime, const pp_rest *rest, size_t index,
                           pp_delay_root *root)
{
    pp_delay_root *roots = pp_alloc(index + 1, sizeof *roots);
    size_t count = 0;
    pp_status status = pp_regime_roots(regime, rest, index + 1, roots, &count);
    size_t place = 0;
    for (size_t k = 0; status == PP_OK && k < count && place <= index; k++) {
        *root =
            (pp_delay_root){place == index ? roots[k].value : conj(roots[k].value), roots[k].error};
        place += cimag(roots[k].value) != 0 ? 2 : 1;
    }
    free(roots);
    PP_TRY(status);
    PP_FAIL_IF(place <= index, PP_NO_ANSWER, "the equilibrium has only %zu roots", place);
    return PP_OK;
}

static pp_status find_rate(pp_regime *regime, const pp_word *word, const pp_rest *rest,
                           pp_estimate *rate)
{
    pp_regime_return(regime, rest);
    if (word->kind == WORD_GROWTH || word->kind == WORD_OMEGA) {
        pp_estimate other;
        return word->kind == WORD_GROWTH ? pp_regime_growth(regime, rest, rate, &other)
                                         : pp_regime_growth(regime, rest, &other, rate);
    }
    pp_delay_root root = {0};
    PP_FAIL_IF(rest->on_kink, PP_NO_ANSWER, "it lies on a switch, where there is no linearisation");
    PP_TRY(find_root(regime, rest, word->i, &root));
    *rate = (pp_estimate){word->kind == WORD_ROOT_RE ? creal(root.value) : cimag(root.value),
                          root.error};
    return PP_OK;
}

pp_value pp_situation_at_rest(pp_situation *situation, const pp_word *word, const pp_rest *rest,
                              pp_value operand)
{
    if (word->kind == WORD_STATE) {
        double value = rest->state[word->i];
        return (pp_value){PP_ANSWERED, value, value != 0 ? rest->errors[word->i] : 0, fabs(value)};
    }
    if (word->kind == WORD_JACOBIAN) {
        return rest->surface || rest->on_kink ? (pp_value){PP_UNDECIDED, .depth = NAN}
               : situation->is_second && !operand.outcome
                   ? entry_by_differences(situation, word, rest, operand)
                   : operand;
    }
    pp_estimate rate = {0};
    if (find_rate(situation->regime, word, rest, &rate) != PP_OK) {
        return pp_situation_doubt(situation, PP_UNDECIDED, "%s", pp_last_error());
    }
    bool has_trace = !operand.outcome && isfinite(operand.size);
    double size = fabs(rate.value) + (has_trace ? operand.size : 0);
    return (pp_value){PP_ANSWERED, rate.value, isfinite(size) ? rate.error + DBL_EPSILON * size : 0,
                      size};
}
