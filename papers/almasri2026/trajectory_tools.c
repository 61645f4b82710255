#include "trajectory_tools.h"

#include "core/linalg.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum {
    PORTRAIT_ROWS = 2000 /* at most, in one trajectory */
};

static const double PORTRAIT_TOLERANCE = 1e-8;
static const double PORTRAIT_STRIDE = 0.05; /* the move in one step, as a share of the state */
static const double LONGEST_STEP = 0.15;    /* in time, and in the logarithm of the prey */
static const double SLOPE_STEP = 1e-7;
static const double VISIBLE_DISTANCE = 0.012;

almasri_system almasri_chain_system(const almasri_chain *chain)
{
    return (almasri_system){almasri_chain_rates, chain};
}

static void field(double t, const double *w, double *out, void *context)
{
    (void)t;
    const almasri_system *system = context;
    system->rates(system->model, w, out, NULL);
    for (int i = 0; i < SPECIES; i++) {
        out[i] *= w[i];
    }
}

static void jacobian(double t, const double *w, double *out, void *context)
{
    (void)t;
    const almasri_system *system = context;
    double rates[SPECIES];
    system->rates(system->model, w, rates, out);
    for (int i = 0; i < SPECIES; i++) {
        for (int j = 0; j < SPECIES; j++) {
            out[i * SPECIES + j] *= w[i];
        }
        out[i * SPECIES + i] += rates[i];
    }
}

pp_ode almasri_system_ode(almasri_system *system)
{
    return (pp_ode){SPECIES, field, jacobian, system};
}

static void densities(const almasri_path *path, const double *logs, double *w)
{
    for (int i = 0; i < SPECIES; i++) {
        w[i] = path->present[i] ? exp(logs[i]) : 0;
    }
}

static void log_field(double t, const double *logs, double *out, void *context)
{
    (void)t;
    const almasri_path *path = context;
    double w[SPECIES];
    densities(path, logs, w);
    path->system.rates(path->system.model, w, out, NULL);
}

void almasri_path_open(almasri_path *path, almasri_system system, const double *start,
                       double tolerance, size_t max_steps)
{
    *path = (almasri_path){.system = system};
    for (int i = 0; i < SPECIES; i++) {
        path->present[i] = start[i] > 0;
        path->logs[i] = path->present[i] ? log(start[i]) : 0;
    }
    pp_ode ode = {SPECIES, log_field, NULL, path};
    pp_ode_options options = {.absolute = tolerance, .relative = 0, .max_steps = max_steps};
    path->solver = pp_ode_solver_alloc(&ode, options);
}

void almasri_path_close(almasri_path *path)
{
    pp_ode_solver_free(path->solver);
}

pp_status almasri_path_advance(almasri_path *path, double t, double *w)
{
    pp_status status = pp_ode_solver_advance(path->solver, &path->t, t, path->logs);
    densities(path, path->logs, w);
    return status;
}

void almasri_portrait_add(pp_table *table, double t, const double *w, bool always)
{
    if (always || table->row_count == 0 ||
        pp_max_distance(SPECIES, w, &table->cells[table->cell_count - SPECIES]) >
            VISIBLE_DISTANCE) {
        PP_ROW(table, t, w[PREY], w[PREDATOR], w[SUPERPREDATOR]);
    }
}

pp_status almasri_portrait_trace(pp_table *table, almasri_system system, const double *start,
                                 double duration)
{
    size_t last_row = table->row_count + PORTRAIT_ROWS;
    double w[] = {start[PREY], start[PREDATOR], start[SUPERPREDATOR]};
    almasri_path path;
    almasri_path_open(&path, system, start, PORTRAIT_TOLERANCE, ALMASRI_PATH_STEPS);
    pp_table_break(table);
    almasri_portrait_add(table, 0, start, true);
    pp_status status = PP_OK;
    while (path.t < duration && table->row_count < last_row && status == PP_OK) {
        double velocity[SPECIES];
        field(0, w, velocity, &system);
        double step = PORTRAIT_STRIDE * pp_max_norm(SPECIES, w) / pp_max_norm(SPECIES, velocity);
        step = fmin(step, LONGEST_STEP / fmax(1, fabs(velocity[PREY]) / w[PREY]));
        status = almasri_path_advance(&path, fmin(duration, path.t + step), w);
        if (status == PP_OK) {
            almasri_portrait_add(table, path.t, w, path.t == duration);
        }
    }
    almasri_path_close(&path);
    return status;
}

/* The transpose has the same eigenvalues and other rounding errors. */
pp_status almasri_spectrum(almasri_system system, const double *w, double complex *values,
                           double *error)
{
    double matrix[SPECIES * SPECIES];
    double transpose[SPECIES * SPECIES];
    double complex again[SPECIES];
    jacobian(0, w, matrix, &system);
    for (int i = 0; i < SPECIES * SPECIES; i++) {
        transpose[i] = matrix[i % SPECIES * SPECIES + i / SPECIES];
    }
    pp_status status = pp_eigen_solve(SPECIES, matrix, values, NULL);
    if (status == PP_OK) {
        status = pp_eigen_solve(SPECIES, transpose, again, NULL);
    }
    if (status == PP_OK) {
        *error = fabs(creal(values[0]) - creal(again[0])) +
                 SPECIES * DBL_EPSILON * pp_max_norm(PP_COUNT(matrix), matrix);
    }
    return status;
}

pp_status almasri_member_eigenvalue(const almasri_chain *chain, const double *w,
                                    double complex *value)
{
    double complex values[SPECIES];
    double error = 0;
    pp_status status = almasri_spectrum(almasri_chain_system(chain), w, values, &error);
    if (status == PP_OK) {
        bool zero_leads = cabs(values[0]) < fmin(cabs(values[1]), cabs(values[2]));
        *value = values[zero_leads ? 1 : 0];
    }
    return status;
}

const pp_parameter almasri_portrait_parameters[] = {
    {"t_shown", 150, 0, 2000, PP_REAL, "how long a trajectory is drawn"}, {0}};

const pp_parameter almasri_start_parameters[] = {
    {"x0", 0.3, 1e-6, 10, PP_REAL, "prey at both starts"},
    {"many", 0.6, 1e-6, 10, PP_REAL, "predators at the first start, superpredators at the second"},
    {"few", 0.01, 1e-6, 10, PP_REAL, "the other consumer at each start"},
    {0}};

void almasri_starts_read(pp_run *run, double starts[2][SPECIES])
{
    starts[0][PREY] = starts[1][PREY] = pp_run_parameter(run, "x0");
    starts[0][PREDATOR] = starts[1][SUPERPREDATOR] = pp_run_parameter(run, "many");
    starts[0][SUPERPREDATOR] = starts[1][PREDATOR] = pp_run_parameter(run, "few");
}

pp_status almasri_zero_shift(pp_scalar_function f, void *context, double x, double f_error,
                             double *shift)
{
    double below = 0;
    double above = 0;
    pp_status status = f(x * (1 - SLOPE_STEP), &below, context);
    if (status == PP_OK) {
        status = f(x * (1 + SLOPE_STEP), &above, context);
    }
    *shift = fabs(x) * fmin(1, 2 * SLOPE_STEP * f_error / fabs(above - below));
    return status;
}

void almasri_report_part(pp_run *run, const char *name, const char *part, pp_estimate estimate)
{
    char *key = pp_format("%s_%s", name, part);
    pp_report_estimate(run, key, estimate);
    free(key);
}
