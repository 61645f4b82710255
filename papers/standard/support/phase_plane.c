/* The tables of the phase plane of two variables. They only illustrate: no value rests on them. */
#include "shared.h"

#include "core/attractor.h"
#include "core/dense.h"
#include "core/linalg.h"
#include "core/population.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    CELLS = 100, /* along each side, for the nullclines */
    ARROWS = 15,
    BISECTIONS = 12,
    MOST_EQUILIBRIA = 12, /* from which separatrices and cycles are sought */
    STEPS = 400,          /* of a curve that the solver follows */
    PER_STEP = 6,
    PER_CYCLE_STEP = 8
};

/* The numbers in the table `curves`, after those of the two nullclines. */
enum {
    INTO_SADDLE = 3,
    OUT_OF_SADDLE,
    STABLE_CYCLE,
    UNSTABLE_CYCLE,
    SWITCH
};

static const double MARGIN = 0.2;  /* of the window, around what it must hold */
static const double BESIDE = 1e-3; /* of the window: a start, and what the eye cannot tell apart */
static const double FAR = 30;      /* windows away, a solution is given up */
static const double TOLERANCE = 1e-7;

typedef struct {
    pp_run *run;
    pp_regime *regime;
    pp_instance *instance;
    const pp_delay_system *system;
    bool is_population[2];
    double low[2], high[2];   /* the window */
    double least[2], most[2]; /* of what it must hold */
    double direction;         /* of time */
    double *states;
    pp_table *curves;
} plane;

static void rates(double t, const double *y, double *out, void *context)
{
    const plane *p = context;
    for (size_t i = 0; i < 2 + 2 * p->system->delay_count; i++) {
        p->states[i] = y[i % 2];
    }
    p->system->field(t, y, p->states, out, p->system->context);
    for (size_t i = 0; i < 2; i++) {
        out[i] = p->direction * (out[i] - (p->system->is_map ? y[i] : 0));
    }
}

static double width(const plane *p, size_t i)
{
    return p->high[i] - p->low[i];
}

static void include(plane *p, const double *y)
{
    for (size_t i = 0; i < 2; i++) {
        p->least[i] = fmin(p->least[i], y[i]);
        p->most[i] = fmax(p->most[i], y[i]);
    }
}

/* What changes sign on a curve, at a point y: a rate for a nullcline, and for a switch whether y is on
 * the sides that the regime holds. */
static double level_at(plane *p, size_t curve, const double *y)
{
    double out[2];
    rates(0, y, out, p);
    return curve != SWITCH ? out[curve - 1] : pp_regime_contains(p->regime, p->states) ? 1 : -1;
}

/* Where the curve passes between two corners of a cell. A pole or a jump is no zero of a rate. */
static bool find_zero(plane *p, size_t curve, const double *a, const double *b, double *y)
{
    if (curve == SWITCH) {
        pp_regime_choose(p->regime, a);
    }
    double ends[] = {level_at(p, curve, a), level_at(p, curve, b)};
    double share = 0;
    double value = 0;
    if (!((ends[0] < 0) != (ends[1] < 0) && isfinite(ends[0] + ends[1]))) {
        return false;
    }
    for (int k = 1; k <= BISECTIONS; k++) {
        double s = share + ldexp(1, -k);
        y[0] = a[0] + s * (b[0] - a[0]);
        y[1] = a[1] + s * (b[1] - a[1]);
        value = level_at(p, curve, y);
        share = (value < 0) == (ends[0] < 0) ? s : share;
    }
    return curve == SWITCH || fabs(value) < fabs(ends[1] - ends[0]) / CELLS;
}

static void add_segment(const plane *p, size_t curve, const double *a, const double *b)
{
    pp_table_break(p->curves);
    PP_ROW(p->curves, (double)curve, a[0], a[1]);
    PP_ROW(p->curves, (double)curve, b[0], b[1]);
}

