/* Numbers as people write them. The locale plays no part. */
#ifndef PP_NUMBER_H
#define PP_NUMBER_H

#include "status.h"

typedef struct {
    double value;
    double last_place; /* one unit of the last printed digit: 0.001 for "0.140"; 0 for a fraction */
} pp_number;

/* Reads "0.23", "0,23", "-4.26e-3" (also with a Unicode minus) or the fraction "43/385", with any
 * spaces around it. Anything else, "nan" and "inf" included, is PP_BAD_INPUT. */
PP_CHECKED pp_status pp_number_parse(const char *text, pp_number *number);

enum {
    PP_NUMBER_TEXT_SIZE = 32
};

/* Writes text with the fewest digits, from 15 to 17, that read back as `value`. Returns `text`. */
char *pp_number_format(double value, char text[PP_NUMBER_TEXT_SIZE]);

#endif
