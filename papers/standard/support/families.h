/* The families of cycles of a diagram, and the points on them, each listed once. */
#ifndef STANDARD_FAMILIES_H
#define STANDARD_FAMILIES_H

#include "core/map.h"
#include "shared.h"

enum {
    STANDARD_MOST_STARTS = 4
};

#define STANDARD_FORCING                                                                           \
    {                                                                                              \
        "forcing", 0, 0, 1e300, PP_REAL,                                                           \
            "the period of a model that depends on t; 0 reads it from the formulas"                \
    }

typedef enum {
    STANDARD_DOUBLING,
    STANDARD_CYCLE_FOLD,
    STANDARD_TORUS,
    STANDARD_CYCLE_BRANCH,
    STANDARD_HOMOCLINIC,
    STANDARD_CYCLE_KINDS
} standard_cycle_kind;

/* A `place` is a value of what the continuation varies, which regime.h may have stretched. */
typedef struct standard_cycle_point {
    standard_cycle_kind kind;
    pp_estimate parameter;
    double place;
    pp_orbit *orbit;
    size_t generation; /* of the family on which it was met first */
    size_t arrivals;   /* of the families that are born here, so many have been followed to it */
    const char *key;   /* once the points are numbered */
    struct standard_cycle_point *next;
} standard_cycle_point;

/* A part of a family with one stability, along which the parameter does not turn. */
typedef struct standard_stretch {
    double from, to, period_from, period_to;
    bool is_stable;
    struct standard_stretch *next;
} standard_stretch;

typedef struct standard_family {
    /* It starts at one of these, or else through the cycle that the start approaches. */
    const standard_hopf *hopf;
    const standard_cycle_point *parent;
    const pp_orbit *through;
    double place;
    bool other_side; /* of the parent; or downward from that cycle */

    /* It ends at one of these, or else as the word says: range, hopf, doubling, extinction, closed,
     * joined, switch or lost. */
    const standard_hopf *end_hopf;
    const standard_cycle_point *end_point;
    const char *end;
    const char *detail; /* the variable that dies out, or why the family was lost */
    double end_place, parameter, period; /* at that end */
    standard_stretch *stretches;
    struct standard_family *next;
} standard_family;

typedef struct {
    pp_run *run;
    const standard_branch_found *branch; /* its regime is NULL if the model is forced */
    pp_orbit_equations equations;
    pp_map_equations map; /* its instance is NULL for a flow */
    pp_continuation continuation;
    standard_curve curve;
    standard_family *families;
    standard_cycle_point *points; /* in the order met */
    /* The cycles that the start approaches, by rising place; NULL once a family has passed one. */
    double start_places[STANDARD_MOST_STARTS];
    const pp_orbit *starts[STANDARD_MOST_STARTS];
    size_t start_count;
    double spent;      /* in budgets of one family */
    bool has_left_out; /* one that could not be followed */
} standard_diagram_found;

/* families.c */

/* The parameter at a place. */
pp_estimate standard_parameter_at(const standard_diagram_found *found, pp_estimate place);

/* Whether a cycle keeps to the side of each switch and reset that the regime has chosen. */
bool standard_is_smooth(const standard_diagram_found *found, const pp_orbit *orbit);

/* Follows a family from the start that it names, and adds it and its points to the lists. */
void standard_follow_family(standard_diagram_found *found, standard_family request);

/* start_cycles.c */

/* Seeks the cycle that the start approaches at the beginning of the range, at the file's own value of
 * the parameter, at a value inside the range and at its end. Unless `all` are wanted, the first will do. */
PP_CHECKED pp_status standard_find_start_cycles(standard_diagram_found *found, bool all);

#endif