/* Marching squares. The cells keep off the axes, where a population's rate is 0 without a change of sign. */
static void draw_contour(plane *p, size_t curve)
{
    for (size_t cell = 0; cell < (size_t)CELLS * CELLS; cell++) {
        size_t row = cell / CELLS;
        double left = p->low[0] + ((double)(cell % CELLS) + BESIDE) / CELLS * width(p, 0);
        double bottom = p->low[1] + ((double)row + BESIDE) / CELLS * width(p, 1);
        double right = left + width(p, 0) / CELLS;
        double top = bottom + width(p, 1) / CELLS;
        const double corners[][2] = {{left, bottom}, {right, bottom}, {right, top}, {left, top}};
        double zeros[5][2];
        size_t count = 0;
        for (size_t k = 0; k < 4; k++) {
            count += find_zero(p, curve, corners[k], corners[(k + 1) % 4], zeros[count]);
        }
        for (size_t k = 0; k + 1 < count; k += 2) {
            add_segment(p, curve, zeros[k], zeros[k + 1]);
        }
    }
}

static void draw_nullcline(plane *p, size_t i)
{
    draw_contour(p, 1 + i);
    const double end[] = {i ? p->high[0] : 0, i ? 0 : p->high[1]};
    if (p->low[i] == 0 && level_at(p, 1 + i, end) == 0) {
        add_segment(p, 1 + i, p->low, end);
    }
}

static void draw_arrows(plane *p)
{
    pp_table *arrows = pp_report_table(p->run, "arrows", "x,y,dx,dy");
    for (size_t k = 0; k < (size_t)ARROWS * ARROWS; k++) {
        size_t row = k / ARROWS;
        double y[] = {p->low[0] + ((double)(k % ARROWS) + 0.5) / ARROWS * width(p, 0),
                      p->low[1] + ((double)row + 0.5) / ARROWS * width(p, 1)};
        double d[2];
        rates(0, y, d, p);
        double factor = 0.5 / ARROWS / hypot(d[0] / width(p, 0), d[1] / width(p, 1));
        if (isnormal(factor)) {
            PP_ROW(arrows, y[0] - factor * d[0] / 2, y[1] - factor * d[1] / 2, factor * d[0],
                   factor * d[1]);
        }
    }
}

/* The solution from y, until it is far outside the window. The solver may stop early, as at a switch. */
static pp_table *follow(plane *p, const double *y, double direction, double rate)
{
    pp_table *path = PP_OWN(p->run, pp_table_alloc("path", "x,y"), pp_table_free);
    const double floors[] = {BESIDE * width(p, 0), BESIDE * width(p, 1)};
    pp_dense *dense = pp_dense_alloc(2, (pp_accuracy){TOLERANCE, floors, STEPS});
    p->direction = direction;
    pp_dense_start(dense, &(pp_ode){2, rates, NULL, p}, NULL, 0, y);
    double end = STEPS / rate;
    bool goes_on = true;
    while (goes_on && pp_dense_step(dense, end) == PP_OK) {
        for (size_t k = 1; k <= PER_STEP && goes_on; k++) {
            double at[2];
            goes_on = pp_dense_state(dense, (double)k / PER_STEP, at) < end;
            pp_table_add(path, NULL, at, 2);
            for (size_t i = 0; i < 2; i++) {
                goes_on &= fabs(at[i] - p->low[i] - width(p, i) / 2) < FAR * width(p, i);
            }
        }
    }
    p->direction = 1;
    pp_dense_free(dense);
    return path;
}

static void add_path(const plane *p, size_t curve, const pp_table *path, size_t first, size_t end)
{
    pp_table_break(p->curves);
    for (size_t k = first; k < end; k++) {
        PP_ROW(p->curves, (double)curve, path->cells[2 * k], path->cells[2 * k + 1]);
    }
}

static bool returns(const plane *p, const pp_table *path)
{
    bool inside = path->row_count > 0;
    for (size_t i = 0; inside && i < 2; i++) {
        double last = path->cells[path->cell_count - 2 + i];
        inside = fabs(last - p->low[i] - width(p, i) / 2) < width(p, i);
    }
    return inside;
}

