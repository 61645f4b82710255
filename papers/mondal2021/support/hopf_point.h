/* The delay at which E* loses its stability, and the paper's four ways of reaching it. */
#ifndef MONDAL_HOPF_POINT_H
#define MONDAL_HOPF_POINT_H

#include "../model/section_seven.h"
#include "interior.h"
#include "logarithms.h"

#include "core/spectrum.h"

extern const double mondal_no_delays[MONDAL_DELAYS];

/* Cases 2 to 5 of section 7: one delay grows, and the other is zero or is held. */
typedef struct {
    const char *key;
    size_t varied;
    bool other_held;
} mondal_case;

enum {
    MONDAL_CASES = 4
};

extern const mondal_case mondal_cases[MONDAL_CASES];

/* E*, with one delay to vary and the other fixed. The system's scale is E*. */
typedef struct {
    mondal_system system;
    double state[MONDAL_SPECIES];
    size_t varied;
} mondal_path;

mondal_path mondal_make_path(const mondal_model *p, const double *state, const double *delays,
                             size_t varied);
mondal_path mondal_case_path(const mondal_model *p, const double *state, const double *held,
                             const mondal_case *which);

/* From a run's coefficients and delays; reports E* as mondal_report_interior does. */
PP_CHECKED pp_status mondal_read_path(pp_run *run, size_t varied, mondal_path *path);

extern const pp_parameter mondal_varied_delay[]; /* vary */

/* The linear system with these matrices, at the path's delays. It points to both. */
pp_delay_linear mondal_linear(const mondal_path *path, const mondal_matrices *matrices);

PP_CHECKED pp_status mondal_find_threshold(const mondal_path *path, pp_delay_threshold *threshold);

/* Why a threshold's outcome gives no Hopf point; NULL if it gives one. */
const char *mondal_no_hopf_point(const pp_delay_threshold *threshold);

/* The crossing at the threshold; PP_NO_ANSWER, with that reason, if there is none. */
PP_CHECKED pp_status mondal_find_crossing(const mondal_path *path, pp_delay_crossing *crossing);

/* The first Lyapunov coefficient, scaled so that x - x* = z + conj(z). */
PP_CHECKED pp_status mondal_lyapunov_coefficient(const mondal_path *path,
                                                 const pp_delay_crossing *crossing,
                                                 pp_estimate *l1);

PP_CHECKED pp_status mondal_rightmost_root(const mondal_path *path, double delay,
                                           pp_delay_root *root);
PP_CHECKED pp_status mondal_is_stable(const mondal_path *path, double delay, bool *stable);

/* Whether E* is stable just below this delay and unstable just above it, by counting roots. */
PP_CHECKED pp_status mondal_switches_at(const mondal_path *path, double delay, bool *switches);

/* Whether E* and the held delay meet the hypothesis of the theorem for this path. The condition of
 * transversality is left out: a first crossing from a stable state cannot go leftward. */
PP_CHECKED pp_status mondal_meets_hypothesis(const mondal_path *path, bool *meets);

/* That theorem's formulas, at a crossing. */
mondal_closed_form mondal_formulas_at(const mondal_path *path, const pp_delay_crossing *crossing,
                                      bool as_printed);

#endif
