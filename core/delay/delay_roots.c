/* The rightmost characteristic roots: propose, confirm by Newton's method, count. */
#include "core/delay/delay_characteristic.h"

#include "core/linalg.h"
#include "core/memory.h"

#include <float.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIRST_DEGREE = 6,
    MAX_COLLOCATION_ORDER = 120, /* beyond it, Newton's method along a line is cheaper */
    MAX_ROUNDS = 10,
    MAX_NEWTON_STEPS = 80,
    MAX_LINE_STARTS = 200000,
    SPARE_ROOTS = 8 /* kept beyond those wanted, to find a gap in the real parts */
};

static const double EFFORT_GROWTH = 4; /* from round to round */
static const double RETREAT = 0.9;
static const double CONVERGED_NOISE = 0.5; /* det D is zero to within its rounding */
static const double JITTER_NOISE = 1e-6;
static const double CLEAR_NOISE = 0.01; /* det D has two good digits */

typedef struct {
    pp_delay_root root;
    double radius; /* anything nearer is the same root */
    size_t multiplicity;
} found_root;

typedef struct {
    pp_characteristic characteristic;
    found_root *found; /* the best so far, by falling real part */
    size_t count, capacity;
} root_search;

double pp_root_excess(bool is_map, double complex root)
{
    return is_map ? cabs(root) - 1 : creal(root);
}

double pp_characteristic_excess(const pp_characteristic *characteristic, double complex root)
{
    return pp_root_excess(characteristic->is_map, root + characteristic->is_map);
}

/* Steps away from a root until det D rises out of its rounding. There it grows like the distance to
 * the power of the multiplicity, which gives that and the root's error. */
static found_root measure(pp_characteristic *c, double complex lambda, double jitter)
{
    double radius =
        (jitter + DBL_EPSILON * (cabs(lambda) + pp_characteristic_zero_radius(c))) / CLEAR_NOISE;
    do {
        radius *= 4;
        pp_characteristic_evaluate(c, lambda + radius);
    } while (c->noise > CLEAR_NOISE && radius < c->scale);
    double power = fmax(1, round(radius * creal(c->log_slope)));
    double complex upper =
        creal(lambda) + I * (fabs(cimag(lambda)) > radius ? fabs(cimag(lambda)) : 0);
    double error = 2 * (jitter + radius * pow((c->noise + c->doubt) / CONVERGED_NOISE, 1 / power));
    return (found_root){{upper, error}, radius, (size_t)power};
}

static void keep(root_search *search, found_root root)
{
    const pp_characteristic *c = &search->characteristic;
    size_t place = 0;
    for (size_t i = 0; i < search->count; i++) {
        const found_root *known = &search->found[i];
        if (cabs(known->root.value - root.root.value) <= fmax(known->radius, root.radius)) {
            return;
        }
        place += pp_characteristic_excess(c, known->root.value) >=
                 pp_characteristic_excess(c, root.root.value);
    }
    if (place < search->capacity) {
        search->count += search->count < search->capacity;
        memmove(search->found + place + 1, search->found + place,
                (search->count - 1 - place) * sizeof root);
        search->found[place] = root;
    }
}

static bool converge(pp_characteristic *c, double complex lambda, found_root *root)
{
    double previous = INFINITY;
    for (int step = 0; step < MAX_NEWTON_STEPS && isfinite(cabs(lambda)); step++) {
        pp_characteristic_evaluate(c, lambda);
        double move = 1 / pp_modulus(c->log_slope);
        /* Elimination can lose more digits than the entries' own rounding accounts for. */
        bool jitters = move >= previous && c->noise > JITTER_NOISE && c->noise < CONVERGED_NOISE;
        previous = move;
        if (c->noise >= CONVERGED_NOISE || jitters) {
            /* Far to the left, huge terms that cancel drown the determinant without any root. */
            *root = measure(c, lambda, jitters ? move : 0);
            return c->noise <= CLEAR_NOISE && root->radius * creal(c->log_slope) > 0.5;
        }
        lambda -= 1 / c->log_slope;
    }
    return false;
}

