/* The message for a name that does not exist. */
#ifndef VERIFICATION_SUGGEST_H
#define VERIFICATION_SUGGEST_H

#include "core/results/text.h"

/* Sets the error "unknown KIND 'name'", followed by the nearest of `known` if one is near, and by
 * `otherwise` if none is. Frees `known`. */
void suggest_for_unknown(const char *kind, const char *name, string_list *known,
                         const char *otherwise);

#endif
