/* A model file with `lap` or `div` on an interval, by the method of lines.
 *
 * The interval is cut into equal cells with a node each. A term div(a grad w) is the difference of the
 * fluxes a w' at a cell's faces, so what leaves one cell enters the next. A state is
 * y[node * variables + i]. */
#ifndef PP_PATTERN_H
#define PP_PATTERN_H

#include "instance.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    PP_PATTERN_LEAST_NODES = 4,
    PP_PATTERN_MAX_NODES = 65536,
    PP_PATTERN_MAX_ENTRIES = 1 << 19 /* nodes times the square of the variables: about 200 MB */
};

typedef struct {
    double length;
    bool periodic; /* else nothing flows through the ends */
    size_t nodes;
    /* Of the differences: 2 or 4. Those of order 2 make a lattice, which lattice_stepper.h integrates however
     * stiff it is. With order 4 the steps are explicit, and their number grows as the square of
     * the nodes: that is the second method. */
    int order;
} pp_grid;

/* Within both limits, with a little less for dozens of terms or delays. */
size_t pp_pattern_most_nodes(const pp_model *model);

/* The nodes are the cells' centres. A periodic grid has one at 0, as in ring.h. */
double pp_grid_position(const pp_grid *grid, size_t node);

/* Writes the uniform state plus the first `modes` waves that fit, each variable's with a root mean
 * square of sizes[i]. The seed alone decides the waves, so every grid gets the same function. */
void pp_pattern_disturb(const pp_grid *grid, size_t variables, const double *state,
                        const double *sizes, size_t modes, size_t seed, double *y);

typedef struct {
    double duration, tolerance;
    double effort;    /* times the budget, which is some seconds of work */
    size_t intervals; /* `observe` sees the state at this many + 1 times, unless it is NULL */
    pp_observer observe;
    void *context;
    double spent; /* receives the share of the budget that was used */
} pp_pattern_course;

/* Moves y on from the model's first time. It is also the constant history. */
PP_CHECKED pp_status pp_pattern_integrate(pp_instance *instance, const pp_grid *grid,
                                          pp_pattern_course *course, double *y);

typedef struct {
    double min, max, mean; /* the extremes lie between the nodes */
    size_t peaks;          /* one at a closed end counts */
} pp_pattern_summary;

/* Of the values y[node * stride]. A peak must stand out by `prominence` on both sides. */
pp_pattern_summary pp_pattern_profile(const pp_grid *grid, const double *y, size_t stride,
                                      double prominence);

#ifdef __cplusplus
}
#endif

#endif
