/* Small vectors and matrices of balls. Cofactors need no pivot, so they stay valid at a singular
 * matrix, where they give its null vectors. */
#ifndef CERTIFY_MATRIX_H
#define CERTIFY_MATRIX_H

#include "verification/certify/ball.h"

enum {
    MAX_DIMENSION = 3
};

typedef struct {
    ball at[MAX_DIMENSION];
} vector;

typedef struct {
    size_t size;
    ball at[MAX_DIMENSION][MAX_DIMENSION];
} matrix;

ball matrix_determinant(const matrix *m);
ball matrix_trace(const matrix *m);

/* The transposed cofactors: m adj(m) = det(m) I. */
matrix matrix_adjugate(const matrix *m);

matrix matrix_inverse(const matrix *m);
matrix matrix_product(const matrix *a, const matrix *b);
vector matrix_apply(const matrix *m, const vector *v);

#endif
