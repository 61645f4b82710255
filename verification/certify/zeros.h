/* Zeros of a smooth map from R^n to R^n: proofs that one exists, and that there is no other. */
#ifndef CERTIFY_ZEROS_H
#define CERTIFY_ZEROS_H

#include "verification/certify/decision.h"
#include "verification/certify/matrix.h"

/* Enclosures of a map and of its Jacobian over a box; unknown balls where they cannot be had. */
typedef struct {
    vector value;
    matrix jacobian;
} linear_part;

typedef struct {
    size_t dimension;
    linear_part (*evaluate)(const vector *box, const void *context);
    const void *context;
} equations;

/* A closed box with exact corners. */
typedef struct {
    double low[MAX_DIMENSION], high[MAX_DIMENSION];
} region;

/* Proves that *zero holds exactly one zero, by Krawczyk's test. Newton's method from `guess`
 * proposes the box, and the proof does not depend on how it did. */
decision zero_enclose(const equations *f, vector guess, vector *zero);

/* Decides "f has no zero in `where`, apart from the one that `known` holds". `known` may be NULL.
 * If that is refuted, *other encloses the counterexample: this is how zeros are found. */
decision zero_exclude(const equations *f, region where, const vector *known, vector *other);

#endif
