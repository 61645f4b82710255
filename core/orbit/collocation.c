#include "core/orbit/collocation.h"

#include "core/continuation/curve.h"
#include "core/linalg.h"
#include "core/lu.h"
#include "core/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_REACH = 20000 /* intervals */
};

/* Logarithms. A rarer population is shown to the field at the first level, and its past raised alike
 * up to the second, as in logarithms.h. */
static const double LEAST_SHOWN = -230, STILL_NEGLIGIBLE = -115;
static const double NUDGE = 3e-8; /* of the parameter, for a difference: about half the digits */

void pp_collocation_release(pp_collocation *c)
{
    free(c->residual);
    free(c->pasts);
    free(c->pivots);
    *c = (pp_collocation){c->equations, c->settings, c->reference, c->tolerance, c->highest_term};
}

double pp_collocation_unit(const pp_collocation *c)
{
    return c->settings ? pp_curve_unit(c->settings) : 1;
}

static void make_room(pp_collocation *c, const pp_profile *profile)
{
    size_t n = profile->dimension;
    size_t nodes = profile->mesh.basis.nodes;
    if (profile->mesh.intervals <= c->capacity && c->order == (nodes - 1) * n) {
        return;
    }
    pp_collocation_release(c);
    size_t count = c->capacity = profile->mesh.intervals + profile->mesh.intervals / 4;
    size_t terms = c->terms = 1 + c->equations->system->delay_count;
    size_t order = c->order = (nodes - 1) * n;
    size_t size = PP_PROFILE_NODES + count * nodes * n;
    const struct {
        double **array;
        size_t length;
    } parts[] = {{&c->residual, size},
                 {&c->slopes, size},
                 {&c->rates, size},
                 {&c->columns[0], size},
                 {&c->columns[1], size},
                 {&c->rows[0], size},
                 {&c->rows[1], size},
                 {&c->spare, size},
                 {&c->states, size * terms},
                 {&c->jacobians, size * terms * n},
                 {&c->factors, count * order * order},
                 {&c->responses, count * order * (n + 2)},
                 {&c->transfers, count * n * (n + 2)},
                 {&c->panels, count * (2 * n + 3) * (3 * n + 2)}};
    size_t total = 0;
    for (size_t k = 0; k < PP_COUNT(parts); k++) {
        total += parts[k].length;
    }
    double *room = pp_alloc(total, sizeof(double));
    for (size_t k = 0; k < PP_COUNT(parts); room += parts[k++].length) {
        *parts[k].array = room;
    }
    c->pasts = pp_alloc(count * nodes * (terms - 1) + 1, sizeof *c->pasts);
    c->pivots = pp_alloc(count * order + n + 2, sizeof *c->pivots);
}

static void set_parameter(pp_collocation *c, double value)
{
    const pp_orbit_equations *equations = c->equations;
    if (c->settings) {
        *c->settings->parameter = value;
    }
    pp_delay_update(equations->system);
    c->period = c->profile->seasons
                    ? (double)c->profile->seasons * equations->forcing_period(equations->context)
                    : exp(c->profile->values[PP_PROFILE_LOG_PERIOD]);
}

static void leave_logarithms(const pp_collocation *c, double *states)
{
    size_t n = c->profile->dimension;
    for (size_t i = 0; i < n; i++) {
        if (c->profile->coordinates[i].is_logarithm) {
            double lift = LEAST_SHOWN - states[i];
            for (double *u = states + i; u < states + c->terms * n; u += n) {
                *u = exp(lift > 0 ? fmax(*u, fmin(*u + lift, STILL_NEGLIGIBLE)) : *u);
            }
        }
    }
}

