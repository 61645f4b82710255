#include "core/analysis/branch_record.h"

#include "core/analysis/regime_state.h"
#include "core/linalg.h"
#include "core/memory.h"
#include "core/progress.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    ESCAPE_DOUBLINGS = 8,
    BISECTIONS = 40 /* of a step, for the place of a bound: twelve digits */
};

static const double HARDLY = 1e-4;      /* of the range */
static const double NOT_AT_ALL = 1e-10; /* likewise: within the tolerance of the continuation */
static const double SAME = 1e-6; /* relative; a point where two curves cross has few digits */

/* A branch runs off to infinity where a variable keeps doubling over ever shorter stretches. */
typedef struct {
    double size, parameter, stride; /* at the latest doubling */
    size_t doublings;
} escape;

typedef struct {
    pp_regime *regime;
    size_t n;
    const pp_continuation *range;
    const pp_scout *region;
    pp_branch *branch;
    size_t capacity;
    size_t to_pass; /* branch points, up to the one where the record begins */
    escape *escapes;
    bool is_outside; /* the latest node */
} recorder;

static void release_node(pp_branch_node *node)
{
    free(node->rest.state);
    free(node->eigenvector);
}

void pp_branch_release(pp_branch *branch)
{
    for (size_t k = 0; k < branch->count; k++) {
        release_node(&branch->nodes[k]);
    }
    free(branch->nodes);
    free(branch->present);
    *branch = (pp_branch){0};
}

/* Keeps `count` nodes, from number `first` on. */
static void trim(pp_branch *branch, size_t first, size_t count)
{
    for (size_t k = 0; k < branch->count; k++) {
        if (k < first || k >= first + count) {
            release_node(&branch->nodes[k]);
        } else {
            branch->nodes[k - first] = branch->nodes[k];
        }
    }
    branch->count = count;
}

bool pp_branch_nodes_agree(size_t n, const pp_continuation *range, const pp_branch_node *a,
                           const pp_branch_node *b)
{
    pp_estimate p = a->point.parameter;
    pp_estimate q = b->point.parameter;
    double size =
        fmin(range->high - range->low, fabs(p.value) + HARDLY * (range->high - range->low));
    bool same = a->point.kind == b->point.kind &&
                fabs(p.value - q.value) <= SAME * size + 10 * (p.error + q.error);
    for (size_t i = 0; same && i < n; i++) {
        same = fabs(a->rest.state[i] - b->rest.state[i]) <=
               10 * (SAME * fabs(a->rest.state[i]) + a->rest.errors[i] + b->rest.errors[i]);
    }
    /* Two pairs of roots may cross at almost the same place. */
    return same &&
           fabs(a->point.omega.value - b->point.omega.value) <=
               10 * (SAME * a->point.omega.value + a->point.omega.error + b->point.omega.error);
}

/* A ratio-dependent branch runs into the origin, which looks like a branch point from beside it. */
static bool has_rates(const recorder *r, const double *y)
{
    const double *states = pp_regime_at_rest(r->regime, y);
    r->regime->system.field(0, states, states + r->n, r->regime->matrices, r->regime);
    return pp_all_finite(r->n, r->regime->matrices);
}

static pp_branch_node *add_node(recorder *r, const pp_branch_point *point,
                                const pp_delay_equilibrium *found)
{
    pp_branch *branch = r->branch;
    size_t n = r->n;
    branch->nodes = pp_grow(branch->nodes, &r->capacity, branch->count + 1, sizeof *branch->nodes);
    pp_branch_node *node = &branch->nodes[branch->count++];
    double *y = pp_alloc(2 * n, sizeof(double));
    *node = (pp_branch_node){*point,
                             pp_regime_unstretch(r->regime, point->parameter),
                             {y, y + n, found->linear.zero_root, .surface = r->regime->sliding},
                             .form = found->form};
    for (size_t i = 0; i < n; i++) {
        double size = fabs(found->state[i]);
        double before = branch->count > 1 ? fabs(node[-1].rest.state[i]) : 0;
        bool arrives = point->kind == PP_POINT_BRANCH && size < SAME * before;
        bool is_noise = size <= 4 * found->errors[i] && (before == 0 || size < before / 2);
        y[i] = arrives || is_noise ? 0 : found->state[i];
        y[n + i] = found->errors[i] + size - fabs(y[i]);
    }
    if (point->kind == PP_POINT_BRANCH && !has_rates(r, y)) {
        node->point.kind = PP_POINT_POLE;
    }
    if (found->eigenvector) {
        size_t size = n * sizeof *node->eigenvector;
        node->eigenvector = memcpy(pp_alloc(1, size), found->eigenvector, size);
    }
    return node;
}

