#include "verification/certify/matrix.h"

static ball cofactor(const matrix *m, size_t row, size_t column)
{
    matrix minor = {.size = m->size - 1};
    for (size_t i = 0; i < minor.size; i++) {
        for (size_t j = 0; j < minor.size; j++) {
            minor.at[i][j] = m->at[i + (i >= row)][j + (j >= column)];
        }
    }
    ball determinant = matrix_determinant(&minor);
    return (row + column) % 2 == 0 ? determinant : ball_neg(determinant);
}

ball matrix_determinant(const matrix *m)
{
    if (m->size <= 1) {
        return m->size == 1 ? m->at[0][0] : ball_exact(1);
    }
    ball sum = {0};
    for (size_t j = 0; j < m->size; j++) {
        sum = ball_add(sum, ball_mul(m->at[0][j], cofactor(m, 0, j)));
    }
    return sum;
}

ball matrix_trace(const matrix *m)
{
    ball sum = {0};
    for (size_t i = 0; i < m->size; i++) {
        sum = ball_add(sum, m->at[i][i]);
    }
    return sum;
}

matrix matrix_adjugate(const matrix *m)
{
    matrix adjugate = {.size = m->size};
    for (size_t i = 0; i < m->size; i++) {
        for (size_t j = 0; j < m->size; j++) {
            adjugate.at[i][j] = cofactor(m, j, i);
        }
    }
    return adjugate;
}

matrix matrix_inverse(const matrix *m)
{
    matrix inverse = matrix_adjugate(m);
    ball determinant = matrix_determinant(m);
    for (size_t i = 0; i < m->size; i++) {
        for (size_t j = 0; j < m->size; j++) {
            inverse.at[i][j] = ball_div(inverse.at[i][j], determinant);
        }
    }
    return inverse;
}

matrix matrix_product(const matrix *a, const matrix *b)
{
    matrix product = {.size = a->size};
    for (size_t i = 0; i < a->size; i++) {
        for (size_t j = 0; j < a->size; j++) {
            for (size_t k = 0; k < a->size; k++) {
                product.at[i][j] = ball_add(product.at[i][j], ball_mul(a->at[i][k], b->at[k][j]));
            }
        }
    }
    return product;
}

vector matrix_apply(const matrix *m, const vector *v)
{
    vector image = {0};
    for (size_t i = 0; i < m->size; i++) {
        for (size_t j = 0; j < m->size; j++) {
            image.at[i] = ball_add(image.at[i], ball_mul(m->at[i][j], v->at[j]));
        }
    }
    return image;
}
