/* The border between the C code and the page. A message is a list of strings, and the first names
 * its kind; ../README.md lists them. */
#ifndef LIVE_HOST_H
#define LIVE_HOST_H

#include "core/results/text.h"

#define HOST_TELL(...) host_ask(NULL, (const char *const[]){__VA_ARGS__, NULL})
#define HOST_ASK(answer, ...) host_ask(answer, (const char *const[]){__VA_ARGS__, NULL})

/* Sends `fields`, which end with NULL, and adds the answer. False if there is none. */
bool host_ask(text *answer, const char *const *fields);

/* The strings of an answer, each of which ends with a zero byte. */
string_list host_split(const text *answer);

/* Serves one request; the page's only way in. */
void live_serve(void);

#endif
