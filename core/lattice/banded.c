/* The last node is kept as a border, which leaves an open chain. Elimination down the chain turns
 * the equations of node r into
 *
 *     x[r] = z[r] + next[r] x[r + 1] + last[r] x[last],
 *     z[r] = inverse[r] (b[r] + previous[r] z[r - 1]),
 *
 * and adds bottom[r] z[r] to the right-hand side of the last node. */
#include "core/lattice/banded.h"

#include "core/lattice/lattice_internal.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

struct pp_banded {
    size_t nodes, species;
    double *previous; /* each of these has one block a node */
    pp_modes *inverse, *next, *last, *bottom;
};

pp_banded *pp_banded_alloc(const pp_lattice *lattice)
{
    size_t size = pp_lattice_dimension(lattice) * lattice->species;
    pp_banded *banded = pp_alloc(1, sizeof *banded);
    *banded = (pp_banded){.nodes = lattice->nodes, .species = lattice->species};
    banded->previous = pp_alloc(size, sizeof(double));
    banded->inverse = pp_alloc_aligned(size, sizeof(pp_modes));
    banded->next = pp_alloc_aligned(size, sizeof(pp_modes));
    banded->last = pp_alloc_aligned(size, sizeof(pp_modes));
    banded->bottom = pp_alloc_aligned(size, sizeof(pp_modes));
    return banded;
}

void pp_banded_free(pp_banded *banded)
{
    if (banded) {
        free(banded->previous);
        free(banded->inverse);
        free(banded->next);
        free(banded->last);
        free(banded->bottom);
        free(banded);
    }
}

static const pp_modes ZERO = {{0}, {0}};

#define EACH_LANE(k) _Pragma("GCC unroll 4") for (size_t k = 0; (k) < PP_MODES; (k)++)

/* Lane by lane: a struct is copied in pieces, which a wide load must then wait for. */
PP_INLINE void copy(pp_modes *restrict to, const pp_modes *from)
{
    EACH_LANE(k)
    {
        to->real[k] = from->real[k];
        to->imaginary[k] = from->imaginary[k];
    }
}

/* *sum += a b */
PP_INLINE void add_product(pp_modes *restrict sum, const pp_modes *a, const pp_modes *b)
{
    EACH_LANE(k)
    {
        sum->real[k] += a->real[k] * b->real[k] - a->imaginary[k] * b->imaginary[k];
        sum->imaginary[k] += a->real[k] * b->imaginary[k] + a->imaginary[k] * b->real[k];
    }
}

PP_INLINE void add_multiple(pp_modes *restrict sum, double a, const pp_modes *b)
{
    EACH_LANE(k)
    {
        sum->real[k] += a * b->real[k];
        sum->imaginary[k] += a * b->imaginary[k];
    }
}

/* result = start + a b, where a is n by n, and the others have `columns` columns. The start may be
 * the result itself, or NULL for zero. */
PP_INLINE void block_product(pp_modes *result, const pp_modes *start, const pp_modes *a,
                             const pp_modes *b, size_t columns, size_t n)
{
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < columns; j++) {
            pp_modes entry;
            copy(&entry, start ? &start[i * columns + j] : &ZERO);
            PP_UNROLL
            for (size_t m = 0; m < n; m++) {
                add_product(&entry, &a[i * n + m], &b[m * columns + j]);
            }
            copy(&result[i * columns + j], &entry);
        }
    }
}

/* The same for a real a. */
PP_INLINE void real_product(pp_modes *result, const pp_modes *start, const double *a,
                            const pp_modes *b, size_t columns, size_t n)
{
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < columns; j++) {
            pp_modes entry;
            copy(&entry, start ? &start[i * columns + j] : &ZERO);
            PP_UNROLL
            for (size_t m = 0; m < n; m++) {
                add_multiple(&entry, a[i * n + m], &b[m * columns + j]);
            }
            copy(&result[i * columns + j], &entry);
        }
    }
}

/* result = a b for a real b. */
PP_INLINE void product_with_real(pp_modes *restrict result, const pp_modes *a, const double *b,
                                 size_t n)
{
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            pp_modes entry = {0};
            PP_UNROLL
            for (size_t m = 0; m < n; m++) {
                add_multiple(&entry, b[m * n + j], &a[i * n + m]);
            }
            copy(&result[i * n + j], &entry);
        }
    }
}

/* result = start + a, in every lane. */
PP_INLINE void add_real_block(pp_modes *result, const pp_modes *start, const double *a, size_t n)
{
    for (size_t i = 0; i < n * n; i++) {
        pp_modes entry;
        copy(&entry, start ? &start[i] : &ZERO);
        EACH_LANE(k)
        {
            entry.real[k] += a[i];
        }
        copy(&result[i], &entry);
    }
}

