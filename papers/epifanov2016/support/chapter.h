/* All that the drivers of this paper share. */
#ifndef EPIFANOV2016_CHAPTER_H
#define EPIFANOV2016_CHAPTER_H

#include "../model/general.h"
#include "../model/hypotheses.h"
#include "family_fit.h"
#include "family_member.h"
#include "plain_lap.h"
#include "run_settings.h"

#include "core/driver.h"
#include "core/lattice_stepper.h"

#endif
