/* What a reader needs beside a claim's value: what its names meant, and what was compared. */
#include "core/claims/situation.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static void tell_subject(char **remark, const pp_claim *claim, pp_situation *situation,
                         const pp_reading *reading, size_t i, bool always)
{
    const pp_subject *subject = &claim->subjects[i];
    size_t chosen = reading->chosen[i];
    size_t count = reading->counts[i];
    const pp_census *census =
        subject->presence ? pp_situation_equilibria(situation, subject) : NULL;
    if (!subject->presence && count > 1) {
        pp_append(remark, "The run has %zu of the kind '%s', and the nearest, %s%zu, is taken. ",
                  count, subject->name, subject->name, chosen + 1);
    } else if (census && chosen < census->count && (subject->is_open || subject->number) &&
               (always || count > 1 || census->has_family)) {
        if (census->has_family) {
            pp_append(remark, "A family of equilibria fits %s, and the start picks the member ",
                      subject->name);
        } else if (count > 1) {
            pp_append(remark, "%zu equilibria fit %s, and the nearest is taken: ", count,
                      subject->name);
        } else {
            pp_append(remark, "Here %s is ", subject->name);
        }
        pp_append_state(remark, claim->model, census->found[chosen].state);
        pp_append(remark, ". ");
    }
}

static void tell_comparison(char **remark, const pp_claim *claim, const pp_value *values,
                            pp_node node)
{
    const pp_word *word = pp_claim_word_at(claim, node);
    const pp_word *first = pp_claim_word_at(claim, word->a);
    double left = values[word->i ? word->b : word->a].value + 0.0;
    double right = values[word->i ? word->a : word->b].value + 0.0;
    if (first && first->kind == WORD_GROWTH && word->b == NODE_ZERO) {
        pp_append(remark, "A small disturbance has the growth rate %.6g. ",
                  values[word->a].value + 0.0);
        return;
    }
    const pp_word *only = word->a == NODE_ZERO   ? pp_claim_word_at(claim, word->b)
                          : word->b == NODE_ZERO ? first
                                                 : NULL;
    if (only && only->kind == WORD_KEY) {
        pp_append(remark, "The value of %s%s is %.6g. ",
                  only->subject ? claim->subjects[only->subject - 1].name : "", only->key,
                  left + right);
        return;
    }
    /* Enough digits to show where the two part. */
    double shared = left != right ? -log10(fabs(values[node].gap)) : 0;
    int digits = (int)fmin(12, fmax(6, shared + 3));
    pp_append(remark, "The sides of the comparison are %.*g and %.*g. ", digits, left, digits,
              right);
}

/* Who counts as a population is our reading of the equations, which the paper may not share. */
static void tell_unsigned(char **remark, const pp_claim *claim)
{
    for (size_t i = 0; i < claim->subject_count; i++) {
        const char *presence = claim->subjects[i].presence;
        const char *mark = presence ? strchr(presence, '?') : NULL;
        if (mark) {
            const char *name = claim->model->variables[mark - presence].name;
            pp_append(remark,
                      "%s is not taken for a population, so it may have any sign in %s; a bound "
                      "such as %s=0:1000 in the run declares one. ",
                      name, claim->subjects[i].name, name);
            return;
        }
    }
}

void pp_remark_on(char **remark, const pp_claim *claim, pp_situation *situation,
                  const pp_reading *reading, const pp_value *values)
{
    pp_value value = values[claim->key.nodes[claim->key.count - 1]];
    bool fails = claim->facts.is_statement && pp_value_is(value, false);
    if (value.outcome) {
        const char *doubt = situation->doubt
                                ? situation->doubt
                                : "the equilibrium lies on a switch, where there is no Jacobian";
        bool is_word = isalpha((unsigned char)doubt[0]) && strcspn(doubt, " ") > 2;
        pp_append(remark, "%c%s. ", is_word ? toupper((unsigned char)*doubt) : *doubt, doubt + 1);
        return;
    }
    for (size_t i = 0; i < claim->subject_count; i++) {
        tell_subject(remark, claim, situation, reading, i, fails);
    }
    if (fails || !claim->facts.is_statement) {
        tell_unsigned(remark, claim);
    }
    if (fails && value.deciding) {
        tell_comparison(remark, claim, values, value.deciding);
    }
    if (pp_claim_has_word(claim, WORD_TENDS, WORD_CHAOTIC)) {
        pp_situation_tell_fate(situation, remark);
    }
}
