#include "core/analysis/branch_search.h"

#include "core/analysis/regime_state.h"
#include "core/memory.h"
#include "core/progress.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    STARTS_PER_FACE = 100,
    PATIENCE = 3,        /* times the starts up to the latest find */
    MOST_BRANCHES = 300, /* eight competitors have 256 */
    MOST_IN_VAIN = 40,   /* continuations that found nothing new */
    MOST_LOST = 8,
    MOST_DEGENERATE = 16,
    SPACING = 4 /* of the nodes by which a branch is compared with the known ones */
};

static const double WORK = 4e7; /* branches times the cube of the dimension */
/* Of the range. The file's own value may be that of a bifurcation, which a start there would miss. */
static const double ASIDE = 1e-3;
static const double SAME = 1e-6; /* relative, for a candidate */
static const double NEAR = 0.5;  /* of the three steps about a chord: the curve lies nearer to it */

typedef struct {
    pp_scout *scout;
    size_t n;
    const pp_continuation *range;
    const pp_presence *only;
    pp_branches *found;
    size_t most, in_vain, lost;
    size_t switched; /* branches at whose branch points it has turned */
    pp_rest seed;
    bool *present;
    double *scales;
    double *degenerate; /* their states */
} search;

bool pp_presence_fits(const pp_presence *presence, size_t n, const bool *present)
{
    bool fits = true;
    for (size_t i = 0; presence && i < n; i++) {
        fits &= present[i] ? presence->allowed[i] : !presence->needed[i];
    }
    return fits;
}

static double parameter_of(const pp_branch_node *node)
{
    return node->point.parameter.value;
}

/* `scales` are those of b, or NULL. */
static bool agree(const search *s, const double *a, const double *b, const double *scales)
{
    bool same = true;
    for (size_t i = 0; same && i < s->n; i++) {
        same = fabs(a[i] - b[i]) <= SAME * (fabs(a[i]) + s->scales[i] + (scales ? scales[i] : 0));
    }
    return same;
}

/* If y is near the chord from node k to the next, Newton's method from that chord decides. */
static bool lies_on_step(const search *s, const pp_branch *branch, size_t k, double p,
                         const double *y)
{
    const pp_branch_node *a = &branch->nodes[k];
    double share = (p - parameter_of(a)) / (parameter_of(a + 1) - parameter_of(a));
    const double *before = a[k > 0 ? -1 : 0].rest.state;
    const double *after = a[k + 2 < branch->count ? 2 : 1].rest.state;
    double *chord = s->scout->y;
    bool near = 0 <= share && share <= 1;
    for (size_t i = 0; near && i < s->n; i++) {
        double from = a[0].rest.state[i];
        double to = a[1].rest.state[i];
        double steps = fabs(from - before[i]) + fabs(to - from) + fabs(after[i] - to);
        chord[i] = from + share * (to - from);
        near = fabs(y[i] - chord[i]) <= NEAR * steps + SAME * (fabs(y[i]) + s->scales[i]);
    }
    *s->range->parameter = p;
    return near && (agree(s, y, chord, NULL) ||
                    (pp_scout_refine(s->scout, a[1].rest.surface | a->rest.surface) &&
                     agree(s, y, s->scout->y, s->scout->scales)));
}

static bool lies_beyond(const search *s, const pp_branch *branch, size_t end, const double *y)
{
    const double *last = branch->nodes[end ? branch->count - 1 : 0].rest.state;
    bool beyond = branch->ends[end] == PP_BRANCH_UNBOUNDED &&
                  y[branch->unbounded[end]] / last[branch->unbounded[end]] >= 1;
    for (size_t i = 0; beyond && i < s->n; i++) {
        beyond = (y[i] == 0) == (last[i] == 0);
    }
    return beyond;
}

static bool is_known(const search *s, double p, const double *y)
{
    for (const pp_branch *b = s->found->branches; b < s->found->branches + s->found->count; b++) {
        bool known = lies_beyond(s, b, 0, y) || lies_beyond(s, b, 1, y);
        for (size_t k = 0; !known && k + 1 < b->count; k++) {
            known = lies_on_step(s, b, k, p, y);
        }
        if (known) {
            return true;
        }
    }
    return false;
}

