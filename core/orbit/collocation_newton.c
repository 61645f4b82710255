/* Newton's method for the collocation equations. */
#include "core/algebra/iteration.h"
#include "core/linalg.h"
#include "core/orbit/collocation.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    ITERATIONS = 16,
    LINEARISATIONS = 5
};

static const double CONVERGED = 1e-10, NOISE = 1e-6; /* corrections, in the scales */
static const double FARTHEST = 2;                    /* likewise */
static const double SLOW = 0.1;                      /* a contraction that asks for a new matrix */
static const double FOR_A_CORRECTION = 1e-5,
                    FOR_A_TANGENT = 1e-10; /* relative residuals of GMRES */
static const double LEFT_END = 1e-3;       /* its weight in lengths; any small number will do */

void pp_collocation_metric(const pp_profile *profile, double *factors)
{
    const pp_mesh *mesh = &profile->mesh;
    *factors++ = 1;
    *factors++ = 1;
    for (size_t k = 0; k < mesh->intervals; k++) {
        for (size_t j = 0; j < mesh->basis.nodes; j++) {
            double factor = sqrt(pp_mesh_width(mesh, k) * (j ? mesh->basis.integral[j] : LEFT_END));
            for (size_t i = 0; i < profile->dimension; i++) {
                *factors++ = factor;
            }
        }
    }
}

/* Adds a change that is given in the scales. Returns its size. */
static double add_change(const pp_collocation *c, double factor, const double *change, double *to)
{
    const pp_profile *profile = c->profile;
    size_t n = profile->dimension;
    to[PP_PROFILE_PARAMETER] += factor * change[PP_PROFILE_PARAMETER] * pp_collocation_unit(c);
    to[PP_PROFILE_LOG_PERIOD] += factor * change[PP_PROFILE_LOG_PERIOD];
    for (size_t i = 0; i < n; i++) {
        double scale = profile->coordinates[i].is_absent ? 0 : profile->coordinates[i].scale;
        for (size_t at = PP_PROFILE_NODES + i; at < profile->size; at += n) {
            to[at] += factor * scale * change[at];
        }
    }
    return pp_max_norm(profile->size, change);
}

/* A forcing fixes the phase and the period, so then the second equation only holds the latter. */
static void set_rows(pp_collocation *c)
{
    const pp_profile *profile = c->profile;
    const pp_gauss_basis *basis = &profile->mesh.basis;
    const double *reference = c->reference ? c->reference : profile->values;
    size_t n = profile->dimension;
    double *metric = c->spare;
    pp_collocation_metric(profile, metric);
    c->rows[0][0] = profile->tangent[PP_PROFILE_PARAMETER] / pp_collocation_unit(c);
    c->rows[0][1] = profile->tangent[PP_PROFILE_LOG_PERIOD];
    c->rows[1][0] = 0;
    c->rows[1][1] = profile->seasons > 0;
    for (size_t k = 0, at = PP_PROFILE_NODES; k < profile->mesh.intervals; k++) {
        double per_phase = profile->seasons ? 0 : 1 / pp_mesh_width(&profile->mesh, k);
        for (size_t j = 0; j < basis->nodes; j++) {
            for (size_t i = 0; i < n; i++, at++) {
                const double *u = reference + at - j * n;
                double slope = 0;
                for (size_t l = 1; l < basis->nodes; l++) {
                    slope += basis->slopes[j][l] * (u[l * n] - u[0]);
                }
                double weight = metric[at] * metric[at] / profile->coordinates[i].scale;
                c->rows[0][at] = weight * profile->tangent[at];
                c->rows[1][at] = weight * slope * per_phase;
            }
        }
    }
    for (size_t r = 0; r < 2; r++) {
        double factor = 1 / sqrt(pp_dot(profile->size, c->rows[r], c->rows[r]));
        for (size_t at = 0; at < profile->size; at++) {
            c->rows[r][at] *= factor;
        }
    }
    for (size_t i = 0; c->reference && i < n; i++) {
        double shift = 0;
        for (size_t at = PP_PROFILE_NODES + i; at < profile->size; at += n) {
            shift += c->rows[1][at] * (profile->values[at] - c->reference[at]);
        }
        c->residual[1] += shift / profile->coordinates[i].scale;
    }
}

