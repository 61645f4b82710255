#include "core/switching/search.h"

#include "core/roots.h"
#include "core/switching/shape.h"

enum {
    MAX_PARTS = 20000, /* of one step */
    MAX_STALLED = 100, /* beyond a few for each guard */
    GREAT_NUMBER = 1 << 16,
    MAX_SHRINKING = 8
};

static const double NARROWEST_PART = 0x1p-44;
static const double FAR_SHORTER = 0.75;
static const double FLAT_SHARE_OF_BAND = 0.25;

/* A band is taken again unless every value is still this far outside it, and has kept this share of
 * the size that it had then. */
static const double FAR_OUTSIDE = 1e3;
static const double KEPT_SHARE = 0.01;

/* Samples all guards on a part of the step. The last point stays in the scratch, and its time is
 * returned. */
static double sample_part(pp_watches *watches, double low, double high)
{
    const pp_guards *guards = &watches->guards;
    double places[PP_DEGREE];
    double times[PP_DEGREE];
    pp_shape_places(low, high, places);
    pp_stepper_sample(watches->stepper, places, times, watches->scratch);
    for (size_t j = 0; j < PP_DEGREE && guards->all; j++) {
        pp_watches_evaluate(watches, times[j], watches->scratch + j * watches->inputs,
                            watches->values);
        for (size_t g = 0; g < guards->count; g++) {
            watches->of[g].samples[j + 1] = watches->values[g];
        }
    }
    for (size_t g = 0; g < guards->count && !guards->all; g++) {
        pp_watch *watch = &watches->of[g];
#pragma GCC unroll 8
        for (size_t j = 0; j < PP_DEGREE; j++) {
            watch->samples[j + 1] = watch->guard.value(
                times[j], watches->scratch + j * watches->inputs, guards->context);
        }
    }
    return times[PP_DEGREE - 1];
}

static bool is_defined(const pp_watch *watch)
{
    double zero = 0;
#pragma GCC unroll 8
    for (size_t j = 1; j < PP_NODES; j++) {
        zero *= watch->samples[j];
    }
    return zero == 0;
}

static bool part_is_simple(pp_watches *watches)
{
    for (size_t g = 0; g < watches->guards.count; g++) {
        pp_watch *watch = &watches->of[g];
        watch->samples[0] = watch->value;
        if (!is_defined(watch) ||
            !pp_shape_is_simple(watch->samples, FLAT_SHARE_OF_BAND * watch->band)) {
            return false;
        }
    }
    return true;
}

typedef struct {
    pp_watches *watches;
    size_t guard;
} crossing;

/* The guard at a fraction of the step, positive on the side that it comes from. */
static double oriented_value(const crossing *sought, double fraction)
{
    pp_watches *watches = sought->watches;
    double t = pp_stepper_states(watches->stepper, fraction, watches->scratch);
    pp_watches_evaluate(watches, t, watches->scratch, watches->values);
    return watches->of[sought->guard].side * watches->values[sought->guard];
}

static pp_status oriented_guard(double fraction, double *value, void *sought)
{
    *value = oriented_value(sought, fraction);
    return PP_OK;
}

static bool is_past(const crossing *sought, double fraction)
{
    return oriented_value(sought, fraction) < 0;
}

/* The first point on the far side, where `high` is. Brent's method may stop just short of it, and
 * long before it if the part starts on the surface. So stride out from there, and bisect back. */
static double first_past(crossing *sought, double near, double high)
{
    double far = near;
    double stride = DBL_EPSILON;
    while (far < high && !is_past(sought, far)) {
        near = far;
        far = fmin(far + stride, high);
        stride *= 2;
    }
    while (far - near > 2 * DBL_EPSILON) {
        double middle = (near + far) / 2;
        *(is_past(sought, middle) ? &far : &near) = middle;
    }
    return far;
}

