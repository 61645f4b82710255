/* `predprey analyse` for the page: the words first, then the keys, and the figures last. */
#ifndef LIVE_ANALYSIS_H
#define LIVE_ANALYSIS_H

#include "report/live/engine/session.h"

/* The request's words are the model file's path, then the settings. */
PP_CHECKED pp_status analysis_serve(session *visit);

#endif
