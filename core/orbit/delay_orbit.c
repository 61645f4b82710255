/* A periodic orbit as a Fourier series: its values and its range. */
#include "core/series_orbit.h"

#include "core/linalg.h"
#include "core/memory.h"
#include "core/orbit/fourier.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    POLISH_STEPS = 6
};

pp_delay_orbit *pp_delay_orbit_copy(const pp_delay_orbit *orbit)
{
    size_t terms = orbit->dimension * orbit->harmonics;
    pp_delay_orbit *copy = pp_alloc(1, sizeof *copy);
    *copy = *orbit;
    copy->series = memcpy(pp_alloc(terms + orbit->dimension, sizeof(double complex)), orbit->series,
                          terms * sizeof(double complex));
    if (orbit->scales) {
        copy->scales =
            memcpy(copy->series + terms, orbit->scales, orbit->dimension * sizeof(double));
    }
    return copy;
}

void pp_delay_orbit_free(pp_delay_orbit *orbit)
{
    if (orbit) {
        free(orbit->series);
        free(orbit);
    }
}

void pp_delay_orbit_state(const pp_delay_orbit *orbit, double t, double *y)
{
    double complex turn = cexp(2 * M_PI * I * (t / orbit->period.value));
    for (size_t i = 0; i < orbit->dimension; i++) {
        double complex sum = 0;
        for (size_t k = orbit->harmonics; k-- > 0;) {
            sum = sum * turn + orbit->series[k * orbit->dimension + i];
        }
        y[i] = creal(sum);
    }
}

/* Newton's method for the peak of sign * component that is within `spacing` of a phase. */
static double polish_peak(const pp_delay_orbit *orbit, size_t component, double sign, double phase,
                          double spacing)
{
    double best = -INFINITY;
    for (int step = 0; step < POLISH_STEPS; step++) {
        double complex turn = cexp(I * phase);
        double complex power = sign;
        double value = 0;
        double slope = 0;
        double curvature = 0;
        for (size_t k = 0; k < orbit->harmonics; k++, power *= turn) {
            double complex term = power * orbit->series[k * orbit->dimension + component];
            value += creal(term);
            slope -= (double)k * cimag(term);
            curvature -= (double)(k * k) * creal(term);
        }
        best = fmax(best, value);
        double move =
            fabs(slope) < -curvature * spacing ? -slope / curvature : copysign(spacing / 2, slope);
        if (fabs(move * slope) <= DBL_EPSILON * fabs(value)) {
            break;
        }
        phase += move;
    }
    return best;
}

/* Every peak on the grid is polished that might rise above the highest sample. */
static double highest_peak(const pp_delay_orbit *orbit, size_t component, double sign,
                           const double *values, size_t count)
{
    double spacing = 2 * M_PI / (double)count;
    double best = -INFINITY;
    for (size_t j = 0; j < count; j++) {
        best = fmax(best, sign * values[j]);
    }
    for (size_t j = 0; j < count; j++) {
        double here = sign * values[j];
        double before = sign * values[j ? j - 1 : count - 1];
        double after = sign * values[j + 1 < count ? j + 1 : 0];
        if (here > before && here >= after && 3 * here - before - after >= best) {
            best = fmax(best, polish_peak(orbit, component, sign, spacing * (double)j, spacing));
        }
    }
    return sign * best;
}

void pp_delay_orbit_range(const pp_delay_orbit *orbit, size_t component, pp_estimate *lowest,
                          pp_estimate *highest)
{
    if (component >= orbit->dimension) {
        *lowest = *highest = (pp_estimate){NAN, NAN};
        return;
    }
    double error = orbit->error;
    if (orbit->scales) {
        error *= orbit->scales[component] / pp_max_norm(orbit->dimension, orbit->scales);
    }
    pp_fourier grid;
    pp_fourier_init(&grid, orbit->harmonics);
    double *values = pp_alloc(grid.points, sizeof(double));
    pp_fourier_synthesise(&grid, orbit->series + component, orbit->dimension, NULL, values);
    *lowest = (pp_estimate){highest_peak(orbit, component, -1, values, grid.points), error};
    *highest = (pp_estimate){highest_peak(orbit, component, 1, values, grid.points), error};
    free(values);
    pp_fourier_release(&grid);
}
