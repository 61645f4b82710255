/* Which branches are reported, in which order, and the numbers of their points. */
#include "core/branches.h"

#include "core/analysis/branch_search.h"
#include "core/analysis/regime_state.h"
#include "core/continuation/curve.h"
#include "core/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool has_number(pp_point_kind kind)
{
    return kind == PP_POINT_HOPF || kind == PP_POINT_FOLD || kind == PP_POINT_BRANCH ||
           kind == PP_POINT_DOUBLING || kind == PP_POINT_TORUS;
}

/* A range often ends at a degenerate value, such as a rate of 0. */
static bool is_at_end(const pp_continuation *range, const pp_branch_node *node)
{
    pp_estimate p = node->point.parameter;
    return fmin(p.value - range->low, range->high - p.value) <= 4 * p.error;
}

/* If an absent population takes part in the oscillation, the cycles born there are negative. */
static bool starts_negative_cycles(const pp_scout *scout, const pp_branch_node *node)
{
    bool negative = false;
    for (size_t i = 0; node->eigenvector && i < scout->n; i++) {
        negative |=
            scout->is_population[i] && node->rest.state[i] == 0 && cabs(node->eigenvector[i]) > 0;
    }
    return negative;
}

/* By the parameter in the sense of the range, and then by the variables. */
static bool precedes(size_t n, const pp_continuation *range, const pp_branch_node *a,
                     const pp_branch_node *b)
{
    double gap = b->parameter.value - a->parameter.value;
    if (fabs(gap) > 4 * (a->parameter.error + b->parameter.error)) {
        return (gap > 0) != range->downward;
    }
    size_t i = 0;
    while (i + 1 < n && fabs(a->rest.state[i] - b->rest.state[i]) <=
                            4 * (a->rest.errors[i] + b->rest.errors[i])) {
        i++;
    }
    return a->rest.state[i] < b->rest.state[i];
}

/* The place in the list of a point that is the same as this one, or the list's length. */
static size_t place_of(const pp_branches *set, size_t n, const pp_continuation *range,
                       const pp_branch_node *node)
{
    size_t k = 0;
    while (k < set->point_count && !pp_branch_nodes_agree(n, range, set->points[k], node)) {
        k++;
    }
    return k;
}

static void list_point(pp_branches *set, size_t n, const pp_continuation *range,
                       const pp_branch_node *node, bool sorts)
{
    size_t k = sorts ? place_of(set, n, range, node) : set->point_count;
    if (k < set->point_count) { /* of its passages, the one that knows it best */
        set->points[k] =
            node->parameter.error < set->points[k]->parameter.error ? node : set->points[k];
        return;
    }
    for (set->point_count++; sorts && k > 0 && precedes(n, range, node, set->points[k - 1]); k--) {
        set->points[k] = set->points[k - 1];
    }
    set->points[k] = node;
}

static void number_points(pp_branches *set, const pp_scout *scout, const pp_continuation *range,
                          bool sorts)
{
    size_t n = scout->n;
    size_t total = 0;
    for (size_t b = 0; b < set->count; b++) {
        total += set->branches[b].count;
    }
    pp_branch_node **marked = pp_alloc(total, sizeof(pp_branch_node *));
    size_t count = 0;
    set->points = pp_alloc(total, sizeof(pp_branch_node *));
    for (const pp_branch *b = set->branches; b < set->branches + set->count; b++) {
        for (pp_branch_node *node = b->nodes; node < b->nodes + b->count; node++) {
            if (has_number(node->point.kind) && !(set->starts && is_at_end(range, node)) &&
                !(sorts && starts_negative_cycles(scout, node))) {
                list_point(set, n, range, marked[count++] = node, sorts);
            }
        }
    }
    for (size_t k = 0; k < count; k++) {
        size_t place = sorts ? place_of(set, n, range, marked[k]) : k;
        for (size_t j = 0; j <= place && j < set->point_count; j++) {
            marked[k]->number += set->points[j]->point.kind == marked[k]->point.kind;
        }
    }
    free((void *)marked);
}

/* Insertion keeps the order of branches with equal keys. */
static void sort_branches(pp_branches *set, double *keys)
{
    for (size_t b = 1; b < set->count; b++) {
        for (size_t k = b; k > 0 && keys[k] < keys[k - 1]; k--) {
            pp_branch branch = set->branches[k];
            double key = keys[k];
            set->branches[k] = set->branches[k - 1];
            keys[k] = keys[k - 1];
            set->branches[k - 1] = branch;
            keys[k - 1] = key;
        }
    }
}

