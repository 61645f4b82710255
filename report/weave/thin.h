/* A long table of curves, cut down to what a picture can show. */
#ifndef REPORT_THIN_H
#define REPORT_THIN_H

#include "core/results/text.h"
#include "core/table.h"

enum {
    THIN_MOST_CURVES = 64
};

/* False if gnuplot can draw all of it, even in the 17 MB that it has on the live page. */
bool thin_is_needed(const pp_table *table);

/* Adds CSV for the first THIN_MOST_CURVES curves against the first column, which must not fall
 * within a block. Each narrow strip of the picture keeps every curve's least and greatest value,
 * in their order. The cells of a row may thus come from different rows of the table. */
void thin_add_curves(text *to, const pp_table *table);

#endif
