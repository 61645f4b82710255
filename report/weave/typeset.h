/* Numbers and plain text, set for the place where they will stand. */
#ifndef REPORT_TYPESET_H
#define REPORT_TYPESET_H

#include "core/results/text.h"

typedef enum {
    SETTING_PROSE, /* Unicode: a true minus, and a power of ten in superscripts */
    SETTING_TEX,
    SETTING_PLAIN /* as C and gnuplot read it */
} setting;

/* "4f", "3g" or "1e": a count of digits, and printf's letter. */
typedef struct {
    int digits;
    char letter;
} number_format;

PP_CHECKED pp_status number_format_parse(const char *source, number_format *format);

void typeset_number(text *to, double value, number_format format, setting where);

/* The same for digits that are already chosen, such as "-4.26e-3". */
void typeset_digits(text *to, const char *digits, setting where);

/* Text from a ledger or a user. It stays text whatever it holds. */
void typeset_html(text *to, const char *plain);
void typeset_html_lines(text *to, const char *plain); /* keeps the line ends */
void typeset_markdown(text *to, const char *plain);

#endif
