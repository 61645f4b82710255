/**
 * ## The chart in two parameters
 *
 * With $\Delta(\lambda) = \lambda I - A - \sum_k B_k e^{-\lambda\tau_k}$, a fold or a branch point has
 * $\det\Delta(0) = 0$, and a Hopf point has $\det\Delta(i\omega) = 0$. Joined to $f = 0$, each is a
 * *minimally augmented* system, whose solutions form a curve in the plane of two parameters. All
 * branches of equilibria are searched along ten lines of that plane, and each bifurcation on them
 * starts a curve, unless it lies on a known one. A curve ends at the edge of the chart, at a switch, or
 * where a population reaches 0.
 *
 * Along the curves, a change of sign or of the count of unstable roots shows a point of codimension two:
 *
 * | point | what happens there |
 * |---|---|
 * | Bogdanov–Takens | 0 is a double root, and a Hopf curve ends on a curve of folds |
 * | cusp | two folds meet |
 * | Bautin | $l_1 = 0$, so the Hopf bifurcation changes from supercritical to subcritical |
 * | double Hopf | two pairs of roots lie on the imaginary axis |
 * | zero–Hopf | one pair and the root 0 do |
 * | Turing–Hopf | a Hopf curve crosses a Turing curve, on which a wave has $\lambda(k) = \lambda'(k) = 0$ |
 * | resonance | on a map's Neimark–Sacker curve, the multipliers are roots of unity of order 2, 3 or 4 |
 *
 * For a map, $e^\lambda$ is the multiplier. So its Hopf curve is that of Neimark–Sacker points, and it also
 * has curves of flips, at $\lambda = i\pi$.
 *
 * The points of each kind are numbered by the rising first parameter.
 */
#include "core/chart.h"
#include "core/population.h"
#include "support/shared.h"

#include <math.h>
#include <string.h>

static const char *const POINTS[PP_CHART_POINT_KINDS] = {
    "bogdanov_takens", "cusp", "bautin", "double_hopf", "zero_hopf", "turing_hopf", "resonance"};
static const char *const CURVES[PP_CHART_CURVE_KINDS] = {"hopf",   "fold",     "branch",
                                                         "switch", "doubling", "turing"};

typedef struct {
    pp_run *run;
    pp_chart_request request;
    pp_chart *chart;
    const char *names; /* of both parameters, as a table's header has them */
} drawing;

static double value_at(const drawing *d, size_t axis, double share)
{
    return pp_chart_axis_value(d->request.axes[axis], share);
}

static const char *curve_name(const drawing *d, size_t kind)
{
    return kind == PP_CHART_HOPF && pp_run_model(d->run)->is_map ? "torus" : CURVES[kind];
}

/* A frequency makes way for a name from the file. */
static void report_frequency(pp_run *run, const char *stem, const char *name, pp_estimate omega)
{
    const char *key = pp_key(run, "%s_%s", stem, name);
    if (omega.value > 0) {
        pp_report_estimate(run, pp_run_find_result(run, key) ? pp_key(run, "%s_", key) : key,
                           omega);
    }
}

static void report_points(const drawing *d)
{
    pp_run *run = d->run;
    const pp_model *model = pp_run_model(run);
    pp_table *marks = pp_report_table(run, "points", pp_key(run, "point,%s,kind", d->names));
    size_t counts[PP_CHART_POINT_KINDS] = {0};
    for (size_t k = 0; k < d->chart->point_count; k++) {
        const pp_chart_point *point = &d->chart->points[k];
        const char *stem = pp_key(run, "%s%zu", POINTS[point->kind], ++counts[point->kind]);
        for (size_t axis = 0; axis < 2; axis++) {
            const char *name = pp_model_parameter(model, d->request.axes[axis].name)->key;
            pp_report_estimate(run, pp_key(run, "%s_%s", stem, name), point->parameters[axis]);
        }
        for (size_t i = 0; i < model->variable_count; i++) {
            pp_report_estimate(run, pp_key(run, "%s_%s", stem, model->variables[i].key),
                               point->state[i]);
        }
        report_frequency(run, stem, "omega", point->omegas[0]);
        report_frequency(run, stem, point->kind == PP_CHART_TURING_HOPF ? "wavenumber" : "omega2",
                         point->omegas[1]);
        PP_LABELLED_ROW(marks, stem, point->parameters[0].value, point->parameters[1].value,
                        point->kind + 1);
    }
    for (size_t kind = 0; kind < PP_CHART_POINT_KINDS; kind++) {
        if (kind == PP_CHART_TURING_HOPF ? model->has_space
                                         : kind != PP_CHART_RESONANCE || model->is_map) {
            pp_report_value(run, pp_key(run, "%s_count", POINTS[kind]), (double)counts[kind], 0);
        }
    }
}

