#include "verification/certify/flow.h"

#include <math.h>

enum {
    ORDER = JET_TERMS - 1, /* the last term is the remainder */
    MAX_ATTEMPTS = 2000,   /* steps, whether taken or refused */
    MAX_HALVINGS = 20,
    MAX_INFLATIONS = 10,
    SWITCH_REFINEMENTS = 10 /* each about doubles the correct digits */
};

/* These decide how narrow the enclosures are, not whether they are true. */
static const double LONGEST_STEP = 0x1p-4;
static const double LARGEST_REMAINDER = 0x1p-90;
static const double INFLATION = 0.25;

typedef struct {
    const regime *r;
    const constants *p;
} field;

/* Taylor coefficients in time, of all solutions through a box. */
typedef struct {
    jet x[MAX_DIMENSION];
} expansion;

typedef struct {
    double length;
    ball start_time;
    expansion at_start;
    expansion on_the_way; /* through a box that holds the solution during the whole step */
} step;

static jet evaluate(const field *f, const char *formula, const expansion *e, size_t terms)
{
    return formula_jet(formula, f->p, &(variables){f->r->dimension, f->r->names, e->x, terms});
}

/* x' = f(x) gives term k of x from term k - 1 of f(x). */
static expansion expand(const field *f, const flow_state *state, size_t order)
{
    expansion e = {0};
    for (size_t i = 0; i < f->r->dimension; i++) {
        e.x[i].value[0] = state->value.at[i];
        e.x[i].slope[0] = state->slope.at[i];
    }
    for (size_t k = 1; k <= order; k++) {
        for (size_t i = 0; i < f->r->dimension; i++) {
            jet rate = evaluate(f, f->r->rates[i], &e, k);
            e.x[i].value[k] = ball_div(rate.value[k - 1], ball_exact((double)k));
            e.x[i].slope[k] = ball_div(rate.slope[k - 1], ball_exact((double)k));
        }
    }
    return e;
}

static jet along_flow(const field *f, const char *formula, const flow_state *state, size_t order)
{
    expansion e = expand(f, state, order);
    return evaluate(f, formula, &e, order + 1);
}

/* Replaces *box by `image`, somewhat widened. True if the image lay inside it. */
static bool absorbs(ball *box, ball image)
{
    bool inside = ball_is_in_interior(image, *box);
    *box = ball_widen(image, INFLATION * ball_radius(image) + LARGEST_REMAINDER);
    return inside;
}

/* If start + [0, length] f(W) lies in the interior of a box W, no solution can reach W's edge
 * within the step: it exists that long, and stays in that image. */
static bool confine(const field *f, const flow_state *start, double length, flow_state *image)
{
    ball times = ball_between(0, length);
    flow_state box = *start;
    bool confined = false;
    for (int attempt = 0; attempt < MAX_INFLATIONS && !confined; attempt++) {
        expansion e = expand(f, &box, 1);
        confined = true;
        for (size_t i = 0; i < f->r->dimension; i++) {
            image->value.at[i] = ball_add(start->value.at[i], ball_mul(times, e.x[i].value[1]));
            image->slope.at[i] = ball_add(start->slope.at[i], ball_mul(times, e.x[i].slope[1]));
            confined &= absorbs(&box.value.at[i], image->value.at[i]);
            confined &= absorbs(&box.slope.at[i], image->slope.at[i]);
        }
    }
    return confined;
}

static bool prepare(const field *f, const flow_state *start, double length, step *s)
{
    flow_state box = {0};
    if (!confine(f, start, length, &box)) {
        return false;
    }
    s->length = length;
    s->start_time = start->time;
    s->on_the_way = expand(f, &box, ORDER);
    for (size_t i = 0; i < f->r->dimension; i++) {
        double remainder = ball_radius(s->on_the_way.x[i].value[ORDER]) * pow(length, ORDER);
        if (remainder > LARGEST_REMAINDER) {
            return false;
        }
    }
    s->at_start = expand(f, start, ORDER - 1);
    return true;
}

/* Taylor's formula with Lagrange's remainder. It holds at the times in `t` that lie in the step. */
static flow_state state_at(const field *f, const step *s, ball t)
{
    flow_state state = {.time = ball_add(s->start_time, t)};
    for (size_t i = 0; i < f->r->dimension; i++) {
        ball value = s->on_the_way.x[i].value[ORDER];
        ball slope = s->on_the_way.x[i].slope[ORDER];
        for (size_t k = ORDER; k-- > 0;) {
            value = ball_add(s->at_start.x[i].value[k], ball_mul(t, value));
            slope = ball_add(s->at_start.x[i].slope[k], ball_mul(t, slope));
        }
        state.value.at[i] = value;
        state.slope.at[i] = slope;
    }
    return state;
}