/* A guard may be past at `low` already, where a delayed state jumps. */
static pp_status bracket_zero(crossing *sought, double low, double high, double *zero)
{
    pp_estimate found = {low, 0};
    if (!is_past(sought, low) &&
        pp_root_bracketed(oriented_guard, sought, low, high, DBL_EPSILON, &found) != PP_OK) {
        return pp_fail(PP_FAILED, "guard %zu: %s", sought->guard + 1, pp_last_error());
    }
    *zero = found.value;
    return PP_OK;
}

/* A guard that starts on its surface may make a hop too small for the samples, after a false start
 * by rounding. Halves the part towards `low`, and is true if the guard is then on its near side. */
static bool find_hop(crossing *sought, double *low, double *high)
{
    double width = *high - *low;
    for (int halvings = 1; halvings < DBL_MANT_DIG; halvings++) {
        width /= 2;
        double value = oriented_value(sought, *low + width);
        if (value > 0) {
            *low += width;
            return true;
        }
        *high = value < 0 ? *low + width : *high;
    }
    return false;
}

/* The solution goes on from an event, so a plain crossing is worth a polish. */
static pp_status locate_zero(pp_watches *watches, size_t guard, double low, double high)
{
    pp_watch *watch = &watches->of[guard];
    crossing sought = {watches, guard};
    bool hops = !watch->was_clear && find_hop(&sought, &low, &high);
    if (watch->pending && !hops) {
        return PP_OK;
    }
    double zero;
    PP_TRY(bracket_zero(&sought, low, high, &zero));
    if (!hops && fabs(watch->value) > FAR_OUTSIDE * watch->band &&
        pp_stepper_polish(watches->stepper, zero)) {
        if (!is_past(&sought, high)) {
            return PP_OK; /* the next part will have it */
        }
        PP_TRY(bracket_zero(&sought, low, high, &zero));
    }
    watch->t = pp_stepper_states(watches->stepper, first_past(&sought, zero, high), watch->states);
    watch->pending = true;
    return PP_OK;
}

static bool is_clear(const pp_watch *watch)
{
    return fabs(watch->value) > watch->band;
}

/* Two zeros are one event if each guard is within its band at the other's. */
static bool is_together(pp_watches *watches, size_t first, const pp_watch *other)
{
    if (is_clear(other)) {
        return false;
    }
    pp_watches_evaluate(watches, other->t, other->states, watches->values);
    return fabs(watches->values[first]) <= watches->of[first].band;
}

/* Of the guards that are due, keeps `first` and those that cross with it, and goes to the point where
 * all these are past. The others are brought back to what was known there. */
static void settle_event(pp_watches *watches, size_t first)
{
    const pp_past *past = &watches->stepper->step.past;
    const pp_watch *last = &watches->of[first];
    pp_watches_measure(watches, last->t, last->states);
    for (size_t g = 0; g < watches->guards.count; g++) {
        pp_watch *watch = &watches->of[g];
        watch->due = watch->due && (g == first || is_together(watches, first, watch));
        last = watch->due && watch->t > last->t ? watch : last;
        if (!watch->due && is_clear(watch)) {
            watch->side = copysign(1, watch->value);
        }
    }
    watches->at_event = true;
    watches->t = last->t;
    memcpy(watches->states, last->states, watches->inputs * sizeof(double));
    watches->step_length = past->spans[past->count - 1].length;
}

static bool is_first_step(const pp_watches *watches)
{
    const pp_past *past = &watches->stepper->step.past;
    return past->spans[past->count - 1].start == watches->stepper->started;
}

