#include "verification/pipeline/orbit_diagram.h"

#include "core/standard.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_ROWS = 25000 /* more would not show in the picture */
};

/* Each variable's maxima go side by side. A row of the point's table has its variable's number, from 1. */
static void add_point(pp_table *to, double parameter, const pp_table *maxima, size_t most)
{
    size_t n = to->columns - 2;
    size_t *next = pp_alloc(n, sizeof *next); /* each variable's row */
    double *row = pp_alloc(to->columns, sizeof *row);
    for (size_t r = maxima->row_count; r-- > 0;) {
        next[(size_t)maxima->cells[maxima->rows[r].first] - 1] = r;
    }
    row[0] = parameter;
    row[1] = strcmp(maxima->rows->label, "undecided") != 0;
    for (bool any = true; any && most > 0; most--) {
        any = false;
        for (size_t i = 0; i < n; i++) {
            const double *cells =
                next[i] < maxima->row_count ? maxima->cells + maxima->rows[next[i]].first : NULL;
            bool has_more = cells && cells[0] == (double)i + 1;
            row[2 + i] = has_more ? cells[1] : pp_blank();
            next[i] += has_more;
            any |= has_more;
        }
        if (any) {
            pp_table_add(to, NULL, row, to->columns);
        }
    }
    free(row);
    free(next);
}

bool orbit_diagram_add_tables(const sweep *plan, pp_run *run)
{
    pp_table *table = NULL;
    for (size_t p = 0; p < plan->count && pp_standard_of(run); p++) {
        const pp_table *maxima = pp_run_find_table(plan->points[p].run, SWEEP_KEPT_MAXIMA);
        if (maxima && maxima->row_count > 0) {
            const char *name = pp_run_model(run)->is_map ? "iterates" : "maxima";
            table = table ? table
                          : pp_report_table(run, "orbit-diagram",
                                            pp_run_header(run, pp_key(run, "%s,settled_%s",
                                                                      plan->parameter, name)));
            add_point(table, plan->values[p], maxima, 32 + MOST_ROWS / plan->count);
        }
    }
    return table != NULL;
}
