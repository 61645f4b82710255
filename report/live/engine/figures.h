/* The figures of a finished run, from the report's own plot scripts. */
#ifndef LIVE_FIGURES_H
#define LIVE_FIGURES_H

#include "report/live/engine/session.h"

/* Draws the run's figures, and fills their captions. A case without one borrows from another. */
PP_CHECKED pp_status figures_draw_all(session *visit);

/* Draws the script at `path` alone, for the first screen. */
PP_CHECKED pp_status figures_draw_headline(session *visit, const char *path);

/* Of the figures that have been drawn. */
void figures_tell_captions(session *visit);

#endif
