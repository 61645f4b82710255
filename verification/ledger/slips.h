/* The values for which a printed one may be a slip of the pen. */
#ifndef VERIFICATION_SLIPS_H
#define VERIFICATION_SLIPS_H

#include <stddef.h>

enum {
    MOST_SLIPS = 160
};

typedef struct {
    double value;
    const char *kind; /* in words, such as "two digits swapped" */
} slip;

/* Writes them, the likeliest kinds last, and gives their number. `printed` must not be 0. */
size_t slips_list(double printed, slip slips[MOST_SLIPS]);

#endif
