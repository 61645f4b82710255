/* Writing CSV: commas, UTF-8, "\n". */
#ifndef VERIFICATION_CSV_WRITER_H
#define VERIFICATION_CSV_WRITER_H

#include "core/results/text.h"
#include "core/table.h"

/* Each adds a cell and then `after`, which is "," or "\n". */

/* Text that a spreadsheet would run as a formula gets an apostrophe before it. */
void csv_add_text(text *to, const char *cell, const char *after);

/* All the digits that the double holds. */
void csv_add_number(text *to, double value, const char *after);

/* Two digits, never less than the estimate itself. */
void csv_add_error(text *to, double error, const char *after);

void csv_add_table(text *to, const pp_table *table);

#endif
