/* The tangents of a flow: how they begin, and how they are kept apart. */
#include "core/formula/flow_state.h"

#include <string.h>

/* In tolerances: if no more is left of a tangent beside the others, it is noise. */
static const double LOST = 100;

/* Waves of unrelated lengths in the component and in the lag are independent of each other. */
void pp_flow_first_tangents(const pp_flow *flow, double lag, double *state)
{
    size_t n = flow->n;
    bool are_units = flow->options.tangents == n && flow->memory == 0;
    for (size_t j = n; j < flow->size; j++) {
        size_t k = j / n;
        size_t i = j % n;
        double phase = lag > 0 ? lag / flow->memory : 0;
        double entry =
            are_units ? k == 1 + i : cos((double)k * (sqrt(2 + (double)i) * 3 + 2 * phase));
        state[j] = flow->options.sizes[i] * entry;
    }
}

static double inner_product(const pp_flow *flow, size_t rows, size_t a, size_t b)
{
    double sum = 0;
    for (const double *row = flow->samples; row < flow->samples + rows * flow->size;
         row += flow->size) {
        for (size_t i = 0; i < flow->n; i++) {
            double size = flow->options.sizes[i];
            sum += size > 0
                       ? row[(1 + a) * flow->n + i] / size * (row[(1 + b) * flow->n + i] / size)
                       : 0;
        }
    }
    return sum;
}

/* Tangent `to` becomes keep times itself plus factor times tangent `from`. */
static void combine(pp_flow *flow, size_t rows, size_t to, size_t from, double keep, double factor)
{
    for (double *row = flow->samples; row < flow->samples + rows * flow->size; row += flow->size) {
        for (size_t i = flow->n; i < 2 * flow->n; i++) {
            row[to * flow->n + i] = keep * row[to * flow->n + i] + factor * row[from * flow->n + i];
        }
    }
    if (flow->solver) {
        pp_piecewise_solver_combine(flow->solver, to, from, keep, factor);
    }
}

void pp_flow_orthonormalise(pp_flow *flow, double *growth)
{
    if (flow->t <= flow->started + flow->memory) {
        return;
    }
    size_t rows = flow->memory > 0 ? 1 + PP_FLOW_LAGS : 1;
    memcpy(flow->samples, flow->state, flow->size * sizeof(double));
    for (size_t row = 1; row < rows; row++) {
        pp_piecewise_solver_recall(flow->solver,
                                   flow->t - flow->memory * (double)row / PP_FLOW_LAGS,
                                   flow->samples + row * flow->size);
    }
    for (size_t k = 0; k < flow->options.tangents; k++) {
        double whole = sqrt(inner_product(flow, rows, k, k));
        for (size_t j = 0; j < k; j++) {
            combine(flow, rows, k, j, 1, -inner_product(flow, rows, k, j));
        }
        double length = sqrt(inner_product(flow, rows, k, k));
        growth[k] += length > LOST * flow->options.tolerance * whole ? log(length) : -INFINITY;
        combine(flow, rows, k, k, length > 0 ? 1 / length : 0, 0);
    }
    memcpy(flow->state, flow->samples, flow->size * sizeof(double));
    if (flow->by_taylor) {
        pp_taylor_place(flow->taylor, flow->t, flow->state, true);
    }
}
