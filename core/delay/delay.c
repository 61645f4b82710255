#include "core/system.h"

#include "core/algebra/difference.h"
#include "core/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

void pp_delay_update(const pp_delay_system *system)
{
    if (system->update) {
        system->update(system->context);
    }
}

typedef struct {
    const pp_delay_system *system;
    double t;
} frozen_field;

static pp_status field_at_one_time(const double *states, double *rate, void *context)
{
    const frozen_field *frozen = context;
    const pp_delay_system *system = frozen->system;
    system->field(frozen->t, states, states + system->dimension, rate, system->context);
    return PP_OK;
}

void pp_delay_jacobian_estimate(const pp_delay_system *system, double t, const double *states,
                                const double *sizes, double *matrices, double *errors)
{
    size_t n = system->dimension;
    size_t inputs = (1 + system->delay_count) * n;
    if (system->jacobian) {
        memset(matrices, 0, inputs * n * sizeof(double));
        system->jacobian(t, states, states + n, matrices, system->context);
        for (size_t i = 0; errors && i < inputs * n; i++) {
            errors[i] = DBL_EPSILON * fabs(matrices[i]);
        }
        return;
    }
    double *wide = pp_alloc(inputs * (2 * n + 1), sizeof(double));
    double *wide_errors = wide + inputs * n;
    double *input_sizes = wide_errors + inputs * n;
    for (size_t j = 0; sizes && j < inputs; j++) {
        input_sizes[j] = sizes[j % n];
    }
    pp_map map = {inputs, n, field_at_one_time, &(frozen_field){system, t}, input_sizes};
    pp_status always_ok = pp_difference_jacobian(&map, states, (pp_differences){wide, wide_errors});
    (void)always_ok;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < inputs; j++) {
            size_t entry = (j / n * n + i) * n + j % n;
            matrices[entry] = wide[i * inputs + j];
            if (errors) {
                errors[entry] = wide_errors[i * inputs + j];
            }
        }
    }
    free(wide);
}

void pp_delay_jacobian(const pp_delay_system *system, double t, const double *states,
                       double *matrices)
{
    pp_delay_jacobian_estimate(system, t, states, NULL, matrices, NULL);
}

double pp_delay_jacobian_error(const pp_delay_system *system)
{
    return system->jacobian ? DBL_EPSILON : pow(DBL_EPSILON, 2.0 / 3);
}

pp_status pp_delay_check(size_t count, const double *delays)
{
    for (size_t k = 0; k < count; k++) {
        if (!delays || !isfinite(delays[k]) || delays[k] < 0) {
            return pp_fail(PP_BAD_INPUT, "a delay is negative or not finite");
        }
    }
    return PP_OK;
}

pp_status pp_delay_system_check(const pp_delay_system *system)
{
    return system->dimension > 0 && system->field
               ? pp_delay_check(system->delay_count, system->delays)
               : pp_fail(PP_BAD_INPUT, "a system needs an equation and a field");
}