static double progress_at(const pp_continuation *range, const pp_branch_node *node)
{
    return range->downward ? -node->point.parameter.value : node->point.parameter.value;
}

static double distance_from_start(const pp_scout *scout, const pp_branch_node *node)
{
    double sum = 0;
    for (size_t i = 0; i < scout->n; i++) {
        double y = node->rest.state[i];
        sum += y != scout->start[i] ? fabs(y - scout->start[i]) / (fabs(y) + fabs(scout->start[i]))
                                    : 0;
    }
    return sum;
}

/* It begins at the end that comes first in the range, or else at that which is nearer the start. */
static void orient(const pp_scout *scout, const pp_continuation *range, pp_branch *branch)
{
    const pp_branch_node *first = branch->nodes;
    const pp_branch_node *last = first + branch->count - 1;
    double lead = progress_at(range, last) - progress_at(range, first);
    if (lead != 0 ? lead < 0
                  : distance_from_start(scout, last) < distance_from_start(scout, first)) {
        pp_branch_reverse(branch);
    }
}

pp_status pp_branches_find(pp_regime *regime, const pp_branches_request *request,
                           pp_branches *branches)
{
    const pp_continuation *range = &request->range;
    pp_continuation checked;
    *branches = (pp_branches){0};
    PP_TRY(pp_curve_settings(range, &checked));
    double original = *range->parameter;
    pp_scout *scout =
        pp_scout_alloc(regime, request->low, request->high, request->is_population, request->seed);
    pp_status status = pp_branches_search(scout, range, NULL, branches);
    double *present = pp_alloc(branches->count, sizeof *present);
    for (size_t b = 0; b < branches->count; b++) {
        orient(scout, range, &branches->branches[b]);
        for (size_t i = 0; i < scout->n; i++) {
            present[b] +=
                branches->branches[b].present[i] * (2 - ldexp(1, -(int)i - 1) / (double)scout->n);
        }
    }
    sort_branches(branches, present);
    number_points(branches, scout, range, true);
    free(present);
    pp_scout_free(scout);
    *range->parameter = original;
    return status;
}

/* The branch that was meant */

/* The populations of the start are needed. One that starts at 0 is allowed only if it cannot stay so. */
static bool read_start(pp_scout *scout, bool *needed, bool *allowed)
{
    bool needs_some = false;
    for (size_t i = 0; i < scout->n; i++) {
        needed[i] = scout->is_population[i] && scout->start[i] > 0;
        needs_some |= needed[i];
        scout->y[i] = scout->start[i];
        scout->spare[i] = scout->sizes[i];
    }
    bool has_face = pp_scout_enter_face(scout, 0);
    for (size_t i = 0; i < scout->n; i++) {
        allowed[i] = !scout->is_population[i] || scout->y[i] != 0 || !has_face;
    }
    for (size_t k = 0; k < scout->regime->law_count; k++) { /* their own rates do not show there */
        allowed[scout->regime->laws[k].variable] = true;
    }
    return needs_some;
}

static bool has_all(const pp_branch *branch, size_t n, const bool *needed)
{
    bool somewhere = false;
    for (size_t k = 0; k < branch->count && !somewhere; k++) {
        somewhere = true;
        for (size_t i = 0; i < n; i++) {
            somewhere &= !needed[i] || branch->nodes[k].rest.state[i] > 0;
        }
    }
    return somewhere;
}

typedef struct {
    double low, high;
} interval;

static interval span_of(const pp_continuation *range, const pp_branch *branch)
{
    interval span = {INFINITY, -INFINITY};
    for (size_t k = 0; k < branch->count; k++) {
        span.low = fmin(span.low, progress_at(range, &branch->nodes[k]));
        span.high = fmax(span.high, progress_at(range, &branch->nodes[k]));
    }
    return span;
}

/* Keeps the fitting branch that comes nearest to the start and to the file's parameter, and then
 * likewise those that overlap none that is kept. */