static pp_status prepare(pp_collocation *c, pp_profile *profile, bool sets_rows)
{
    PP_TRY(pp_collocation_linearise(c, profile, true));
    if (sets_rows) {
        set_rows(c);
    }
    return pp_collocation_factor(c) ? PP_OK
                                    : pp_fail(PP_FAILED, "the orbit's equations are singular");
}

typedef struct {
    pp_collocation *collocation;
    pp_profile *profile;
    bool is_fresh; /* the next correction takes a new matrix */
    int matrices;
    double before; /* the size of the latest correction */
} newton;

/* The matrix is kept while it contracts well. It is renewed for what should be the last step, since
 * the tangent and the multipliers need it at the solution. */
static pp_status find_correction(const double *x, double *d, pp_iteration_step *step, void *context)
{
    (void)x; /* the profile's values */
    newton *state = context;
    pp_collocation *c = state->collocation;
    if (state->is_fresh) {
        PP_TRY(prepare(c, state->profile, step->number == 0));
    } else {
        pp_collocation_evaluate(c, state->profile);
    }
    bool is_solved = pp_collocation_solve(c, c->residual, FOR_A_CORRECTION);
    memset(d, 0, state->profile->size * sizeof *d);
    double size = add_change(c, 1, c->residual, d);
    double contraction = step->number > 0 ? size / state->before : SLOW;
    double tolerance = fmax(CONVERGED, c->tolerance);
    bool grows = contraction > 1 && size > NOISE && (state->is_fresh || step->number == 1);
    step->is_last = state->is_fresh && (size < tolerance || (size < NOISE && contraction > SLOW));
    state->is_fresh = contraction > SLOW || size * contraction < tolerance;
    state->matrices += state->is_fresh && !step->is_last;
    state->before = size;
    PP_FAIL_IF(!is_solved || grows || size > FARTHEST || state->matrices > LINEARISATIONS,
               PP_FAILED, "Newton's method does not converge on the orbit");
    return PP_OK;
}

static pp_status solve_for_tangent(pp_collocation *c, pp_profile *profile, double tolerance)
{
    if (!pp_collocation_solve(c, c->residual, tolerance)) {
        return pp_fail(PP_FAILED, "the family of orbits has no tangent");
    }
    memset(profile->tangent, 0, profile->size * sizeof(double));
    pp_collocation_metric(profile, c->spare);
    for (size_t at = 0; at < profile->size; at++) {
        c->spare[at] *= c->residual[at];
    }
    add_change(c, 1 / sqrt(pp_dot(profile->size, c->spare, c->spare)), c->residual,
               profile->tangent);
    return PP_OK;
}

pp_status pp_collocation_correct(pp_collocation *c, pp_profile *profile, bool wants_tangent)
{
    newton state = {c, profile, true, 1};
    PP_TRY(pp_iterate(&(pp_iteration){profile->size, find_correction, NULL, &state, ITERATIONS},
                      profile->values));
    profile->error = state.before + 16 * DBL_EPSILON;
    if (profile->seasons) {
        profile->values[PP_PROFILE_LOG_PERIOD] = log(c->period);
    }
    if (!wants_tangent) {
        return PP_OK;
    }
    memset(c->residual, 0, profile->size * sizeof(double));
    c->residual[0] = 1;
    return solve_for_tangent(c, profile, FOR_A_TANGENT);
}

/* Inverse iteration: the solution for an irregular right side is nearly all singular. */
pp_status pp_collocation_turn(pp_collocation *c, pp_profile *profile)
{
    PP_TRY(prepare(c, profile, true));
    for (size_t at = 0; at < profile->size; at++) {
        c->residual[at] = at < PP_PROFILE_NODES ? 0 : sin((double)(at * at));
    }
    return solve_for_tangent(c, profile, FOR_A_CORRECTION);
}
