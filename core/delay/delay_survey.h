/* The stability of an equilibrium as the curve tracer watches it. */
#ifndef PP_DELAY_SURVEY_H
#define PP_DELAY_SURVEY_H

#include "core/continuation/curve.h"
#include "core/delay/delay_characteristic.h"

/* `beside` is the characteristic matrix at the small, signed `distance` along the curve. */
PP_CHECKED pp_status pp_characteristic_survey(pp_characteristic *here, pp_characteristic *beside,
                                              double distance, pp_curve_survey *survey);

/* The same without delays, into an empty survey. False if the eigenvalues leave it in doubt. */
bool pp_eigenvalue_survey(pp_characteristic *here, pp_characteristic *beside, double distance,
                          pp_curve_survey *survey);

PP_CHECKED pp_status pp_characteristic_refine(pp_characteristic *here, pp_curve_root *root);

#endif
