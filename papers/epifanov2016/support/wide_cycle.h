/* Cycles that are too wide for shooting, by their return map. */
#ifndef EPIFANOV2016_WIDE_CYCLE_H
#define EPIFANOV2016_WIDE_CYCLE_H

#include "../model/model.h"

#include "core/lattice_cycle.h"

/* Like epifanov_find_cycle, for a cycle on which the predators are negligible for so long that the
 * prey comes to rest at its capacity; PP_NO_ANSWER if they are not. The cross multiplier or its
 * error may be infinite. *crash is the time from the predators' maximum until they are negligible. */
PP_CHECKED pp_status epifanov_find_wide_cycle(epifanov_system *system, double tolerance,
                                              pp_cycle *cycle, double *crash);

#endif