static void load_states(pp_collocation *c)
{
    const pp_mesh *mesh = &c->profile->mesh;
    const double *values = c->profile->values + PP_PROFILE_NODES;
    size_t n = c->profile->dimension;
    size_t delays = c->terms - 1;
    for (size_t k = 0, node = 0; k < mesh->intervals; k++) {
        for (size_t j = 0; j < mesh->basis.nodes; j++, node++) {
            double *states = c->states + node * c->terms * n;
            for (size_t i = 0; i < n; i++) {
                states[i] = values[node * n + i];
            }
            for (size_t d = 0; d < delays; d++) {
                pp_mesh_place *past = &c->pasts[node * delays + d];
                past->interval = node ? (past - delays)->interval : 0;
                double lag = fmax(0, c->equations->system->delays[d]) / c->period;
                pp_mesh_locate(mesh, pp_mesh_phase(mesh, k, j) - lag, past);
                pp_mesh_read(mesh, past, n, values, states + (1 + d) * n);
            }
            leave_logarithms(c, states);
        }
    }
}

static double time_of(const pp_collocation *c, size_t interval, size_t node)
{
    return c->profile->seasons ? c->period * pp_mesh_phase(&c->profile->mesh, interval, node) : 0;
}

/* No equation needs the rates at the left ends, so they are left as they are unless `first` is 0. */
static void load_rates(const pp_collocation *c, size_t first, double *rates)
{
    const pp_delay_system *system = c->equations->system;
    const pp_mesh *mesh = &c->profile->mesh;
    const pp_coordinate *coordinates = c->profile->coordinates;
    size_t n = system->dimension;
    const double *states = c->states;
    rates += PP_PROFILE_NODES;
    for (size_t k = 0; k < mesh->intervals; k++) {
        double duration = c->period * pp_mesh_width(mesh, k);
        states += first * c->terms * n;
        rates += first * n;
        for (size_t j = first; j < mesh->basis.nodes; j++, states += c->terms * n, rates += n) {
            system->field(time_of(c, k, j), states, states + n, rates, system->context);
            for (size_t i = 0; i < n; i++) {
                rates[i] *= duration /
                            (coordinates[i].scale * (coordinates[i].is_logarithm ? states[i] : 1));
            }
        }
    }
}

void pp_collocation_evaluate(pp_collocation *c, pp_profile *profile)
{
    make_room(c, profile);
    c->profile = profile;
    set_parameter(c, profile->values[PP_PROFILE_PARAMETER]);
    load_states(c);
    load_rates(c, 0, c->rates);
    const pp_gauss_basis *basis = &profile->mesh.basis;
    size_t n = profile->dimension;
    size_t block = basis->nodes * n;
    for (size_t first = PP_PROFILE_NODES; first < profile->size; first += block) {
        size_t next = first + block < profile->size ? first + block : PP_PROFILE_NODES;
        for (size_t i = 0; i < n; i++) {
            const double *u = profile->values + first + i;
            double factor = 1 / profile->coordinates[i].scale;
            double rises[PP_MESH_MAX_NODES];
            double gap = factor * (profile->values[next + i] - u[0]);
            for (size_t l = 1; l < basis->nodes; l++) {
                rises[l] = factor * (u[l * n] - u[0]);
                gap -= basis->end[l] * rises[l];
            }
            c->residual[next + i] = gap;
            for (size_t j = 1, at = first + n + i; j < basis->nodes; j++, at += n) {
                double slope = 0;
                for (size_t l = 1; l < basis->nodes; l++) {
                    slope += basis->slopes[j][l] * rises[l];
                }
                c->slopes[at] = slope;
                c->residual[at] = slope - c->rates[at];
            }
            c->slopes[first + i] = c->rates[first + i];
        }
    }
    c->residual[PP_PROFILE_PARAMETER] = c->residual[PP_PROFILE_LOG_PERIOD] = 0;
}

