/* The multipliers of a model file's cycle by differences, which share nothing with the tangent flow,
 * nor with collocation. */
#include "core/model_cycle.h"

#include "core/algebra/krylov.h"
#include "core/flow.h"
#include "core/linalg.h"
#include "core/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double TOLERANCE = 1e-12;
static const double NUDGE = 1e-5; /* of a coordinate's size; a second try takes four times that */

/* Takes the largest, and clears them from `values`. */
static void adopt(pp_model_cycle *cycle, size_t count, double complex *values, const double *errors)
{
    cycle->multiplier_count = count < cycle->multiplier_count ? count : cycle->multiplier_count;
    for (size_t k = 0; k < cycle->multiplier_count; k++) {
        size_t largest = 0;
        for (size_t j = 1; j < count; j++) {
            largest = cabs(values[j]) > cabs(values[largest]) ? j : largest;
        }
        cycle->values[k] = values[largest];
        cycle->multipliers[k] = (pp_estimate){cabs(values[largest]), errors[largest]};
        values[largest] = 0;
    }
    cycle->lacks_signs = false;
}

/* The eigenvalues of the map over one period from the lap's end, which lies away from any switch. */
static pp_status differentiate(pp_flow *flow, const pp_model_cycle *cycle, const double *sizes,
                               double nudge, double complex *values)
{
    const pp_solution *lap = cycle->attractor.solution;
    size_t n = lap->dimension;
    double *matrix = pp_alloc(n * (n + 1), sizeof *matrix);
    double *start = matrix + n * n;
    pp_status status = PP_OK;
    for (size_t k = 0; k < 2 * n && status == PP_OK; k++) {
        double step = k % 2 ? nudge : -nudge;
        if (sizes[k / 2] > 0) {
            pp_solution_coordinates(lap, lap->end, start);
            start[k / 2] += step * sizes[k / 2];
            pp_flow_restart(flow, lap->end, start, NULL);
            status = pp_flow_advance(flow, lap->end + cycle->period.value, NULL);
            for (size_t i = 0; i < n; i++) {
                matrix[i * n + k / 2] +=
                    sizes[i] > 0 ? pp_flow_state(flow)[i] / sizes[i] / (2 * step) : 0;
            }
        }
    }
    status = status == PP_OK ? pp_eigen_solve(n, matrix, values, NULL) : status;
    free(matrix);
    return status;
}

/* A component that only ever holds whole numbers names a mode, and is not disturbed. */
static double size_of(const pp_model_cycle *cycle, size_t component)
{
    const pp_solution *lap = cycle->attractor.solution;
    double range[2];
    pp_solution_range(lap, component, lap->end - cycle->period.value, lap->end, range);
    pp_segment last = pp_solution_segment(lap, lap->count - 1);
    bool is_held = pp_segment_rate(&last, component, lap->end) == 0 && range[0] < range[1];
    if (is_held && range[0] == round(range[0]) && range[1] == round(range[1])) {
        return 0;
    }
    double size = fmax(fabs(range[0]), fabs(range[1]));
    return lap->scales[component] > 0 || size == 0 ? 1 : size;
}

pp_status pp_model_cycle_differences(const pp_instance *instance, pp_model_cycle *cycle)
{
    PP_FAIL_IF(pp_instance_model(instance)->delay_count > 0, PP_FAILED,
               "with delays a lap depends on a whole history");
    const pp_solution *lap = cycle->attractor.solution;
    size_t n = lap->dimension;
    double *sizes = pp_alloc(2 * n, sizeof *sizes);
    double *errors = sizes + n;
    double complex *values = pp_alloc(2 * n, sizeof *values);
    for (size_t i = 0; i < n; i++) {
        sizes[i] = size_of(cycle, i);
    }
    pp_flow *flow = NULL;
    pp_status status = pp_flow_open(instance, (pp_flow_options){TOLERANCE, lap->scales}, &flow);
    for (size_t k = 0; k < 2 && status == PP_OK; k++) {
        status = differentiate(flow, cycle, sizes, k ? 4 * NUDGE : NUDGE, values + k * n);
    }
    for (size_t i = 0; i < n; i++) {
        double complex other = values[n + pp_eigenvalue_nearest(values[i], n, values + n)];
        errors[i] = cabs(values[i] - other) + TOLERANCE / NUDGE;
    }
    if (!cycle->is_forced && !pp_instance_model(instance)->is_map) {
        values[pp_eigenvalue_nearest(1, n, values)] = 0;
    }
    if (status == PP_OK) {
        adopt(cycle, n, values, errors);
    }
    pp_flow_free(flow);
    free(values);
    free(sizes);
    return status;
}
