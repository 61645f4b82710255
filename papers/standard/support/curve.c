#include "shared.h"

#include <string.h>

standard_curve standard_curve_open(pp_run *run, const char *name, const char *header)
{
    pp_table *table = pp_report_table(run, name, header);
    return (standard_curve){table, .row = pp_run_array(run, table->columns, sizeof(double))};
}

void standard_curve_add(standard_curve *curve, const pp_branch_point *point, double parameter,
                        const double *values)
{
    pp_table *table = curve->table;
    size_t unstable =
        curve->points ? pp_unstable_between(&curve->latest, curve->unstable, point) : 0;
    if (curve->points == 1 || (curve->points && !unstable != !curve->unstable)) {
        curve->row[1] = !unstable;
        pp_table_break(table);
        pp_table_add(table, NULL, curve->row, table->columns);
        if (curve->stable && !unstable) {
            PP_ROW(curve->stable, curve->row[0], curve->row[0]);
        }
    }
    curve->row[0] = parameter;
    memcpy(curve->row + 2, values, (table->columns - 2) * sizeof(double));
    if (curve->points++) {
        pp_table_add(table, NULL, curve->row, table->columns);
        if (curve->stable && !unstable) {
            curve->stable->cells[curve->stable->cell_count - 1] = curve->row[0];
        }
    }
    curve->latest = *point;
    curve->unstable = unstable;
}

void standard_mark(pp_run *run, pp_table *marks, const char *label, double parameter,
                   const double *state)
{
    size_t n = pp_run_model(run)->variable_count;
    double *row = pp_run_array(run, 1 + n, sizeof *row);
    row[0] = parameter;
    memcpy(row + 1, state, n * sizeof *row);
    pp_table_add(marks, label, row, 1 + n);
}
