/* What the standard experiments share. */
#ifndef STANDARD_SHARED_H
#define STANDARD_SHARED_H

#include "core/branches.h"
#include "core/census.h"
#include "core/standard.h"

/* values.c */

/* pp_run_varied, with the name as the file spells it. */
pp_range standard_varied(const pp_run *run);

/* The run owns it. */
PP_CHECKED pp_status standard_open_regime(pp_run *run, pp_regime **regime);

/* The lower bound of each variable, and then the upper ones; infinite where the run gives none. */
double *standard_bounds(pp_run *run);

/* Reports STEM_NAME for each variable. A name that another key has taken gets a final _. */
void standard_report_state(pp_run *run, const char *stem, const double *state, const double *errors,
                           const char *taken, const char *also_taken);

/* Like "x = 1, y = 0", of the first few variables. */
const char *standard_state_text(pp_run *run, const double *state);

/* Reports another run's value of a key, as that of a second method. */
PP_CHECKED pp_status standard_adopt(pp_run *run, const pp_run *other, const char *key,
                                    const char *method);

/* curve.c */

/* A curve in the varied parameter. Its table has the columns: the parameter, 1 where the curve is
 * stable and else 0, and the values. Each block has one stability. */
typedef struct {
    pp_table *table;
    pp_table *stable; /* optional: the stable stretches, as from,to */
    size_t points;
    pp_branch_point latest;
    size_t unstable; /* on the way to it */
    double *row;
} standard_curve;

standard_curve standard_curve_open(pp_run *run, const char *name, const char *header);
void standard_curve_add(standard_curve *curve, const pp_branch_point *point, double parameter,
                        const double *values);

/* Adds a row of the label, the parameter and the variables. */
void standard_mark(pp_run *run, pp_table *marks, const char *label, double parameter,
                   const double *state);

/* phase_plane.c */

/* For a model of two variables: the tables `window`, `curves` and `arrows`. */
void standard_draw_phase_plane(pp_run *run, pp_regime *regime, const pp_census *census);

/* branch_tables.c */

/* Like "hopf2"; NULL for a node without a number. */
const char *standard_point_key(pp_run *run, const pp_branch_node *node);

/* The tables `branch`, `stable` and `stretches`. */
void standard_tabulate_branches(pp_run *run, const pp_branches *branches);

/* branch.c */

typedef struct standard_hopf {
    size_t number;
    pp_branch_point point;
    double *state;
    double complex *eigenvector;
    bool is_regular; /* its Lyapunov coefficient has a sign */
    bool is_reached; /* by the cycles of an earlier one */
    struct standard_hopf *next;
} standard_hopf;

typedef struct {
    pp_run *run;
    pp_regime *regime;
    pp_continuation continuation; /* this and its points may be stretched: see regime.h */
    standard_hopf *hopf_points;
    pp_table *marks;
    pp_branches *branches;
    bool is_all; /* the setting `all` */
} standard_branch_found;

#define STANDARD_ALL                                                                               \
    {                                                                                              \
        "all", 0, 0, 1, PP_INTEGER, "1 for every branch, whatever the start"                       \
    }

#define STANDARD_SCALING                                                                           \
    {                                                                                              \
        "scaling", 0, 0, PP_REGIME_MAX_VARIABLES, PP_INTEGER,                                      \
            "for l1, the variable whose part of the eigenvector is 1; 0 for unit length"           \
    }

#define STANDARD_BRANCH_KEYS                                                                       \
    "hopf_count fold_count branch_count hopfI foldI branchI hopfI_omega hopfI_l1 hopfI_NAME "      \
    "foldI_NAME branchI_NAME"

#define STANDARD_MAP_BRANCH_KEYS                                                                   \
    "fold_count branch_count foldI branchI doublingI torusI foldI_NAME branchI_NAME "              \
    "doublingI_NAME "                                                                              \
    "torusI_NAME doublingI_l1 torusI_l1 torusI_omega"

/* Reports the keys of `branch`. */
PP_CHECKED pp_status standard_follow_branch(pp_run *run, bool by_differences,
                                            standard_branch_found *branch);
PP_CHECKED pp_status standard_confirm_branch(pp_run *run, const pp_run *first, const char *key);

/* branch_notes.c */

void standard_note_branches(const standard_branch_found *found, const bool *is_population);

/* ringing.c */

/* The growth rate and the frequency of a small oscillation about the equilibrium next to a Hopf
 * point, at another value of the parameter, by simulation. */
PP_CHECKED pp_status standard_ringing(const standard_branch_found *branch,
                                      const standard_hopf *hopf, double parameter,
                                      pp_estimate *growth, double *omega);

#endif