bool pp_characteristic_polish(pp_characteristic *characteristic, pp_delay_root *root)
{
    found_root found = {*root};
    bool converged = converge(characteristic, root->value, &found);
    *root = found.root;
    return converged;
}

/* A guess that leads to no root is dropped, so collocation's spurious eigenvalues do no harm. */
static void try_guess(root_search *search, double complex lambda)
{
    found_root root;
    if (converge(&search->characteristic, lambda, &root)) {
        keep(search, root);
    }
}

static double chebyshev_node(size_t j, size_t degree, double memory)
{
    return memory * (cos(M_PI * (double)j / (double)degree) - 1) / 2;
}

static double barycentric_weight(size_t j, size_t degree)
{
    return (j % 2 ? -1 : 1) * (j == 0 || j == degree ? 0.5 : 1);
}

static double lagrange_basis(size_t j, size_t degree, const double *nodes, double theta)
{
    double product = 1;
    for (size_t i = 0; i <= degree; i++) {
        product *= i == j ? 1 : (theta - nodes[i]) / (nodes[j] - nodes[i]);
    }
    return product;
}

/* The equation moves a history on [-memory, 0] by differentiating it, except at 0, where the
 * equation itself holds. This is that operator on the values at Chebyshev points. */
static void fill_generator(const pp_characteristic *c, size_t degree, double *generator)
{
    size_t n = c->n;
    size_t order = n * (degree + 1);
    double *nodes = pp_alloc(degree + 1, sizeof(double));
    for (size_t j = 1; j <= degree; j++) {
        nodes[j] = chebyshev_node(j, degree, pp_characteristic_memory(c));
    }
    for (size_t j = 0; j <= degree; j++) {
        for (size_t k = 0; k < c->terms; k++) {
            double weight = lagrange_basis(j, degree, nodes, -c->delays[k]);
            for (size_t i = 0; i < n * n; i++) {
                generator[i / n * order + j * n + i % n] += weight * c->matrices[k * n * n + i];
            }
        }
        for (size_t row = n; row < order; row++) {
            size_t i = row / n;
            if (i != j) {
                double entry = barycentric_weight(j, degree) / barycentric_weight(i, degree) /
                               (nodes[i] - nodes[j]);
                generator[row * order + j * n + row % n] = entry;
                generator[row * order + row] -= entry;
            }
        }
    }
    free(nodes);
}

/* Degree 0 proposes the roots of the equation with its delays set to zero. */
static pp_status try_collocation(root_search *search, size_t degree)
{
    size_t order = search->characteristic.n * (degree + 1);
    double *generator = pp_alloc(order * order, sizeof(double));
    double complex *values = pp_alloc(order, sizeof *values);
    fill_generator(&search->characteristic, degree, generator);
    pp_status status = pp_eigen_solve(order, generator, values, NULL);
    for (size_t i = 0, tried = 0; status == PP_OK && i < order && tried < search->capacity; i++) {
        if (cimag(values[i]) >= 0) {
            try_guess(search, values[i]);
            tried++;
        }
    }
    free(values);
    free(generator);
    return status;
}

/* With long delays the roots form chains, too fine for collocation. They lie 2 pi / memory
 * apart, or closer if the delay enters with a power; so each round tries closer starts. */
static void try_line(root_search *search, double abscissa, size_t round)
{
    pp_characteristic *c = &search->characteristic;
    double top = pp_characteristic_root_bound(c, abscissa);
    double spacing = fmin(2 / pp_characteristic_memory(c), top / SPARE_ROOTS) / sqrt((double)round);
    for (size_t i = 0; i < MAX_LINE_STARTS && (double)i * spacing <= top; i++) {
        try_guess(search, abscissa + I * spacing * (double)i);
    }
}

