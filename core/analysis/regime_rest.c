/* One equilibrium of a model file. */
#include "core/analysis/regime_state.h"

#include "core/algebra/scaled_lu.h"
#include "core/linalg.h"
#include "core/memory.h"

#include <fenv.h>
#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    REGIMES_TRIED = 4,
    ROUNDS = 4,
    PATTERNS = 4,     /* of nudges, to measure the rounding */
    EVALUATIONS = 150 /* for each variable, unless the search is thorough */
};

static const double TOLERANCE = 1e-13;
static const double VAGUE = 1e-3;        /* a relative error that makes a solution worthless */
static const double ILL_POSED = 1e9;     /* a condition from which a family is suspected */
static const double UNDERFLOWS = 1e-290; /* a variable this small loses its rate to underflow */
static const double NUDGE = 1e-8;        /* relative: well above rounding, and still linear */
static const double STEEP = 1e3;         /* a slope over the secant's, at a pole or a 0/0 */

/* The unknowns are those of pp_regime_balance. */
typedef struct {
    pp_regime *regime;
    size_t order;
    double *x, *errors, *start, *moved, *rates, *beside, *matrix, *inverse;
    bool *absent;
    size_t evaluations; /* left */
} solver;

static pp_status residual(const double *x, double *out, void *context)
{
    solver *s = context;
    PP_FAIL_IF(s->evaluations == 0, PP_FAILED, "it took too long");
    s->evaluations--;
    pp_regime_balance(s->regime, x, out);
    return PP_OK;
}

static pp_status plain_residual(const double *x, double *out, void *context)
{
    pp_regime_balance(context, x, out);
    return PP_OK;
}

static void linearise(const solver *s, const double *x, double *out)
{
    pp_equations plain = {s->order, plain_residual, NULL, s->regime};
    if (s->regime->system.jacobian) {
        pp_regime_balance_jacobian(s->regime, x, out);
    } else if (pp_equations_jacobian(&plain, x, out) != PP_OK) {
        out[0] = NAN;
    }
    pp_regime_balance(s->regime, x, s->rates);
}

/* A variable is absent if it is 0 and at rest, and only absent ones act on it. Newton's method would
 * leave it 0 but for rounding. Taking it out makes that exact, and its slopes may then be 0, as in
 * y' = -y^2, or infinite, as in sqrt(y). */
static void take_out_absent(const solver *s, const double *x, double *matrix)
{
    size_t n = s->order;
    for (size_t i = 0; i < n; i++) {
        s->absent[i] = x[i] == 0 && s->rates[i] == 0;
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t k = 0; k < n * n; k++) {
            if (matrix[k] != 0 && s->absent[k / n] && !s->absent[k % n]) {
                s->absent[k / n] = false;
                changed = true;
            }
        }
    }
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; s->absent[i] && j < n; j++) {
            matrix[i * n + j] = matrix[j * n + i] = i == j;
        }
    }
}

static pp_status jacobian(const double *x, double *out, void *context)
{
    solver *s = context;
    linearise(s, x, out);
    take_out_absent(s, x, out);
    return s->evaluations ? PP_OK : pp_fail(PP_FAILED, "it took too long");
}

/* Moves each unknown by its own share of `size`, relative to itself. */
static const double *nudge(const solver *s, double size, double pattern)
{
    for (size_t i = 0; i < s->order; i++) {
        s->moved[i] = s->x[i] * (1 + size * sin(pattern * ((double)i + 1)));
    }
    return s->moved;
}

/* Where the Jacobian's entries span a hundred decades, a small correction proves nothing. So each
 * rate must be small against its own terms. Next to a pole or a 0/0 it is that too, but the slopes
 * there are far steeper than the change of the rate over any step. */
static bool balances(const solver *s)
{
    size_t n = s->order;
    linearise(s, s->x, s->matrix);
    take_out_absent(s, s->x, s->matrix);
    pp_regime_balance(s->regime, nudge(s, NUDGE, 1), s->beside);
    pp_regime_balance(s->regime, nudge(s, NUDGE, 2.2), s->beside + n);
    bool all = true;
    for (size_t i = 0; i < n; i++) {
        double terms = 0;
        double doubt = 0;
        bool has_terms = false;
        for (size_t j = 0; j < n; j++) {
            terms += fabs(s->matrix[i * n + j] * s->x[j]);
            doubt += fabs(s->matrix[i * n + j]) * s->errors[j];
            has_terms |= s->matrix[i * n + j] != 0 && s->x[j] != 0;
        }
        double change = fabs(s->beside[i] - s->rates[i]) + fabs(s->beside[n + i] - s->rates[i]);
        bool is_pole = change > 0 && STEEP * change < NUDGE * terms;
        is_pole |= fabs(s->rates[i]) > change / 4 && STEEP * doubt < NUDGE * terms;
        all &= isfinite(terms + doubt) && !is_pole && (terms > UNDERFLOWS || !has_terms) &&
               fabs(s->rates[i]) <= VAGUE * VAGUE * terms + 100 * doubt;
    }
    return all;
}