/* For a logarithm u, the rate is f / y, and a change of u is one of y over y. */
static void differentiate_node(pp_collocation *c, size_t interval, size_t j)
{
    const pp_profile *profile = c->profile;
    const pp_coordinate *coordinates = profile->coordinates;
    size_t n = profile->dimension;
    size_t node = interval * profile->mesh.basis.nodes + j;
    const double *states = c->states + node * c->terms * n;
    double *matrices = c->jacobians + node * c->terms * n * n;
    double *units = c->spare;
    pp_delay_jacobian(c->equations->system, time_of(c, interval, j), states, matrices);
    for (size_t term = 0; term < c->terms; term++) {
        for (size_t i = 0; i < n; i++) {
            double y = coordinates[i].is_logarithm ? states[term * n + i] : 1;
            units[term * n + i] = coordinates[i].scale * y;
        }
    }
    for (size_t i = 0; i < n; i++) {
        double factor = c->period * pp_mesh_width(&profile->mesh, interval) / units[i];
        for (size_t term = 0; term < c->terms; term++) {
            double *row = matrices + (term * n + i) * n;
            for (size_t l = 0; l < n; l++) {
                row[l] *= factor * units[term * n + l];
            }
        }
        if (coordinates[i].is_logarithm) {
            matrices[i * n + i] -= c->rates[PP_PROFILE_NODES + node * n + i] * coordinates[i].scale;
        }
    }
}

/* A longer period speeds the lap up, and shortens each delay as a phase. */
static void find_period_column(pp_collocation *c)
{
    const pp_mesh *mesh = &c->profile->mesh;
    size_t n = c->profile->dimension;
    double *column = c->columns[PP_PROFILE_LOG_PERIOD] + PP_PROFILE_NODES;
    for (size_t node = 0; node < mesh->intervals * mesh->basis.nodes; node++, column += n) {
        pp_add_multiple(n, -1, c->rates + PP_PROFILE_NODES + node * n, column);
        for (size_t d = 0; d + 1 < c->terms && node % mesh->basis.nodes > 0; d++) {
            const pp_mesh_place *past = &c->pasts[node * (c->terms - 1) + d];
            double lag = c->equations->system->delays[d] / c->period;
            pp_mesh_read(mesh, past, n, c->slopes + PP_PROFILE_NODES, c->spare);
            for (size_t i = 0; i < n; i++) {
                const double *row = c->jacobians + ((node * c->terms + 1 + d) * n + i) * n;
                column[i] -= pp_dot(n, row, c->spare) * lag / pp_mesh_width(mesh, past->interval);
            }
        }
    }
}

/* A difference serves a parameter of any kind: in the field, a delay or the forcing's period. It goes
 * towards the middle of the range, and its error only slows Newton's method. */
static void find_parameter_column(pp_collocation *c)
{
    const pp_continuation *settings = c->settings;
    double *column = c->columns[PP_PROFILE_PARAMETER];
    double unit = pp_curve_unit(settings);
    double p = c->profile->values[PP_PROFILE_PARAMETER];
    double size = fmax(fabs(p), unit * pp_curve_span(settings, p / unit) / 8);
    double moved = p + copysign(NUDGE * size, settings->low + settings->high - 2 * p);
    set_parameter(c, moved);
    if (c->terms > 1) {
        load_states(c);
    }
    load_rates(c, 1, column);
    for (size_t at = PP_PROFILE_NODES; at < c->profile->size; at++) {
        column[at] = (c->rates[at] - column[at]) * (unit / (moved - p));
    }
    set_parameter(c, p);
    if (c->terms > 1) {
        load_states(c);
    }
}

/* Adds `weight` times a Jacobian to the derivative of node j's rates by node l. The left end is no
 * unknown of the interval, so its part goes to the right sides. */
static void couple(const pp_collocation *c, size_t interval, size_t j, size_t l, double weight,
                   const double *jacobian)
{
    size_t n = c->profile->dimension;
    size_t order = c->order;
    double *block = c->factors + (interval * order + (j - 1) * n) * order;
    double *right = c->responses + interval * (n + 2) * order + (j - 1) * n;
    for (size_t i = 0; i < n; i++) {
        for (size_t m = 0; m < n; m++) {
            double *entry = l ? &block[i * order + (l - 1) * n + m] : &right[m * order + i];
            *entry += (l ? -weight : weight) * jacobian[i * n + m];
        }
    }
}

