/* The search for the curves of a chart. */
#include "core/analysis/regime_state.h"
#include "core/branches.h"
#include "core/chart/plane.h"
#include "core/linalg.h"
#include "core/memory.h"
#include "core/progress.h"
#include "core/turing.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_CURVES = 400,
    MOST_BOXES = 8,  /* about points that lack a curve */
    MOST_REPAIRS = 2 /* after the shading has shown that a curve may be missing */
};

/* The grid's lines, as shares. None is round, since equations are often degenerate at round values,
 * and the outer ones stand off from the edges, where they are often undefined. */
static const double GRIDS[2][5] = {{0.0013, 0.2571, 0.4937, 0.7459, 0.9987},
                                   {0.0021, 0.2113, 0.4523, 0.7817, 0.9979}};
static const double INSET = 1e-5;      /* of their ends, so that an edge is not taken for a curve */
static const double BOX = 3e-3;        /* half its side */
static const double ON_CHORD = 0.1;    /* of its length: twice the most that a step bulges */
static const double NEGLIGIBLE = 1e-7; /* of a variable's size, or of an axis */

typedef struct {
    pp_plane plane;
    pp_seed *seeds;
    size_t seed_count, seed_capacity;
    pp_seed line; /* what all seeds on the present line share */
} search;

/* `errors` may be NULL. */
static void add_seed(search *s, pp_seed seed, const double *state, const double *errors)
{
    pp_plane *plane = &s->plane;
    seed.at.state = pp_alloc(plane->n, sizeof(double));
    for (size_t i = 0; i < plane->n; i++) {
        seed.at.state[i] = !errors || fabs(state[i]) > errors[i] ? state[i] : 0;
        plane->sizes[i] = fmax(plane->sizes[i], fabs(seed.at.state[i]));
    }
    s->seeds = pp_grow(s->seeds, &s->seed_capacity, s->seed_count + 1, sizeof seed);
    s->seeds[s->seed_count++] = seed;
}

static pp_seed seed_at(const search *s, pp_chart_curve_kind kind, double parameter, double omega)
{
    pp_seed seed = s->line;
    seed.kind = kind;
    seed.at.omega = kind == PP_CHART_HOPF || kind == PP_CHART_TURING ? omega : 0;
    seed.at.shares[1 - seed.held] =
        pp_chart_axis_share(s->plane.request->axes[1 - seed.held], parameter);
    return seed;
}

static void add_node(search *s, const pp_branch_node *node)
{
    static const pp_chart_curve_kind kinds[] = {
        [PP_POINT_FOLD] = PP_CHART_FOLD,  [PP_POINT_BRANCH] = PP_CHART_BRANCH,
        [PP_POINT_HOPF] = PP_CHART_HOPF,  [PP_POINT_DOUBLING] = PP_CHART_FLIP,
        [PP_POINT_TORUS] = PP_CHART_HOPF, [PP_POINT_BORDER] = PP_CHART_SWITCH};
    const pp_rest *rest = &node->rest;
    pp_seed seed =
        seed_at(s, kinds[node->point.kind], node->parameter.value, node->point.omega.value);
    seed.surface = rest->surface;
    seed.on_family = rest->on_family;
    if (seed.kind == PP_CHART_SWITCH || seed.kind == PP_CHART_FOLD) {
        pp_plane_move(&s->plane, seed.at.shares);
        pp_regime_choose(s->plane.regime, rest->state);
        size_t touched = pp_regime_touch(s->plane.regime, rest->state, rest->errors, false);
        /* A branch that turns at a switch is shown as a fold, though no root is critical there. */
        if (seed.kind == PP_CHART_SWITCH || (touched && (!rest->surface || rest->on_kink))) {
            seed.kind = PP_CHART_SWITCH;
            seed.surface = touched;
        }
    }
    if (seed.kind != PP_CHART_SWITCH || seed.surface) {
        add_seed(s, seed, rest->state, rest->errors);
    }
}

static void add_threshold(const pp_turing_point *point, void *context)
{
    double wavenumber = point->waves.crest.wavenumber.value;
    if (point->is_threshold && isfinite(wavenumber)) {
        add_seed(context, seed_at(context, PP_CHART_TURING, point->parameter.value, wavenumber),
                 point->state, NULL);
    }
}

