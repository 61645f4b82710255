/* Without delays, the multipliers are the eigenvalues of the product of the intervals' matrices. That
 * is never formed whole, which would lose all but the largest. An orthonormal frame is carried round
 * the lap, with the orbit's own motion as its first vector, until it parts multipliers of very
 * different sizes (orthogonal iteration). With delays, Arnoldi's method works on sweeps. */
#include "core/orbit/floquet.h"

#include "core/algebra/krylov.h"
#include "core/linalg.h"
#include "core/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_LAPS = 4
};

static const double PARTED = 1e-10;    /* the overlap of two groups of the frame's vectors */
static const double DRAINED = 1e-6;    /* of the largest: a smaller multiplier has lost digits */
static const double LARGEST_LOG = 690; /* of a double, nearly */

typedef struct {
    const pp_collocation *collocation;
    size_t n;
    size_t first;  /* of the vectors that count: 1 if the orbit's own motion comes before them */
    double *start; /* the frame, by vectors */
    double *frame; /* after a lap */
    double *image;
    double *triangles; /* of each interval, by columns: the frame's image in the next frame */
    double trivial_error;
} carrier;

/* Gram and Schmidt's process, twice over. The triangle arrives cleared. */
static void orthonormalise(size_t n, double *vectors, double *triangle)
{
    for (size_t j = 0; j < n; j++) {
        double *v = vectors + j * n;
        for (size_t pass = 0; pass < 2; pass++) {
            for (size_t i = 0; i < j; i++) {
                double along = pp_dot(n, vectors + i * n, v);
                pp_add_multiple(n, -along, vectors + i * n, v);
                triangle[j * n + i] += along;
            }
        }
        double length = triangle[j * n + j] = sqrt(pp_dot(n, v, v));
        for (size_t i = 0; i < n; i++) {
            v[i] = length > 0 ? v[i] / length : i == j;
        }
    }
}

/* At an interval's left end, by the phase. Returns its length. */
static double motion(const pp_collocation *c, size_t interval, double *v)
{
    size_t n = c->profile->dimension;
    interval %= c->profile->mesh.intervals;
    for (size_t i = 0; i < n; i++) {
        v[i] = c->rates[PP_PROFILE_NODES + interval * (c->order + n) + i] /
               pp_mesh_width(&c->profile->mesh, interval);
    }
    return sqrt(pp_dot(n, v, v));
}

static void go_round(carrier *w)
{
    const pp_collocation *c = w->collocation;
    size_t n = w->n;
    size_t count = c->profile->mesh.intervals;
    memcpy(w->start, w->frame, n * n * sizeof(double));
    memset(w->triangles, 0, count * n * n * sizeof(double));
    double speed = motion(c, 0, w->image);
    w->trivial_error = 0;
    for (size_t k = 0; k < count; k++) {
        for (size_t j = 0; j < n; j++) {
            for (size_t i = 0; i < n; i++) {
                w->image[j * n + i] =
                    pp_dot(n, c->transfers + (k * n + i) * (n + 2), w->frame + j * n);
            }
        }
        memcpy(w->frame, w->image, n * n * sizeof(double));
        if (w->first) {
            double next = motion(c, k + 1, w->frame);
            pp_add_multiple(n, -1 / speed, w->frame, w->image);
            w->trivial_error += pp_max_norm(n, w->image) * speed / next;
            speed = next;
        }
        orthonormalise(n, w->frame, w->triangles + k * n * n);
    }
}

static double overlap(const carrier *w, size_t before, size_t after)
{
    return pp_dot(w->n, w->start + before * w->n, w->frame + after * w->n);
}

/* The end of the group of vectors that starts at `from`, and which a lap keeps among themselves. */
static size_t group_end(const carrier *w, size_t from)
{
    size_t end = from + 1;
    for (size_t j = from; j < end; j++) {
        for (size_t i = end; i < w->n; i++) {
            end = fabs(overlap(w, i, j)) > PARTED ? i + 1 : end;
        }
    }
    return end;
}

