#include "core/orbit/profile.h"

#include "core/memory.h"
#include "core/ode/polynomial.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double WIDEST = 1.0 / 6;   /* of a lap */
static const double FINEST_CUT = 8;     /* of an interval that is too wide for its error to tell */
static const double LEAST_SWING = 1e-3; /* of the scale: a smaller one may be noise */

pp_profile pp_profile_open(size_t dimension, pp_mesh mesh)
{
    size_t size = PP_PROFILE_NODES + mesh.intervals * mesh.basis.nodes * dimension;
    pp_profile profile = {dimension, size, .mesh = mesh,
                          .coordinates = pp_alloc(dimension, sizeof(pp_coordinate)),
                          .values = pp_alloc(2 * size, sizeof(double))};
    profile.tangent = profile.values + size;
    return profile;
}

void pp_profile_release(pp_profile *profile)
{
    free(profile->mesh.borders);
    free(profile->coordinates);
    free(profile->values);
    *profile = (pp_profile){0};
}

static pp_profile open_like(const pp_profile *profile, pp_mesh mesh)
{
    pp_profile like = pp_profile_open(profile->dimension, mesh);
    memcpy(like.coordinates, profile->coordinates, like.dimension * sizeof(pp_coordinate));
    like.seasons = profile->seasons;
    like.error = profile->error;
    return like;
}

pp_profile pp_profile_copy(const pp_profile *profile)
{
    pp_profile copy = open_like(profile, pp_mesh_divide(&profile->mesh, 1, 1));
    memcpy(copy.values, profile->values, 2 * copy.size * sizeof(double));
    return copy;
}

pp_profile pp_profile_transfer(const pp_profile *profile, pp_mesh mesh, size_t laps)
{
    size_t n = profile->dimension;
    pp_profile moved = open_like(profile, mesh);
    memcpy(moved.values, profile->values, PP_PROFILE_NODES * sizeof(double));
    memcpy(moved.tangent, profile->tangent, PP_PROFILE_NODES * sizeof(double));
    moved.values[PP_PROFILE_LOG_PERIOD] += log((double)laps);
    moved.seasons *= laps;
    pp_mesh_place place = {0};
    for (size_t k = 0, at = PP_PROFILE_NODES; k < mesh.intervals; k++) {
        for (size_t j = 0; j < mesh.basis.nodes; j++, at += n) {
            pp_mesh_locate(&profile->mesh, (double)laps * pp_mesh_phase(&mesh, k, j), &place);
            pp_mesh_read(&profile->mesh, &place, n, profile->values + PP_PROFILE_NODES,
                         moved.values + at);
            pp_mesh_read(&profile->mesh, &place, n, profile->tangent + PP_PROFILE_NODES,
                         moved.tangent + at);
        }
    }
    return moved;
}

void pp_profile_halve(pp_profile *profile)
{
    pp_profile fine = pp_profile_transfer(profile, pp_mesh_divide(&profile->mesh, 1, 2), 1);
    pp_profile_release(profile);
    *profile = fine;
}

void pp_profile_pin(pp_profile *profile, double direction)
{
    memset(profile->tangent, 0, profile->size * sizeof(double));
    profile->tangent[PP_PROFILE_PARAMETER] = direction;
}

void pp_profile_extent(const pp_profile *profile, size_t variable, double extent[2])
{
    extent[0] = INFINITY;
    extent[1] = -INFINITY;
    for (size_t at = PP_PROFILE_NODES + variable; at < profile->size; at += profile->dimension) {
        double value = profile->values[at];
        extent[0] = value < extent[0] ? value : extent[0];
        extent[1] = value > extent[1] ? value : extent[1];
    }
}

double pp_profile_distance(const pp_profile *a, const pp_profile *b)
{
    pp_profile other = pp_profile_transfer(b, pp_mesh_divide(&a->mesh, 1, 1), 1);
    double distance = fabs(a->values[PP_PROFILE_LOG_PERIOD] - b->values[PP_PROFILE_LOG_PERIOD]);
    for (size_t at = PP_PROFILE_NODES; at < a->size; at++) {
        double scale = a->coordinates[(at - PP_PROFILE_NODES) % a->dimension].scale;
        distance = fmax(distance, fabs(a->values[at] - other.values[at]) / scale);
    }
    pp_profile_release(&other);
    return distance;
}

/* An error of a logarithm is a relative one, however far the logarithm swings. */
static double error_scale(const pp_profile *profile, size_t variable)
{
    const pp_coordinate *coordinate = &profile->coordinates[variable];
    double extent[2];
    pp_profile_extent(profile, variable, extent);
    double swing = fmax(extent[1] - extent[0], LEAST_SWING * coordinate->scale);
    return coordinate->is_logarithm ? fmin(1, swing) : swing;
}

