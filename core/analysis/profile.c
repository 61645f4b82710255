/* Functions on a grid: the first one, and what is measured of the last. */
#include "core/pattern.h"

#include "core/random.h"

#include <math.h>

enum {
    NEWTON_STEPS = 4
};

double pp_grid_position(const pp_grid *grid, size_t node)
{
    return grid->length * ((double)node + (grid->periodic ? 0 : 0.5)) / (double)grid->nodes;
}

void pp_pattern_disturb(const pp_grid *grid, size_t variables, const double *state,
                        const double *sizes, size_t modes, size_t seed, double *y)
{
    for (size_t i = 0; i < variables; i++) {
        gsl_rng *rng = pp_random_alloc(seed, i);
        for (size_t r = 0; r < grid->nodes; r++) {
            y[r * variables + i] = state[i];
        }
        for (size_t mode = 1; mode <= modes; mode++) {
            /* Such an amplitude times a cosine has the mean square 1/6. */
            double amplitude = pp_random_uniform(rng, -1, 1) * sizes[i] * sqrt(6 / (double)modes);
            double phase = pp_random_uniform(rng, 0, grid->periodic ? 2 * M_PI : 0);
            double wavenumber = (grid->periodic ? 2 : 1) * M_PI * (double)mode / grid->length;
            for (size_t r = 0; r < grid->nodes; r++) {
                y[r * variables + i] +=
                    amplitude * cos(wavenumber * pp_grid_position(grid, r) + phase);
            }
        }
        gsl_rng_free(rng);
    }
}

typedef struct {
    const pp_grid *grid;
    const double *y;
    size_t stride;
} function;

/* Also up to a whole grid beyond each end. */
static double at(function f, ptrdiff_t r)
{
    ptrdiff_t nodes = (ptrdiff_t)f.grid->nodes;
    if (r < 0 || r >= nodes) {
        r = f.grid->periodic ? r + (r < 0 ? nodes : -nodes) : r < 0 ? -1 - r : 2 * nodes - 1 - r;
    }
    return f.y[(size_t)r * f.stride];
}

/* The extremum near a node of the quartic through five nodes. */
static double extremum(function f, ptrdiff_t r)
{
    double odd[] = {(at(f, r + 1) - at(f, r - 1)) / 2, (at(f, r + 2) - at(f, r - 2)) / 2};
    double even[] = {(at(f, r + 1) + at(f, r - 1)) / 2 - at(f, r),
                     (at(f, r + 2) + at(f, r - 2)) / 2 - at(f, r)};
    double c[] = {at(f, r), (8 * odd[0] - odd[1]) / 6, (16 * even[0] - even[1]) / 12,
                  (odd[1] - 2 * odd[0]) / 6, (even[1] - 4 * even[0]) / 12};
    double x = 0;
    for (int step = 0; step < NEWTON_STEPS; step++) {
        x -= (c[1] + x * (2 * c[2] + x * (3 * c[3] + x * 4 * c[4]))) /
             (2 * c[2] + x * (6 * c[3] + x * 12 * c[4]));
    }
    bool is_resolved = 4 * (fabs(c[3]) + fabs(c[4])) < fabs(c[2]); /* else it would overshoot */
    return is_resolved && fabs(x) < 1 ? c[0] + x * (c[1] + x * (c[2] + x * (c[3] + x * c[4])))
                                      : c[0];
}

/* A ring is cut at its lowest node. At a closed end, the side beyond it counts as lower. */
static size_t count_peaks(function f, ptrdiff_t lowest, double prominence)
{
    ptrdiff_t nodes = (ptrdiff_t)f.grid->nodes;
    ptrdiff_t first = f.grid->periodic ? lowest : 0;
    size_t peaks = 0;
    int direction = 0;
    double low = at(f, first);
    double high = low;
    for (ptrdiff_t r = first; r < first + nodes; r++) {
        double value = at(f, r);
        if (direction <= 0 && value > low + prominence) {
            peaks++;
            direction = 1;
            high = value;
        } else if (direction >= 0 && value < high - prominence) {
            peaks += direction == 0;
            direction = -1;
            low = value;
        }
        low = fmin(low, value);
        high = fmax(high, value);
    }
    return peaks;
}

pp_pattern_summary pp_pattern_profile(const pp_grid *grid, const double *y, size_t stride,
                                      double prominence)
{
    function f = {grid, y, stride};
    pp_pattern_summary profile = {*y, *y};
    ptrdiff_t lowest = 0;
    for (ptrdiff_t r = 0; r < (ptrdiff_t)grid->nodes; r++) {
        double value = at(f, r);
        if (value >= fmax(at(f, r - 1), at(f, r + 1))) {
            profile.max = fmax(profile.max, fmax(value, extremum(f, r)));
        } else if (value <= fmin(at(f, r - 1), at(f, r + 1))) {
            profile.min = fmin(profile.min, fmin(value, extremum(f, r)));
        }
        lowest = value < at(f, lowest) ? r : lowest;
        profile.mean += value / (double)grid->nodes;
    }
    profile.peaks = count_peaks(f, lowest, prominence);
    return profile;
}
