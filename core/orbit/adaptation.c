/* The choice of coordinates and of a mesh for an orbit. */
#include "core/algebra/links.h"
#include "core/memory.h"
#include "core/orbit/collocation.h"

#include <math.h>
#include <stdlib.h>

enum {
    /* Even, since an odd one turns a fast decay or growth into a change of sign, as of a doubling. */
    DEGREE = 6,
    /* An interval costs the cube of its unknowns, so a large system does better with more of them. */
    LARGE_DEGREE = 4,
    LARGE_SYSTEM = 12,
    STIFF_INTERVALS = 64 /* at most so many serve the disturbances alone; a stiff rate needs none */
};

static const double FLAT = 1e-4; /* of a variable's size: a smaller scale would show its rounding */

/* What an interval may hold: its highest Legendre term, and radians of a disturbance for each Gauss
 * point. The error at the borders is about the square of that term. But a delay reads the polynomial
 * between them, and so asks for more. */
static const double HIGHEST_TERM = 1e-4, DELAYED_TERM = 1e-5;
static const double TURN = 1.2, DELAYED_TURN = 0.6;
static const double MISFIT = 1.25; /* of a width or of their number, at which a mesh is changed */

size_t pp_orbit_degree(const pp_orbit_equations *equations)
{
    size_t usual = equations->system->dimension < LARGE_SYSTEM ? DEGREE : LARGE_DEGREE;
    return equations->degree >= 3 && equations->degree < PP_MESH_MAX_NODES ? equations->degree
                                                                           : usual;
}

bool pp_orbit_is_population(const pp_orbit_equations *equations, const double *y, size_t variable)
{
    const pp_delay_system *system = equations->system;
    size_t n = system->dimension;
    size_t inputs = (1 + system->delay_count) * n;
    double *states = pp_alloc(inputs + n, sizeof *states);
    for (size_t k = 0; k < inputs; k++) { /* off the state, where a rate may be 0 by chance */
        states[k] = (y[k % n] != 0 ? y[k % n] : 1) * (1 + 1 / (double)(k + 2));
    }
    states[variable] = 0;
    system->field(1, states, states + n, states + inputs, system->context);
    bool vanishes = states[inputs + variable] >= 0; /* its past does not draw it below 0 */
    for (size_t k = variable; k < inputs; k += n) {
        states[k] = 0;
    }
    system->field(1, states, states + n, states + inputs, system->context);
    vanishes &= states[inputs + variable] == 0;
    free(states);
    return vanishes || (equations->is_population && equations->is_population[variable]);
}

/* The most that coordinate j acts on coordinate i within a radian of the lap, at scales of 1. */
static void find_links(const pp_collocation *c, double *links)
{
    const pp_mesh *mesh = &c->profile->mesh;
    size_t entries = c->profile->dimension * c->profile->dimension;
    for (size_t node = 0; node < mesh->intervals * mesh->basis.nodes; node++) {
        double radians = 2 * M_PI * pp_mesh_width(mesh, node / mesh->basis.nodes);
        const double *matrices = c->jacobians + node * c->terms * entries;
        for (size_t k = 0; node % mesh->basis.nodes > 0 && k < c->terms * entries; k++) {
            links[k % entries] = fmax(links[k % entries], fabs(matrices[k]) / radians);
        }
    }
}

/* A flat variable is measured by what drives it, and one that is 0 by its effect on the others. */
static void scale_flat_variables(size_t n, const double *links, double *scales)
{
    for (size_t pass = 0; pass < n; pass++) {
        for (size_t i = 0; i < n; i++) {
            if (pass == 0 || scales[i] == 0) {
                scales[i] = fmax(scales[i], pp_driven_size(n, links, scales, i));
            }
            scales[i] = scales[i] == 0 ? pp_felt_size(n, links, 1, scales, i) : scales[i];
        }
    }
}