/* One that runs along an axis is left out, and so is one on the negative side of it. */
static void draw_separatrix(plane *p, const double *saddle, const double complex *vector,
                            double root, double side)
{
    double length = hypot(creal(vector[0]) / width(p, 0), creal(vector[1]) / width(p, 1));
    double y[2];
    bool inside = true;
    for (size_t i = 0; i < 2; i++) {
        y[i] = saddle[i] + side * BESIDE * creal(vector[i]) / length;
    }
    double rate[2];
    rates(0, y, rate, p);
    for (size_t i = 0; i < 2; i++) {
        inside &= !p->is_population[i] || y[i] > 0 || (y[i] == 0 && rate[i] != 0);
    }
    if (inside) {
        const pp_table *path = follow(p, y, copysign(1, root), fabs(root));
        add_path(p, root > 0 ? OUT_OF_SADDLE : INTO_SADDLE, path, 0, path->row_count);
        for (size_t k = 0; root > 0 && returns(p, path) && k < path->row_count; k++) {
            include(p, path->cells + 2 * k);
        }
    }
}

/* Backwards in time an unstable cycle attracts. The laps end where they rise past the sink, and their
 * gaps must shrink until they cannot be seen. */
static void draw_unstable_cycle(plane *p, const double *sink, double rate)
{
    const pp_table *path =
        follow(p, (double[]){sink[0] + 20 * BESIDE * width(p, 0), sink[1]}, -1, rate);
    size_t ends[2] = {0};
    double radius = 0;
    double gap = 0;
    double widest = 0;
    for (size_t k = 1; k < path->row_count; k++) {
        const double *a = path->cells + 2 * (k - 1);
        if (a[1] < sink[1] && a[3] >= sink[1]) {
            double reached =
                fabs(a[0] + (a[2] - a[0]) * (sink[1] - a[1]) / (a[3] - a[1]) - sink[0]);
            gap = fabs(reached - radius);
            widest = fmax(widest, ends[1] ? gap : 0);
            radius = reached;
            ends[0] = ends[1];
            ends[1] = k;
        }
    }
    if (gap < widest / 4 && gap < 5 * BESIDE * radius) {
        add_path(p, UNSTABLE_CYCLE, path, ends[0], ends[1] + 1);
    }
}

static void draw_around(plane *p, const pp_rest *rest)
{
    double matrix[4];
    double complex roots[2];
    double complex vectors[4];
    pp_delay_jacobian(p->system, 0, rest->state, matrix);
    if (rest->surface || rest->on_kink || rest->singular || rest->on_family ||
        pp_eigen_solve(2, matrix, roots, vectors) != PP_OK) {
        return;
    }
    for (size_t k = 0; creal(roots[0]) > 0 && creal(roots[1]) < 0 && k < 4; k++) {
        draw_separatrix(p, rest->state, vectors + k / 2 * 2, creal(roots[k / 2]), k % 2 ? 1 : -1);
    }
    if (creal(roots[0]) < -TOLERANCE * cimag(roots[0]) && cimag(roots[0]) > 0) {
        draw_unstable_cycle(p, rest->state, -creal(roots[0]));
    }
}

/* Draws the cycle that the solution from y approaches, unless it has one of the known periods. */
static void draw_stable_cycle(plane *p, const double *y, double *periods)
{
    const pp_model *model = pp_run_model(p->run);
    pp_instance *instance = PP_OWN(p->run, pp_instance_copy(p->instance), pp_instance_free);
    pp_attractor *found =
        PP_OWN(p->run, pp_run_array(p->run, 1, sizeof *found), pp_attractor_release);
    if (pp_instance_set(instance, model->variables[0].key, y[0]) != PP_OK ||
        pp_instance_set(instance, model->variables[1].key, y[1]) != PP_OK ||
        pp_attractor_find(instance, (pp_attractor_options){0}, found) != PP_OK ||
        found->kind != PP_ATTRACTOR_CYCLE || found->is_neutral) {
        return;
    }
    while (*periods > 0 && fabs(*periods / found->period.value - 1) > BESIDE) {
        periods++;
    }
    const pp_solution *lap = found->solution;
    double *values = pp_run_array(p->run, lap->dimension, sizeof *values);
    double from = lap->end - found->period.value;
    pp_table_break(p->curves);
    for (size_t k = pp_solution_find(lap, from); *periods == 0 && k < lap->count; k++) {
        pp_segment step = pp_solution_segment(lap, k);
        for (size_t j = 0; j <= PER_CYCLE_STEP; j++) {
            pp_solution_state(
                lap, step.start + (step.end - step.start) * (double)j / PER_CYCLE_STEP, values);
            PP_ROW(p->curves, STABLE_CYCLE, values[0], values[1]);
            include(p, values);
        }
    }
    *periods = found->period.value;
}

