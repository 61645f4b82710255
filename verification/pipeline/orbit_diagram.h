/* The orbit diagram: the maxima on the attractor against a swept parameter. */
#ifndef VERIFICATION_ORBIT_DIAGRAM_H
#define VERIFICATION_ORBIT_DIAGRAM_H

#include "verification/pipeline/sweep.h"

/* Gives `run` the table that figures/orbit-diagram.gp draws. False if no point has maxima. */
bool orbit_diagram_add_tables(const sweep *plan, pp_run *run);

#endif
