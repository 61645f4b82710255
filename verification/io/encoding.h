/* Text as spreadsheets save it. */
#ifndef VERIFICATION_ENCODING_H
#define VERIFICATION_ENCODING_H

#include "core/results/text.h"

/* Adds the bytes to `to` as UTF-8 with "\n" for every line end. They may be UTF-8, UTF-16 or
 * UTF-32, with or without a byte-order mark; anything else is taken as Windows-1251. */
PP_CHECKED pp_status encoding_decode(const char *bytes, size_t count, text *to);

#endif