/* The tracer sees a closed curve by itself, unless that passes through several regimes. */
static bool closes(const recorder *r, const pp_branch_node *node)
{
    pp_branch *branch = r->branch;
    bool is_mark = node->point.kind == PP_POINT_FOLD || node->point.kind == PP_POINT_BORDER;
    for (size_t k = 0; is_mark && pp_regime_surface_count(r->regime) && k + 3 < branch->count;
         k++) {
        if (pp_branch_nodes_agree(r->n, r->range, &branch->nodes[k], node)) {
            trim(branch, k, branch->count - k);
            return true;
        }
    }
    return false;
}

static bool escapes(escape *seen, double size, double parameter, double range)
{
    if (size >= 2 * seen->size && size > 0) {
        double stride = fabs(parameter - seen->parameter);
        bool closes_in = stride < HARDLY * range && stride < seen->stride;
        *seen = (escape){size, parameter, stride, closes_in ? seen->doublings + 1 : 0};
    }
    return seen->doublings >= ESCAPE_DOUBLINGS ||
           (seen->doublings > 1 && seen->stride < NOT_AT_ALL * range);
}

static bool observe(const pp_branch_point *point, const pp_delay_equilibrium *found, void *context)
{
    recorder *r = context;
    pp_branch *branch = r->branch;
    if (r->to_pass > 0 && (point->kind != PP_POINT_BRANCH || --r->to_pass > 0)) {
        return true;
    }
    const pp_branch_node *node = add_node(r, point, found);
    pp_progress("following a branch of equilibria at %g", node->parameter.value);
    r->is_outside = r->region && !pp_scout_admits(r->region, node->rest.state, node->rest.errors);
    for (size_t i = 0; i < r->n; i++) {
        if (escapes(&r->escapes[i], fabs(found->state[i]), point->parameter.value,
                    r->range->high - r->range->low)) {
            branch->ends[1] = PP_BRANCH_UNBOUNDED;
            branch->unbounded[1] = i;
        }
    }
    branch->ends[1] = r->is_outside     ? PP_BRANCH_AT_BOUND
                      : closes(r, node) ? PP_BRANCH_CLOSED
                                        : branch->ends[1];
    return branch->ends[1] == PP_BRANCH_AT_RANGE;
}

/* Moves the last node, which is outside, to the bound; or drops it, if the one before is there. */
static void end_at_bound(const recorder *r)
{
    pp_branch *branch = r->branch;
    pp_branch_node *last = &branch->nodes[branch->count - 1];
    const pp_branch_node *inside = branch->count > 1 ? last - 1 : last;
    bool is_there = branch->count == 1;
    for (size_t i = 0; i < r->n; i++) {
        is_there |=
            inside->rest.state[i] == r->region->low[i] && last->rest.state[i] < r->region->low[i];
    }
    double *room = pp_alloc(3 * r->n, sizeof(double));
    const double *outside = memcpy(room + 2 * r->n, last->rest.state, r->n * sizeof(double));
    double ends[] = {inside->point.parameter.value, last->point.parameter.value};
    double share = 0;
    for (int k = 1; !is_there && k <= BISECTIONS; k++) {
        double s = share + ldexp(1, -k);
        pp_rest trial = {room, room + r->n};
        for (size_t i = 0; i < r->n; i++) {
            room[i] = inside->rest.state[i] + s * (outside[i] - inside->rest.state[i]);
        }
        pp_estimate at = { *r->range->parameter = ends[0] + s * (ends[1] - ends[0])};
        if (pp_regime_find(r->regime, inside->rest.surface, false, &trial) == PP_OK &&
            pp_scout_admits(r->region, room, room + r->n)) {
            share = s;
            memcpy(last->rest.state, room, 2 * r->n * sizeof(double));
            last->point = (pp_branch_point){PP_POINT_STEP, at, .unstable = inside->unstable};
            last->parameter = pp_regime_unstretch(r->regime, at);
        }
    }
    trim(branch, 0, branch->count - (share == 0));
    free(room);
}