static ball guard_at(const field *f, const char *formula, const step *s, ball t)
{
    flow_state state = state_at(f, s, t);
    return along_flow(f, formula, &state, 0).value[0];
}

static bool holds_at_start(const field *f, guard g, const flow_state *start)
{
    if (!g.formula) {
        return true;
    }
    jet taylor = along_flow(f, g.formula, start, g.contact);
    bool plausible = true;
    for (size_t k = 0; k < g.contact; k++) {
        plausible &= !ball_is_nonzero(taylor.value[k]);
    }
    return plausible && ball_is_positive(taylor.value[g.contact]);
}

typedef enum {
    UNCLEAR,
    HOLDS,
    CROSSES_ONCE
} guard_fate;

/* The guard is positive at the start of the step, or in contact there if the step is the first. */
static guard_fate follow(const field *f, guard g, const step *s, bool is_first)
{
    if (!g.formula) {
        return HOLDS;
    }
    jet range = evaluate(f, g.formula, &s->on_the_way, g.contact + 2);
    if (is_first && g.contact > 0) {
        /* The guard is t^contact times a value that this coefficient takes on the way. */
        return ball_is_positive(range.value[g.contact]) ? HOLDS : UNCLEAR;
    }
    if (ball_is_positive(range.value[0]) || ball_is_positive(range.value[1])) {
        return HOLDS;
    }
    if (!ball_is_negative(range.value[1])) {
        return UNCLEAR;
    }
    ball at_end = guard_at(f, g.formula, s, ball_exact(s->length));
    return ball_is_positive(at_end) ? HOLDS : ball_is_negative(at_end) ? CROSSES_ONCE : UNCLEAR;
}

/* The interval Newton method: for any time m in the step, the one zero of the guard g is
 * m - g(m)/g'(u) with u between the two. */
static ball switching_time(const field *f, const step *s)
{
    const char *formula = f->r->until.formula;
    ball rate = evaluate(f, formula, &s->on_the_way, 2).value[1];
    ball time = ball_between(0, s->length);
    for (int i = 0; i < SWITCH_REFINEMENTS; i++) {
        ball middle = ball_middle(time);
        if (ball_lower(middle) < 0 || ball_upper(middle) > s->length) {
            break;
        }
        flow_state states = state_at(f, s, time);
        rate = ball_intersection(rate, along_flow(f, formula, &states, 1).value[1]);
        ball newton = ball_sub(middle, ball_div(guard_at(f, formula, s, middle), rate));
        time = ball_intersection(time, newton);
    }
    return time;
}

/* A neighbouring solution meets the surface g = 0 earlier, by (slope of g)/(rate of g). */
static flow_state state_at_switch(const field *f, const step *s)
{
    flow_state state = state_at(f, s, switching_time(f, s));
    expansion e = expand(f, &state, 1);
    jet g = evaluate(f, f->r->until.formula, &e, 2);
    ball earlier = ball_div(g.slope[0], g.value[1]);
    for (size_t i = 0; i < f->r->dimension; i++) {
        state.slope.at[i] = ball_sub(state.slope.at[i], ball_mul(earlier, e.x[i].value[1]));
    }
    return state;
}

static decision integrate(const field *f, flow_state *state)
{
    if (!holds_at_start(f, f->r->until, state) || !holds_at_start(f, f->r->stays, state)) {
        return decision_undecided("the trajectory was not shown to enter its regime");
    }
    bool is_first = true;
    int halvings = 0;
    for (int attempt = 0; attempt < MAX_ATTEMPTS && halvings <= MAX_HALVINGS; attempt++) {
        step s;
        bool usable = prepare(f, state, ldexp(LONGEST_STEP, -halvings), &s) &&
                      follow(f, f->r->stays, &s, is_first) == HOLDS;
        guard_fate fate = usable ? follow(f, f->r->until, &s, is_first) : UNCLEAR;
        if (fate == CROSSES_ONCE) {
            *state = state_at_switch(f, &s);
            return decision_proved();
        }
        if (fate == HOLDS) {
            *state = state_at(f, &s, ball_exact(s.length));
            is_first = false;
            halvings -= halvings > 0;
        } else {
            halvings++;
        }
    }
    return decision_undecided("the trajectory could not be followed to a transversal switch");
}

decision flow_to_switch(const regime *r, const constants *p, flow_state *state)
{
    decision result = integrate(&(field){r, p}, state);
    for (size_t i = 0; i < MAX_DIMENSION && result.outcome != PROVED; i++) {
        state->value.at[i] = state->slope.at[i] = state->time = ball_unknown();
    }
    return result;
}
