/* Runs gnuplot and pandoc as filters. No shell is involved, and they write no files. */
#ifndef VERIFICATION_PROCESS_H
#define VERIFICATION_PROCESS_H

#include "core/results/text.h"

/* Runs `arguments` (ending with NULL) in `folder`, feeds it `input`, and adds what it prints to
 * `printed` and `messages`. Fails unless it exits with 0; if it is missing, says how to get it. */
PP_CHECKED pp_status process_filter(const char *const *arguments, const char *folder,
                                    const char *input, text *printed, text *messages);

/* Adds the first line of `PROGRAM --version`. */
PP_CHECKED pp_status process_version(const char *program, text *version);

#endif