/* Keeps the branch if it is new. */
static bool enter(search *s, pp_branch branch)
{
    bool is_new = branch.count > 0;
    for (size_t k = SPACING / 2; is_new && k + 1 < branch.count; k += SPACING) {
        const pp_branch_node *node = &branch.nodes[k];
        memset(s->scales, 0, s->n * sizeof(double));
        is_new =
            node->point.kind != PP_POINT_STEP || !is_known(s, parameter_of(node), node->rest.state);
    }
    if (!is_new) {
        s->in_vain += branch.count > 0;
        pp_branch_release(&branch);
        return false;
    }
    for (size_t end = 0; end < 2; end++) {
        if (branch.ends[end] == PP_BRANCH_LOST && s->lost++ == 0) {
            s->found->doubt = pp_branch_loss(&branch, end);
        }
    }
    s->found->branches[s->found->count++] = branch;
    return true;
}

static bool has_room(const search *s)
{
    return s->found->count < s->most && s->in_vain < MOST_IN_VAIN && s->lost < MOST_LOST;
}

static size_t passages(const search *s, const pp_branch_node *point)
{
    size_t count = 0;
    for (const pp_branch *b = s->found->branches; b < s->found->branches + s->found->count; b++) {
        for (size_t k = b->ends[0] == PP_BRANCH_CLOSED; k < b->count; k++) {
            count += pp_branch_nodes_agree(s->n, s->range, &b->nodes[k], point);
        }
    }
    return count;
}

/* Two curves pass through a branch point, so one with a single passage has a branch still unknown. */
static void turn_at_branch_points(search *s)
{
    for (; !s->only && s->switched < s->found->count; s->switched++) {
        const pp_branch *branch = &s->found->branches[s->switched];
        for (size_t k = 0; k < branch->count && has_room(s); k++) {
            if (branch->nodes[k].point.kind == PP_POINT_BRANCH &&
                passages(s, &branch->nodes[k]) < 2) {
                enter(s, pp_branch_across(s->scout, s->range, branch, k));
            }
        }
    }
}

/* Such an equilibrium tends to be the same at every parameter, as the origin is. */
static bool is_degenerate(const search *s, const double *y)
{
    bool met = false;
    for (size_t k = 0; !met && k < s->found->degenerate; k++) {
        met = agree(s, y, s->degenerate + k * s->n, NULL);
    }
    return met;
}

static bool is_wanted(const search *s, double p, const double *y)
{
    for (size_t i = 0; i < s->n; i++) {
        s->present[i] = fabs(y[i]) > SAME * s->scales[i];
    }
    return pp_presence_fits(s->only, s->n, s->present) && !is_degenerate(s, y) &&
           !is_known(s, p, y);
}

/* Follows the branch of the equilibrium that s->seed leads to, if it is new. Of a family of equilibria
 * only the start's member is followed, for each of the others has a branch of its own. */
static bool follow_seed(search *s, double p, size_t surface, bool is_start)
{
    pp_rest *seed = &s->seed;
    *s->range->parameter = p;
    memset(s->scales, 0, s->n * sizeof(double));
    if (pp_regime_find(s->scout->regime, surface, is_start, seed) != PP_OK ||
        !pp_scout_admits(s->scout, seed->state, seed->errors) || !is_wanted(s, p, seed->state)) {
        return false;
    }
    pp_branch branch = {0};
    if (!seed->singular && !seed->on_kink && (!seed->on_family || is_start)) {
        branch = pp_branch_through(s->scout, s->range, seed->state, p);
    }
    if (branch.count == 0 && s->found->degenerate < MOST_DEGENERATE) {
        memcpy(s->degenerate + s->found->degenerate++ * s->n, seed->state, s->n * sizeof(double));
    }
    bool is_new = enter(s, branch);
    turn_at_branch_points(s);
    return is_new;
}