/**
 * The table `curves` has a block for each stretch of one character. Its column `direction` is the sign
 * of $l_1$, and `unstable` counts the other roots that are unstable. Only where that is 0 does the curve
 * bound a stable equilibrium.
 */
static void tabulate_arm(const drawing *d, const pp_chart_arm *arm, pp_table *curves)
{
    size_t n = pp_run_model(d->run)->variable_count;
    double row[PP_CHART_MAX_VARIABLES + 7] = {[2] = (double)arm->curve + 1, arm->kind + 1};
    for (size_t k = 1; k < arm->count; k++) {
        const pp_chart_vertex *to = &arm->vertices[k];
        bool changes = k == 1 || to->direction != row[4] || (double)to->unstable != row[5];
        if (changes) {
            pp_table_break(curves);
        }
        for (const pp_chart_vertex *at = to - changes; at <= to; at++) {
            row[0] = value_at(d, 0, at->shares[0]);
            row[1] = value_at(d, 1, at->shares[1]);
            row[4] = to->direction;
            row[5] = (double)to->unstable;
            row[6] = at->omega;
            memcpy(row + 7, at->state, n * sizeof *row);
            pp_table_add(curves, NULL, row, 7 + n);
        }
    }
}

static void report_curves(const drawing *d)
{
    pp_run *run = d->run;
    const char *header = pp_key(run, "%s,curve,kind,direction,unstable,omega", d->names);
    pp_table *curves = pp_report_table(run, "curves", pp_run_header(run, header));
    pp_table *losses = pp_report_table(run, "lost", d->names);
    size_t counts[PP_CHART_CURVE_KINDS] = {0};
    for (size_t k = 0; k < d->chart->arm_count; k++) {
        const pp_chart_arm *arm = &d->chart->arms[k];
        counts[arm->kind] += k == 0 || arm->curve != arm[-1].curve;
        tabulate_arm(d, arm, curves);
        if (arm->loss) {
            const double *end = arm->vertices[arm->count - 1].shares;
            PP_ROW(losses, value_at(d, 0, end[0]), value_at(d, 1, end[1]));
            pp_report_note(run, "a %s curve is lost beyond %s = %.6g, %s = %.6g: %s",
                           curve_name(d, arm->kind), d->request.axes[0].name,
                           value_at(d, 0, end[0]), d->request.axes[1].name, value_at(d, 1, end[1]),
                           arm->loss);
        }
    }
    const pp_model *model = pp_run_model(run);
    const bool applies[PP_CHART_CURVE_KINDS] = {
        true, true, true, model->has_switches, model->is_map, model->has_space};
    for (size_t kind = 0; kind < PP_CHART_CURVE_KINDS; kind++) {
        if (applies[kind]) {
            pp_report_value(run, pp_key(run, "%s_curves", curve_name(d, kind)),
                            (double)counts[kind], 0);
        }
    }
}

/**
 * The curves cut the plane into regions. A search for all equilibria at several places in each shows
 * which are stable there. The table `legend` names them, and `regions` has their outlines.
 */
static void report_regions(const drawing *d)
{
    pp_run *run = d->run;
    const pp_chart *chart = d->chart;
    pp_table *legend =
        pp_report_table(run, "legend", pp_key(run, "stable,region,area,%s", d->names));
    for (size_t turn = 0; turn < 3 * chart->region_count; turn++) {
        size_t k = turn % chart->region_count;
        const pp_chart_region *region = &chart->regions[k];
        const char *name = !region->stable   ? "not known"
                           : *region->stable ? region->stable
                                             : "none";
        /* Coexistence comes first, and so has the same colour in every chart. */
        size_t rank = strcmp(name, "coexistence") == 0    ? 0
                      : region->stable && *region->stable ? 1
                                                          : 2;
        if (region->area > 0 && rank == turn / chart->region_count) {
            PP_LABELLED_ROW(legend, name, (double)k + 1, region->area,
                            value_at(d, 0, region->inside[0]), value_at(d, 1, region->inside[1]));
        }
    }
    pp_table *regions =
        pp_report_table(run, "regions", pp_key(run, "%s,from,to,region", d->request.axes[0].name));
    for (const pp_chart_patch *p = chart->patches; p < chart->patches + chart->patch_count; p++) {
        pp_table_break(regions);
        for (size_t k = 0; k < p->count; k++) {
            PP_ROW(regions, value_at(d, 0, p->columns[k][0]), value_at(d, 1, p->columns[k][1]),
                   value_at(d, 1, p->columns[k][2]), (double)p->region + 1);
        }
    }
    pp_table *frame = pp_report_table(run, "frame", pp_key(run, "%s,is_map", d->names));
    const pp_chart_axis *axes = d->request.axes;
    PP_ROW(frame, axes[0].low, axes[1].low, pp_run_model(run)->is_map);
    PP_ROW(frame, axes[0].high, axes[1].high, pp_run_model(run)->is_map);
    if (chart->has_other_border) {
        pp_report_note(run, "a border that is no curve of bifurcations, as where an equilibrium "
                            "runs off, is drawn in steps");
    }
}