double pp_profile_widths(const pp_profile *profile, double tolerance, double *wanted)
{
    const pp_mesh *mesh = &profile->mesh;
    size_t n = profile->dimension;
    memset(wanted, 0, mesh->intervals * sizeof *wanted);
    for (size_t i = 0; i < n; i++) {
        double factor = mesh->basis.last_term / (tolerance * error_scale(profile, i));
        const double *values = profile->values + PP_PROFILE_NODES + i;
        for (size_t k = 0; k < mesh->intervals; k++, values += mesh->basis.nodes * n) {
            double leading = 0;
            for (size_t j = 1; j < mesh->basis.nodes; j++) {
                leading += mesh->basis.leading[j] * (values[j * n] - values[0]);
            }
            wanted[k] = fmax(wanted[k], factor * fabs(leading));
        }
    }
    double worst = 0;
    for (size_t k = 0; k < mesh->intervals; k++) {
        worst = fmax(worst, wanted[k]);
        double cut = fmin(FINEST_CUT, pow(wanted[k], 1 / (double)(mesh->basis.nodes - 1)));
        wanted[k] = fmin(WIDEST, pp_mesh_width(mesh, k) / cut);
    }
    return worst;
}

static pp_solution *lap_of(const pp_profile *profile, double period)
{
    const pp_mesh *mesh = &profile->mesh;
    size_t n = profile->dimension;
    size_t nodes = mesh->basis.nodes;
    double *terms = pp_alloc(n * nodes, sizeof *terms);
    for (size_t i = 0; i < n; i++) {
        terms[i] = profile->coordinates[i].is_logarithm;
    }
    pp_solution *lap = pp_solution_alloc(n, terms);
    const double *values = profile->values + PP_PROFILE_NODES;
    for (size_t k = 0; k < mesh->intervals; k++, values += nodes * n) {
        for (size_t i = 0; i < n; i++) {
            double column[PP_MESH_MAX_NODES];
            for (size_t j = 0; j < nodes; j++) {
                column[j] = values[j * n + i];
            }
            pp_polynomial_through(nodes - 1, mesh->basis.places, column, terms + i * nodes);
        }
        double start = period * mesh->borders[k];
        double end = period * mesh->borders[k + 1];
        pp_solution_add(lap, &(pp_segment){start, end, start, end - start, nodes - 1, terms});
    }
    free(terms);
    return lap;
}

pp_orbit *pp_profile_orbit(const pp_profile *profile)
{
    size_t n = profile->dimension;
    double log_period = profile->values[PP_PROFILE_LOG_PERIOD];
    double period = exp(log_period);
    double doubt = (profile->seasons ? 0 : profile->error) + DBL_EPSILON * (2 + fabs(log_period));
    pp_orbit *orbit = pp_alloc(1, sizeof *orbit);
    *orbit = (pp_orbit){n,
                        {period, period * doubt},
                        profile->seasons,
                        pp_alloc(2 * n, sizeof(pp_estimate)),
                        .lap = lap_of(profile, period),
                        .profile = pp_alloc(1, sizeof *profile)};
    orbit->highest = orbit->lowest + n;
    *orbit->profile = pp_profile_copy(profile);
    for (size_t i = 0; i < n; i++) {
        const pp_coordinate *coordinate = &profile->coordinates[i];
        double range[2];
        pp_solution_range(orbit->lap, i, 0, period, range);
        for (size_t side = 0; side < 2; side++) {
            double value = pp_solution_value(orbit->lap, i, range[side]);
            double error = profile->error * coordinate->scale + 4 * DBL_EPSILON * fabs(range[side]);
            error *= coordinate->is_logarithm ? value : !coordinate->is_absent;
            orbit->lowest[side * n + i] = (pp_estimate){value, error};
        }
    }
    return orbit;
}

pp_orbit *pp_orbit_copy(const pp_orbit *orbit)
{
    if (orbit->profile) {
        return pp_profile_orbit(orbit->profile);
    }
    size_t n = orbit->dimension;
    pp_orbit *copy = memcpy(pp_alloc(1, sizeof *copy), orbit, sizeof *copy);
    copy->lowest =
        memcpy(pp_alloc(2 * n, sizeof(pp_estimate)), orbit->lowest, 2 * n * sizeof(pp_estimate));
    copy->highest = copy->lowest + n;
    copy->lap = pp_solution_alloc(n, NULL);
    for (size_t k = 0; k < orbit->lap->count; k++) {
        pp_segment step = pp_solution_segment(orbit->lap, k);
        pp_solution_add(copy->lap, &step);
    }
    return copy;
}

void pp_orbit_free(pp_orbit *orbit)
{
    if (orbit) {
        if (orbit->profile) {
            pp_profile_release(orbit->profile);
        }
        pp_solution_free(orbit->lap);
        free(orbit->profile);
        free(orbit->lowest);
        free(orbit);
    }
}

void pp_orbit_state(const pp_orbit *orbit, double t, double *y)
{
    double period = orbit->period.value;
    pp_solution_state(orbit->lap, t - period * floor(t / period), y);
}
