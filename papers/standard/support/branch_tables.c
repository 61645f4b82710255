/* The tables of the branches of equilibria, for the figures and for `analyse`. */
#include "shared.h"

#include <string.h>

const char *standard_point_key(pp_run *run, const pp_branch_node *node)
{
    static const char *const kinds[] = {[PP_POINT_FOLD] = "fold",
                                        [PP_POINT_BRANCH] = "branch",
                                        [PP_POINT_HOPF] = "hopf",
                                        [PP_POINT_DOUBLING] = "doubling",
                                        [PP_POINT_TORUS] = "torus"};
    return node->number ? pp_key(run, "%s%zu", kinds[node->point.kind], node->number) : NULL;
}

/* What a stretch begins or ends at; NULL within one. */
static const char *border_name(pp_run *run, const pp_branch *branch, size_t k)
{
    static const char *const ends[] = {"range", "bound", "closed", "unbounded", "switch", "lost"};
    const pp_branch_node *node = &branch->nodes[k];
    return node->number                          ? standard_point_key(run, node)
           : k == 0 || k + 1 == branch->count    ? ends[branch->ends[k > 0]]
           : node->point.kind == PP_POINT_BORDER ? "switch"
           : node->point.kind == PP_POINT_POLE   ? "pole"
                                                 : NULL;
}

/* The numbers in `row`, and then the node's state. */
static void add_row(pp_table *table, const char *label, double *row, size_t count, size_t n,
                    const pp_branch_node *node)
{
    memcpy(row + count, node->rest.state, n * sizeof *row);
    pp_table_add(table, label, row, count + n);
}

static void add_stretches(pp_run *run, pp_table *table, double *row, const pp_branch *branch)
{
    size_t n = pp_run_model(run)->variable_count;
    const pp_branch_node *nodes = branch->nodes;
    double *middle = pp_run_array(run, n, sizeof *middle);
    for (size_t first = 0, k = 1; k < branch->count; k++) {
        const char *end = border_name(run, branch, k);
        if (end) {
            size_t m = (first + k) / 2;
            for (size_t i = 0; i < n; i++) {
                middle[i] = (nodes[m].rest.state[i] + nodes[m + (m == first)].rest.state[i]) / 2;
            }
            row[1] = nodes[first].parameter.value;
            row[2] = nodes[k].parameter.value;
            row[3] = (double)nodes[m].unstable;
            add_row(table, pp_key(run, "%s %s", border_name(run, branch, first), end), row, 4, n,
                    &(pp_branch_node){.rest.state = middle});
            first = k;
        }
    }
}

/* Each block has one stability, so the node where that changes stands in two. */
static void add_curve(pp_table *curve, pp_table *stable, double *row, size_t n,
                      const pp_branch *branch)
{
    for (const pp_branch_node *node = branch->nodes; node + 1 < branch->nodes + branch->count;
         node++) {
        row[1] = !node->unstable;
        if (node == branch->nodes || !node->unstable != !node[-1].unstable) {
            row[0] = node->parameter.value;
            pp_table_break(curve);
            add_row(curve, NULL, row, 2, n, node);
            if (!node->unstable) {
                PP_ROW(stable, row[0], row[0]);
            }
        }
        row[0] = node[1].parameter.value;
        add_row(curve, NULL, row, 2, n, node + 1);
        if (!node->unstable) {
            stable->cells[stable->cell_count - 1] = row[0];
        }
    }
}

void standard_tabulate_branches(pp_run *run, const pp_branches *branches)
{
    size_t n = pp_run_model(run)->variable_count;
    const char *name = standard_varied(run).name;
    pp_table *curve =
        pp_report_table(run, "branch", pp_run_header(run, pp_key(run, "%s,stable", name)));
    pp_table *stable = pp_report_table(run, "stable", "from,to");
    pp_table *stretches =
        pp_report_table(run, "stretches", pp_run_header(run, "ends,branch,from,to,unstable"));
    double *row = pp_run_array(run, 4 + n, sizeof *row);
    for (size_t b = 0; b < branches->count; b++) {
        add_curve(curve, stable, row, n, &branches->branches[b]);
        row[0] = (double)b + 1;
        add_stretches(run, stretches, row, &branches->branches[b]);
    }
}