/* Far out, a rate may vanish only because a term has left the range of a double. */
static bool rests_exactly(const solver *s, const double *x)
{
    (void)feclearexcept(FE_ALL_EXCEPT);
    pp_regime_balance(s->regime, x, s->rates);
    bool rests = true;
#if defined(FE_UNDERFLOW) && defined(FE_OVERFLOW)
    rests = !fetestexcept(FE_UNDERFLOW | FE_OVERFLOW);
#endif
    for (size_t i = 0; i < s->order; i++) {
        rests &= s->rates[i] == 0 && (x[i] == 0 || fabs(x[i]) > UNDERFLOWS);
    }
    return rests;
}

/* Newton's method cannot tell 0 from what is tiny against its start. So it starts again from there,
 * until that changes nothing. */
static pp_status iterate(solver *s)
{
    pp_equations equations = {s->order, residual, jacobian, s};
    bool settled = false;
    for (size_t round = 0; round < ROUNDS && !settled; round++) {
        PP_TRY(pp_newton_solve_each(&equations, s->x, TOLERANCE, s->errors));
        settled = round > 0;
        for (size_t i = 0; i < s->order; i++) {
            double size = fabs(s->x[i]);
            s->x[i] = size > 4 * s->errors[i] + UNDERFLOWS ? s->x[i] : 0;
            settled &=
                s->x[i] != 0 ? s->errors[i] < VAGUE * size : size == 0 || round + 1 == ROUNDS;
        }
    }
    return settled && balances(s)
               ? PP_OK
               : pp_fail(PP_FAILED, "Newton's method: rounding hides the solution");
}

/* The Jacobian does not show the rounding of terms that cancel, as in a saturated response less a
 * death rate. The scatter of the rates about their linear part does. */
static void allow_for_scatter(const solver *s)
{
    size_t n = s->order;
    for (int pattern = 1; pattern <= PATTERNS; pattern++) {
        pp_regime_balance(s->regime, nudge(s, NUDGE, pattern), s->beside);
        pp_add_multiple(n, -1, s->x, s->moved);
        for (size_t j = 0; j < n; j++) {
            s->beside[j] -= s->rates[j] + pp_dot(n, s->matrix + j * n, s->moved);
        }
        for (size_t i = 0; i < n; i++) {
            double error = 0;
            for (size_t j = 0; s->x[i] != 0 && j < n; j++) {
                error += fabs(s->inverse[i * n + j] * s->beside[j]);
            }
            s->errors[i] = fmax(s->errors[i], 2 * error);
        }
    }
}

/* An entry may be the mere rounding of a difference, which no condition number shows. So it also asks
 * how much a tiny move changes the determinant. */
static bool is_singular(const solver *s)
{
    size_t n = s->order;
    linearise(s, s->x, s->matrix);
    if (!(pp_scaled_invert(n, s->matrix, s->inverse) < ILL_POSED)) {
        return true;
    }
    allow_for_scatter(s);
    linearise(s, nudge(s, 1 / ILL_POSED, 1), s->matrix);
    double trace = 0;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            trace += s->inverse[i * n + j] * s->matrix[j * n + i];
        }
    }
    return !(fabs(trace - (double)n) < 1);
}

/* Replaces the equilibrium by the member of a family that is next to s->start, if there is one. */
static bool join_family(const solver *s)
{
    solver member = *s;
    member.x = s->start;
    member.errors = memset(s->inverse, 0, s->order * sizeof(double));
    bool on_family = false;
    const pp_delay_system *system = pp_regime_system(s->regime);
    if (pp_delay_equilibrium_solve(system, member.x, member.errors, &on_family) != PP_OK ||
        !on_family) {
        return false;
    }
    member.x[system->dimension] = s->regime->share;
    if (!rests_exactly(s, member.x) &&
        !(pp_max_norm(s->order, s->rates) > 0 && balances(&member))) {
        return false;
    }
    memcpy(s->x, member.x, s->order * sizeof(double));
    memcpy(s->errors, member.errors, s->order * sizeof(double));
    return true;
}

