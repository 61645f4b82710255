/* The hypotheses and closed formulas of theorems 7.2 to 7.5, which are cases 2 to 5. */
#ifndef MONDAL_SECTION_SEVEN_H
#define MONDAL_SECTION_SEVEN_H

#include "hopf_point.h"

/* Whether E* and the held delay meet the hypothesis of the theorem for this path. The condition of
 * transversality is left out: a first crossing from a stable state cannot go leftward. */
PP_CHECKED pp_status mondal_meets_hypothesis(const mondal_path *path, bool *meets);

/* What the theorem's formulas give, for a root that crosses at the frequency omega. */
typedef struct {
    double residual; /* of the equation for the frequency, relative to its terms */
    double delay;    /* with the principal values of the inverse functions */
    double speed;    /* Re d lambda / d tau, at the crossing */
    double mirrored; /* in case 5, the delay with the other sign of the arccosine */
} mondal_closed_form;

/* With `as_printed` false, three misprints are corrected: S1 and N of case 4, and Q3 of case 5. A
 * formula that has no real value gives NaN. */
mondal_closed_form mondal_apply_formulas(const mondal_path *path, double omega, double delay,
                                         bool as_printed);

#endif
