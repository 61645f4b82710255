/* A branch of equilibria, with its characteristic roots under watch. */
#include "core/equilibrium.h"

#include "core/continuation/equilibrium_curve.h"
#include "core/delay/delay_survey.h"
#include "core/delay/rest_equations.h"
#include "core/linalg.h"
#include "core/memory.h"

#include <stdlib.h>

/* Along the curve, for the velocities of the roots: with a Jacobian, and with differences. */
static const double JUST_BESIDE = 3e-8, BESIDE = 1e-6;
static const double OFF_THE_END = 1e-6; /* of the range, from a singular start */

typedef struct {
    const pp_delay_system *system;
    pp_rest_equations rest;
    pp_equilibrium_curve curve;
    pp_delay_equilibrium_observer observe;
    void *context;
    double *errors, *matrices;
    double complex *eigenvector;
    bool started;
} branch;

static pp_status characteristic_at(branch *b, const pp_curve_point *point, pp_characteristic *c)
{
    const double *y = pp_equilibrium_curve_place(&b->curve, point);
    pp_delay_update(b->system);
    return pp_characteristic_init_at(c, b->system, y, false);
}

static bool is_equilibrium(const branch *b, const pp_curve_point *point)
{
    return !b->rest.on_family || pp_rest_equations_hold(point->x[point->size - 1], point->error);
}

static pp_status survey(pp_curve_point *point, void *context)
{
    branch *b = context;
    const pp_continuation *settings = &b->curve.settings;
    if (!is_equilibrium(b, point)) {
        return pp_fail(PP_FAILED, "the family of equilibria ends");
    }
    /* Towards the middle of the range, since a delay may be negative outside it. */
    double middle = (settings->low + settings->high) / 2 / pp_curve_unit(settings);
    double distance = copysign(b->system->jacobian ? JUST_BESIDE : BESIDE,
                               (middle - point->x[0]) * point->tangent[0]);
    distance *= fmin(1, pp_curve_span(settings, point->x[0]) / fabs(point->tangent[0]));
    pp_curve_point moved = {0};
    pp_curve_point_copy(&moved, point);
    pp_add_multiple(moved.size, distance, point->tangent, moved.x);
    pp_characteristic here = {0};
    pp_characteristic beside = {0};
    pp_status status = characteristic_at(b, &moved, &beside);
    status = status == PP_OK ? characteristic_at(b, point, &here) : status;
    here.zero_root = b->rest.on_family;
    if (status == PP_OK) {
        status = pp_characteristic_survey(&here, &beside, distance, &point->survey);
    }
    pp_characteristic_release(&here);
    pp_characteristic_release(&beside);
    pp_curve_point_release(&moved);
    return status;
}

static pp_status refine(const pp_curve_point *point, pp_curve_root *root, void *context)
{
    branch *b = context;
    pp_characteristic here;
    pp_status status = characteristic_at(b, point, &here);
    here.zero_root = b->rest.on_family;
    status = status == PP_OK ? pp_characteristic_refine(&here, root) : status;
    pp_characteristic_release(&here);
    return status;
}

static void describe_hopf_point(const branch *b, double omega, pp_delay_equilibrium *found)
{
    pp_status status = PP_BAD_INPUT;
    for (size_t i = 0; i < b->system->dimension; i++) {
        b->eigenvector[i] = NAN;
    }
    for (size_t i = 0; status == PP_BAD_INPUT && i < b->system->dimension; i++) {
        found->component = i;
        status = pp_delay_hopf_eigenvector(b->system, found->state, omega, i, &found->form,
                                           b->eigenvector);
    }
    found->eigenvector = b->eigenvector;
    if (status != PP_OK) {
        found->form = (pp_delay_normal_form){NAN, {NAN, NAN}};
    }
}

static bool report(const pp_branch_point *where, const pp_curve_point *point, void *context)
{
    branch *b = context;
    pp_delay_equilibrium found = {pp_equilibrium_curve_place(&b->curve, point), b->errors};
    pp_delay_update(b->system);
    for (size_t i = 0; i < b->system->dimension; i++) {
        b->errors[i] = point->error * b->curve.scales[i + 1];
    }
    found.linear = pp_delay_linearise(b->system, found.state, b->matrices);
    found.linear.zero_root = b->rest.on_family;
    if (where->kind == PP_POINT_HOPF) {
        describe_hopf_point(b, where->omega.value, &found);
    }
    b->started = true;
    return b->observe(where, &found, b->context);
}

static pp_status follow_from(branch *b, const double *guess, const pp_continuation *continuation)
{
    PP_TRY(pp_rest_equations_solve(&b->rest, guess));
    pp_curve watcher = {.report = report, .context = b, .survey = survey, .refine = refine};
    pp_status status = pp_equilibrium_curve_init(&b->curve, &b->rest.equations, continuation);
    if (status == PP_OK) {
        status = pp_equilibrium_curve_follow(&b->curve, b->rest.x, &watcher);
    }
    pp_equilibrium_curve_release(&b->curve);
    return status;
}

/* A range often starts at a degenerate value, such as a rate of 0. */
static pp_status follow(branch *b, const double *guess, const pp_continuation *continuation)
{
    double *parameter = continuation->parameter;
    double start = *parameter;
    double shift = OFF_THE_END * (continuation->high - continuation->low);
    double inside =
        fmax(continuation->low,
             fmin(continuation->high, start + (continuation->downward ? -shift : shift)));
    bool passing_family = false;
    if (pp_rest_equations_solve(&b->rest, guess) == PP_OK && b->rest.on_family) {
        *parameter = inside;
        passing_family = pp_rest_equations_solve(&b->rest, guess) != PP_OK || !b->rest.on_family;
        *parameter = start;
    }
    pp_status status = passing_family ? PP_FAILED : follow_from(b, guess, continuation);
    if (status == PP_FAILED && !b->started) {
        *parameter = inside;
        status = follow_from(b, guess, continuation);
        *parameter = start;
    }
    return status;
}

pp_status pp_delay_equilibrium_continue(const pp_delay_system *system, const double *guess,
                                        const pp_continuation *continuation,
                                        pp_delay_equilibrium_observer observe, void *context)
{
    size_t n = system->dimension;
    pp_continuation checked;
    PP_TRY(pp_curve_settings(continuation, &checked));
    pp_delay_update(system);
    PP_TRY(pp_delay_system_check(system));
    if (!observe) {
        return pp_fail(PP_BAD_INPUT, "a continuation needs an observer");
    }
    branch b = {system, .observe = observe, .context = context};
    pp_rest_equations_init(&b.rest, system);
    b.rest.parameter = continuation->parameter;
    b.errors = pp_alloc(n + (1 + system->delay_count) * n * n, sizeof(double));
    b.matrices = b.errors + n;
    b.eigenvector = pp_alloc(n, sizeof *b.eigenvector);
    pp_status status = follow(&b, guess, continuation);
    pp_delay_update(system);
    free(b.eigenvector);
    free(b.errors);
    pp_rest_equations_release(&b.rest);
    return status;
}
