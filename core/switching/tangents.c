#include "core/switching/tangents.h"

#include "core/linalg.h"
#include "core/memory.h"

#include <stdlib.h>

static size_t tangent_size(const pp_piecewise *system)
{
    return system->dimension / (1 + system->tangent_count);
}

pp_tangents pp_tangents_make(const pp_piecewise *system)
{
    double *room = pp_alloc(1 + (2 + system->delay_count) * system->dimension, sizeof(double));
    return (pp_tangents){-INFINITY, room, room + system->dimension};
}

void pp_tangents_release(pp_tangents *tangents)
{
    free(tangents->motion);
    free(tangents->echoes);
}

static void shift(const pp_piecewise *system, double sign, const double *motion, double *states)
{
    size_t n = tangent_size(system);
    for (size_t k = 0; k < system->tangent_count; k++) {
        pp_add_multiple(n, sign * system->shifts[k], motion, states + (1 + k) * n);
    }
}

void pp_tangents_arrive(pp_tangents *tangents, pp_sides *sides, size_t surface, double *states)
{
    pp_switches *switches = &sides->switches;
    const pp_piecewise *system = switches->system;
    size_t n = tangent_size(system);
    pp_sides_motion(sides, tangents->motion);
    if (switches->t - tangents->shifted_at >
        pp_past_rounding(&switches->stepper->step.past, switches->t)) {
        double neutral_delay = switches->neutral_delay;
        pp_switches_gradient(switches, surface, sides->held, tangents->gradient);
        double rate = pp_switches_rate(switches, tangents->gradient, tangents->motion);
        switches->neutral_delay = neutral_delay;
        bool slid = surface < system->switch_count && sides->members[surface];
        for (size_t k = 0; k < system->tangent_count; k++) {
            double change = 0;
            for (size_t first = 0; first < switches->inputs; first += system->dimension) {
                change += pp_dot(n, tangents->gradient + 1 + first, states + first + (1 + k) * n);
            }
            /* Sliding ends without a jump of the field. */
            system->shifts[k] = slid || rate == 0 ? 0 : -change / rate;
        }
    }
    tangents->shifted_at = switches->t;
    shift(system, 1, tangents->motion, states);
}

void pp_tangents_leave(pp_tangents *tangents, pp_sides *sides, bool was_reset, double *states)
{
    const pp_piecewise *system = sides->switches.system;
    size_t size = 1 + system->tangent_count;
    pp_sides_motion(sides, tangents->motion);
    shift(system, -1, tangents->motion, states);
    for (size_t k = 0; was_reset && k < system->delay_count; k++) {
        if (system->delays[k] > 0) {
            tangents->echoes = pp_grow(tangents->echoes, &tangents->echo_capacity,
                                       tangents->echo_count + 1, size * sizeof(double));
            double *echo = tangents->echoes + tangents->echo_count++ * size;
            echo[0] = sides->switches.t + system->delays[k];
            memcpy(echo + 1, system->shifts, system->tangent_count * sizeof(double));
        }
    }
}

bool pp_tangents_echo(pp_tangents *tangents, const pp_sides *sides, double *states)
{
    const pp_piecewise *system = sides->switches.system;
    const pp_step *step = &sides->switches.stepper->step;
    size_t size = 1 + system->tangent_count;
    for (size_t e = 0; e < tangents->echo_count; e++) {
        double *echo = tangents->echoes + e * size;
        if (echo[0] <= step->start + pp_past_rounding(&step->past, step->start)) {
            memcpy(system->shifts, echo + 1, system->tangent_count * sizeof(double));
            memmove(echo, tangents->echoes + --tangents->echo_count * size, size * sizeof(double));
            tangents->shifted_at = step->start;
            shift(system, 1, step->slope, states);
            return true;
        }
    }
    return false;
}

typedef struct {
    size_t to, from;
    double keep, factor;
} combination;

/* In each of `count` lists, which have `before` numbers and then `tangents` runs of `run` numbers. */
static void combine(combination c, double *lists, size_t count, size_t before, size_t run,
                    size_t tangents)
{
    for (size_t list = 0; list < count; list++) {
        double *first = lists + list * (before + tangents * run) + before;
        for (size_t i = 0; i < run; i++) {
            first[c.to * run + i] =
                c.keep * first[c.to * run + i] + c.factor * first[c.from * run + i];
        }
    }
}

void pp_tangents_combine(pp_tangents *tangents, const pp_piecewise *system, pp_watches *watches,
                         size_t to, size_t from, double keep, double factor)
{
    combination c = {to, from, keep, factor};
    pp_step *step = &watches->stepper->step;
    size_t n = tangent_size(system);
    size_t count = system->tangent_count;
    size_t blocks = 1 + system->delay_count;
    combine(c, step->y, 1, n, n, count);
    combine(c, step->slope, 1, n, n, count);
    combine(c, (double *)step->past.pieces, step->past.count, n * PP_NODES, n * PP_NODES, count);
    combine(c, watches->states, blocks, n, n, count);
    combine(c, watches->storage, watches->guards.count * blocks, n, n, count);
    combine(c, tangents->echoes, tangents->echo_count, 1, 1, count);
    combine(c, system->shifts, 1, 0, 1, count);
}
