/* Prose from someone else's folder, after pandoc. */
#ifndef REPORT_CONFINE_H
#define REPORT_CONFINE_H

#include "core/results/text.h"

/* Keeps the text, its plain formatting, its formulas and links to the web. Nothing is left that could
 * load or run anything, or pass for TeX, a placeholder or the end of a raw block. */
void html_confine(text *to, const char *html);

#endif