static pp_status accept_part(pp_watches *watches, double low, double high, double t)
{
    size_t count = watches->guards.count;
    bool bands_hold = true;
    for (size_t g = 0; g < count; g++) {
        pp_watch *watch = &watches->of[g];
        if (!is_defined(watch)) {
            return pp_guard_undefined(g, t);
        }
        watch->value = watch->samples[PP_DEGREE];
        bool past = watch->side * watch->value < 0;
        watch->pending = watch->pending && past;
        bool in_doubt = !watch->was_clear && low == 0 && is_first_step(watches);
        if (past && (!watch->pending || in_doubt) &&
            pp_trigger_fires_from(watch->guard.trigger, watch->side)) {
            PP_TRY(locate_zero(watches, g, low, high));
            bands_hold &= watch->pending; /* else a polish has changed the value */
        }
        bands_hold &= fabs(watch->value) >
                      pp_larger(FAR_OUTSIDE * watch->band, KEPT_SHARE * fabs(watch->measured_at));
    }
    if (!bands_hold) {
        pp_watches_measure(watches, t, watches->scratch + (PP_DEGREE - 1) * watches->inputs);
    }
    size_t first = count;
    for (size_t g = 0; g < count; g++) {
        pp_watch *watch = &watches->of[g];
        watch->due = watch->pending && is_clear(watch);
        first = watch->due && (first == count || watch->t < watches->of[first].t) ? g : first;
    }
    if (first < count) {
        settle_event(watches, first);
        return PP_OK;
    }
    for (size_t g = 0; g < count; g++) {
        pp_watch *watch = &watches->of[g];
        if (is_clear(watch)) {
            watch->side = copysign(1, watch->value);
            watch->was_clear = true;
        }
    }
    watches->t = t;
    return PP_OK;
}

/* Goes through the latest step from left to right, in parts that are halved as needed. */
static pp_status search_latest(pp_watches *watches)
{
    double low = 0;
    double width = 1;
    for (size_t parts = 0; parts < MAX_PARTS; parts++) {
        double high = pp_smaller(low + width, 1);
        double t = sample_part(watches, low, high);
        if (!part_is_simple(watches) && width > NARROWEST_PART) {
            width /= 2;
            continue;
        }
        PP_TRY(accept_part(watches, low, high, t));
        if (watches->at_event || high == 1) {
            return PP_OK;
        }
        low = high;
        width *= 2;
    }
    return pp_fail(PP_FAILED, "a guard varies too fast to follow at t = %.6g", watches->t);
}

pp_status pp_search_step(pp_watches *watches, double limit)
{
    pp_stepper *stepper = watches->stepper;
    watches->at_event = false;
    watches->t = stepper->step.start;
    stepper->hold = INFINITY;
    for (size_t g = 0; g < watches->guards.count; g++) {
        pp_watch *watch = &watches->of[g];
        watch->fired = false;
        if (watch->pending && stepper->step.delay_count > 0) {
            stepper->hold = pp_smaller(stepper->hold, watch->t);
        }
    }
    PP_TRY(pp_stepper_step(stepper, limit));
    return watches->guards.count > 0 ? search_latest(watches) : PP_OK;
}

pp_status pp_search_until(pp_watches *watches, double t_end, double *t, double *y)
{
    const pp_step *step = &watches->stepper->step;
    pp_status status = pp_stepper_check(watches->stepper);
    bool found = pp_watches_due(watches).found;
    if (status == PP_OK && !found && step->start != t_end) {
        status = pp_stepper_check_limit(watches->stepper, t_end);
    }
    while (status == PP_OK && !found && step->start != t_end) {
        status = pp_search_step(watches, t_end);
        found = watches->at_event;
    }
    *t = found ? watches->t : step->start;
    memcpy(y, found ? watches->states : step->y, step->dimension * sizeof(double));
    return status;
}

pp_status pp_search_check_progress(const pp_watches *watches, pp_event_pace *progress)
{
    double t = watches->t;
    double rounding = pp_past_rounding(&watches->stepper->step.past, t);
    bool stalls = pp_watches_due(watches).immediate || t - progress->since <= rounding;
    progress->stalled = stalls ? progress->stalled + 1 : 0;
    progress->since = t;
    size_t events = ++progress->events;
    if ((events & (events - 1)) == 0) {
        bool shrinks = t - progress->marked < FAR_SHORTER * progress->stretch;
        progress->shrinking = shrinks ? progress->shrinking + 1 : 0;
        progress->stretch = t - progress->marked;
        progress->marked = t;
    }
    if (progress->stalled >= MAX_STALLED + 2 * watches->guards.count ||
        (events >= GREAT_NUMBER && progress->shrinking >= MAX_SHRINKING)) {
        return pp_fail(PP_FAILED, "the switches accumulate at t = %.8g", t);
    }
    return PP_OK;
}