static pp_status add_thresholds(search *s, pp_regime *regime, double *varied,
                                const pp_branches *found)
{
    pp_dispersion *dispersion = NULL;
    pp_status status = pp_dispersion_open(pp_regime_instance(regime), 0, &dispersion);
    for (size_t k = 0; status == PP_OK && k < found->count; k++) {
        const pp_branch *branch = &found->branches[k];
        bool matters =
            k + 1 ==
            found->count; /* that with the most populations, or one that is stable somewhere */
        for (size_t i = 0; i < branch->count; i++) {
            matters |= branch->nodes[i].unstable == 0;
        }
        status = matters ? pp_turing_follow(dispersion, regime, varied, branch, add_threshold, s)
                         : PP_OK;
    }
    pp_dispersion_free(dispersion);
    return status;
}

/* A regime of its own, because one that is stretched stays so. */
static pp_status find_branches(search *s, const double ends[2], pp_branches *branches)
{
    const pp_plane *plane = &s->plane;
    pp_chart_axis axis = plane->request->axes[1 - s->line.held];
    pp_regime *regime = NULL;
    PP_TRY(pp_regime_open(pp_regime_instance(plane->regime), &regime));
    pp_branches_request request = {{pp_instance_parameter(pp_regime_instance(regime), axis.name),
                                    pp_chart_axis_value(axis, ends[0]),
                                    pp_chart_axis_value(axis, ends[1])},
                                   plane->request->is_population,
                                   plane->low,
                                   plane->request->high,
                                   plane->request->is_second_method};
    *request.range.parameter = request.range.low;
    pp_regime_conserve(regime, &request.range);
    if (pp_chart_axis_is_logarithmic(axis)) {
        pp_regime_stretch(regime, &request.range, axis.low);
    }
    pp_status status = pp_branches_find(regime, &request, branches);
    if (status == PP_OK && plane->dispersion) {
        status = add_thresholds(s, regime, request.range.parameter, branches);
    }
    pp_regime_free(regime);
    return status == PP_OK && branches->doubt ? pp_fail(PP_FAILED, "%s", branches->doubt) : status;
}

static void search_line(search *s, size_t held, double level, const double ends[2])
{
    pp_chart *chart = s->plane.chart;
    pp_progress("searching line %zu of the chart", ++chart->lines);
    s->line = (pp_seed){.at.shares = {level, level}, .held = held};
    pp_plane_move(&s->plane, s->line.at.shares);
    pp_branches found = {0};
    if (find_branches(s, ends, &found) != PP_OK && chart->failed_lines++ == 0) {
        chart->line_failure = pp_format("%s", pp_last_error());
    }
    for (size_t k = 0; k < found.point_count; k++) {
        add_node(s, found.points[k]);
    }
    for (const pp_branch *b = found.branches; b < found.branches + found.count; b++) {
        for (size_t k = 0; k < b->count; k++) {
            if (b->nodes[k].point.kind == PP_POINT_BORDER) {
                add_node(s, &b->nodes[k]);
            }
        }
    }
    pp_branches_release(&found);
}

/* Whether a seed lies on the chord between two vertices. The variables and the frequency count by
 * their relative change. */
static bool lies_on(const pp_plane *plane, const pp_chart_vertex *seed, const pp_chart_vertex *ends)
{
    double length = 0; /* these three are scalar products */
    double along = 0;
    double distance = 0;
    for (size_t i = 0; i < plane->n + 3; i++) {
        const pp_chart_vertex *of[] = {seed, ends, ends + 1};
        double x[3];
        for (size_t k = 0; k < 3; k++) {
            x[k] = i < 2 ? of[k]->shares[i] : i == 2 ? of[k]->omega : of[k]->state[i - 3];
        }
        double floor = i > 2 ? ON_CHORD * plane->sizes[i - 3] : 0;
        double unit = i < 2 ? 1 : fmax(pp_max_norm(3, x), floor);
        if (unit > 0) {
            length += pow((x[2] - x[1]) / unit, 2);
            along += (x[0] - x[1]) * (x[2] - x[1]) / (unit * unit);
            distance += pow((x[0] - x[1]) / unit, 2);
        }
    }
    double s = fmax(0, fmin(1, along / length));
    return distance - s * (2 * along - s * length) <=
           ON_CHORD * ON_CHORD * length + NEGLIGIBLE * NEGLIGIBLE;
}

static bool is_known(const pp_plane *plane, const pp_seed *seed)
{
    const pp_chart *chart = plane->chart;
    for (const pp_chart_arm *arm = chart->arms; arm < chart->arms + chart->arm_count; arm++) {
        for (size_t k = 0; arm->kind == seed->kind && k + 1 < arm->count; k++) {
            if (lies_on(plane, &seed->at, arm->vertices + k)) {
                return true;
            }
        }
    }
    return false;
}