void pp_collocation_choose_scales(pp_collocation *c, pp_profile *profile)
{
    size_t n = profile->dimension;
    double *links = pp_alloc(n * (n + 1), sizeof *links);
    double *scales = links + n * n;
    for (size_t i = 0; i < n; i++) {
        pp_coordinate *coordinate = &profile->coordinates[i];
        double extent[2];
        pp_profile_extent(profile, i, extent);
        coordinate->centre = (extent[0] + extent[1]) / 2;
        coordinate->scale = 1;
        double size = coordinate->is_logarithm ? 1 : fabs(coordinate->centre);
        scales[i] = fmax(extent[1] - extent[0], FLAT * size);
    }
    if (pp_collocation_linearise(c, profile, false) == PP_OK) {
        find_links(c, links);
        scale_flat_variables(n, links, scales);
    }
    for (size_t i = 0; i < n; i++) {
        profile->coordinates[i].scale = isnormal(scales[i]) ? scales[i] : 1;
    }
    free(links);
}

/* Loops of length one and two in the Jacobian have no unit but the time's. */
static double fastest_turn(const pp_collocation *c, size_t interval)
{
    size_t n = c->profile->dimension;
    size_t nodes = c->profile->mesh.basis.nodes;
    double square = 0;
    for (size_t j = 1; j < nodes; j += 2) {
        const double *matrices = c->jacobians + (interval * nodes + j) * c->terms * n * n;
        for (size_t i = 0; i < n; i++) {
            for (size_t l = 0; l <= i; l++) {
                double there = 0;
                double back = 0;
                for (size_t term = 0; term < c->terms; term++) {
                    there += fabs(matrices[(term * n + i) * n + l]);
                    back += fabs(matrices[(term * n + l) * n + i]);
                }
                square = there * back > square ? there * back : square;
            }
        }
    }
    return sqrt(square);
}

double pp_collocation_highest_term(const pp_collocation *c)
{
    double usual = c->equations->system->delay_count > 0 ? DELAYED_TERM : HIGHEST_TERM;
    return c->highest_term > 0 ? fmin(usual, c->highest_term) : usual;
}

double pp_collocation_strain(const pp_collocation *c, const pp_profile *profile)
{
    return pp_profile_widths(profile, pp_collocation_highest_term(c), c->spare);
}

/* Cuts the intervals in which a forcing switches. Returns whether there was one. */
static bool cut_at_switches(const pp_orbit_equations *equations, size_t seasons, pp_mesh *mesh)
{
    size_t before = mesh->intervals;
    for (size_t season = 0; season < seasons; season++) {
        for (size_t k = 0; equations->switch_phases && k <= equations->switch_count; k++) {
            double phase = (double)season + (k ? equations->switch_phases[k - 1] : 0);
            pp_mesh_cut(mesh, phase / (double)seasons);
        }
    }
    return mesh->intervals > before;
}

bool pp_collocation_fit_mesh(const pp_collocation *c, const pp_profile *profile, pp_mesh *mesh)
{
    const pp_mesh *old = &profile->mesh;
    double *wanted = c->spare;
    double most = (c->terms > 1 ? DELAYED_TURN : TURN) * (double)(old->basis.nodes - 1);
    bool is_coarse = false;
    pp_profile_widths(profile, pp_collocation_highest_term(c), wanted);
    for (size_t k = 0; k < old->intervals; k++) {
        double width = pp_mesh_width(old, k);
        if (!pp_collocation_is_plane(c)) {
            wanted[k] =
                fmin(wanted[k], fmax(width * most / fastest_turn(c, k), 1.0 / STIFF_INTERVALS));
        }
        is_coarse |= width > MISFIT * wanted[k];
    }
    pp_mesh cut = pp_mesh_divide(old, 1, 1);
    is_coarse |= cut_at_switches(c->equations, profile->seasons, &cut);
    free(cut.borders);
    *mesh = pp_mesh_fit(old, wanted);
    cut_at_switches(c->equations, profile->seasons, mesh);
    return is_coarse || (double)old->intervals > MISFIT * (double)mesh->intervals;
}
