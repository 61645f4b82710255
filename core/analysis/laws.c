/* Linear conservation laws: weights w for which w f is 0 at every state. Gram and Schmidt's method
 * finds each rate that is a combination of the earlier ones on a sample of states. A second sample,
 * of very different sizes, must bear that out. */
#include "core/analysis/regime_state.h"

#include "core/linalg.h"
#include "core/memory.h"
#include "core/random.h"

#include <math.h>
#include <stdlib.h>

enum {
    SPARE_SAMPLES = 40,
    MOST_HALVINGS = 20 /* of the spread in decades */
};

static const double DEPENDENT = 1e-11;
static const double NEAR = 4, FAR = 1e9; /* factors on the start */

/* The rates at a state within that factor of the start; for a map, the changes. */
static void draw_rates(pp_regime *regime, gsl_rng *rng, const double *start, double spread)
{
    size_t n = regime->system.dimension;
    pp_instance *instance = regime->pieces->instance;
    double typical = pp_max_norm(n, start) > 0 ? pp_max_norm(n, start) : 1;
    for (size_t i = 0; i < regime->inputs; i++) {
        regime->states[i] = start[i % n] != 0 ? start[i % n] : typical;
        regime->states[i] *= pp_random_log_uniform(rng, 1 / spread, spread);
    }
    instance->system.field(0, regime->states, regime->states + n, regime->jump, instance);
    pp_add_multiple(n, -(double)regime->system.is_map, regime->states, regime->jump);
}

/* Row i receives rate i at `count` states. Where a rate has no value, it draws nearer to the start. */
static void sample_rates(pp_regime *regime, const pp_continuation *over, double spread,
                         size_t count, double *rows)
{
    size_t n = regime->system.dimension;
    const double *start = pp_instance_start(regime->pieces->instance).y;
    gsl_rng *rng = pp_random_alloc(0, 0);
    for (size_t s = 0; s < count; s++) {
        if (over) {
            *over->parameter = pp_random_uniform(rng, over->low, over->high);
        }
        bool defined = false;
        for (int halvings = 0; !defined && halvings < MOST_HALVINGS; halvings++) {
            draw_rates(regime, rng, start, pow(spread, ldexp(1, -halvings)));
            defined = pp_all_finite(n, regime->jump);
        }
        for (size_t i = 0; defined && i < n; i++) {
            rows[i * (count + n) + s] = regime->jump[i];
        }
    }
    gsl_rng_free(rng);
}

static bool holds_on(size_t n, const double *weights, size_t count, const double *rows)
{
    bool holds = true;
    bool tested = false;
    for (size_t s = 0; s < count; s++) {
        double sum = 0;
        double size = 0;
        for (size_t i = 0; i < n; i++) {
            sum += weights[i] * rows[i * (count + n) + s];
            size += fabs(weights[i] * rows[i * (count + n) + s]);
            tested |= rows[i * (count + n) + s] != 0;
        }
        holds &= fabs(sum) <= DEPENDENT * size;
    }
    return holds && tested;
}

/* Each row ends with the weights that make it from the rates. A dependent row is cleared. */
static double *reduce(size_t n, size_t i, size_t count, double *rows, double *norms)
{
    size_t length = count + n;
    double *row = rows + i * length;
    row[count + i] = 1;
    norms[i] = sqrt(pp_dot(count, row, row));
    for (size_t j = 0; j < 2 * i; j++) { /* twice, against rounding */
        const double *earlier = rows + j % i * length;
        pp_add_multiple(length, -pp_dot(count, row, earlier), earlier, row);
    }
    double left = sqrt(pp_dot(count, row, row));
    double *weights = left <= DEPENDENT * norms[i] ? pp_alloc(n, sizeof(double)) : NULL;
    for (size_t j = 0; weights && j <= i; j++) {
        bool matters = j == i || fabs(row[count + j]) * norms[j] > DEPENDENT * norms[i];
        weights[j] = matters ? row[count + j] : 0;
    }
    for (size_t s = 0; s < length; s++) {
        row[s] = weights ? 0 : row[s] / left;
    }
    return weights;
}

size_t pp_regime_conserve(pp_regime *regime, const pp_continuation *over)
{
    size_t n = regime->system.dimension;
    if (pp_regime_surface_count(regime) > 0 || regime->law_count > 0) {
        return regime->law_count;
    }
    size_t count = 2 * n + SPARE_SAMPLES;
    double *rows = pp_alloc(2 * n * (count + n) + n, sizeof(double));
    double *far_rows = rows + n * (count + n);
    double value = over ? *over->parameter : 0;
    sample_rates(regime, over, NEAR, count, rows);
    sample_rates(regime, over, FAR, count, far_rows);
    if (over) {
        *over->parameter = value;
    }
    const double *start = pp_instance_start(regime->pieces->instance).y;
    for (size_t i = 0; i < n; i++) {
        double *weights = reduce(n, i, count, rows, far_rows + n * (count + n));
        if (weights && holds_on(n, weights, count, far_rows)) {
            regime->laws[regime->law_count++] = (pp_law){i, pp_dot(n, weights, start), weights};
        } else {
            free(weights);
        }
    }
    free(rows);
    pp_regime_set_relaxation(regime, start);
    return regime->law_count;
}
