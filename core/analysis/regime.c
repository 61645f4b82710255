/* The field of a regime, and its Jacobian. */
#include "core/analysis/regime_state.h"

#include "core/forcing.h"
#include "core/linalg.h"
#include "core/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double ODD_FACTOR = 1.37035; /* keeps the relaxation off the model's own roots */
static const double CANCELS = 1e-12;      /* a sum over its terms, if it is mere rounding */

pp_estimate pp_regime_unstretch(const pp_regime *regime, pp_estimate varied)
{
    if (!regime->plain.parameter) {
        return varied;
    }
    double u = varied.value;
    double value = u == asinh(regime->plain.low / regime->scale)    ? regime->plain.low
                   : u == asinh(regime->plain.high / regime->scale) ? regime->plain.high
                                                                    : regime->scale * sinh(u);
    return (pp_estimate){value, regime->scale * cosh(u) * varied.error};
}

static void update(void *context)
{
    pp_regime *regime = context;
    if (regime->plain.parameter) {
        *regime->plain.parameter =
            pp_regime_unstretch(regime, (pp_estimate){regime->stretched}).value;
    }
    pp_delay_update(&regime->pieces->instance->system);
}

void pp_regime_stretch(pp_regime *regime, pp_continuation *continuation, double scale)
{
    regime->plain = *continuation;
    regime->scale = scale;
    regime->stretched = asinh(*continuation->parameter / scale);
    continuation->parameter = &regime->stretched;
    continuation->low = asinh(continuation->low / scale);
    continuation->high = asinh(continuation->high / scale);
}

static const pp_delay_system *holding(pp_regime *regime, const double *sides)
{
    pp_pieces_hold(regime->pieces, sides);
    return &regime->pieces->instance->system;
}

const double *pp_regime_at_rest(pp_regime *regime, const double *y)
{
    update(regime);
    size_t n = regime->system.dimension;
    for (size_t i = 0; i < regime->inputs; i++) {
        regime->states[i] = i < n ? y[i] : regime->states[i - n];
    }
    return regime->states;
}

double pp_regime_surface(pp_regime *regime, size_t surface, const double *states,
                         const double *sides)
{
    const pp_piecewise *pieces = &regime->pieces->system;
    size_t n = pieces->dimension;
    pp_piecewise_point at = {0, states, states + n, sides};
    memset(regime->gradient, 0, (1 + regime->inputs) * sizeof(double));
    memset(regime->normal, 0, n * sizeof(double));
    pieces->gradient(surface - 1, &at, regime->gradient, pieces->context);
    for (size_t i = 0; i < regime->inputs; i++) {
        regime->normal[i % n] += regime->gradient[1 + i];
    }
    pieces->switches(&at, regime->values, pieces->context);
    return regime->values[surface - 1];
}

/* Writes f, and leaves D in regime->jump. Returns h less its level. */
static double meet(pp_regime *regime, const double *states, double *out)
{
    size_t n = regime->system.dimension;
    pp_instance *instance = regime->pieces->instance;
    holding(regime, regime->sides)->field(0, states, states + n, out, instance);
    holding(regime, regime->upper)->field(0, states, states + n, regime->jump, instance);
    pp_add_multiple(n, -1, out, regime->jump);
    return pp_regime_surface(regime, regime->sliding, states, regime->sides) - regime->level;
}

/* Writes f + alpha D, with the alpha for which h' = -relaxation h. If alpha has no effect on h', it is
 * the one that comes nearest to rest. */
static void slide(pp_regime *regime, const double *y, const double *delayed, double *out)
{
    size_t n = regime->system.dimension;
    double *states = regime->states + regime->inputs;
    memcpy(states, y, n * sizeof(double));
    for (size_t i = n; i < regime->inputs; i++) {
        states[i] = delayed[i - n];
    }
    double h = meet(regime, states, out);
    double terms = 0;
    for (size_t i = 0; i < n; i++) {
        terms += fabs(regime->normal[i] * regime->jump[i]);
    }
    regime->contrast = -pp_dot(n, regime->normal, regime->jump);
    regime->contrast *= fabs(regime->contrast) > CANCELS * terms;
    regime->share =
        regime->contrast != 0
            ? (pp_dot(n, regime->normal, out) + regime->relaxation * h) / regime->contrast
            : -pp_dot(n, regime->jump, out) / pp_dot(n, regime->jump, regime->jump);
    pp_add_multiple(n, regime->share, regime->jump, out);
}