/* Replaces a by the inverse of shift - a, by Gauss-Jordan elimination in place. */
PP_INLINE void invert_shifted(pp_modes *a, const pp_modes *shifts, size_t n)
{
    for (size_t i = 0; i < n; i++) {
        add_multiple(&a[i * n + i], -1, shifts);
    }
    for (size_t p = 0; p < n; p++) {
        const pp_modes *pivot = &a[p * n + p];
        pp_modes factor; /* -1 / pivot */
        EACH_LANE(k)
        {
            double per_norm =
                1 / (pivot->real[k] * pivot->real[k] + pivot->imaginary[k] * pivot->imaginary[k]);
            factor.real[k] = -pivot->real[k] * per_norm;
            factor.imaginary[k] = pivot->imaginary[k] * per_norm;
        }
        for (size_t j = 0; j < n; j++) {
            pp_modes scaled = {0};
            add_product(&scaled, &factor, &a[p * n + j]);
            copy(&a[p * n + j], &scaled);
        }
        copy(&a[p * n + p], &factor);
        for (size_t i = 0; i < n; i++) {
            if (i != p) {
                pp_modes multiplier;
                copy(&multiplier, &a[i * n + p]);
                copy(&a[i * n + p], &ZERO);
                for (size_t j = 0; j < n; j++) {
                    add_product(&a[i * n + j], &multiplier, &a[p * n + j]);
                }
            }
        }
    }
}

PP_INLINE void factor(pp_banded *banded, const double *blocks, const pp_modes *shifts, size_t n)
{
    size_t size = n * n;
    size_t end = banded->nodes - 1;
    const double *border = blocks + end * PP_BLOCKS * size;
    pp_modes *corner = banded->inverse + end * size;
    pp_modes coupling[size];
    add_real_block(corner, NULL, border + PP_BLOCK_SELF * size, n);
    for (size_t r = 0; r < end; r++) {
        const double *row = blocks + r * PP_BLOCKS * size;
        const double *previous = row + PP_BLOCK_PREVIOUS * size;
        pp_modes *inverse = banded->inverse + r * size;
        pp_modes *next = banded->next + r * size;
        pp_modes *last = banded->last + r * size;
        pp_modes *bottom = banded->bottom + r * size;
        memcpy(banded->previous + r * size, previous, size * sizeof(double));
        add_real_block(inverse, NULL, row + PP_BLOCK_SELF * size, n);
        if (r == 0) {
            add_real_block(coupling, NULL, previous, n);
            add_real_block(bottom, NULL, border + PP_BLOCK_NEXT * size, n);
        } else {
            real_product(inverse, inverse, previous, next - size, n, n);
            real_product(coupling, NULL, previous, last - size, n, n);
            block_product(bottom, NULL, bottom - size, next - size, n, n);
        }
        invert_shifted(inverse, shifts, n);
        if (r + 1 < end) {
            product_with_real(next, inverse, row + PP_BLOCK_NEXT * size, n);
        } else { /* the chain's final node has the border as its next */
            add_real_block(coupling, coupling, row + PP_BLOCK_NEXT * size, n);
            add_real_block(bottom, bottom, border + PP_BLOCK_PREVIOUS * size, n);
        }
        block_product(last, NULL, inverse, coupling, n, n);
        block_product(corner, corner, bottom, last, n, n);
    }
    invert_shifted(corner, shifts, n);
}

PP_WIDE void pp_banded_factor(pp_banded *banded, const double *blocks, const pp_modes *shifts)
{
    PP_FOR_SPECIES(banded->species, factor, banded, blocks, shifts);
}

PP_INLINE void solve(const pp_banded *banded, pp_modes *b, size_t n)
{
    size_t size = n * n;
    size_t end = banded->nodes - 1;
    pp_modes right[n];
    pp_modes *border = b + end * n;
    for (size_t r = 0; r <= end; r++) {
        pp_modes *x = b + r * n;
        if (r > 0 && r < end) {
            real_product(right, x, banded->previous + r * size, x - n, 1, n);
        } else {
            memcpy(right, x, sizeof right);
        }
        block_product(x, NULL, banded->inverse + r * size, right, 1, n);
        if (r < end) {
            block_product(border, border, banded->bottom + r * size, x, 1, n);
        }
    }
    for (size_t r = end; r-- > 0;) {
        pp_modes *x = b + r * n;
        block_product(x, x, banded->last + r * size, border, 1, n);
        block_product(x, x, banded->next + r * size, x + n, 1, n);
    }
}

PP_WIDE void pp_banded_solve(const pp_banded *banded, pp_modes *b)
{
    PP_FOR_SPECIES(banded->species, solve, banded, b);
}