static void choose(const pp_scout *scout, const pp_continuation *range, const pp_presence *wanted,
                   pp_branches *set)
{
    double home = pp_branches_home(scout->regime, range);
    double *keys = pp_alloc(set->count, sizeof *keys);
    for (size_t b = 0; b < set->count; b++) {
        const pp_branch *branch = &set->branches[b];
        keys[b] = INFINITY;
        for (const pp_branch_node *node = branch->nodes; node < branch->nodes + branch->count;
             node++) {
            double away = fabs(node->point.parameter.value - home) / (range->high - range->low);
            keys[b] = fmin(keys[b], distance_from_start(scout, node) + (double)scout->n * away);
        }
    }
    sort_branches(set, keys);
    size_t kept = 0;
    for (size_t b = 0; b < set->count; b++) {
        pp_branch branch = set->branches[b];
        interval span = span_of(range, &branch);
        bool is_kept = pp_presence_fits(wanted, scout->n, branch.present);
        for (size_t k = 0; k < kept; k++) {
            interval other = span_of(range, &set->branches[k]);
            is_kept &= span.high <= other.low || other.high <= span.low;
        }
        if (is_kept) {
            orient(scout, range, &branch);
            keys[kept] = span.low;
            set->branches[kept++] = branch;
        } else {
            pp_branch_release(&branch);
        }
    }
    set->count = kept;
    sort_branches(set, keys);
    free(keys);
}

/* A short branch may be found only from the branch point where its last population invades. */
static bool seek(pp_scout *scout, const pp_continuation *range, const pp_presence *wanted,
                 pp_branches *set)
{
    pp_status status = pp_branches_search(scout, range, wanted, set);
    choose(scout, range, wanted, set);
    if (set->count == 0) {
        pp_branches_release(set);
        status = pp_branches_search(scout, range, NULL, set);
        choose(scout, range, wanted, set);
    }
    free(set->doubt); /* it may be about a branch that is not kept */
    set->doubt = set->count == 0 && status != PP_OK ? pp_format("%s", pp_last_error()) : NULL;
    for (const pp_branch *b = set->branches; b < set->branches + set->count; b++) {
        for (size_t end = 0; end < 2 && !set->doubt; end++) {
            set->doubt = pp_branch_loss(b, end);
        }
    }
    return set->count > 0;
}

static pp_status follow_start(pp_scout *scout, const pp_branches_request *request, bool *flags,
                              pp_branches *set, bool *is_meant)
{
    const pp_continuation *range = &request->range;
    size_t n = scout->n;
    bool is_bounded = false;
    for (size_t i = 0; request->low && request->high && i < n; i++) {
        is_bounded |= isfinite(request->low[i]) || isfinite(request->high[i]);
    }
    *set = (pp_branches){pp_alloc(1, sizeof(pp_branch)), 1};
    pp_status status = pp_branch_one_way(scout->regime, range, is_bounded ? scout : NULL,
                                         scout->start, *range->parameter, set->branches);
    char *cause = pp_format("%s", pp_last_error());
    *range->parameter = (range->low + range->high) / 2;
    bool needs_some = read_start(scout, flags, flags + n);
    *is_meant = has_all(set->branches, n, flags);
    bool is_empty = set->branches->count == 0;
    pp_branches others = {0};
    if (status != PP_BAD_INPUT && (!*is_meant || (status != PP_OK && needs_some)) &&
        seek(scout, range, &(pp_presence){flags, flags + n}, &others)) {
        status = others.doubt ? pp_fail(PP_FAILED, "%s", others.doubt) : PP_OK;
        pp_branches_release(set);
        *set = others;
        *is_meant = true;
    } else {
        set->doubt = others.doubt;
        others.doubt = NULL;
        pp_branches_release(&others);
        status = status != PP_OK ? pp_fail(status, "%s", cause)
                 : !is_empty     ? PP_OK
                                 : pp_fail(PP_FAILED, "no equilibrium is found within the bounds");
    }
    free(cause);
    return status;
}

pp_status pp_branches_from_start(pp_regime *regime, const pp_branches_request *request,
                                 pp_branches *branches, bool *is_meant)
{
    pp_continuation checked;
    *branches = (pp_branches){0};
    PP_TRY(pp_curve_settings(&request->range, &checked));
    double original = *request->range.parameter;
    pp_scout *scout =
        pp_scout_alloc(regime, request->low, request->high, request->is_population, request->seed);
    bool *flags = pp_alloc(2 * scout->n, sizeof *flags);
    pp_status status = follow_start(scout, request, flags, branches, is_meant);
    number_points(branches, scout, &request->range, false);
    free(flags);
    pp_scout_free(scout);
    *request->range.parameter = original;
    return status;
}

void pp_branches_release(pp_branches *branches)
{
    for (size_t b = 0; b < branches->count; b++) {
        pp_branch_release(&branches->branches[b]);
    }
    free(branches->branches);
    free((void *)branches->points);
    free(branches->doubt);
    *branches = (pp_branches){0};
}
