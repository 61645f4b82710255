/* A solution as its steps' polynomials, which can be read at any time.
 *
 * The polynomials give coordinates. A coordinate is the value of its component, unless the component
 * has a scale: then it is log(value / scale), as in logarithms.h. */
#ifndef PP_SOLUTION_H
#define PP_SOLUTION_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* One step. From `start` to `end`, coordinate i is the sum over k of terms[i * (degree + 1) + k] c^k,
 * where c = (t - origin) / length. */
typedef struct {
    double start, end, origin, length;
    size_t degree;
    const double *terms;
} pp_segment;

double pp_segment_coordinate(const pp_segment *segment, size_t i, double t);
double pp_segment_rate(const pp_segment *segment, size_t i, double t);

typedef struct {
    size_t dimension, count;
    double *scales; /* 0 for a component that is its own coordinate */
    double start, end;
    struct pp_solution_step *steps;
    double *terms;
    size_t step_capacity, term_count, term_capacity;
} pp_solution;

/* The scales are copied; NULL: all 0. */
pp_solution *pp_solution_alloc(size_t dimension, const double *scales);
void pp_solution_free(pp_solution *solution);

/* Copies the first `dimension` polynomials of a step that follows the last. */
void pp_solution_add(pp_solution *solution, const pp_segment *segment);

/* Drops the steps that end before `from`, and all after `to`. */
void pp_solution_keep(pp_solution *solution, double from, double to);

/* The number of the step that holds t, or of the nearest. At a jump it is the later one. */
size_t pp_solution_find(const pp_solution *solution, double t);
pp_segment pp_solution_segment(const pp_solution *solution, size_t number);

/* The value that a coordinate of component i stands for. */
double pp_solution_value(const pp_solution *solution, size_t i, double coordinate);

double pp_solution_coordinate(const pp_solution *solution, size_t i, double t);

/* Each writes `dimension` numbers. */
void pp_solution_coordinates(const pp_solution *solution, double t, double *coordinates);
void pp_solution_state(const pp_solution *solution, double t, double *values);

/* The least and the greatest coordinate i between two times. */
void pp_solution_range(const pp_solution *solution, size_t i, double from, double to,
                       double range[2]);

/* Shows `observe` each local maximum of coordinate i between two times, also at a jump. */
void pp_solution_maxima(const pp_solution *solution, size_t i, double from, double to,
                        void (*observe)(double t, double coordinate, void *context), void *context);

/* Shows `visit` the points and weights of Gauss's rule, eight in each step between two times. */
void pp_solution_quadrature(const pp_solution *solution, double from, double to,
                            void (*visit)(double t, const double *values, double weight,
                                          void *context),
                            void *context);

/* The mean of each value between two times, and then the mean of its square. If `tapered`, under a
 * weight that vanishes smoothly at both. On a torus that converges faster than any power of the time
 * (Das and Yorke's weighted Birkhoff average). */
void pp_solution_means(const pp_solution *solution, double from, double to, bool tapered,
                       double *means);

/* That weight, at a fraction of the time. */
double pp_taper(double fraction);

/* Where a coordinate passes a level, in the direction of `sign`. */
typedef struct {
    size_t component;
    double level, sign;
} pp_crossing;

/* The latest such time up to t that is no jump, or NaN. */
double pp_solution_crossing(const pp_solution *solution, pp_crossing crossing, double t);

#ifdef __cplusplus
}
#endif

#endif
