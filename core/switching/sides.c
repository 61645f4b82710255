#include "core/switching/sides.h"

#include "core/linalg.h"
#include "core/lu.h"
#include "core/memory.h"
#include "core/switching/watch.h"

#include <stdlib.h>

static const double ADDS_UP = 1e-10;    /* relative to the fields */
static const double MATTERS = 1e-4;     /* a jump, beside the others */
static const double UNWATCHED = 1;      /* a margin that cannot run out */
static const double STEADY_SHARE = 0.5; /* of a jump, that a step within the band may change */

pp_sides pp_sides_make(const pp_piecewise *system, const pp_stepper *stepper)
{
    size_t n = system->dimension;
    size_t count = system->switch_count;
    pp_sides sides = {.switches = pp_switches_make(system, stepper)};
    sides.held = pp_alloc(5 * count + 2 * n + 3 * (sides.switches.inputs + 1), sizeof(double));
    sides.below = sides.held + count;
    sides.above = sides.below + count;
    sides.slacks = sides.above + count;
    sides.trial = sides.slacks + count;
    sides.motion = sides.trial + count;
    sides.sum = sides.motion + n;
    sides.moved = sides.sum + n;
    sides.gradient = sides.moved + sides.switches.inputs + 1;
    sides.variation = sides.gradient + sides.switches.inputs + 1;
    sides.members = pp_alloc(count + 1, sizeof(size_t));
    return sides;
}

void pp_sides_release(pp_sides *sides)
{
    for (size_t j = 0; j < sides->capacity; j++) {
        free(sides->surfaces[j].upper);
    }
    free(sides->surfaces);
    free(sides->held);
    free(sides->members);
    free(sides->shares);
    free(sides->pivots);
    pp_switches_release(&sides->switches);
}

static pp_surface *surface_to_try(pp_sides *sides)
{
    const pp_piecewise *system = sides->switches.system;
    if (sides->sliding == sides->capacity) {
        size_t room = ++sides->capacity;
        sides->surfaces = pp_allocated(realloc(sides->surfaces, room * sizeof(pp_surface)));
        sides->pivots = pp_allocated(realloc(sides->pivots, room * sizeof(size_t)));
        sides->shares = pp_allocated(realloc(sides->shares, (room + 2) * room * sizeof(double)));
        sides->corrections = sides->shares + room;
        sides->matrix = sides->corrections + room;
        size_t size = system->switch_count + system->dimension + 1 + sides->switches.inputs;
        double *upper = pp_alloc(size, sizeof(double));
        double *jump = upper + system->switch_count;
        sides->surfaces[room - 1] =
            (pp_surface){.upper = upper, .jump = jump, .gradient = jump + system->dimension};
    }
    return &sides->surfaces[sides->sliding];
}

/* A switch may depend on a sliding one, so each field in the motion has margins of its own. */
void pp_sides_margins(pp_sides *sides, double *margins)
{
    pp_switches *switches = &sides->switches;
    size_t count = 2 * switches->system->switch_count;
    for (size_t j = 0; j <= sides->sliding; j++) {
        const double *selection = j ? sides->surfaces[j - 1].upper : sides->held;
        pp_switches_evaluate(switches, selection);
        for (size_t m = 0; m < count; m++) {
            double direction = m % 2 ? 1 : -1;
            double bound = pp_switches_bound(switches, m / 2, selection[m / 2], direction);
            double room = direction * (bound - switches->values[m / 2]);
            if (sides->members[m / 2]) { /* it must stay with its surface */
                double level = pp_switches_nearest_level(switches, m / 2);
                room = sides->slacks[m / 2] + direction * (level - switches->values[m / 2]);
            }
            room = isnan(room) ? INFINITY : pp_larger(room, -DBL_MAX);
            margins[m] = j ? pp_smaller(margins[m], room) : room;
        }
    }
    for (size_t m = 0; m < count; m++) {
        margins[m] = isinf(margins[m]) ? UNWATCHED : margins[m];
    }
    if (sides->sliding > 0) {
        pp_sides_motion(sides, sides->motion);
    }
    for (size_t j = 0; j < sides->sliding; j++) {
        const pp_surface *surface = &sides->surfaces[j];
        margins[2 * surface->which] = sides->shares[j] * surface->contrast;
        margins[2 * surface->which + 1] = (1 - sides->shares[j]) * surface->contrast;
    }
}

/* Takes the switches of surface j to one side of it. */
static void move(pp_sides *sides, double *selection, size_t j, double direction)
{
    pp_switches_evaluate(&sides->switches, selection);
    for (size_t i = 0; i < sides->switches.system->switch_count; i++) {
        if (sides->members[i] == j + 1) {
            selection[i] = direction > 0 ? sides->above[i] : sides->below[i];
        }
    }
    pp_switches_settle(&sides->switches, selection, sides->members, false);
}

static void select_uppers(pp_sides *sides)
{
    for (size_t j = 0; j < sides->sliding; j++) {
        double *upper = sides->surfaces[j].upper;
        memcpy(upper, sides->held, sides->switches.system->switch_count * sizeof(double));
        move(sides, upper, j, 1);
    }
}