/* Newton's method knows the rounding of the terms that show in the Jacobian. Those of a rate that
 * has levelled off, as a saturated response has, do not. */
static void allow_for_rounding(const solver *s)
{
    size_t n = s->order;
    const pp_instance *instance = s->regime->pieces->instance;
    linearise(s, s->x, s->matrix);
    take_out_absent(s, s->x, s->matrix);
    memset(s->beside, 0, n * sizeof(double));
    pp_tape_rounding(&instance->graph, &instance->rates, instance->held, s->beside);
    for (size_t k = 0; k < s->regime->law_count; k++) {
        s->beside[s->regime->laws[k].variable] = 0;
    }
    bool is_regular = pp_scaled_invert(n, s->matrix, s->inverse) < 1 / DBL_EPSILON;
    for (size_t i = 0; is_regular && i < n; i++) {
        double error = 0;
        for (size_t j = 0; j < n; j++) {
            error += fabs(s->inverse[i * n + j]) * s->beside[j];
        }
        s->errors[i] = s->x[i] != 0 ? fmax(s->errors[i], error) : s->errors[i];
    }
}

/* Along a family Newton's steps wander, so the member next to the start comes first. */
static pp_status solve_with(solver *s, bool thorough, pp_rest *rest)
{
    memcpy(s->start, s->x, s->order * sizeof(double));
    pp_status status = iterate(s);
    if (status == PP_OK) {
        allow_for_rounding(s);
    }
    bool singular = status != PP_OK || is_singular(s);
    if (status != PP_OK && rests_exactly(s, s->x)) {
        memset(s->errors, 0, s->order * sizeof(double));
        status = PP_OK;
    }
    bool joined = singular && thorough && join_family(s);
    if (singular && !joined && status == PP_OK) {
        memcpy(s->start, s->x, s->order * sizeof(double));
        joined = join_family(s);
    }
    rest->on_family = joined;
    rest->singular = singular && !joined;
    return joined ? PP_OK : status;
}

static pp_status solve(pp_regime *regime, bool thorough, pp_rest *rest)
{
    size_t n = regime->system.dimension;
    size_t m = n + 1;
    double *room = pp_alloc(m * (2 * m + 7), sizeof(double));
    solver s = {regime,
                pp_regime_order(regime),
                .x = memcpy(room, rest->state, n * sizeof(double)),
                .errors = room + m,
                .start = room + 2 * m,
                .moved = room + 3 * m,
                .rates = room + 4 * m,
                .beside = room + 5 * m,
                .matrix = room + 7 * m,
                .inverse = room + m * (m + 7),
                .absent = pp_alloc(m, sizeof(bool)),
                .evaluations = thorough ? SIZE_MAX : EVALUATIONS * m};
    s.x[n] = 0.5;
    pp_status status = solve_with(&s, thorough, rest);
    memcpy(rest->state, s.x, n * sizeof(double));
    memcpy(rest->errors, s.errors, n * sizeof(double));
    free(s.absent);
    free(room);
    return status;
}

pp_status pp_regime_find(pp_regime *regime, size_t surface, bool thorough, pp_rest *rest)
{
    for (size_t tried = 0; tried < REGIMES_TRIED; tried++) {
        PP_FAIL_IF(!pp_regime_choose_for(regime, rest->state, surface), PP_FAILED,
                   "Newton's method does not reach the switching surface");
        PP_TRY(solve(regime, thorough, rest));
        size_t crossed = pp_regime_crossed(regime, rest->state, rest->errors);
        if (crossed == 0) {
            rest->surface = surface;
            rest->repels = surface != 0 && regime->contrast < 0;
            rest->on_kink = pp_regime_touch(regime, rest->state, rest->errors, true) != 0;
            rest->singular |= rest->on_kink && rest->on_family; /* only the held side's family */
            rest->on_family &= !rest->on_kink;
            return PP_OK;
        }
        if (crossed == surface) {
            break;
        }
    }
    return pp_fail(PP_FAILED, "Newton's method finds an equilibrium only of equations that do not "
                              "hold there, beyond a switch");
}

void pp_regime_return(pp_regime *regime, const pp_rest *rest)
{
    size_t size = regime->system.dimension * sizeof(double);
    double *y = memcpy(pp_alloc(1, size), rest->state, size);
    if (!rest->surface || !pp_regime_choose_at(regime, y, rest->surface, PP_REGIME_SLIDING)) {
        pp_regime_choose(regime, rest->state);
    }
    free(y);
}
