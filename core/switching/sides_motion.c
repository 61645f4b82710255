/* The motion with given sides. */
#include "core/switching/sides.h"

#include "core/linalg.h"
#include "core/lu.h"

static const double EVEN_SHARE = 0.5; /* where all fields are tangent, any share will do */

void pp_sides_field(pp_sides *sides, const double *selection, double *rate)
{
    const pp_piecewise *system = sides->switches.system;
    pp_switches_apply(&sides->switches, system->field, system->dimension, selection, rate);
}

bool pp_sides_linearise(pp_sides *sides, double *lower)
{
    size_t n = sides->switches.system->dimension;
    size_t count = sides->sliding;
    pp_sides_field(sides, sides->held, lower);
    for (pp_surface *surface = sides->surfaces; surface < sides->surfaces + count; surface++) {
        pp_sides_field(sides, surface->upper, surface->jump);
        pp_add_multiple(n, -1, lower, surface->jump);
        pp_switches_gradient(&sides->switches, surface->which, sides->held, surface->gradient);
    }
    for (size_t a = 0; a < count; a++) {
        for (size_t b = 0; b < count; b++) {
            sides->matrix[a * count + b] =
                -pp_dot(n, sides->surfaces[a].gradient + 1, sides->surfaces[b].jump);
        }
        sides->surfaces[a].contrast = sides->matrix[a * count + a];
    }
    return pp_lu_factor(count, sides->matrix, sides->pivots);
}

static void add_jumps(const pp_sides *sides, double *vector)
{
    for (size_t j = 0; j < sides->sliding; j++) {
        pp_add_multiple(sides->switches.system->dimension, sides->shares[j],
                        sides->surfaces[j].jump, vector);
    }
}

/* A disturbed solution slides with other shares: those that keep its tangent in the surfaces. */
static void slide_tangents(pp_sides *sides, double *rate)
{
    const pp_piecewise *system = sides->switches.system;
    size_t n = system->dimension / (1 + system->tangent_count);
    for (size_t k = 1; k <= system->tangent_count; k++) {
        for (size_t j = 0; j < sides->sliding; j++) {
            size_t which =
                k * (system->switch_count + system->event_count) + sides->surfaces[j].which;
            pp_switches_gradient(&sides->switches, which, sides->held, sides->variation);
            sides->corrections[j] = pp_switches_rate(&sides->switches, sides->variation, rate);
        }
        pp_lu_solve(sides->sliding, sides->matrix, sides->pivots, sides->corrections);
        for (size_t j = 0; j < sides->sliding; j++) {
            pp_add_multiple(n, sides->corrections[j], sides->surfaces[j].jump, rate + k * n);
        }
    }
}

void pp_sides_motion(pp_sides *sides, double *rate)
{
    if (sides->sliding == 0) {
        pp_sides_field(sides, sides->held, rate);
        return;
    }
    bool regular = pp_sides_linearise(sides, rate);
    for (size_t j = 0; j < sides->sliding; j++) {
        sides->shares[j] =
            regular ? pp_switches_rate(&sides->switches, sides->surfaces[j].gradient, rate)
                    : EVEN_SHARE;
    }
    if (regular) {
        pp_lu_solve(sides->sliding, sides->matrix, sides->pivots, sides->shares);
    }
    add_jumps(sides, rate);
    if (regular) {
        slide_tangents(sides, rate);
    }
}

/* Along the jumps, which needs no units. One Newton step undoes the drift of one step. */
void pp_sides_project(pp_sides *sides, double *y)
{
    if (pp_sides_linearise(sides, sides->motion)) {
        pp_switches_evaluate(&sides->switches, sides->held);
        for (size_t j = 0; j < sides->sliding; j++) {
            const pp_surface *surface = &sides->surfaces[j];
            sides->shares[j] = sides->switches.values[surface->which] - surface->level;
        }
        pp_lu_solve(sides->sliding, sides->matrix, sides->pivots, sides->shares);
        add_jumps(sides, y);
    }
}