/* The continuation also fails on the way to infinity, and where populations vanish into a 0/0. */
static pp_branch_end cause_of_loss(const recorder *r)
{
    pp_branch *branch = r->branch;
    const double *last = branch->nodes[branch->count - 1].rest.state;
    pp_branch_end cause = PP_BRANCH_LOST;
    for (size_t i = 0; i < r->n; i++) {
        if (r->escapes[i].doublings > 0 && fabs(last[i]) >= r->escapes[i].size) {
            branch->unbounded[1] = i;
            return PP_BRANCH_UNBOUNDED;
        }
        for (size_t k = 0; r->region && r->region->is_population[i] && k < branch->count; k++) {
            cause = last[i] < HARDLY * branch->nodes[k].rest.state[i] ? PP_BRANCH_AT_BOUND : cause;
        }
    }
    return cause;
}

static pp_branch_end cause_of_end(const recorder *r)
{
    const pp_branch_node *first = r->branch->nodes;
    const pp_branch_node *last = first + r->branch->count - 1;
    double at = last->point.parameter.value;
    return last->point.kind == PP_POINT_END || at == r->range->low || at == r->range->high
               ? PP_BRANCH_AT_RANGE
           : last->point.kind == PP_POINT_STEP ? PP_BRANCH_CLOSED
                                               : PP_BRANCH_AT_SWITCH;
}

static void find_present(size_t n, pp_branch *branch)
{
    branch->present = branch->present ? branch->present : pp_alloc(n, sizeof(bool));
    for (size_t k = 0; k < branch->count * n; k++) {
        branch->present[k % n] |= branch->nodes[k / n].rest.state[k % n] != 0;
    }
}

pp_status pp_branch_one_way(pp_regime *regime, const pp_continuation *range, const pp_scout *region,
                            const double *guess, double from, pp_branch *branch)
{
    size_t n = regime->system.dimension;
    recorder r = {regime,
                  n,
                  range,
                  region,
                  branch,
                  .to_pass = range->switch_at,
                  .escapes = pp_alloc(n, sizeof(escape))};
    *branch = (pp_branch){0};
    *range->parameter = from;
    pp_status status = pp_regime_continue(regime, guess, range, observe, &r);
    pp_branch_node *nodes = branch->nodes;
    for (size_t k = 0; k + 1 < branch->count; k++) {
        nodes[k].unstable = nodes[k + 1].unstable =
            pp_unstable_between(&nodes[k].point, nodes[k].unstable, &nodes[k + 1].point);
    }
    if (r.is_outside) {
        end_at_bound(&r);
    } else if (branch->count > 0 && branch->ends[1] == PP_BRANCH_AT_RANGE) {
        branch->ends[1] = status == PP_OK ? cause_of_end(&r) : cause_of_loss(&r);
    }
    branch->ends[0] = branch->ends[1] == PP_BRANCH_CLOSED ? PP_BRANCH_CLOSED : PP_BRANCH_AT_RANGE;
    find_present(n, branch);
    free(r.escapes);
    return branch->count > 0 && branch->ends[1] != PP_BRANCH_LOST ? PP_OK : status;
}

char *pp_branch_loss(const pp_branch *branch, size_t end)
{
    double at = branch->nodes[end ? branch->count - 1 : 0].parameter.value;
    return branch->ends[end] == PP_BRANCH_LOST
               ? pp_format("a branch is lost beyond the parameter %.9g", at)
               : NULL;
}

