/* What a theorem's trial draws, and from where. */
#include "core/claims/theorem.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* In decades. A search may go this far from the file's value, where a draw spreads over two. */
static const double FARTHEST = 6;
/* In the coordinate of a range: within about a thousandth of its ends. */
static const double NEAR_AN_END = 7;

static bool has_range(const pp_coordinate *c)
{
    return c->low != c->high;
}

static double place_of(const pp_coordinate *c, double value)
{
    return has_range(c) ? log((value - c->low) / (c->high - value)) : log(fabs(value / c->centre));
}

static double value_at(const pp_coordinate *c, double place, double sign)
{
    double limit = FARTHEST * M_LN10 * (has_range(c) ? 2 : 1);
    place = fmax(-limit, fmin(limit, place));
    return has_range(c) ? c->low + (c->high - c->low) / (1 + exp(-place))
                        : copysign(c->centre * exp(place), sign);
}

double pp_coordinate_moved(const pp_coordinate *c, double value, double step)
{
    double place = place_of(c, value);
    double moved = value_at(c, place + step, value);
    /* As a difference, a small step keeps the last digits that an equation needs. */
    double precise = value + (moved - value_at(c, place, value));
    return fabs(step) < 1 && pp_coordinate_allows(c, precise) ? precise : moved;
}

double pp_coordinate_between(const pp_coordinate *c, double a, double b, double share)
{
    return a == b ? a : value_at(c, (1 - share) * place_of(c, a) + share * place_of(c, b), a);
}

bool pp_coordinate_allows(const pp_coordinate *c, double value)
{
    return has_range(c)         ? c->low < value && value < c->high
           : c->has_either_sign ? value != 0
                                : value / c->centre > 0;
}

static double uniform(const pp_theorem *theorem, double low, double high)
{
    return pp_random_uniform(theorem->rng, low, high);
}

static double draw_in_range(const pp_theorem *theorem, const pp_coordinate *c)
{
    double way = uniform(theorem, 0, 4);
    double share = gsl_rng_uniform_pos(theorem->rng);
    return way < 1 ? value_at(c, (2 * share - 1) * NEAR_AN_END, 1)
           : way < 2 && c->low / c->high > 0 && c->high != 0 ? c->low * pow(c->high / c->low, share)
                                                             : c->low + share * (c->high - c->low);
}

void pp_draw_afresh(const pp_theorem *theorem, pp_draw *draw)
{
    static const double decades[] = {0.2, 0.5, 1, 1, 2};
    double spread = M_LN10 * decades[gsl_rng_uniform_int(theorem->rng, PP_COUNT(decades))];
    for (const pp_coordinate *c = theorem->coordinates;
         c < theorem->coordinates + theorem->dimension; c++) {
        double sign = c->has_either_sign ? uniform(theorem, -1, 1) : c->centre;
        draw->values[c->setting] = has_range(c)
                                       ? draw_in_range(theorem, c)
                                       : value_at(c, uniform(theorem, -spread, spread), sign);
    }
}

void pp_draw_near(const pp_theorem *theorem, pp_draw *draw)
{
    double spread = pp_random_log_uniform(theorem->rng, 0.03, 3);
    for (const pp_coordinate *c = theorem->coordinates;
         c < theorem->coordinates + theorem->dimension; c++) {
        double *value = &draw->values[c->setting];
        *value = pp_coordinate_moved(c, *value, uniform(theorem, -spread, spread));
    }
}

pp_draw pp_draw_new(const pp_theorem *theorem)
{
    size_t count = theorem->run->setting_count;
    return (pp_draw){
        memcpy(pp_alloc(count, sizeof(double)), theorem->centre, count * sizeof(double))};
}

void pp_draw_copy(const pp_theorem *theorem, pp_draw *to, const pp_draw *from)
{
    double *values = to->values;
    *to = *from;
    to->values = memcpy(values, from->values, theorem->run->setting_count * sizeof *values);
}

static const pp_setting *named_setting(const pp_draws *draws, const pp_setting *setting)
{
    for (size_t i = 0; i < draws->named_count; i++) {
        if (draws->named[i].parameter == setting->parameter) {
            return &draws->named[i];
        }
    }
    return NULL;
}