static void field(double t, const double *y, const double *delayed, double *out, void *context)
{
    pp_regime *regime = context;
    if (regime->sliding) {
        slide(regime, y, delayed, out);
        return;
    }
    holding(regime, regime->sides)->field(t, y, delayed, out, regime->pieces->instance);
    for (const pp_law *law = regime->laws; law < regime->laws + regime->law_count; law++) {
        out[law->variable] -=
            regime->relaxation * (pp_dot(regime->system.dimension, law->weights, y) - law->level);
    }
}

/* With M the same mixture of the two Jacobians, it is M + D (grad h) (M + relaxation) / contrast. That
 * leaves out the curvature of h, whose term vanishes at an equilibrium. */
static void mix_jacobians(pp_regime *regime, const double *y, const double *delayed, double *out)
{
    size_t n = regime->system.dimension;
    double *upper = regime->matrices;
    slide(regime, y, delayed, upper);
    memset(upper, 0, regime->inputs * n * sizeof(double));
    holding(regime, regime->upper)->jacobian(0, y, delayed, upper, regime->pieces->instance);
    for (size_t input = 0; input < regime->inputs; input++) {
        size_t first = input / n * n * n + input % n;
        double along = regime->relaxation * regime->gradient[1 + input];
        for (size_t i = 0; i < n; i++) {
            out[first + i * n] += regime->share * (upper[first + i * n] - out[first + i * n]);
            along += regime->normal[i] * out[first + i * n];
        }
        for (size_t i = 0; i < n; i++) {
            out[first + i * n] += regime->jump[i] * along / regime->contrast;
        }
    }
}

static void jacobian(double t, const double *y, const double *delayed, double *out, void *context)
{
    pp_regime *regime = context;
    size_t n = regime->system.dimension;
    holding(regime, regime->sides)->jacobian(t, y, delayed, out, regime->pieces->instance);
    if (regime->sliding) {
        mix_jacobians(regime, y, delayed, out);
    }
    for (const pp_law *law = regime->laws; law < regime->laws + regime->law_count; law++) {
        pp_add_multiple(n, -regime->relaxation, law->weights, out + law->variable * n);
    }
}

static void derivative(double t, const double *states, size_t order,
                       const double *const directions[], double *out, void *context)
{
    pp_regime *regime = context;
    holding(regime, regime->sides)
        ->derivative(t, states, order, directions, out, regime->pieces->instance);
}

static bool by_parameter(const pp_delay_system *system, double t, const double *states,
                         const double *parameter, double *out)
{
    pp_regime *regime = system->context;
    if (system->field != field || regime->sliding) {
        return false;
    }
    bool is_stretched = parameter == &regime->stretched;
    const pp_delay_system *plain = holding(regime, regime->sides);
    bool is_known = plain->by_parameter(plain, t, states,
                                        is_stretched ? regime->plain.parameter : parameter, out);
    for (size_t i = 0; is_stretched && i < system->dimension; i++) {
        out[i] *= regime->scale * cosh(regime->stretched);
    }
    return is_known;
}

size_t pp_regime_order(const pp_regime *regime)
{
    return regime->system.dimension + (regime->sliding != 0);
}

void pp_regime_balance(pp_regime *regime, const double *x, double *out)
{
    size_t n = regime->system.dimension;
    const double *states = pp_regime_at_rest(regime, x);
    if (regime->sliding) {
        out[n] = meet(regime, states, out);
        pp_add_multiple(n, x[n], regime->jump, out);
    } else {
        holding(regime, regime->sides)->field(0, states, states + n, out, regime->pieces->instance);
    }
    if (regime->system.is_map) {
        pp_add_multiple(n, -1, x, out);
    }
    for (const pp_law *law = regime->laws; law < regime->laws + regime->law_count; law++) {
        out[law->variable] = pp_dot(n, law->weights, x) - law->level;
    }
}

/* Adds a multiple of one side's Jacobian at rest, which is the sum of those by each delayed state. */
static void add_side(pp_regime *regime, const double *sides, double factor, double *out)
{
    size_t n = regime->system.dimension;
    size_t order = pp_regime_order(regime);
    const double *row = memset(regime->matrices, 0, regime->inputs * n * sizeof(double));
    holding(regime, sides)
        ->jacobian(0, regime->states, regime->states + n, regime->matrices,
                   regime->pieces->instance);
    for (size_t k = 0; k <= regime->system.delay_count; k++) {
        for (size_t i = 0; i < n; i++, row += n) {
            pp_add_multiple(n, factor, row, out + i * order);
        }
    }
}