/* Ends the sliding on surface j, or its trial. The last one takes its number. */
static void release(pp_sides *sides, size_t j)
{
    size_t last = j < sides->sliding ? --sides->sliding : j;
    for (size_t i = 0; i < sides->switches.system->switch_count; i++) {
        size_t member = sides->members[i];
        sides->members[i] = member == j + 1 ? 0 : member == last + 1 ? j + 1 : member;
    }
    pp_surface released = sides->surfaces[j];
    sides->surfaces[j] = sides->surfaces[last];
    sides->surfaces[last] = released;
    sides->switches.neutral_delay = sides->sliding ? sides->switches.neutral_delay : INFINITY;
}

/* Whether a switch is within its band of a level. Sets its gradient and its slack. */
static bool is_near(pp_sides *sides, size_t which, double level, double *gradient)
{
    pp_switches *switches = &sides->switches;
    pp_switches_gradient(switches, which, sides->held, gradient);
    double band = pp_switches_band(switches, gradient);
    sides->slacks[which] = 2 * band;
    return fabs(switches->values[which] - level) <= band;
}

static bool is_on(pp_sides *sides, pp_surface *surface)
{
    return is_near(sides, surface->which, surface->level, surface->gradient);
}

/* Ends the sliding on a surface that the point has left, or whose switches have parted. */
static void dissolve(pp_sides *sides, size_t j)
{
    pp_switches *switches = &sides->switches;
    for (size_t i = 0; i < switches->system->switch_count; i++) {
        switches->values[i] = sides->members[i] == j + 1 ? NAN : switches->values[i];
    }
    release(sides, j);
    pp_switches_settle(switches, sides->held, sides->members, true);
}

bool pp_sides_keep_to_surfaces(pp_sides *sides)
{
    pp_switches *switches = &sides->switches;
    pp_switches_evaluate(switches, sides->held);
    for (size_t i = 0; i < switches->system->switch_count; i++) {
        const pp_surface *surface =
            sides->members[i] ? &sides->surfaces[sides->members[i] - 1] : NULL;
        if (surface && surface->which != i) {
            (void)is_near(sides, i, 0, sides->gradient); /* for its slack */
        } else if (surface && !is_near(sides, i, surface->level, sides->gradient)) {
            return false;
        }
    }
    return true;
}

void pp_sides_jump(pp_sides *sides)
{
    pp_switches *switches = &sides->switches;
    pp_switches_settle(switches, sides->held, sides->members, true);
    for (size_t j = sides->sliding; j-- > 0;) {
        if (!is_on(sides, &sides->surfaces[j])) {
            dissolve(sides, j);
        }
    }
    select_uppers(sides);
}

/* Finds the switches that share the surface to try, and their sides on either side of it. */
static void gather_members(pp_sides *sides, const pp_surface *surface)
{
    pp_switches *switches = &sides->switches;
    for (size_t i = 0; i < switches->system->switch_count; i++) {
        double level = pp_switches_nearest_level(switches, i);
        double alignment = i == surface->which;
        if (alignment == 0 && !sides->members[i] && is_near(sides, i, level, sides->gradient)) {
            alignment = pp_switches_alignment(switches, surface->gradient, sides->gradient);
        }
        if (alignment != 0) {
            sides->members[i] = sides->sliding + 1;
            sides->below[i] = pp_switches_side_beyond(switches, i, level, -alignment);
            sides->above[i] = pp_switches_side_beyond(switches, i, level, alignment);
        }
    }
}

/* Goes to one side of the surface to try, and returns the rate of its h there. */
static double rate_beside(pp_sides *sides, double direction)
{
    move(sides, sides->held, sides->sliding, direction);
    select_uppers(sides);
    pp_sides_motion(sides, sides->motion);
    return pp_switches_rate(&sides->switches, sides->surfaces[sides->sliding].gradient,
                            sides->motion);
}

/* Where the field is continuous, as with |h|, the contrast is only a remnant of the distance from the
 * surface. It then changes wholly within the band. */
static bool is_real_contrast(pp_sides *sides, const pp_surface *surface, double contrast)
{
    pp_switches *switches = &sides->switches;
    const double *states = switches->states;
    memcpy(sides->moved, states, switches->inputs * sizeof(double));
    for (size_t i = 0; i < switches->system->dimension; i++) {
        double uncertainty = pp_stepper_uncertainty(switches->stepper, i, states[i]);
        if (surface->gradient[1 + i] != 0 && isfinite(uncertainty)) {
            sides->moved[i] +=
                copysign(PP_BAND_IN_TOLERANCES * uncertainty, surface->gradient[1 + i]);
        }
    }
    memcpy(sides->trial, sides->held, switches->system->switch_count * sizeof(double));
    switches->states = sides->moved;
    double moved = rate_beside(sides, -1);
    moved -= rate_beside(sides, 1);
    switches->states = states;
    memcpy(sides->held, sides->trial, switches->system->switch_count * sizeof(double));
    return fabs(moved - contrast) < STEADY_SHARE * contrast;
}

