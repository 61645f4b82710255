/* The range and the mean of each `aux` on the attractor. In each step it is interpolated by a polynomial,
 * so that it is a solution like any other. A second one, of a lower degree and with the variables moved
 * by their errors, gives its errors. */
#include "core/analysis/attractor_search.h"

#include "core/formula/variant.h"
#include "core/memory.h"
#include "core/ode/polynomial.h"

#include <math.h>
#include <stdlib.h>

enum {
    DEGREE = 12,
    LOWER_DEGREE = 10,
    BATCHES = 8,       /* of aperiodic motion */
    MOST_STEPS = 20000 /* of that */
};

typedef struct {
    const pp_attractor_search *search;
    const pp_solution *solution;
    pp_instance *instance; /* of a variant, whose variables are the components */
    double *states, *values, *terms;
    bool is_second;
} sampler;

static void read_state(const sampler *s, const pp_segment *step, double t, double *state)
{
    const pp_attractor *found = s->search->found;
    pp_solution_state(s->solution, t, state);
    for (size_t i = 0; i < s->search->n; i++) {
        state[i] =
            step ? pp_solution_value(s->solution, i, pp_segment_coordinate(step, i, t)) : state[i];
        if (i >= s->search->variables) {
            continue;
        }
        bool is_constant = found->kind == PP_ATTRACTOR_REST || found->fates[i] == PP_FATE_DIES;
        state[i] = is_constant ? found->mean[i].value : state[i];
        double size = fmax(found->highest[i].value, -found->lowest[i].value);
        if (s->is_second && size > 0 && found->kind <= PP_ATTRACTOR_CYCLE) {
            state[i] *=
                1 + (i % 2 ? -2 : 1) * (found->highest[i].error + found->lowest[i].error) / size;
        }
    }
}

static void evaluate(const sampler *s, const pp_segment *step, double t, double *aux)
{
    const pp_delay_system *system = pp_instance_system(s->instance);
    read_state(s, step, t, s->states);
    for (size_t k = 0; k < system->delay_count; k++) {
        read_state(s, NULL, t - system->delays[k], s->states + (1 + k) * system->dimension);
    }
    pp_instance_aux(s->instance, t, s->states, aux);
}

static pp_solution *interpolate(const sampler *s, double from)
{
    size_t count = s->instance->model->aux_count;
    pp_solution *made = pp_solution_alloc(count, NULL);
    for (size_t number = pp_solution_find(s->solution, from); number < s->solution->count;
         number++) {
        pp_segment step = pp_solution_segment(s->solution, number);
        size_t degree = step.degree == 0 ? 0 : s->is_second ? LOWER_DEGREE : DEGREE;
        double places[DEGREE + 1];
        double values[DEGREE + 1];
        for (size_t j = 0; j <= degree; j++) {
            places[j] = degree ? (1 - cos(M_PI * (double)j / (double)degree)) / 2 : 0;
            evaluate(s, &step, step.start + places[j] * (step.end - step.start),
                     s->values + j * count);
        }
        for (size_t a = 0; a < count; a++) {
            for (size_t j = 0; j <= degree; j++) {
                values[j] = s->values[j * count + a];
            }
            pp_polynomial_through(degree, places, values, s->terms + a * (degree + 1));
        }
        pp_solution_add(made, &(pp_segment){step.start, step.end, step.start, step.end - step.start,
                                            degree, s->terms});
    }
    return made;
}

/* Sets the values, or else widens their errors by this share of their distance from these. */
static void measure(const sampler *s, const pp_solution *aux, double from, double to, double share)
{
    pp_estimate *results = s->search->found->aux;
    pp_solution_means(aux, from, to, false, s->values);
    for (size_t a = 0; a < aux->dimension; a++) {
        double values[] = {0, 0, s->values[a]};
        pp_solution_range(aux, a, from, to, values);
        for (size_t k = 0; k < 3; k++) {
            pp_estimate *result = &results[3 * a + k];
            result->value = share > 0 ? result->value : values[k];
            result->error =
                fmax(result->error, share * pp_estimate_from_pair(result->value, values[k]).error);
        }
    }
}

void pp_attractor_describe_aux(const pp_attractor_search *search)
{
    pp_attractor *found = search->found;
    const pp_model *model = search->instance->model;
    if (model->aux_count == 0) {
        return;
    }
    const pp_solution *solution = found->solution ? found->solution : search->solution;
    size_t first = found->kind == PP_ATTRACTOR_REST           ? solution->count - 1
                   : solution->count > (size_t)2 * MOST_STEPS ? solution->count - MOST_STEPS
                                                              : solution->count / 2;
    double to = solution->end;
    double from = found->period.value > 0 ? to - found->period.value
                                          : pp_solution_segment(solution, first).start;
    pp_model *variant = pp_variant_alloc(search->instance, (pp_variant_options){0});
    size_t size = (DEGREE + 1) * model->aux_count;
    double *room = pp_alloc(2 * size + (1 + model->delay_count) * search->n, sizeof *room);
    sampler s = {search, solution, pp_instance_alloc(variant), room + 2 * size, room, room + size};
    found->aux = pp_alloc(3 * model->aux_count, sizeof *found->aux);
    for (size_t pass = 0; pass < 2; pass++) {
        s.is_second = pass;
        pp_solution *aux = interpolate(&s, from);
        measure(&s, aux, from, to, 2 * (double)pass);
        for (size_t b = 0; pass == 0 && found->kind > PP_ATTRACTOR_CYCLE && b < BATCHES; b++) {
            measure(&s, aux, from + (to - from) * (double)b / BATCHES,
                    from + (to - from) * (double)(b + 1) / BATCHES, 1);
        }
        pp_solution_free(aux);
    }
    for (size_t j = 0; j < 3 * model->aux_count; j++) { /* one that counts the time has no range */
        bool counts_time = variant->code->graph.nodes[variant->code->aux[j / 3]].uses & USES_TIME;
        if (j % 3 == 2 && found->kind == PP_ATTRACTOR_CYCLE) { /* in a mean the moves may cancel */
            found->aux[j].error += found->aux[j - 1].error + found->aux[j - 2].error;
        }
        found->aux[j].value = counts_time ? NAN : found->aux[j].value;
    }
    free(room);
    pp_instance_free(s.instance);
    pp_variant_free(variant);
}
