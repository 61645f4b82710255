/* Answers a claim at one set of parameters.
 *
 * Where a name fits several things, the paper is taken to mean those that suit its claims best. It
 * means one, unless it prints different values for one formula: then as many as that. So x cannot be
 * held to one equilibrium and y to another, but two Hopf points can both be right. */
#include "core/claims/situation.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

/* A miss by this share costs half as much as any can, and so about as much as `close` allows. */
static const double NEAR = 0.02;
/* A number identifies a thing better than a truth or a sign does. */
static const double COST_OF_FALSE = 0.25;

typedef struct {
    const pp_question *questions;
    size_t count;
    const pp_claim *claim;            /* the one that is asked */
    bool *is_meant[PP_MOST_SUBJECTS]; /* for each candidate of its subjects; NULL: any */
    pp_situation situation;
} matching;

static double cost_of(const pp_question *question, pp_value value)
{
    if (value.outcome) {
        return question->is_number ? 1 : COST_OF_FALSE / 2;
    }
    if (!question->is_number) {
        bool holds = question->sign ? question->sign * value.value > 0 : value.value != 0;
        return holds ? 0 : COST_OF_FALSE;
    }
    pp_number printed = question->printed;
    double distance = fabs(value.value - printed.value);
    double miss = fmax(distance - printed.last_place / 2, NEAR * NEAR * distance) /
                  (printed.value != 0 ? fabs(printed.value) : fmax(value.size, printed.last_place));
    return isfinite(miss) ? miss / (miss + NEAR) : 1;
}

/* The place of the asked claim's subject among those of another; or PP_MOST_SUBJECTS. */
static size_t place_in(const matching *m, size_t subject, const pp_claim *other)
{
    for (size_t i = 0; i < other->subject_count; i++) {
        if (other->subjects[i].is_open &&
            pp_subject_is(&other->subjects[i], &m->claim->subjects[subject])) {
            return i;
        }
    }
    return PP_MOST_SUBJECTS;
}

/* The question's cheapest reading among those that are meant. */
static double best_reading(matching *m, const pp_question *question, pp_reading *best)
{
    const pp_claim *claim = question->claim;
    pp_value *values = pp_alloc(claim->graph.count, sizeof *values);
    pp_reading reading = {0};
    pp_reading_start(&reading, &m->situation, claim, false);
    *best = reading;
    double least = INFINITY;
    do {
        bool is_meant = true;
        for (size_t i = 0; i < m->claim->subject_count; i++) {
            size_t place = m->is_meant[i] ? place_in(m, i, claim) : PP_MOST_SUBJECTS;
            is_meant &= place == PP_MOST_SUBJECTS || reading.chosen[place] == SIZE_MAX ||
                        m->is_meant[i][reading.chosen[place]];
        }
        double cost = is_meant ? cost_of(question, pp_evaluate(claim, &claim->key, &m->situation,
                                                               &reading, values))
                               : INFINITY;
        if (cost < least) {
            least = cost;
            *best = reading;
        }
    } while (pp_reading_next(&reading, claim, false));
    free(values);
    return least;
}

/* Another row's trajectory may have another start, so it has no say. */
static bool has_say(const matching *m, const pp_question *question, size_t subject)
{
    return place_in(m, subject, question->claim) < PP_MOST_SUBJECTS &&
           (question->claim == m->claim ||
            !pp_claim_has_word(question->claim, WORD_TENDS, WORD_CHAOTIC));
}

static bool has_same_formula(const pp_question *a, const pp_question *b)
{
    return strcasecmp(a->claim->facts.tex, b->claim->facts.tex) == 0 &&
           a->is_number == b->is_number;
}

/* Two printings of one number may have different digits. */
static bool has_same_value(const pp_question *a, const pp_question *b)
{
    return a->sign == b->sign && fabs(a->printed.value - b->printed.value) <=
                                     fmax(a->printed.last_place, b->printed.last_place) / 2;
}

static size_t things_meant(const matching *m, size_t subject)
{
    size_t most = 1;
    const pp_question *end = m->questions + m->count;
    for (const pp_question *a = m->questions; a < end; a++) {
        size_t values = 0;
        for (const pp_question *b = a; b < end && has_say(m, a, subject); b++) {
            bool is_new = has_same_formula(a, b);
            for (const pp_question *c = a; c < b && is_new; c++) {
                is_new = !(has_same_formula(b, c) && has_same_value(b, c));
            }
            values += is_new;
        }
        most = values > most ? values : most;
    }
    return most;
}

/* Adds the candidates one by one, each time the one that lowers the cost of all claims most. */
static void choose_meant(matching *m, size_t subject, size_t candidates)
{
    bool *is_meant = m->is_meant[subject] = pp_alloc(candidates, sizeof(bool));
    size_t wanted = things_meant(m, subject);
    for (size_t round = 0; round < wanted && round < candidates; round++) {
        size_t best = 0;
        double least = INFINITY;
        for (size_t k = 0; k < candidates; k++) {
            if (is_meant[k]) {
                continue;
            }
            is_meant[k] = true;
            double cost = 0;
            for (const pp_question *q = m->questions; q < m->questions + m->count; q++) {
                cost += has_say(m, q, subject) ? best_reading(m, q, &(pp_reading){0}) : 0;
            }
            is_meant[k] = false;
            best = cost < least ? k : best;
            least = fmin(least, cost);
        }
        is_meant[best] = true;
    }
}

