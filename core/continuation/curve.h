/* The curve tracer behind the continuation of equilibria and of orbits. */
#ifndef PP_CURVE_INTERNAL_H
#define PP_CURVE_INTERNAL_H

#include "core/continuation.h"

#include <complex.h>

/* The stability of a point, and how far along the curve it may be trusted to last. */
typedef struct {
    bool known;
    size_t unstable, neutral;
    /* Backward and forward: the distance at which, at its present speed, the first root or
     * multiplier would reach the boundary. */
    double horizons[2];
    double complex suspect; /* roughly, the one with the nearest horizon */
} pp_curve_survey;

/* One root or multiplier that is followed across the boundary of stability. */
typedef struct {
    bool alone; /* the count changes by an odd number, so a real one crosses */
    double complex value;
    pp_estimate excess; /* its signed distance from the boundary */
    double omega;
    pp_point_kind kind; /* of the point at which it would cross */
} pp_curve_root;

/* x[0] is the parameter over pp_curve_unit. Points may differ in size, as an orbit gains harmonics;
 * the missing entries count as zeros. Start from {0}. */
typedef struct {
    size_t size;
    double *x, *tangent;
    double error, tangent_error;
    double held_error; /* with the parameter taken as exact, if that is larger; 0: unknown */
    double orientation, log_determinant; /* of the Jacobian bordered by the tangent; 0: unknown */
    double determinant_error;            /* relative */
    double room; /* how far the tangent leads before the curve ends; 0: no end in sight */
    pp_curve_survey survey;
} pp_curve_point;

void pp_curve_point_resize(pp_curve_point *point, size_t size);
void pp_curve_point_copy(pp_curve_point *to, const pp_curve_point *from);
void pp_curve_point_release(pp_curve_point *point);

/* Scales the tangent to length 1, and returns its former length. */
double pp_curve_point_normalise(pp_curve_point *point);

/* Multiplies each entry by its factor. Returns the stretch of lengths along the curve. */
double pp_curve_point_rescale(pp_curve_point *point, const double *factors);

/* Makes the tangent the parameter's axis, so that a correction holds the parameter. */
void pp_curve_point_pin(pp_curve_point *point, double direction);

/* Over the entries that both have. */
double pp_curve_tangent_cosine(const pp_curve_point *a, const pp_curve_point *b);
double pp_curve_distance(const pp_curve_point *a, const pp_curve_point *b);

/* The cubic through two points with their tangents: a at s = 0, b at s = 1. */
typedef struct {
    const pp_curve_point *a, *b;
    double length;
} pp_curve_arc;

pp_curve_arc pp_curve_arc_between(const pp_curve_point *a, const pp_curve_point *b);
double pp_curve_arc_entry(const pp_curve_arc *arc, size_t i, double s);
void pp_curve_arc_point(const pp_curve_arc *arc, double s, pp_curve_point *point);

/* How far the cubic may lie from the curve. */
double pp_curve_arc_error(const pp_curve_arc *arc);

typedef struct {
    /* Moves the point onto the curve, at right angles to its tangent. If asked, it then replaces
     * that by the curve's own, of the same sense. */
    pp_status (*correct)(pp_curve_point *point, bool wants_tangent, void *context);
    bool (*report)(const pp_branch_point *where, const pp_curve_point *point, void *context);
    void *context;
    /* The rest may be NULL. After each step, this may choose new scales for the unknowns. It then
     * writes the factors for the first `size` entries of a point, and returns true. */
    bool (*rescale)(const pp_curve_point *point, size_t size, double *factors, void *context);
    /* These two watch the stability. The root arrives with a guess of its value. */
    pp_status (*survey)(pp_curve_point *point, void *context);
    pp_status (*refine)(const pp_curve_point *point, pp_curve_root *root, void *context);
    /* After each step, this may express the tracer's points anew, as on another mesh. The previous
     * one may be empty. */
    void (*remesh)(pp_curve_point *present, pp_curve_point *previous, pp_curve_point *start,
                   void *context);
    /* Further test functions. Where one changes sign between two steps, its zero is located and
     * shown as a PP_POINT_ZERO. A pole or a jump is passed over, and so is a value of NaN. */
    double (*test)(const pp_curve_point *point, size_t index, void *context);
    size_t test_count;
    double
        fold_tolerance; /* of the arc, for a caller that locates folds again; 0: to the last digits */
    double stride;      /* a factor on the turn and the miss that a step aims at; 0: 1 */
} pp_curve;

/* A located point. Its own error includes that of its place along the curve. Start from {0}. */
typedef struct {
    pp_curve_point point;
    pp_point_kind kind;
    double s;     /* its place on the arc */
    double error; /* of x[0] */
    pp_estimate omega;
} pp_curve_event;

/* The point of the curve beside the arc's point s, with its tangent. */
PP_CHECKED pp_status pp_curve_visit(const pp_curve *curve, const pp_curve_arc *arc, double s,
                                    pp_curve_point *point);

/* The zero on the arc of the tangent's first entry, of the bordered determinant, and of the excess
 * of the ends' suspects. The last fails if those are not one root that crosses. */
PP_CHECKED pp_status pp_curve_locate_fold(const pp_curve *curve, const pp_curve_arc *arc,
                                          pp_curve_event *event);
PP_CHECKED pp_status pp_curve_locate_branch(const pp_curve *curve, const pp_curve_arc *arc,
                                            pp_curve_event *event);
PP_CHECKED pp_status pp_curve_locate_crossing(const pp_curve *curve, const pp_curve_arc *arc,
                                              pp_curve_event *event);

/* The zero of a test function that has opposite signs at the ends. PP_NO_ANSWER at a pole. */
PP_CHECKED pp_status pp_curve_locate_zero(const pp_curve *curve, const pp_curve_arc *arc,
                                          size_t index, pp_curve_event *event);

/* The point at which x[0] is `target`, on an arc along which x[0] is monotonic. */
PP_CHECKED pp_status pp_curve_locate_value(const pp_curve *curve, const pp_curve_arc *arc,
                                           double target, pp_curve_point *point);

/* Checks a request, and copies it with the defaults filled in. */
PP_CHECKED pp_status pp_curve_settings(const pp_continuation *request, pp_continuation *settings);

/* The power of two nearest to high - low, so that scaling by it is exact. */
double pp_curve_unit(const pp_continuation *settings);

/* The span of the parameter that counts as 1 near x[0], over that unit. It is less than the whole
 * range at the low end of one that spans decades. */
double pp_curve_span(const pp_continuation *settings, double scaled_parameter);

/* Shows the observer what lies on the curve. Start from {curve, settings}. */
typedef struct {
    const pp_curve *curve;
    const pp_continuation *settings;
    bool finished;
    size_t surveys, depth;    /* the second: of the arc that is being cut, among those around it */
    size_t unstable, neutral; /* of the stretch that is being shown */
} pp_curve_guide;

/* Shows a point as a step; the first of a curve also as any sample that lies on it. */
void pp_curve_show_step(pp_curve_guide *guide, const pp_curve_point *point, bool is_first);

/* Shows, in their order, all points after a and up to b but for the step b itself. */
PP_CHECKED pp_status pp_curve_pass(pp_curve_guide *guide, const pp_curve_point *a,
                                   const pp_curve_point *b);

/* Follows the curve from a point on it, which has its tangent. */
PP_CHECKED pp_status pp_curve_trace(const pp_curve *curve, const pp_continuation *settings,
                                    const pp_curve_point *start, bool shows_start);

#endif