void pp_regime_balance_jacobian(pp_regime *regime, const double *x, double *out)
{
    size_t n = regime->system.dimension;
    size_t order = pp_regime_order(regime);
    const double *states = pp_regime_at_rest(regime, x);
    memset(out, 0, order * order * sizeof(double));
    add_side(regime, regime->sides, regime->sliding ? 1 - x[n] : 1, out);
    if (regime->sliding) {
        add_side(regime, regime->upper, x[n], out);
        meet(regime, states, regime->matrices);
        for (size_t i = 0; i < n; i++) {
            out[i * order + n] = regime->jump[i];
            out[n * order + i] = regime->normal[i];
        }
    }
    for (size_t i = 0; regime->system.is_map && i < n; i++) {
        out[i * order + i] -= 1;
    }
    for (const pp_law *law = regime->laws; law < regime->laws + regime->law_count; law++) {
        memcpy(out + law->variable * order, law->weights, n * sizeof(double));
    }
}

/* Loops of length one and two in the Jacobian have no unit but the time's. */
void pp_regime_set_relaxation(pp_regime *regime, const double *y)
{
    size_t n = regime->system.dimension;
    const double *states = pp_regime_at_rest(regime, y);
    pp_delay_jacobian(holding(regime, regime->sides), 0, states, regime->matrices);
    double rate = 0;
    for (size_t i = 0; i < regime->inputs * n; i++) {
        double loop = sqrt(fabs(regime->matrices[i] * regime->matrices[i % n * n + i / n % n]));
        rate = isfinite(loop) ? fmax(rate, loop) : rate;
    }
    regime->relaxation = regime->system.is_map ? 1 : ODD_FACTOR * (rate > 0 ? rate : 1);
}

pp_status pp_regime_open(const pp_instance *instance, pp_regime **opened)
{
    const pp_model *model = instance->model;
    size_t n = model->variable_count;
    *opened = NULL;
    if (pp_instance_forcing_period(instance) != 0) {
        return pp_fail(PP_BAD_INPUT, "the equations depend on the time t, and equilibria are "
                                     "sought only in an autonomous model");
    }
    if (n > PP_REGIME_MAX_VARIABLES) {
        return pp_fail(PP_BAD_INPUT, "equilibria are sought for at most %d variables, not %zu",
                       PP_REGIME_MAX_VARIABLES, n);
    }
    pp_regime *regime = *opened = pp_alloc(1, sizeof *regime);
    regime->pieces = pp_pieces_alloc(instance, 1, false);
    const pp_delay_system *plain = pp_instance_system(regime->pieces->instance);
    regime->system =
        (pp_delay_system){n,      plain->delay_count, plain->delays, field,         jacobian,
                          regime, derivative,         update,        plain->is_map, by_parameter};
    size_t count = regime->pieces->system.switch_count + regime->pieces->system.event_count;
    size_t inputs = regime->inputs = (1 + plain->delay_count) * n;
    regime->sides = pp_alloc(4 * count + 2 * n + 3 * inputs + 1 + inputs * n, sizeof(double));
    regime->upper = regime->sides + count;
    regime->guards = regime->upper + count;
    regime->values = regime->guards + count;
    regime->jump = regime->values + count;
    regime->normal = regime->jump + n;
    regime->gradient = regime->normal + n;
    regime->states = regime->gradient + 1 + inputs;
    regime->matrices = regime->states + 2 * inputs;
    regime->laws = pp_alloc(n, sizeof *regime->laws);
    for (size_t k = 0; k < count; k++) {
        regime->sides[k] = NAN; /* not held yet */
    }
    return PP_OK;
}

void pp_regime_free(pp_regime *regime)
{
    if (regime) {
        for (size_t i = 0; i < regime->law_count; i++) {
            free(regime->laws[i].weights);
        }
        pp_pieces_free(regime->pieces);
        free(regime->laws);
        free(regime->sides);
        free(regime);
    }
}

pp_instance *pp_regime_instance(pp_regime *regime)
{
    return regime->pieces->instance;
}

const pp_delay_system *pp_regime_system(pp_regime *regime)
{
    update(regime);
    regime->system.derivative = regime->system.jacobian && !regime->sliding ? derivative : NULL;
    return &regime->system;
}

size_t pp_regime_surface_count(const pp_regime *regime)
{
    return regime->pieces->system.switch_count;
}

void pp_regime_forget_derivatives(pp_regime *regime)
{
    regime->system.jacobian = NULL;
}
