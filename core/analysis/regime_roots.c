/* The roots of an equilibrium, for the disturbances that keep each conserved quantity at its value. */
#include "core/analysis/regime_state.h"

#include "core/linalg.h"
#include "core/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* With w y = 0, variable v follows from the others, and its column is shared out among theirs. */
static void eliminate(const pp_regime *regime, const double *w, size_t v, double *matrices,
                      bool *eliminated)
{
    size_t n = regime->system.dimension;
    for (double *row = matrices; row < matrices + regime->inputs * n; row += n) {
        pp_add_multiple(n, -row[v] / w[v], w, row);
    }
    eliminated[v] = true;
}

/* The variable by which the jump acts most on h. That choice does not depend on units. */
static size_t steering_variable(const pp_regime *regime)
{
    size_t best = 0;
    for (size_t i = 1; i < regime->system.dimension; i++) {
        double effect = fabs(regime->normal[i] * regime->jump[i]);
        best = effect > fabs(regime->normal[best] * regime->jump[best]) ? i : best;
    }
    return best;
}

/* A law holds no variable that a later one eliminates, so they are taken from the last. */
static pp_delay_linear constrained(pp_regime *regime, const double *y, double *matrices)
{
    size_t n = regime->system.dimension;
    pp_delay_linear linear = pp_delay_linearise(pp_regime_system(regime), y, matrices);
    bool *eliminated = pp_alloc(n, sizeof(bool));
    for (size_t k = regime->law_count; k-- > 0;) {
        eliminate(regime, regime->laws[k].weights, regime->laws[k].variable, matrices, eliminated);
    }
    if (regime->sliding) {
        pp_regime_surface(regime, regime->sliding, pp_regime_at_rest(regime, y), regime->sides);
        eliminate(regime, regime->normal, steering_variable(regime), matrices, eliminated);
    }
    for (size_t k = 0, kept = 0; k < regime->inputs * n; k++) {
        matrices[kept] = matrices[k];
        kept += !eliminated[k % n] && !eliminated[k / n % n];
    }
    linear.dimension -= regime->law_count + (regime->sliding != 0);
    free(eliminated);
    return linear;
}

static pp_status roots_at(pp_regime *regime, const double *y, bool on_family, size_t wanted,
                          pp_delay_root *roots, size_t *count)
{
    double *matrices = pp_alloc(regime->inputs * regime->system.dimension, sizeof(double));
    pp_delay_linear linear = constrained(regime, y, matrices);
    linear.zero_root = on_family;
    *count = 0;
    pp_status status = PP_OK;
    if (!pp_all_finite((1 + linear.delay_count) * linear.dimension * linear.dimension, matrices)) {
        status = pp_fail(PP_FAILED, "the equations have no finite derivative there");
    } else if (linear.dimension > 0) {
        status = pp_delay_rightmost_roots(&linear, wanted, roots, count);
    }
    free(matrices);
    return status;
}

pp_status pp_regime_roots(pp_regime *regime, const pp_rest *rest, size_t wanted,
                          pp_delay_root *roots, size_t *count)
{
    size_t n = regime->system.dimension;
    PP_TRY(roots_at(regime, rest->state, rest->on_family, wanted, roots, count));
    double *moved = memcpy(pp_alloc(n, sizeof(double)), rest->state, n * sizeof(double));
    pp_add_multiple(n, 1, rest->errors, moved);
    pp_delay_root first;
    size_t found = 0;
    if (*count && pp_max_distance(n, moved, rest->state) > 0 &&
        roots_at(regime, moved, rest->on_family, 1, &first, &found) == PP_OK && found) {
        for (size_t i = 0; i < *count; i++) {
            roots[i].error += fabs(pp_root_excess(regime->system.is_map, first.value) -
                                   pp_root_excess(regime->system.is_map, roots[0].value));
        }
    }
    free(moved);
    return PP_OK;
}

static pp_status check_smooth(const pp_rest *rest)
{
    return rest->on_kink
               ? pp_fail(PP_NO_ANSWER, "it lies on a switch, where there is no linearisation")
               : PP_OK;
}

pp_status pp_regime_growth(pp_regime *regime, const pp_rest *rest, pp_estimate *growth,
                           pp_estimate *omega)
{
    PP_TRY(check_smooth(rest));
    pp_delay_root root = {0};
    size_t count = 0;
    if (!rest->repels) {
        PP_TRY(pp_regime_roots(regime, rest, 1, &root, &count));
    }
    if (count > 0 && regime->system.is_map) {
        double modulus = cabs(root.value);
        root = modulus > root.error ? (pp_delay_root){clog(root.value), root.error / modulus}
                                    : (pp_delay_root){-INFINITY};
    }
    *growth = (pp_estimate){creal(root.value), root.error};
    *omega = (pp_estimate){fabs(cimag(root.value)), root.error};
    if (count == 0 && rest->surface && (rest->repels || !rest->on_family)) {
        growth->value = rest->repels ? INFINITY : -INFINITY;
    } else if (fabs(growth->value) <= growth->error) {
        *growth = (pp_estimate){0, growth->error + fabs(growth->value)};
    }
    return PP_OK;
}

pp_status pp_regime_count_roots(pp_regime *regime, const pp_rest *rest, size_t *unstable,
                                size_t *neutral)
{
    PP_TRY(check_smooth(rest));
    pp_status status = PP_OK;
    bool has_all = false;
    for (size_t wanted = 2; status == PP_OK && !has_all; wanted *= 2) {
        pp_delay_root *roots = pp_alloc(wanted, sizeof *roots);
        size_t count = 0;
        status = pp_regime_roots(regime, rest, wanted, roots, &count);
        *unstable = rest->repels;
        *neutral = 0;
        has_all = count < wanted;
        for (const pp_delay_root *root = roots; root < roots + count; root++) {
            double excess = pp_root_excess(regime->system.is_map, root->value);
            size_t multiplicity = cimag(root->value) != 0 ? 2 : 1;
            *unstable += excess > root->error ? multiplicity : 0;
            *neutral += fabs(excess) <= root->error ? multiplicity : 0;
            has_all |= excess < -root->error;
        }
        free(roots);
    }
    return status;
}