/* Writes the group's multipliers, and the rounding error of each. */
static pp_status solve_group(const carrier *w, size_t from, size_t size, pp_multiplier *found)
{
    size_t n = w->n;
    double *product = pp_alloc(2 * size * size, sizeof(double)); /* by columns */
    double *matrix = product + size * size;
    double complex *values = pp_alloc(size, sizeof *values);
    double logarithm = 0;
    for (size_t j = 0; j < size; j++) {
        product[j * size + j] = 1;
    }
    for (size_t k = 0; k < w->collocation->profile->mesh.intervals; k++) {
        const double *triangle = w->triangles + (k * n + from) * n + from;
        memset(matrix, 0, size * size * sizeof(double));
        for (size_t j = 0; j < size; j++) {
            for (size_t l = 0; l <= j; l++) {
                pp_add_multiple(l + 1, product[j * size + l], triangle + l * n, matrix + j * size);
            }
        }
        double norm = fmax(DBL_MIN, pp_max_norm(size * size, matrix));
        logarithm += log(norm);
        for (size_t i = 0; i < size * size; i++) {
            product[i] = matrix[i] / norm;
        }
    }
    memset(matrix, 0, size * size * sizeof(double));
    for (size_t j = 0; j < size; j++) {
        for (size_t i = 0; i < size; i++) {
            double weight = overlap(w, from + i, from + j);
            for (size_t l = j; l < size; l++) {
                matrix[i * size + l] += weight * product[l * size + j];
            }
        }
    }
    values[0] = matrix[0];
    pp_status status = size > 1 ? pp_eigen_solve(size, matrix, values, NULL) : PP_OK;
    double factor = exp(fmin(LARGEST_LOG, logarithm));
    for (size_t j = 0; j < size; j++) {
        found[j] = (pp_multiplier){factor * values[j], 64 * DBL_EPSILON * factor};
    }
    free(values);
    free(product);
    return status;
}

static int by_falling_modulus(const void *a, const void *b)
{
    double complex x = ((const pp_multiplier *)a)->value;
    double complex y = ((const pp_multiplier *)b)->value;
    double difference = cabs(y) != cabs(x) ? cabs(y) - cabs(x) : cimag(y) - cimag(x);
    return (difference > 0) - (difference < 0);
}

static pp_status iterate_frame(carrier *w, double least, pp_multiplier *found)
{
    bool is_drained = true;
    for (int lap = 0; lap < MOST_LAPS && is_drained; lap++) {
        go_round(w);
        for (size_t from = w->first, end = 0; from < w->n; from = end) {
            end = group_end(w, from);
            PP_TRY(solve_group(w, from, end - from, found + from - w->first));
        }
        is_drained = false;
        for (size_t k = 0; k < w->n - w->first; k++) {
            is_drained |=
                fmax(least, cabs(found[k].value)) * 64 * DBL_EPSILON < DRAINED * found[k].error;
        }
    }
    qsort(found, w->n - w->first, sizeof *found, by_falling_modulus);
    return PP_OK;
}

/* In the plane the one multiplier is the determinant, which Liouville's formula gives however stiff the
 * orbit is. */
static pp_multiplier plane_multiplier(const pp_collocation *c)
{
    const pp_mesh *mesh = &c->profile->mesh;
    double integral = 0;
    double size = 0;
    for (size_t node = 0; node < mesh->intervals * mesh->basis.nodes; node++) {
        const double *jacobian = c->jacobians + 4 * node;
        double weight = mesh->basis.integral[node % mesh->basis.nodes];
        integral += weight > 0 ? weight * (jacobian[0] + jacobian[3]) : 0;
        size += weight > 0 ? weight * (fabs(jacobian[0]) + fabs(jacobian[3])) : 0;
    }
    double value = exp(fmin(LARGEST_LOG, integral));
    return (pp_multiplier){value, value * size * (DBL_EPSILON + c->profile->error)};
}