static pp_status read_request(pp_run *run, pp_chart_request *request)
{
    const pp_model *model = pp_run_model(run);
    size_t n = model->variable_count;
    pp_instance *instance = NULL;
    PP_TRY(pp_run_instance(run, &instance));
    pp_instance *far_corner = PP_OWN(run, pp_instance_copy(instance), pp_instance_free);
    const pp_range ranges[] = {pp_run_varied(run), pp_run_second_varied(run)};
    for (size_t k = 0; k < 2; k++) {
        request->axes[k] =
            (pp_chart_axis){pp_model_parameter(model, ranges[k].name)->name,
                            fmin(ranges[k].from, ranges[k].to), fmax(ranges[k].from, ranges[k].to)};
        PP_TRY(pp_instance_set(far_corner, ranges[k].name, ranges[k].to));
        PP_TRY(pp_instance_update(far_corner));
    }
    bool *is_population = pp_run_array(run, n, sizeof *is_population);
    pp_run_populations(run, instance, is_population);
    request->instance = instance;
    request->is_population = is_population;
    request->low = standard_bounds(run);
    request->high = request->low + n;
    return PP_OK;
}

static pp_status draw(pp_run *run, bool is_second_method)
{
    drawing d = {
        run, {.is_second_method = is_second_method}, pp_run_array(run, 1, sizeof *d.chart)};
    PP_TRY(read_request(run, &d.request));
    const pp_chart_axis *axes = d.request.axes;
    d.names = pp_key(run, "%s,%s", axes[0].name, axes[1].name);
    PP_OWN(run, d.chart, pp_chart_release);
    PP_TRY(pp_chart_find(&d.request, d.chart));
    pp_report_note(run,
                   "searched %g <= %s <= %g, %g <= %s <= %g along %zu lines; a small closed curve "
                   "may lie between them",
                   axes[0].low, axes[0].name, axes[0].high, axes[1].low, axes[1].name, axes[1].high,
                   d.chart->lines);
    if (d.chart->failed_lines > 0) {
        pp_report_note(run, "the search is incomplete on %zu of them: %s", d.chart->failed_lines,
                       d.chart->line_failure);
    }
    report_points(&d);
    report_curves(&d);
    report_regions(&d);
    return PP_OK;
}

static pp_status compute(pp_run *run)
{
    return draw(run, false);
}

/**
 * A point that differs from a published one is confirmed by a second chart, from other lines and with
 * other steps. It takes no derivative of the formulas: the matrices come from differences, and $l_1$
 * from the harmonics of $f$ on small ellipses.
 */
static pp_status confirm(pp_run *run, const pp_run *first, const char *key)
{
    pp_run *again = PP_OWN(run, pp_run_copy_settings(first), pp_run_free);
    PP_TRY(draw(again, true));
    const pp_run *both[] = {first, again};
    for (size_t k = 0; k < 2 && !pp_run_find_result(again, key); k++) {
        for (size_t i = 0; i < both[k]->note_count; i++) {
            const char *note = both[k]->notes[i];
            PP_FAIL_IF(strstr(note, "is lost") || strstr(note, "is incomplete"), PP_FAILED, "%s",
                       note);
        }
    }
    return standard_adopt(run, again, key, "a second chart, by differences of the equations alone");
}

const pp_standard_experiment standard_chart = {
    .summary =
        "the curves of bifurcations in two parameters, and which equilibria are stable where",
    .order = 60,
    .ranges = PP_RANGES_OF_TWO_PARAMETERS,
    .compute = compute,
    .confirm = confirm,
    .keys =
        "bogdanov_takensI_NAME cuspI_NAME bautinI_NAME double_hopfI_NAME zero_hopfI_NAME "
        "turing_hopfI_NAME resonanceI_NAME bautinI_omega double_hopfI_omega double_hopfI_omega2 "
        "zero_hopfI_omega turing_hopfI_omega turing_hopfI_wavenumber resonanceI_omega "
        "bogdanov_takens_count cusp_count bautin_count double_hopf_count zero_hopf_count "
        "hopf_curves fold_curves branch_curves",
    .serves_maps = true,
};
