/* Writes article/article.md and letters/PAPER-LANGUAGE.md. report/article/typeset.sh sets them. */
#ifndef VERIFICATION_MANUSCRIPTS_H
#define VERIFICATION_MANUSCRIPTS_H

#include "core/results/results.h"
#include "verification/io/output.h"

PP_CHECKED pp_status manuscripts_write(output *out, const char *owner, const results *all,
                                       const char *home);

#endif
