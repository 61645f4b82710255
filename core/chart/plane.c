/* The axes of a chart, and the model on them. */
#include "core/chart/plane.h"

#include "core/memory.h"

#include <math.h>
#include <stdlib.h>

static const double WIDE = 1e3;

bool pp_chart_axis_is_logarithmic(pp_chart_axis axis)
{
    return axis.low > 0 && axis.high > WIDE * axis.low;
}

double pp_chart_axis_value(pp_chart_axis axis, double share)
{
    return pp_chart_axis_is_logarithmic(axis) ? axis.low * pow(axis.high / axis.low, share)
                                              : (1 - share) * axis.low + share * axis.high;
}

double pp_chart_axis_share(pp_chart_axis axis, double value)
{
    return pp_chart_axis_is_logarithmic(axis) ? log(value / axis.low) / log(axis.high / axis.low)
                                              : (value - axis.low) / (axis.high - axis.low);
}

pp_status pp_plane_open(pp_plane *plane, const pp_chart_request *request, pp_chart *chart)
{
    size_t n = pp_instance_model(request->instance)->variable_count;
    *plane = (pp_plane){request, chart, .n = n, .low = pp_alloc(2 * n, sizeof(double))};
    plane->sizes = plane->low + n;
    for (size_t i = 0; i < n; i++) {
        plane->low[i] = request->is_population[i] ? fmax(0, request->low[i]) : request->low[i];
    }
    PP_FAIL_IF(n > PP_CHART_MAX_VARIABLES, PP_BAD_INPUT,
               "a chart is drawn for at most %d variables, not %zu", PP_CHART_MAX_VARIABLES, n);
    PP_TRY(pp_regime_open(request->instance, &plane->regime));
    for (size_t k = 0; k < 2; k++) {
        pp_chart_axis axis = request->axes[k];
        plane->parameters[k] = pp_instance_parameter(pp_regime_instance(plane->regime), axis.name);
        PP_FAIL_IF(!plane->parameters[k] || !(axis.low < axis.high) ||
                       plane->parameters[0] == plane->parameters[1],
                   PP_BAD_INPUT, "a chart needs rising ranges of two different parameters");
    }
    /* A law must hold along the first axis, at a value of the second that is nothing special. */
    pp_plane_move(plane, (double[]){M_SQRT1_2, M_SQRT1_2});
    pp_regime_conserve(plane->regime, &(pp_continuation){plane->parameters[0], request->axes[0].low,
                                                         request->axes[0].high});
    if (pp_instance_model(request->instance)->has_space) {
        PP_TRY(pp_dispersion_open(pp_regime_instance(plane->regime), 0, &plane->dispersion));
    }
    if (request->is_second_method && plane->dispersion) {
        pp_dispersion_forget_derivatives(plane->dispersion);
    }
    if (request->is_second_method) {
        pp_regime_forget_derivatives(plane->regime);
    }
    return PP_OK;
}

void pp_plane_close(pp_plane *plane)
{
    pp_dispersion_free(plane->dispersion);
    pp_regime_free(plane->regime);
    free(plane->low);
}

const pp_delay_system *pp_plane_move(const pp_plane *plane, const double shares[2])
{
    for (size_t k = 0; k < 2; k++) {
        *plane->parameters[k] = pp_chart_axis_value(plane->request->axes[k], shares[k]);
    }
    return pp_regime_system(plane->regime);
}
