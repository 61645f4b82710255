/* All that the drivers of this paper share. */
#ifndef ALMASRI2026_CHAPTER_H
#define ALMASRI2026_CHAPTER_H

#include "delay_system.h"
#include "fates.h"
#include "inputs.h"
#include "trajectories.h"

#include "core/driver.h"
#include "core/lattice_stepper.h"

#endif
