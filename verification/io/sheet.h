/* The one reader of tables: ledgers, files to check, certificates and cross-checks.
 * MANUAL.md lists the forms that it accepts. Every failure is PP_BAD_INPUT, and its
 * message starts with the line. */
#ifndef VERIFICATION_SHEET_H
#define VERIFICATION_SHEET_H

#include "core/number.h"
#include "core/results/text.h"

typedef struct {
    const char *name;
    bool required;
    bool holds_formulas; /* in which a comma between brackets needs no quotes */
    const char *alias;   /* another accepted name, or NULL */
} sheet_column;

typedef struct {
    size_t line;
    string_list cells; /* in the order of the columns asked for; "" where there is none */
} sheet_row;

typedef struct {
    sheet_row *rows;
    size_t row_count, row_capacity;
    size_t header_line;         /* 0 if no header has the required columns */
    size_t other_columns;       /* named in the header, but not asked for */
    size_t *decimal_point_line; /* for each column: the first line with a number like 0.5, or 0 */
} sheet;

/* `columns` ends with {0}. Other columns of the file are ignored. Call sheet_free in any case. */
PP_CHECKED pp_status sheet_parse(const char *bytes, size_t count, const sheet_column *columns,
                                 sheet *table);
void sheet_free(sheet *table);

/* A cell as a number. Refuses "1,234" in a column that elsewhere has decimal points. */
PP_CHECKED pp_status sheet_number(const sheet *table, const sheet_row *row, size_t column,
                                  pp_number *number);

/* The same, and its digits as C spells them. */
PP_CHECKED pp_status sheet_digits(const sheet *table, const sheet_row *row, size_t column,
                                  pp_number *number, char plain[PP_NUMBER_PLAIN_SIZE]);

/* Empty, or a program's mark for a missing value. In a column that is not required, such a mark
 * has become "" already. */
bool sheet_is_blank(const char *cell);

#endif