/* Clears each entry that lies on no loop of influences, and so is in no term of the determinant. */
static void drop_one_way_links(size_t n, size_t terms, double *matrices)
{
    bool *reaches = pp_alloc(n * n, sizeof(bool));
    for (size_t k = 0; k < terms * n * n; k++) {
        reaches[k % (n * n)] |= matrices[k] != 0;
    }
    for (size_t via = 0; via < n; via++) {
        for (size_t i = 0; i < n; i++) {
            for (size_t j = 0; reaches[i * n + via] && j < n; j++) {
                reaches[i * n + j] |= reaches[via * n + j];
            }
        }
    }
    for (size_t row = 0; row < terms * n; row++) {
        for (size_t j = 0, i = row % n; j < n; j++) {
            matrices[row * n + j] *= reaches[j * n + i];
        }
    }
    free(reaches);
}

/* A chain of equal rates has a multiple root, which only its one-way links make sensitive. */
pp_status pp_characteristic_eigenvalues(const pp_characteristic *characteristic, bool transposed,
                                        double complex *values)
{
    size_t n = characteristic->n;
    double *sum = pp_alloc(n * n, sizeof(double));
    for (size_t row = 0; row < characteristic->terms * n; row++) {
        for (size_t j = 0, i = row % n; j < n; j++) {
            sum[transposed ? j * n + i : i * n + j] += characteristic->matrices[row * n + j];
        }
    }
    drop_one_way_links(n, 1, sum);
    pp_status status = pp_eigen_solve(n, sum, values, NULL);
    free(sum);
    return status;
}

/* Drops the delays that cancel out of the determinant, as two points show. */
static void drop_idle_delays(pp_characteristic *c)
{
    size_t bytes = c->n * c->n * sizeof(double);
    double *kept = pp_alloc(1, bytes);
    for (size_t k = 1; k < c->terms; k++) {
        double *matrix = c->matrices + k * c->n * c->n;
        memcpy(kept, matrix, bytes);
        bool idle = c->delays[k] > 0;
        for (int probe = 0; probe < 2 && idle; probe++) {
            double size = probe ? M_SQRT1_2 / c->delays[k] : c->scale;
            double complex lambda = size * (I + 1 / (1 + size * pp_characteristic_memory(c)));
            pp_characteristic_evaluate(c, lambda);
            double complex with = c->log_det;
            memset(matrix, 0, bytes);
            pp_characteristic_evaluate(c, lambda);
            memcpy(matrix, kept, bytes);
            idle = cabs(cexp(with - c->log_det) - 1) <=
                   4 * (c->noise + c->doubt + DBL_EPSILON * cabs(with));
        }
        if (idle) {
            memset(matrix, 0, bytes);
            c->delays[k] = 0;
        }
    }
    free(kept);
}

/* A line in the first clear gap after `wanted` roots, and the number of known roots to its right.
 * False if too few are known; the line then lies `margin` beyond the last. */
static bool place_line(const root_search *search, size_t wanted, double margin, double *abscissa,
                       size_t *known)
{
    size_t listed = 0;
    *known = 0;
    *abscissa = -margin;
    for (size_t i = 0; i < search->count; i++) {
        const found_root *root = &search->found[i];
        listed += root->multiplicity;
        *known += root->multiplicity * (cimag(root->root.value) > 0 ? 2 : 1);
        bool last = i + 1 == search->count;
        double gap = last ? INFINITY : creal(root->root.value - root[1].root.value);
        *abscissa = creal(root->root.value) - fmin(gap / 2, margin);
        if (listed >= wanted && (last || gap > 2 * (root->radius + root[1].radius))) {
            break;
        }
    }
    return listed >= wanted;
}

/* Without delays, the eigenvalues need confirming only until the wanted ones are well among them. */
static pp_status search_eigenvalues(root_search *search, size_t wanted)
{
    pp_characteristic *c = &search->characteristic;
    double complex *values = pp_alloc(c->n, sizeof *values);
    pp_status status = pp_characteristic_eigenvalues(c, false, values);
    size_t enough = c->is_map ? c->n : 2 * wanted + 2; /* they come by their real parts */
    size_t tried = 0;
    size_t known = 0;
    for (size_t i = 0; status == PP_OK && i < c->n && (tried < enough || known != tried); i++) {
        if (cimag(values[i]) >= 0) {
            double unused = 0;
            try_guess(search, values[i]);
            tried += cimag(values[i]) > 0 ? 2 : 1;
            place_line(search, SIZE_MAX, 0, &unused, &known);
        }
    }
    free(values);
    return status != PP_OK || known == tried
               ? status
               : pp_fail(PP_FAILED, "a cluster of characteristic roots cannot be resolved");
}

