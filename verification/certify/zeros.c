#include "verification/certify/zeros.h"

#include <math.h>

enum {
    MAX_NEWTON_STEPS = 40,
    MAX_HALVINGS = 30, /* of each side of the region */
    MAX_BOXES = 200000,
    NOISE_BITS = 16, /* that rounding may spoil in an evaluation */
    SAFETY = 8       /* between the noise, a negligible Newton step, and the box to be tested */
};

/* Krawczyk's operator  K = m - Y f(m) + (I - Y f'(X)) (X - m),  with m the middle of the box X.
 * For any exact matrix Y, K holds every zero of f in X. If K lies in the interior of X, there is
 * exactly one. */
static vector krawczyk(const equations *f, const vector *box, const matrix *jacobian)
{
    size_t n = f->dimension;
    vector middle = {0};
    vector offset = {0};
    for (size_t i = 0; i < n; i++) {
        middle.at[i] = ball_middle(box->at[i]);
        offset.at[i] = ball_sub(box->at[i], middle.at[i]);
    }
    linear_part centre = f->evaluate(&middle, f->context);
    matrix y = matrix_inverse(&centre.jacobian);
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            y.at[i][j] = ball_middle(y.at[i][j]);
        }
    }
    matrix defect = matrix_product(&y, jacobian);
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            defect.at[i][j] = ball_sub(ball_exact(i == j), defect.at[i][j]);
        }
    }
    vector step = matrix_apply(&y, &centre.value);
    vector image = matrix_apply(&defect, &offset);
    for (size_t i = 0; i < n; i++) {
        image.at[i] = ball_add(ball_sub(middle.at[i], step.at[i]), image.at[i]);
    }
    return image;
}

/* Newton's method, until its step drowns in its own radius. Gives the radius of a box around *x
 * that is worth testing, or infinity. */
static double approach(const equations *f, vector *x)
{
    for (int iteration = 0; iteration < MAX_NEWTON_STEPS; iteration++) {
        linear_part here = f->evaluate(x, f->context);
        matrix inverse = matrix_inverse(&here.jacobian);
        vector step = matrix_apply(&inverse, &here.value);
        double length = 0;
        double noise = 0;
        for (size_t i = 0; i < f->dimension; i++) {
            double rounding = ldexp(1 + ball_upper(ball_abs(x->at[i])), NOISE_BITS - BALL_BITS);
            length = fmax(length, ball_upper(ball_abs(step.at[i])));
            noise = fmax(noise, ball_radius(step.at[i]) + rounding);
            x->at[i] = ball_middle(ball_sub(x->at[i], step.at[i]));
        }
        if (length <= SAFETY * noise) {
            return SAFETY * noise;
        }
    }
    return INFINITY;
}

decision zero_enclose(const equations *f, vector guess, vector *zero)
{
    for (size_t i = 0; i < f->dimension; i++) {
        guess.at[i] = ball_middle(guess.at[i]);
        zero->at[i] = ball_unknown();
    }
    double radius = approach(f, &guess);
    if (!isfinite(radius)) {
        return decision_undecided("Newton's method found no zero to test");
    }
    vector box = {0};
    for (size_t i = 0; i < f->dimension; i++) {
        box.at[i] = ball_widen(guess.at[i], radius);
    }
    linear_part over_box = f->evaluate(&box, f->context);
    vector image = krawczyk(f, &box, &over_box.jacobian);
    for (size_t i = 0; i < f->dimension; i++) {
        if (!ball_is_in_interior(image.at[i], box.at[i])) {
            return decision_undecided("Krawczyk's test failed");
        }
    }
    *zero = image;
    return decision_proved();
}

typedef struct {
    const equations *f;
    region whole;
    const vector *known;
    vector *other;
    int boxes_left;
} search;

static bool are_apart(const vector *a, const vector *b, size_t dimension)
{
    bool apart = false;
    for (size_t i = 0; i < dimension; i++) {
        apart |= ball_is_nonzero(ball_sub(a->at[i], b->at[i]));
    }
    return apart;
}

static bool holds_no_zero(const equations *f, const vector *box)
{
    linear_part over_box = f->evaluate(box, f->context);
    if (are_apart(&over_box.value, &(vector){0}, f->dimension)) {
        return true;
    }
    vector image = krawczyk(f, box, &over_box.jacobian);
    return are_apart(&image, box, f->dimension);
}

/* By the mean value theorem, row by row, f is one-to-one on a box over which its Jacobian
 * encloses no singular matrix. If that box holds the known zero, it holds no other. */
static bool holds_only(const equations *f, const vector *box, const vector *known)
{
    vector both = {0};
    for (size_t i = 0; i < f->dimension; i++) {
        both.at[i] = ball_hull(box->at[i], known->at[i]);
    }
    linear_part over_both = f->evaluate(&both, f->context);
    return ball_is_nonzero(matrix_determinant(&over_both.jacobian));
}

/* A tiny box that cannot be cleared probably lies at a zero. */
static decision refute_near(search *s, const vector *box)
{
    size_t n = s->f->dimension;
    bool found = zero_enclose(s->f, *box, s->other).outcome == PROVED &&
                 (!s->known || are_apart(s->other, s->known, n));
    for (size_t i = 0; i < n && found; i++) {
        found = s->whole.low[i] <= ball_lower(s->other->at[i]) &&
                ball_upper(s->other->at[i]) <= s->whole.high[i];
    }
    return found ? (decision){REFUTED, "there is a further zero"}
                 : decision_undecided("a zero could be neither excluded nor enclosed");
}

static decision clear(search *s, region part, size_t depth)
{
    size_t n = s->f->dimension;
    if (s->boxes_left-- <= 0) {
        return decision_undecided("the search for zeros ran out of its budget");
    }
    vector box = {0};
    for (size_t i = 0; i < n; i++) {
        box.at[i] = ball_between(part.low[i], part.high[i]);
    }
    if (holds_no_zero(s->f, &box) || (s->known && holds_only(s->f, &box, s->known))) {
        return decision_proved();
    }
    if (depth >= MAX_HALVINGS * n) {
        return refute_near(s, &box);
    }
    /* However the cut is rounded, the two halves share it and so cover the part. */
    size_t side = depth % n;
    region first = part;
    region second = part;
    first.high[side] = second.low[side] = (part.low[side] + part.high[side]) / 2;
    decision result = clear(s, first, depth + 1);
    return result.outcome == PROVED ? clear(s, second, depth + 1) : result;
}

decision zero_exclude(const equations *f, region where, const vector *known, vector *other)
{
    for (size_t i = 0; i < f->dimension; i++) {
        if (!isfinite(where.high[i] - where.low[i])) {
            return decision_undecided("the region to search is unbounded");
        }
    }
    return clear(&(search){f, where, known, other, MAX_BOXES}, where, 0);
}
