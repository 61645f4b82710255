/* Mends pandoc's MathML where browsers would set it badly. */
#ifndef REPORT_MATHML_H
#define REPORT_MATHML_H

#include "core/results/text.h"

void mathml_polish(text *to, const char *html);

#endif
