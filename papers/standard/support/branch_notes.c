/* What `branch` and `diagram` say of the search, and of where each branch begins and ends. */
#include "shared.h"

enum {
    MOST_NAMED = 6 /* in a note */
};

static void warn_of_negative_points(const standard_branch_found *found, const bool *is_population)
{
    pp_run *run = found->run;
    const char *keys = "";
    size_t count = 0;
    for (size_t k = 0; k < found->branches->point_count; k++) {
        const pp_branch_node *node = found->branches->points[k];
        bool is_negative = false;
        for (size_t i = 0; i < pp_run_model(run)->variable_count; i++) {
            is_negative |= is_population[i] && node->rest.state[i] < 0;
        }
        if (is_negative && count++ < MOST_NAMED) {
            keys = pp_key(run, "%s%s%s", keys, *keys ? ", " : "", standard_point_key(run, node));
        }
    }
    if (count > 0) {
        pp_report_note(
            run, "warning: there is a negative population at %s%s; all=1 leaves such points out",
            keys, count > MOST_NAMED ? ", ..." : "");
    }
}

static void note_end(const standard_branch_found *found, const pp_branch *branch, size_t end)
{
    pp_run *run = found->run;
    pp_range range = standard_varied(run);
    const pp_branch_node *node = &branch->nodes[end ? branch->count - 1 : 0];
    const char *subject = found->is_all ? "a branch" : "the branch";
    double p = node->parameter.value;
    if (node->point.neutral > 0 && branch->ends[end] == PP_BRANCH_AT_RANGE) {
        pp_report_note(run, "at %s = %.9g a %s; a point at an end of the range is not counted",
                       range.name, p,
                       pp_run_model(run)->is_map ? "multiplier lies on the unit circle"
                                                 : "root lies on the imaginary axis");
    }
    if (branch->ends[end] == PP_BRANCH_UNBOUNDED) {
        pp_report_note(run, "%s ends near %s = %.6g, where %s grows without bound", subject,
                       range.name, p, pp_run_model(run)->variables[branch->unbounded[end]].name);
    } else if (end && !found->is_all && p != range.to) {
        pp_report_note(run, "the branch %s at %s = %.9g",
                       branch->ends[1] == PP_BRANCH_CLOSED     ? "closes"
                       : branch->ends[1] == PP_BRANCH_AT_RANGE ? "turns back, and leaves the range"
                                                               : "ends",
                       range.name, p);
    }
}

static void note_course(const standard_branch_found *found, const pp_branch *branch)
{
    pp_run *run = found->run;
    const char *name = standard_varied(run).name;
    const pp_branch_node *node = branch->nodes;
    if (!found->is_all) {
        pp_report_note(run, "the branch starts at %s = %.6g from the equilibrium %s%s", name,
                       node->parameter.value, standard_state_text(run, node->rest.state),
                       node->rest.on_family ? ", which is one of a family" : "");
    }
    note_end(found, branch, 0);
    for (; node < branch->nodes + branch->count; node++) {
        double p = node->parameter.value;
        if (node->point.kind == PP_POINT_BORDER) {
            pp_report_note(run, "%s branch meets a switch at %s = %.9g",
                           found->is_all ? "a" : "the", name, p);
            standard_mark(run, found->marks, "switch", p, node->rest.state);
        } else if (node->point.kind == PP_POINT_POLE) {
            pp_report_note(run, "at %s = %.6g a branch meets a pole or a 0/0 of the equations",
                           name, p);
        }
    }
    note_end(found, branch, 1);
}

static void note_search(const standard_branch_found *found, const bool *is_population)
{
    pp_run *run = found->run;
    const pp_model *model = pp_run_model(run);
    pp_range range = standard_varied(run);
    size_t populations = 0;
    const char *names = "";
    for (size_t i = 0; i < model->variable_count; i++) {
        if (is_population[i] && populations++ < MOST_NAMED) {
            names = pp_key(run, "%s%s %s", names, *names ? "," : " without a negative",
                           model->variables[i].name);
        }
    }
    size_t count = found->branches->count;
    pp_report_note(run, "%zu starts in %s = %g:%g led to %zu branch%s%s%s; there may be more",
                   found->branches->starts, range.name, range.from, range.to, count,
                   count == 1 ? "" : "es", names, populations > MOST_NAMED ? ", ..." : "");
    if (found->branches->degenerate > 0) {
        pp_report_note(run,
                       "some equilibria are not followed, since they have no linearisation, or "
                       "a root that stays 0");
    }
}

void standard_note_branches(const standard_branch_found *found, const bool *is_population)
{
    if (found->is_all) {
        note_search(found, is_population);
    }
    for (size_t b = 0; b < found->branches->count; b++) {
        note_course(found, &found->branches->branches[b]);
    }
    warn_of_negative_points(found, is_population);
}