static bool is_identified(const matching *m)
{
    bool identified = false;
    for (size_t i = 0; i < m->claim->subject_count; i++) {
        for (const pp_question *q = m->questions; m->is_meant[i] && q < m->questions + m->count;
             q++) {
            identified |= q->is_number && has_say(m, q, i);
        }
    }
    return identified;
}

/* Whether it is a sum of counts. */
static bool is_count(const pp_claim *claim)
{
    size_t counts = 0;
    for (size_t i = 0; i < claim->key.count; i++) {
        pp_op op = claim->graph.nodes[claim->key.nodes[i]].op;
        const pp_word *word = pp_claim_word_at(claim, claim->key.nodes[i]);
        bool counts_things = word && pp_word_is_count(word);
        if (!counts_things && op != OP_ADD && op != OP_SUBTRACT && op != OP_NUMBER) {
            return false;
        }
        counts += counts_things;
    }
    return counts > 0;
}

static pp_answer answer_with(const pp_question *question, pp_situation *situation,
                             const pp_reading *reading)
{
    const pp_claim *claim = question->claim;
    pp_value *values = pp_alloc(claim->graph.count, sizeof *values);
    free(situation->doubt); /* that of another reading */
    situation->doubt = NULL;
    situation->is_arbitrary = false;
    pp_value value = pp_evaluate(claim, &claim->key, situation, reading, values);
    bool is_clear = fabs(value.value) > PP_NEGLIGIBLE * value.size + value.error;
    pp_answer answer = {
        value.outcome,
        {claim->facts.is_statement ? value.value == 0 : value.value + 0.0, value.error},
        question->sign && is_clear ? fabs(value.value) : value.size,
        value.gap,
        is_count(claim)};
    pp_remark_on(&answer.remark, claim, situation, reading, values);
    if (!value.outcome && situation->is_arbitrary && !answer.is_count &&
        cost_of(question, value) > COST_OF_FALSE / 2) {
        answer.outcome = PP_UNDECIDED;
        pp_append(&answer.remark, "The paper may mean another member: put the start on it. ");
    }
    free(values);
    return answer;
}

static pp_answer answer_again(matching *m, const pp_question *question, const pp_reading *reading)
{
    const pp_claim *claim = question->claim;
    pp_situation second = {m->situation.run, .ended = m->situation.ended, .is_second = true};
    pp_answer answer = answer_with(question, &second, reading);
    for (size_t i = 0; i < claim->subject_count && answer.outcome != PP_UNDECIDED; i++) {
        if (claim->subjects[i].presence &&
            pp_situation_count(&second, claim, i + 1).value !=
                pp_situation_count(&m->situation, claim, i + 1).value) {
            pp_answer_release(&answer);
            answer = (pp_answer){PP_UNDECIDED};
            pp_append(&answer.remark,
                      "The second search finds another number of equilibria that fit %s",
                      claim->subjects[i].name);
        }
    }
    answer.method = pp_format("%s", second.methods ? second.methods : PP_ARITHMETIC);
    pp_situation_release(&second);
    return answer;
}

pp_answer pp_claim_answer(const pp_question *questions, size_t count, size_t asked,
                          const pp_run *run, pp_status ended, bool again)
{
    const pp_question *question = &questions[asked];
    matching m = {questions, count, question->claim, .situation = {run, .ended = ended}};
    pp_reading reading = {0};
    double alone = best_reading(&m, question, &reading);
    for (size_t i = 0; i < m.claim->subject_count; i++) {
        if (reading.counts[i] > 1) {
            choose_meant(&m, i, reading.counts[i]);
        }
    }
    double together = best_reading(&m, question, &reading);
    pp_answer answer = again ? answer_again(&m, question, &reading)
                             : answer_with(question, &m.situation, &reading);
    if (!again && together - alone > COST_OF_FALSE / 2 && alone < COST_OF_FALSE / 2) {
        bool identified = is_identified(&m);
        answer.outcome = identified ? answer.outcome : PP_UNDECIDED;
        pp_append(&answer.remark,
                  "Another would suit this claim alone, but not the others at these parameters. %s",
                  identified ? "" : "Say which is meant, as in coexistence2 or hopf2. ");
    }
    for (size_t i = 0; i < PP_MOST_SUBJECTS; i++) {
        free(m.is_meant[i]);
    }
    pp_situation_release(&m.situation);
    return answer;
}

void pp_answer_release(pp_answer *answer)
{
    free(answer->remark);
    free(answer->method);
    free(answer->counterexample);
}