static pp_status search_roots(root_search *search, size_t wanted)
{
    pp_characteristic *c = &search->characteristic;
    /* Left in, their exponentials would swell every bound in the left half-plane. */
    drop_one_way_links(c->n, c->terms, c->matrices);
    drop_one_way_links(c->n, c->terms, c->errors);
    drop_idle_delays(c);
    double memory = pp_characteristic_memory(c);
    if (memory == 0) {
        return search_eigenvalues(search, wanted);
    }
    pp_status status = try_collocation(search, 0);
    double abscissa = 0;
    size_t known = 0;
    /* Round 0 tries the undelayed roots alone, which is enough for short delays. */
    double affordable = FIRST_DEGREE / memory;
    for (size_t round = 0; round < MAX_ROUNDS && status == PP_OK; round++) {
        bool enough = place_line(search, wanted, 0.5 / memory, &abscissa, &known);
        abscissa -= enough ? 0 : ldexp(1, (int)round) / memory;
        /* Roots crowd to the left, so a costly line suggests that nearer ones are still missing. */
        while (pp_characteristic_root_bound(c, abscissa) > affordable && round > 0) {
            abscissa *= RETREAT;
            enough = false;
        }
        if (enough && pp_characteristic_root_bound(c, abscissa) <= affordable) {
            size_t present = 0;
            status = pp_characteristic_count(c, abscissa, abscissa, &present, NULL, NULL);
            if (status == PP_FAILED || (status == PP_OK && present == known)) {
                return status;
            }
        }
        if (round > 0) {
            try_line(search, abscissa, round);
        }
        size_t degree = (size_t)FIRST_DEGREE << round;
        bool collocates = round == 0 || c->n * (degree + 1) <= MAX_COLLOCATION_ORDER;
        status = collocates ? try_collocation(search, degree) : PP_OK;
        affordable = EFFORT_GROWTH * fmax(affordable, c->scale);
        if (round > 0 && affordable * memory > EFFORT_GROWTH * PP_DELAY_WALK_STEPS) {
            break;
        }
    }
    return status != PP_OK ? status
                           : pp_fail(PP_FAILED,
                                     "too many characteristic roots lie near the line Re = %.6g to "
                                     "find the rightmost",
                                     abscissa);
}

/* The index of the root that stands for a zero_root; `count` if it is not among the rightmost. */
static size_t find_zero(const root_search *search)
{
    size_t nearest = search->count;
    double distance = 2 * pp_characteristic_zero_radius(&search->characteristic);
    for (size_t i = 0; i < search->count; i++) {
        double modulus = cabs(search->found[i].root.value) - search->found[i].root.error;
        if (modulus < distance) {
            nearest = i;
            distance = modulus;
        }
    }
    return nearest;
}

pp_status pp_delay_rightmost_roots(const pp_delay_linear *linear, size_t wanted,
                                   pp_delay_root *roots, size_t *count)
{
    root_search search = {.capacity = wanted + linear->dimension + SPARE_ROOTS};
    search.found = pp_alloc(search.capacity, sizeof *search.found);
    pp_status status = pp_characteristic_init(&search.characteristic, linear);
    if (status == PP_OK) {
        status = search_roots(&search, wanted + linear->zero_root);
    }
    size_t zero = linear->zero_root ? find_zero(&search) : search.count;
    *count = 0;
    for (size_t i = 0; status == PP_OK && i < search.count; i++) {
        for (size_t copy = i == zero; copy < search.found[i].multiplicity && *count < wanted;
             copy++) {
            roots[*count] = search.found[i].root;
            roots[(*count)++].value += linear->is_map;
        }
    }
    pp_characteristic_release(&search.characteristic);
    free(search.found);
    return status;
}