/* Whether the run speaks of particular parameters, by a set or by a range to draw from. */
static bool is_particular(const pp_run *run, const pp_draws *draws)
{
    bool particular = run->set;
    const pp_setting *first = run->settings + pp_standard_own_count(run);
    for (const pp_setting *s = first; s < first + pp_run_model(run)->parameter_count; s++) {
        const pp_setting *named = named_setting(draws, s);
        particular |= named && named->from != named->to && s->from == s->to;
    }
    return particular;
}

/* A whole number that shaped the graph, as the length of a sum does, cannot change. */
static bool *pinned_nodes(const pp_claim *claim)
{
    const struct pp_model_code *code = claim->model->code;
    pp_node *nodes = pp_alloc(code->pinned_count, sizeof *nodes);
    for (size_t i = 0; i < code->pinned_count; i++) {
        nodes[i] = code->pinned[i].node;
    }
    bool *pinned = pp_graph_needed(&code->graph, nodes, code->pinned_count);
    free(nodes);
    return pinned;
}

/* The parameters that the equations read, and not just the start or an aux. */
static bool *acting_nodes(const pp_claim *claim)
{
    const pp_model *model = claim->model;
    const struct pp_model_code *code = model->code;
    size_t n = model->variable_count;
    pp_node *nodes = pp_alloc(n + model->delay_count + code->global_count + code->assignment_count +
                                  code->transport_count,
                              sizeof *nodes);
    size_t count = 0;
    for (size_t i = 0; i < n; i++) {
        nodes[count++] = code->spatial_rates ? code->spatial_rates[i] : code->rates[i];
    }
    for (size_t i = 0; i < model->delay_count; i++) {
        nodes[count++] = code->delays[i].node;
    }
    for (size_t i = 0; i < code->global_count; i++) {
        nodes[count++] = code->globals[i].condition;
    }
    for (size_t i = 0; i < code->assignment_count; i++) {
        nodes[count++] = code->assignments[i].value;
    }
    for (size_t i = 0; i < code->transport_count; i++) {
        nodes[count++] = code->transports[i].coefficient;
    }
    bool *acting = pp_graph_needed(&code->graph, nodes, count);
    free(nodes);
    return acting;
}

static void add_coordinate(pp_theorem *theorem, const pp_setting *setting, const pp_setting *named,
                           double centre, bool has_either_sign)
{
    pp_coordinate *c = &theorem->coordinates[theorem->dimension++];
    *c = (pp_coordinate){(size_t)(setting - theorem->run->settings), centre != 0 ? centre : 1,
                         named ? fmin(named->from, named->to) : 0,
                         named ? fmax(named->from, named->to) : 0, has_either_sign && centre == 0};
    c->centre = has_range(c) && !pp_coordinate_allows(c, centre) ? (c->low + c->high) / 2
                : has_range(c)                                   ? centre
                                                                 : c->centre;
    theorem->centre[c->setting] = c->centre;
}

static void choose_coordinates(pp_theorem *theorem, const pp_draws *draws, const bool *acting)
{
    const pp_claim *claim = theorem->claim;
    const pp_model *model = claim->model;
    const pp_setting *setting = theorem->run->settings + pp_standard_own_count(theorem->run);
    bool *pinned = pinned_nodes(claim);
    bool particular = is_particular(theorem->run, draws);
    for (size_t i = 0; i < model->parameter_count; i++, setting++) {
        const pp_setting *named = named_setting(draws, setting);
        pp_node leaf = model->code->parameters[i];
        /* By the experiment, whose keys then do not depend on the value. */
        bool is_varied = setting->from != setting->to;
        bool is_drawn =
            is_varied ? claim->mentions[i] || pp_claim_has_word(claim, WORD_COUNT, WORD_CHAOTIC)
            : named   ? named->from != named->to
            : setting->value == 0 ? claim->mentions[i] == PP_NAMED_IN_CONDITION
                                  : claim->mentions[i] || (!particular && acting[leaf]);
        theorem->holds_others |= particular && !is_drawn && !named && acting[leaf];
        if (is_drawn && !pinned[leaf]) {
            add_coordinate(theorem, setting, named,
                           is_varied ? model->parameters[i].value : setting->value, false);
        }
    }
    free(pinned);
    /* The experiments that take no range are those that follow the trajectory from the start. */
    bool uses_start =
        pp_claim_has_word(claim, WORD_START, WORD_START) ||
        pp_claim_has_word(claim, WORD_TENDS, WORD_CHAOTIC) ||
        (claim->facts.uses_keys && pp_standard_of(theorem->run)->ranges == PP_NO_RANGES);
    for (size_t i = 0; uses_start && i < model->variable_count; i++, setting++) {
        const pp_setting *named = named_setting(draws, setting);
        if (named ? named->from != named->to : model->code->rates[i] != NODE_ZERO) {
            add_coordinate(theorem, setting, named, setting->value, !claim->is_population[i]);
        }
    }
}

