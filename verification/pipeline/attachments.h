/* Puts the data files that a report links to into the report, so that a copy of it needs no other. */
#ifndef VERIFICATION_ATTACHMENTS_H
#define VERIFICATION_ATTACHMENTS_H

#include "core/results/text.h"

/* Each link to data/... under `folder` becomes a download. A file with several links is stored once,
 * in a list at the end, and those links lead there. A file of over `largest` bytes, unless that is 0,
 * stays a link. */
void attachments_embed(text *html, const char *folder, size_t largest);

#endif