static pp_status ordinary_multipliers(const pp_collocation *c, double least, pp_spectrum *spectrum)
{
    size_t n = c->profile->dimension;
    double *room = pp_alloc((3 + c->profile->mesh.intervals) * n * n, sizeof *room);
    pp_multiplier *found = pp_alloc(n, sizeof *found);
    carrier w = {
        c, n, !c->profile->seasons, room, room + n * n, room + 2 * n * n, room + 3 * n * n};
    for (size_t i = 0; i < n * n; i++) { /* irregular, with a part in every mode */
        w.frame[i] = sin((double)((i + 1) * (i + 1)));
    }
    if (w.first) {
        motion(c, 0, w.frame);
    }
    orthonormalise(n, w.frame, w.triangles);
    pp_status status = iterate_frame(&w, least, found);
    spectrum->count = n - w.first < PP_FLOQUET_MOST ? n - w.first : PP_FLOQUET_MOST;
    spectrum->trivial_error = w.trivial_error;
    for (size_t k = 0; k < spectrum->count; k++) {
        spectrum->values[k] = found[k].value;
        spectrum->errors[k] = found[k].error;
    }
    free(found);
    free(room);
    return status;
}

typedef struct {
    const pp_collocation *collocation;
    size_t size; /* of a past */
    double *path;
    double *trivial; /* the orbit's own motion as a past, of length 1; or 0 */
} period_map;

/* Without its part along the trivial eigenvector, the map has 0 in place of that multiplier. */
static void apply_period_map(const double *past, double *image, void *context)
{
    const period_map *map = context;
    const pp_collocation *c = map->collocation;
    memcpy(map->path, past, map->size * sizeof(double));
    pp_collocation_sweep(c, c->reach, (const double[]){0, 0}, NULL, map->path);
    memcpy(image, map->path + c->profile->size - PP_PROFILE_NODES, map->size * sizeof(double));
    pp_add_multiple(map->size, -pp_dot(map->size, map->trivial, image), map->trivial, image);
}

static double find_trivial_vector(const period_map *map)
{
    const pp_collocation *c = map->collocation;
    const pp_mesh *mesh = &c->profile->mesh;
    size_t block = c->order + c->profile->dimension;
    for (size_t back = 1; back <= c->reach; back++) {
        size_t k = mesh->intervals - 1 - (back - 1) % mesh->intervals;
        pp_add_multiple(block, 1 / pp_mesh_width(mesh, k), c->rates + PP_PROFILE_NODES + k * block,
                        map->trivial + map->size - back * block);
    }
    double length = sqrt(pp_dot(map->size, map->trivial, map->trivial));
    for (size_t i = 0; i < map->size; i++) {
        map->path[i] = map->trivial[i] /= length;
    }
    pp_collocation_sweep(c, c->reach, (const double[]){0, 0}, NULL, map->path);
    const double *image = map->path + c->profile->size - PP_PROFILE_NODES;
    return pp_max_distance(map->size, map->trivial, image) / pp_max_norm(map->size, map->trivial);
}

pp_status pp_collocation_multipliers(const pp_collocation *c, size_t wanted, double tolerance,
                                     double least, pp_spectrum *spectrum)
{
    *spectrum = (pp_spectrum){wanted < PP_FLOQUET_MOST ? wanted : PP_FLOQUET_MOST};
    pp_status status = PP_OK;
    if (pp_collocation_is_plane(c)) {
        pp_multiplier only = plane_multiplier(c);
        *spectrum = (pp_spectrum){1, {only.value}, {only.error}};
    } else if (c->reach == 0) {
        status = ordinary_multipliers(c, least, spectrum);
    } else {
        period_map map = {c, c->reach * (c->order + c->profile->dimension)};
        map.trivial = pp_alloc(2 * map.size + c->profile->size, sizeof(double));
        map.path = map.trivial + map.size;
        spectrum->trivial_error = c->profile->seasons ? 0 : find_trivial_vector(&map);
        status =
            pp_krylov_eigenvalues(&(pp_operator){map.size, apply_period_map, &map}, NULL, tolerance,
                                  spectrum->count, spectrum->values, spectrum->errors);
        /* An error along an unstable direction has grown with it, and harms no other multiplier. */
        spectrum->trivial_error /= fmax(1, cabs(spectrum->values[0]));
        free(map.trivial);
    }
    /* A multiplier that is far from the unit circle stays so, however rough it is. */
    double relative = fmin(0.5, spectrum->trivial_error + c->profile->error +
                                    pp_delay_jacobian_error(c->equations->system));
    for (size_t k = 0; k < spectrum->count; k++) {
        spectrum->errors[k] += relative * cabs(spectrum->values[k]);
    }
    return status;
}
