/* Without delays the roots are eigenvalues, and one QR iteration finds them all. Only those near the
 * boundary of stability need Newton's method on the determinant, which knows their errors. */
#include "core/delay/delay_survey.h"

#include "core/memory.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_NEAR = 8 /* beyond this many, the walk along the axis is cheaper */
};

static const double NEAR = 1e-6;   /* of the scale: rounding may put a root on either side */
static const double STEADY = 1e-3; /* of its excess: a root that moves more may be mere rounding */

typedef struct {
    pp_characteristic *here, *beside;
    double distance;
    pp_delay_root near[MOST_NEAR];
    size_t near_count;
    double nearest; /* the least excess */
    pp_curve_survey *survey;
} inspection;

static size_t nearest_to(size_t n, const double complex *values, double complex target)
{
    size_t best = 0;
    for (size_t i = 1; i < n; i++) {
        best = pp_modulus(values[i] - target) < pp_modulus(values[best] - target) ? i : best;
    }
    return best;
}

/* False if the eigenvalue is no clear guess of a root of its own. */
static bool polish(inspection *s, pp_delay_root *root, pp_delay_root *moved)
{
    bool is_real = cimag(root->value) == 0;
    if (s->near_count == MOST_NEAR || s->here->zero_root ||
        !pp_characteristic_polish(s->here, root) || is_real != (cimag(root->value) == 0)) {
        return false;
    }
    for (const pp_delay_root *other = s->near; other < s->near + s->near_count; other++) {
        if (cabs(other->value - root->value) <= 4 * (other->error + root->error)) {
            return false;
        }
    }
    *moved = s->near[s->near_count++] = *root;
    return pp_characteristic_polish(s->beside, moved);
}

static bool inspect(inspection *s, pp_delay_root root, pp_delay_root moved)
{
    const pp_characteristic *c = s->here;
    double excess = pp_characteristic_excess(c, root.value);
    if (fabs(excess) < fmax(NEAR * c->scale, pp_modulus(moved.value - root.value) / STEADY)) {
        pp_delay_root polished[] = {root, moved};
        bool is_clear = polish(s, &polished[0], &polished[1]);
        if (!is_clear && !c->is_map) {
            return false;
        }
        root =
            is_clear ? polished[0] : (pp_delay_root){root.value, pp_characteristic_zero_radius(c)};
        moved = is_clear ? polished[1] : moved;
        excess = pp_characteristic_excess(c, root.value);
    }
    pp_curve_survey *survey = s->survey;
    size_t roots = cimag(root.value) > 0 ? 2 : 1;
    if (fabs(excess) <= 2 * root.error) {
        survey->neutral += roots;
        return true;
    }
    survey->unstable += excess > 0 ? roots : 0;
    double change = pp_characteristic_excess(c, moved.value) - excess;
    double horizon =
        fabs(change) > root.error + moved.error ? fabs(excess * s->distance / change) : INFINITY;
    double least = fmin(survey->horizons[0], survey->horizons[1]);
    if (horizon < least || (isinf(least) && fabs(excess) < s->nearest)) {
        survey->suspect = root.value;
        s->nearest = fabs(excess);
    }
    bool ahead = excess * change * s->distance < 0;
    survey->horizons[ahead] = fmin(survey->horizons[ahead], horizon);
    return true;
}

/* The second matrix is transposed, so that an eigenvalue which is all rounding shows by its move. */
bool pp_eigenvalue_survey(pp_characteristic *here, pp_characteristic *beside, double distance,
                          pp_curve_survey *survey)
{
    size_t n = here->n;
    double complex *values = pp_alloc(2 * n, sizeof *values);
    const double complex *moved = values + n;
    inspection s = {here, beside, distance, .nearest = INFINITY, .survey = survey};
    bool is_clear = pp_characteristic_eigenvalues(here, false, values) == PP_OK &&
                    pp_characteristic_eigenvalues(beside, true, values + n) == PP_OK;
    size_t zero = here->zero_root ? nearest_to(n, values, 0) : n;
    is_clear &= zero == n || cimag(values[zero]) == 0 || here->is_map;
    for (size_t i = 0; is_clear && i < n; i++) {
        is_clear = i == zero || cimag(values[i]) < 0 ||
                   inspect(&s, (pp_delay_root){values[i]},
                           (pp_delay_root){moved[nearest_to(n, moved, values[i])]});
    }
    free(values);
    return is_clear;
}