static void fit_window(plane *p, const double *bounds)
{
    for (size_t i = 0; i < 2; i++) {
        double least = p->is_population[i] ? 0 : p->least[i];
        double size = fmax(fabs(least), fabs(p->most[i]));
        double span = p->most[i] - least;
        double margin = span > BESIDE * size ? MARGIN * span : size > 0 ? size : 1;
        p->low[i] = fmax(bounds[i], p->is_population[i] ? 0 : least - margin);
        p->high[i] = fmin(bounds[2 + i], p->most[i] + margin);
    }
}

void standard_draw_phase_plane(pp_run *run, pp_regime *regime, const pp_census *census)
{
    pp_instance *instance =
        PP_OWN(run, pp_instance_copy(pp_regime_instance(regime)), pp_instance_free);
    const pp_delay_system *system = pp_instance_system(instance);
    plane p = {run,
               regime,
               instance,
               system,
               .least = {INFINITY, INFINITY},
               .most = {-INFINITY, -INFINITY},
               .direction = 1,
               .states = pp_run_array(run, 2 + 2 * system->delay_count, sizeof(double)),
               .curves = pp_report_table(run, "curves", pp_run_header(run, "curve"))};
    pp_run_populations(run, instance, p.is_population);
    const double *start = pp_instance_start(instance).y;
    const double *bounds = standard_bounds(run);
    const pp_rest *shown[MOST_EQUILIBRIA];
    size_t count = 0;
    for (const pp_rest *e = census->found;
         e < census->found + census->count && count < MOST_EQUILIBRIA; e++) {
        if (!(p.is_population[0] && e->state[0] < 0) && !(p.is_population[1] && e->state[1] < 0)) {
            shown[count++] = e;
            bool coexists =
                p.is_population[0] && p.is_population[1] && e->state[0] * e->state[1] > 0;
            double room = coexists ? 1 + 2 * MARGIN : 1; /* solutions may circle it */
            include(&p, e->state);
            include(&p, (double[]){room * e->state[0], room * e->state[1]});
        }
    }
    for (size_t i = 0; i < 2; i++) { /* the start may be careless, so it is the last resort */
        if (!(p.most[i] > (p.is_population[i] ? 0 : p.least[i]))) {
            double y = fmax(bounds[i], fmin(bounds[2 + i], start[i]));
            p.least[i] = fmin(p.least[i], y);
            p.most[i] = fmax(p.most[i], y);
        }
    }
    fit_window(&p, bounds);
    double periods[MOST_EQUILIBRIA + 2] = {0};
    for (size_t k = 0; !system->is_map && k <= count; k++) {
        const double *y = k < count ? shown[k]->state : start;
        if (k == count ||
            ((y[0] != 0 || !p.is_population[0]) && (y[1] != 0 || !p.is_population[1]))) {
            double aside = k < count ? 20 * BESIDE * fmax(fabs(y[0]), width(&p, 0)) : 0;
            draw_stable_cycle(&p, (double[]){y[0] + aside, y[1]}, periods);
        }
    }
    bool is_planar = system->delay_count == 0 && !system->is_map;
    fit_window(&p, bounds);
    for (size_t k = 0; is_planar && !pp_run_model(run)->has_resets && k < count; k++) {
        draw_around(&p, shown[k]);
    }
    fit_window(&p, bounds);
    pp_table *window = pp_report_table(run, "window", pp_run_header(run, ""));
    pp_table_add(window, NULL, p.low, 2);
    pp_table_add(window, NULL, p.high, 2);
    draw_nullcline(&p, 0);
    draw_nullcline(&p, 1);
    if (pp_run_model(run)->has_switches || pp_run_model(run)->has_resets) {
        draw_contour(&p, SWITCH);
    }
    if (is_planar) {
        draw_arrows(&p);
    }
}