static void assemble(pp_collocation *c, size_t interval)
{
    const pp_gauss_basis *basis = &c->profile->mesh.basis;
    size_t n = c->profile->dimension;
    size_t order = c->order;
    double *matrix =
        memset(c->factors + interval * order * order, 0, order * order * sizeof(double));
    double *right =
        memset(c->responses + interval * (n + 2) * order, 0, n * order * sizeof(double));
    for (size_t j = 1, node = interval * basis->nodes + 1; j < basis->nodes; j++, node++) {
        for (size_t i = 0, row = (j - 1) * n; i < n; i++, row++) {
            for (size_t l = 1; l < basis->nodes; l++) {
                matrix[row * order + (l - 1) * n + i] = basis->slopes[j][l];
            }
            right[i * order + row] = -basis->slopes[j][0];
            right[n * order + row] = -c->columns[0][PP_PROFILE_NODES + node * n + i];
            right[(n + 1) * order + row] = -c->columns[1][PP_PROFILE_NODES + node * n + i];
        }
        const double *jacobians = c->jacobians + node * c->terms * n * n;
        couple(c, interval, j, j, 1, jacobians);
        for (size_t d = 0; d + 1 < c->terms; d++) {
            const pp_mesh_place *past = &c->pasts[node * (c->terms - 1) + d];
            size_t back = pp_collocation_steps_back(c, interval, past);
            c->reach = back > c->reach ? back : c->reach;
            for (size_t l = 0; back == 0 && l < basis->nodes; l++) {
                couple(c, interval, j, l, past->weights[l], jacobians + (1 + d) * n * n);
            }
        }
    }
}

static bool factor(pp_collocation *c, size_t interval, size_t columns)
{
    const pp_gauss_basis *basis = &c->profile->mesh.basis;
    size_t n = c->profile->dimension;
    size_t order = c->order;
    double *matrix = c->factors + interval * order * order;
    size_t *pivots = c->pivots + interval * order;
    if (!pp_lu_factor(order, matrix, pivots)) {
        return false;
    }
    for (size_t m = 0; m < columns; m++) {
        double *response = c->responses + (interval * (n + 2) + m) * order;
        pp_lu_solve(order, matrix, pivots, response);
        for (size_t i = 0; i < n; i++) {
            double end = i == m ? basis->end[0] : 0;
            for (size_t j = 1; j < basis->nodes; j++) {
                end += basis->end[j] * response[(j - 1) * n + i];
            }
            c->transfers[(interval * n + i) * (n + 2) + m] = end;
        }
    }
    return true;
}

pp_status pp_collocation_linearise(pp_collocation *c, pp_profile *profile, bool wants_columns)
{
    const pp_mesh *mesh = &profile->mesh;
    pp_collocation_evaluate(c, profile);
    if (!pp_all_finite(profile->size, c->residual) || !isnormal(c->period)) {
        return pp_fail(PP_FAILED, "the equations are undefined on the orbit");
    }
    for (size_t k = 0; k < mesh->intervals; k++) {
        for (size_t j = 1; j < mesh->basis.nodes; j++) {
            differentiate_node(c, k, j);
        }
    }
    memset(c->columns[0], 0, profile->size * sizeof(double));
    memset(c->columns[1], 0, profile->size * sizeof(double));
    if (wants_columns && !profile->seasons) {
        find_period_column(c);
    }
    if (wants_columns && c->settings) {
        find_parameter_column(c);
    }
    c->reach = 0;
    for (size_t k = 0; k < mesh->intervals; k++) {
        assemble(c, k);
        if (!factor(c, k, profile->dimension + (wants_columns ? 2 : 0))) {
            return pp_fail(PP_FAILED, "the field's Jacobian is undefined on the orbit");
        }
    }
    return c->reach <= MOST_REACH ? PP_OK : pp_fail(PP_FAILED, "the delay spans too many periods");
}