static void find_factors(pp_theorem *theorem, const bool *acting)
{
    const pp_claim *claim = theorem->claim;
    const pp_graph *graph = &claim->model->code->graph;
    bool *is_factor = pp_alloc(graph->count, sizeof *is_factor);
    for (pp_node i = 0; i < graph->count; i++) {
        pp_operation x = graph->nodes[i];
        bool multiplies = x.op == OP_MULTIPLY || x.op == OP_DIVIDE || x.op == OP_POWER ||
                          x.op == OP_SQRT || x.op == OP_LOG;
        if (acting[i] && multiplies) {
            is_factor[x.a] = is_factor[x.b] = true;
        }
    }
    theorem->factors = pp_alloc(graph->count, sizeof *theorem->factors);
    for (pp_node i = (pp_node)graph->count; i-- > 0;) {
        pp_operation x = graph->nodes[i];
        if (is_factor[i] && x.op == OP_NEGATE) {
            is_factor[x.a] = true;
        } else if (is_factor[i] && x.uses == USES_PARAMETER &&
                   (x.op == OP_ADD || x.op == OP_SUBTRACT)) {
            theorem->factors[theorem->factor_count++] = i;
        }
    }
    free(is_factor);
    theorem->factor_formula = pp_formula_of(claim, theorem->factors, theorem->factor_count);
    theorem->signs = pp_alloc(theorem->factor_count, sizeof *theorem->signs);
    pp_situation situation = {theorem->run, theorem->centre, .is_hasty = true};
    pp_evaluate(claim, &theorem->factor_formula, &situation, &(pp_reading){0}, theorem->values);
    for (size_t k = 0; k < theorem->factor_count; k++) {
        double value = theorem->values[theorem->factors[k]].value;
        theorem->signs[k] = (value > 0) - (value < 0);
    }
    pp_situation_release(&situation);
}

bool pp_theorem_free_factors(pp_theorem *theorem, const pp_draws *draws)
{
    const pp_claim *claim = theorem->claim;
    const pp_setting *settings = theorem->run->settings + pp_standard_own_count(theorem->run);
    bool any = false;
    for (size_t k = 0; k < theorem->factor_count; k++) {
        bool *needed = pp_graph_needed(&claim->graph, &theorem->factors[k], 1);
        bool is_named = theorem->signs[k] != 0;
        for (size_t i = 0; i < claim->model->parameter_count; i++) {
            is_named &= !needed[claim->model->code->parameters[i]] || claim->mentions[i] ||
                        named_setting(draws, &settings[i]);
        }
        free(needed);
        theorem->signs[k] *= !is_named;
        any |= is_named;
    }
    return any;
}

pp_theorem pp_theorem_open(const pp_claim *claim, const pp_run *run, const pp_draws *draws)
{
    pp_theorem theorem = {claim, run, pp_random_alloc(draws->seed, 0),
                          pp_alloc(run->setting_count, sizeof(pp_coordinate)),
                          .values = pp_alloc(claim->graph.count, sizeof(pp_value))};
    bool *acting = acting_nodes(claim);
    theorem.centre = pp_alloc(run->setting_count, sizeof(double));
    for (size_t i = 0; i < run->setting_count; i++) {
        theorem.centre[i] = run->settings[i].value;
    }
    choose_coordinates(&theorem, draws, acting);
    find_factors(&theorem, acting);
    free(acting);
    return theorem;
}

void pp_theorem_release(pp_theorem *theorem)
{
    gsl_rng_free(theorem->rng);
    free(theorem->coordinates);
    free(theorem->centre);
    free(theorem->factors);
    free(theorem->signs);
    free(theorem->factor_formula.nodes);
    free(theorem->values);
    free(theorem->doubt);
}