/* A solution that arrives crosses, unless the far side pushes back. In doubt it slides, and the
 * margins of sliding settle the matter. */
static void arrive(pp_sides *sides, pp_surface *surface, double direction)
{
    gather_members(sides, surface);
    double near = direction * rate_beside(sides, -direction);
    double far = direction * rate_beside(sides, direction);
    if (far < 0 && near > far && is_real_contrast(sides, surface, near - far)) {
        move(sides, sides->held, sides->sliding, -1);
        sides->sliding++;
    } else {
        release(sides, sides->sliding);
    }
}

void pp_sides_cross(pp_sides *sides, size_t margin)
{
    pp_switches *switches = &sides->switches;
    size_t which = margin / 2;
    double direction = margin % 2 ? 1 : -1;
    if (sides->members[which]) {
        size_t j = sides->members[which] - 1;
        if (sides->surfaces[j].which == which) {
            move(sides, sides->held, j, direction);
            release(sides, j);
        } else {
            pp_switches_evaluate(switches, sides->held);
            dissolve(sides, j);
        }
    } else {
        pp_surface *surface = surface_to_try(sides);
        surface->which = which;
        surface->level = pp_switches_bound(switches, which, sides->held[which], direction);
        pp_switches_evaluate(switches, sides->held);
        if (is_on(sides, surface)) {
            arrive(sides, surface, direction);
        } else { /* it has jumped across */
            switches->values[which] = NAN;
        }
    }
    pp_sides_jump(sides);
}

static bool jumps_add_up(pp_sides *sides)
{
    const pp_piecewise *system = sides->switches.system;
    (void)pp_sides_linearise(sides, sides->sum);
    memcpy(sides->trial, sides->held, system->switch_count * sizeof(double));
    for (size_t j = 0; j < sides->sliding; j++) {
        const double *jump = sides->surfaces[j].jump;
        move(sides, sides->trial, j, 1);
        pp_sides_field(sides, sides->trial, sides->motion);
        for (size_t i = 0; i < system->dimension; i++) {
            double size = fabs(sides->sum[i]) + fabs(jump[i]) + fabs(sides->surfaces[0].jump[i]);
            if (fabs(sides->sum[i] + jump[i] - sides->motion[i]) > ADDS_UP * size) {
                return false;
            }
            sides->sum[i] = sides->motion[i];
        }
    }
    return true;
}

/* Whether a further switch's gradient is a combination of the sliding ones, so that it is pinned to its surface, though its side matters. It then has a
 * share too, which nothing determines. */
static bool is_pinned(pp_sides *sides, size_t which)
{
    pp_switches *switches = &sides->switches;
    size_t n = switches->system->dimension;
    double level = pp_switches_nearest_level(switches, which);
    if (!is_near(sides, which, level, sides->gradient) ||
        !pp_sides_linearise(sides, sides->motion)) {
        return false;
    }
    double pushes = 0;
    double *combined =
        sides->moved; /* of the sliding gradients, with the same effect on the jumps */
    for (size_t i = 0; i <= switches->inputs; i++) {
        for (size_t j = 0; j < sides->sliding; j++) {
            sides->shares[j] = sides->surfaces[j].gradient[i];
        }
        pp_lu_solve(sides->sliding, sides->matrix, sides->pivots, sides->shares);
        combined[i] = pushes = 0;
        for (size_t j = 0; j < sides->sliding; j++) {
            double push = pp_dot(n, sides->gradient + 1, sides->surfaces[j].jump);
            combined[i] -= sides->shares[j] * push;
            pushes += fabs(push);
        }
    }
    if (pp_switches_alignment(switches, sides->gradient, combined) == 0) {
        return false;
    }
    memcpy(sides->trial, sides->held, switches->system->switch_count * sizeof(double));
    sides->trial[which] = pp_switches_side_beyond(switches, which, level, -1);
    pp_sides_field(sides, sides->trial, sides->sum);
    sides->trial[which] = pp_switches_side_beyond(switches, which, level, 1);
    pp_sides_field(sides, sides->trial, sides->motion);
    pp_add_multiple(n, -1, sides->sum, sides->motion);
    return fabs(pp_dot(n, sides->gradient + 1, sides->motion)) > MATTERS * pushes;
}

pp_status pp_sides_check_sliding(pp_sides *sides)
{
    if (sides->sliding < 2) {
        return PP_OK;
    }
    const char *cause =
        jumps_add_up(sides) ? NULL : "their switches act together, not through separate terms";
    pp_switches_evaluate(&sides->switches, sides->held);
    for (size_t i = 0; i < sides->switches.system->switch_count && !cause; i++) {
        if (!sides->members[i] && is_pinned(sides, i)) {
            cause = "a further surface passes through their intersection";
        }
    }
    return cause ? pp_fail(PP_NO_ANSWER,
                           "at t = %.8g the solution slides on several switching surfaces at once, "
                           "and that motion is not defined: %s",
                           sides->switches.t, cause)
                 : PP_OK;
}