static pp_status follow_seeds(search *s)
{
    for (pp_seed *seed = s->seeds; seed < s->seeds + s->seed_count; seed++) {
        if (s->plane.chart->curve_count < MOST_CURVES && !is_known(&s->plane, seed)) {
            pp_plane_follow(&s->plane, seed);
        }
        free(seed->at.state);
    }
    s->seed_count = 0;
    PP_FAIL_IF(s->plane.chart->curve_count == MOST_CURVES, PP_FAILED,
               "the chart has over %d curves; narrow its ranges", MOST_CURVES);
    return PP_OK;
}

/* Every curve that leaves a box crosses one of its sides. */
static pp_status search_box(search *s, const double *corner, const double *opposite)
{
    double ends[2][2];
    for (size_t k = 0; k < 2; k++) {
        ends[k][0] = fmax(GRIDS[0][0], fmin(corner[k], opposite[k]) - BOX);
        ends[k][1] = fmin(1 - GRIDS[0][0], fmax(corner[k], opposite[k]) + BOX);
    }
    for (size_t side = 0; side < 4; side++) {
        size_t held = side / 2;
        search_line(s, held, ends[held][side % 2], ends[1 - held]);
    }
    return follow_seeds(s);
}

/* Two curves pass through a point of these kinds, and one may be too short for the grid. */
static pp_status complete_points(search *s)
{
    const pp_chart *chart = s->plane.chart;
    for (size_t k = 0, boxes = 0; k < chart->point_count && boxes < MOST_BOXES; k++) {
        pp_chart_point point = chart->points[k];
        if (point.sightings == 1 &&
            (point.kind == PP_CHART_BOGDANOV_TAKENS || point.kind == PP_CHART_DOUBLE_HOPF ||
             point.kind == PP_CHART_ZERO_HOPF)) {
            const pp_chart_axis *axes = s->plane.request->axes;
            double at[] = {pp_chart_axis_share(axes[0], point.parameters[0].value),
                           pp_chart_axis_share(axes[1], point.parameters[1].value)};
            PP_TRY(search_box(s, at, at));
            boxes++;
        }
    }
    return PP_OK;
}

static pp_status find(search *s)
{
    pp_chart *chart = s->plane.chart;
    for (size_t k = 0; k < 2 * PP_COUNT(*GRIDS); k++) {
        search_line(s, k % 2, GRIDS[s->plane.request->is_second_method][k / 2],
                    (double[]){INSET, 1 - INSET});
    }
    PP_FAIL_IF(chart->failed_lines == chart->lines && s->seed_count == 0, PP_FAILED,
               "no line can be searched: %s", chart->line_failure);
    PP_TRY(follow_seeds(s));
    PP_TRY(complete_points(s));
    double differing[2][2];
    bool settles = false;
    for (size_t k = 1;
         !s->plane.request->is_second_method && !pp_plane_shade(&s->plane, settles, differing);
         k++) {
        size_t curves = chart->curve_count;
        PP_TRY(search_box(s, differing[0], differing[1]));
        settles = k == MOST_REPAIRS || chart->curve_count == curves;
    }
    return PP_OK;
}

static int by_kind_and_place(const void *a, const void *b)
{
    const pp_chart_point *pair[] = {a, b};
    const pp_estimate *places[] = {pair[0]->parameters, pair[1]->parameters};
    size_t k = fabs(places[0]->value - places[1]->value) <= places[0]->error + places[1]->error;
    return pair[0]->kind != pair[1]->kind ? (int)pair[0]->kind - (int)pair[1]->kind
                                          : (places[0][k].value > places[1][k].value) -
                                                (places[0][k].value < places[1][k].value);
}

pp_status pp_chart_find(const pp_chart_request *request, pp_chart *chart)
{
    *chart = (pp_chart){0};
    search s = {0};
    pp_status status = pp_plane_open(&s.plane, request, chart);
    status = status == PP_OK ? find(&s) : status;
    if (chart->point_count > 0) {
        qsort(chart->points, chart->point_count, sizeof *chart->points, by_kind_and_place);
    }
    pp_plane_close(&s.plane);
    free(s.seeds);
    return status;
}

void pp_chart_release(pp_chart *chart)
{
    for (pp_chart_arm *arm = chart->arms; arm < chart->arms + chart->arm_count; arm++) {
        for (size_t k = 0; k < arm->count; k++) {
            free(arm->vertices[k].state);
        }
        free(arm->vertices);
        free(arm->loss);
    }
    for (size_t k = 0; k < chart->point_count; k++) {
        free(chart->points[k].state);
    }
    pp_chart_clear_regions(chart);
    free(chart->arms);
    free(chart->points);
    free(chart->regions);
    free(chart->patches);
    free(chart->line_failure);
    *chart = (pp_chart){0};
}
