#include "report/weave/thin.h"

#include <math.h>

enum {
    MOST_STRIPS = 1500, /* two to a pixel */
    MOST_CELLS = 50000  /* gnuplot takes 64 bytes for a point */
};

bool thin_is_needed(const pp_table *table)
{
    return table->row_count > 2 * (size_t)MOST_STRIPS || table->cell_count > MOST_CELLS;
}

static double cell(const pp_table *table, size_t row, size_t column)
{
    return table->cells[table->rows[row].first + column];
}

/* The rows of a column's two extremes from `first` to before `end`, the earlier one first. */
static void find_extremes(const pp_table *table, size_t first, size_t end, size_t column,
                          size_t rows[2])
{
    size_t least = first;
    size_t greatest = first;
    for (size_t i = first; i < end; i++) {
        double value = cell(table, i, column);
        if (!isnan(value)) {
            least = value >= cell(table, least, column) ? least : i;
            greatest = value <= cell(table, greatest, column) ? greatest : i;
        }
    }
    rows[0] = least < greatest ? least : greatest;
    rows[1] = least < greatest ? greatest : least;
}

static void add_strip(text *to, const pp_table *table, size_t first, size_t end, size_t columns)
{
    size_t extremes[1 + THIN_MOST_CURVES][2];
    for (size_t j = 0; j < columns; j++) {
        find_extremes(table, first, end, j, extremes[j]);
    }
    text_add(to, table->rows[first].starts_block ? "\n" : "");
    for (size_t side = 0; side < 2; side++) {
        for (size_t j = 0; j < columns; j++) {
            double value = cell(table, extremes[j][side], j);
            if (!isnan(value)) {
                text_printf(to, "%.9g", value);
            }
            text_add(to, j + 1 < columns ? "," : "\n");
        }
    }
}

void thin_add_curves(text *to, const pp_table *table)
{
    string_list names = string_split(table->header, ',');
    size_t columns = names.count <= THIN_MOST_CURVES ? names.count : 1 + THIN_MOST_CURVES;
    for (size_t j = 0; j < columns; j++) {
        text_printf(to, "%s%s", names.items[j], j + 1 < columns ? "," : "\n");
    }
    list_free(&names);
    size_t ends[2];
    find_extremes(table, 0, table->row_count, 0, ends);
    double strips = fmin(MOST_STRIPS, MOST_CELLS / (2.0 * (double)columns));
    double width = fabs(cell(table, ends[1], 0) - cell(table, ends[0], 0)) / strips;
    for (size_t first = 0, end = 1; first < table->row_count; first = end++) {
        while (end < table->row_count && !table->rows[end].starts_block &&
               cell(table, end, 0) - cell(table, first, 0) <= width) {
            end++;
        }
        add_strip(to, table, first, end, columns);
    }
}