static const pp_branch_node *draw_known(const search *s)
{
    gsl_rng *rng = s->scout->rng;
    if (s->found->count == 0) {
        return NULL;
    }
    const pp_branch *branch = &s->found->branches[gsl_rng_uniform_int(rng, s->found->count)];
    return &branch->nodes[gsl_rng_uniform_int(rng, branch->count)];
}

/* A branch that spans only a little of the range may lie at one of its ends, or in its low decades. */
static double draw_parameter(const search *s, const pp_branch_node *known)
{
    const pp_continuation *range = s->range;
    gsl_rng *rng = s->scout->rng;
    size_t lot = gsl_rng_uniform_int(rng, 8);
    double share = lot < 2 ? pp_random_log_uniform(rng, 1e-4, 1) : pp_random_uniform(rng, 0, 1);
    double p = range->low + (lot == 0 ? 1 - share : share) * (range->high - range->low);
    return known && lot > 5 && known->point.kind == PP_POINT_STEP ? parameter_of(known) : p;
}

static bool make_start(search *s)
{
    pp_scout *scout = s->scout;
    const pp_branch_node *a = draw_known(s);
    const pp_branch_node *b = draw_known(s);
    size_t surface = pp_scout_draw(scout, a ? a->rest.state : NULL, b ? b->rest.state : NULL);
    *s->range->parameter = draw_parameter(s, a);
    bool roams = s->found->starts++ % 2;
    if (!pp_scout_run(scout, surface, roams ? s->range : NULL) ||
        !pp_scout_admits(scout, scout->y, NULL)) {
        return false;
    }
    double p = *s->range->parameter;
    memcpy(s->seed.state, scout->y, s->n * sizeof(double));
    memcpy(s->scales, scout->scales, s->n * sizeof(double));
    return is_wanted(s, p, s->seed.state) && follow_seed(s, p, surface, false);
}

double pp_branches_home(pp_regime *regime, const pp_continuation *range)
{
    pp_instance *instance = pp_regime_instance(regime);
    const double *own = regime->plain.parameter ? regime->plain.parameter : range->parameter;
    double value = instance->model->parameters[own - instance->parameters].value;
    value = regime->plain.parameter ? asinh(value / regime->scale) : value;
    return fmax(range->low, fmin(range->high, value));
}

static pp_status run_search(search *s)
{
    pp_scout *scout = s->scout;
    double home = pp_branches_home(scout->regime, s->range);
    home += ASIDE * (s->range->low + (s->range->high - s->range->low) / M_E - home);
    for (size_t surface = 0; surface <= pp_regime_surface_count(scout->regime); surface++) {
        memcpy(s->seed.state, scout->start, s->n * sizeof(double));
        if (has_room(s)) {
            follow_seed(s, home, surface, true);
        }
    }
    size_t least = pp_scout_starts(scout, STARTS_PER_FACE);
    for (size_t k = 0, latest = 0; k < least || k < PATIENCE * latest; k++) {
        PP_FAIL_IF(!has_room(s) || k > pp_scout_budget(scout), PP_FAILED,
                   "the search has used up its budget at %zu branches: bound the variables, as in "
                   "NAME=FROM:TO",
                   s->found->count);
        pp_progress("%zu branches from %zu starts", s->found->count, s->found->starts);
        latest = make_start(s) ? k : latest;
    }
    return PP_OK;
}

pp_status pp_branches_search(pp_scout *scout, const pp_continuation *range, const pp_presence *only,
                             pp_branches *found)
{
    size_t n = scout->n;
    double *room = pp_alloc((3 + MOST_DEGENERATE) * n, sizeof(double));
    search s = {scout,
                n,
                range,
                only,
                found,
                .most = (size_t)fmin(MOST_BRANCHES, fmax(4, WORK / pow((double)n, 3))),
                .seed = {room, room + n},
                .present = pp_alloc(n, sizeof(bool)),
                .scales = room + 2 * n,
                .degenerate = room + 3 * n};
    *found = (pp_branches){pp_alloc(MOST_BRANCHES, sizeof(pp_branch))};
    pp_status status = run_search(&s);
    free(s.present);
    free(room);
    return status;
}