void pp_branch_reverse(pp_branch *branch)
{
    pp_branch_node *nodes = branch->nodes;
    for (size_t k = branch->count; k-- > 1;) {
        nodes[k].unstable = nodes[k - 1].unstable;
    }
    for (size_t k = 0; 2 * k + 1 < branch->count; k++) {
        pp_branch_node kept = nodes[k];
        nodes[k] = nodes[branch->count - 1 - k];
        nodes[branch->count - 1 - k] = kept;
    }
    *branch = (pp_branch){nodes,
                          branch->count,
                          branch->present,
                          {branch->ends[1], branch->ends[0]},
                          {branch->unbounded[1], branch->unbounded[0]}};
}

/* Two halves from one point. One that has no length only says how the branch ends there. */
static pp_branch join(size_t n, pp_branch *back, pp_branch *on)
{
    pp_branch_reverse(back);
    size_t kept = back->count - (back->count > 0 && on->count > 1);
    size_t added = on->count > 1 ? on->count : 0;
    pp_branch whole = {pp_alloc(kept + added, sizeof *whole.nodes),
                       kept + added,
                       NULL,
                       {back->ends[0], on->ends[1]},
                       {back->unbounded[0], on->unbounded[1]}};
    for (size_t k = 0; k < whole.count; k++) {
        pp_branch_node *node = k < kept ? &back->nodes[k] : &on->nodes[k - kept];
        whole.nodes[k] = *node;
        *node = (pp_branch_node){0};
    }
    pp_branch_release(back);
    pp_branch_release(on);
    find_present(n, &whole);
    if (whole.count < 2) {
        pp_branch_release(&whole);
    }
    return whole;
}

static pp_branch both_ways(const pp_scout *region, const pp_continuation ways[2], const double *y,
                           double from)
{
    pp_branch halves[2] = {{0}};
    for (size_t k = 0; k < 2; k++) {
        bool leaves = !ways[k].switch_at && from == (ways[k].downward ? ways[k].low : ways[k].high);
        if (!leaves &&
            pp_branch_one_way(region->regime, &ways[k], region, y, from, &halves[k]) != PP_OK) {
            /* On one side of a branch point the equations may have no value. */
            bool is_barred = ways[k].switch_at && halves[k].count < 2;
            halves[k].ends[1] = is_barred ? PP_BRANCH_AT_BOUND : PP_BRANCH_LOST;
        }
        if (halves[k].ends[1] == PP_BRANCH_CLOSED) {
            pp_branch_release(&halves[!k]);
            return halves[k];
        }
    }
    return join(region->n, &halves[0], &halves[1]);
}

pp_branch pp_branch_through(const pp_scout *region, const pp_continuation *range, const double *y,
                            double parameter)
{
    pp_continuation ways[] = {*range, *range};
    ways[0].downward = true;
    ways[1].downward = false;
    return both_ways(region, ways, y, parameter);
}

/* The continuation turns at a branch point that it meets, so it starts from a step beside it. */
pp_branch pp_branch_across(const pp_scout *region, const pp_continuation *range,
                           const pp_branch *other, size_t at)
{
    ptrdiff_t sense = at > 0 ? -1 : 1;
    const pp_branch_node *end = at > 0 ? other->nodes : other->nodes + other->count - 1;
    const pp_branch_node *from = other->nodes + at;
    pp_continuation ways[] = {*range, *range};
    ways[0].switch_at = 0;
    while (from != end && (from->point.kind != PP_POINT_STEP || from->point.neutral > 0)) {
        ways[0].switch_at += from->point.kind == PP_POINT_BRANCH;
        from += sense;
    }
    ways[0].downward = from[-sense].point.parameter.value < from->point.parameter.value;
    ways[1] = ways[0];
    ways[0].other_side = true;
    ways[1].other_side = false;
    return both_ways(region, ways, from->rest.state, from->point.parameter.value);
}
