#include "refuge_system.h"

#include "core/linalg.h"
#include "core/newton.h"
#include "core/roots.h"

#include <math.h>

enum {
    MAX_STEPS = 400000,
    POINTS_PER_STEP = 5,
    MAX_ROWS = 4000 /* of one path, beyond which only the ends of legs are drawn */
};

static const double NEWTON_TOLERANCE = 1e-12;
static const double SETTLING_E_FOLDS = 25;

/* The named points are sought for |ln y| up to this. */
static const double LOG_RANGE = 60;

/* A curve gets a new point once x or y has changed by this share. */
static const double VISIBLE_CHANGE = 0.002;

const pp_parameter k23_parameters[] = {
    {"a", 1, 0.001, 1000, PP_REAL, "growth rate of the prey"},
    {"b", 0.5, 0.001, 1000, PP_REAL, "rate of predation"},
    {"m", 0.4, 0.001, 1000, PP_REAL, "death rate of the predator"},
    {"k", 0.7, 0.001, 1, PP_REAL, "share of the catch that becomes predators"},
    {"c", 0.2, 0, 1000, PP_REAL, "competition among the prey"},
    {0}};

const pp_parameter k23_parameter_lambda[] = {
    {"lambda", 2, 0.001, 1000, PP_REAL, "prey to a predator below which the prey is in refuge"},
    {0}};

k23_model k23_read_model(pp_run *run, double lambda)
{
    return (k23_model){.a = pp_run_parameter(run, "a"),
                       .b = pp_run_parameter(run, "b"),
                       .m = pp_run_parameter(run, "m"),
                       .k = pp_run_parameter(run, "k"),
                       .c = pp_run_parameter(run, "c"),
                       .lambda = lambda};
}

k23_model k23_sample(gsl_rng *rng)
{
    k23_model p;
    p.a = pp_random_log_uniform(rng, 0.3, 3);
    p.b = pp_random_log_uniform(rng, 0.3, 3);
    p.m = pp_random_log_uniform(rng, 0.3, 3);
    p.k = pp_random_uniform(rng, 0.1, 0.95);
    p.c = pp_random_uniform(rng, 0.05, 0.95) * p.a * p.k * p.b / p.m;
    double factor = pp_random_log_uniform(rng, 1.05, 20);
    p.lambda = k23_lambda_critical(&p) * (gsl_rng_uniform_int(rng, 2) ? factor : 1 / factor);
    return p;
}

pp_status k23_require_assumptions(const k23_model *model)
{
    if (model->c == 0) {
        return pp_fail(PP_NO_ANSWER,
                       "with c = 0 there is no pseudo-equilibrium, and P is a centre");
    }
    return k23_is_viable(model)
               ? PP_OK
               : pp_fail(PP_NO_ANSWER, "there is no equilibrium P: m/(kb) is not below a/c, so the "
                                       "predator dies out for every lambda");
}

/* Relative accuracy, since a population can recover from any depth, unless it never will. */
static pp_accuracy accuracy_for(const k23_model *model, double tolerance, const double *z)
{
    static const double RECOVERS[] = {0, 0};
    static const double DIES_OUT[] = {0, K23_EXTINCT};
    bool recovers = k23_is_viable(model) && z[K23_X] > 0;
    return (pp_accuracy){tolerance, recovers ? RECOVERS : DIES_OUT, MAX_STEPS};
}

static pp_filippov *filippov_alloc(k23_model *model)
{
    pp_two_fields fields = k23_fields(model);
    return pp_filippov_alloc(&fields);
}

pp_status k23_solve(const k23_model *model, double tolerance, const double *z, double t_end,
                    pp_path *path)
{
    k23_model copy = *model;
    pp_filippov *filippov = filippov_alloc(&copy);
    pp_status status =
        pp_filippov_solve(filippov, accuracy_for(model, tolerance, z), 0, z, t_end, path);
    pp_filippov_free(filippov);
    if (status == PP_FAILED && model->c == 0 && model->lambda > k23_lambda_least(model)) {
        return pp_fail(status,
                       "with c = 0 and lambda > m/(ak) the populations grow without bound: %s",
                       pp_last_error());
    }
    return status;
}

typedef struct {
    pp_table *table;
    const pp_leg *leg;
    size_t row_limit;
    double last[K23_DIMENSION];
} pen;

static void add_point(double t, const double *z, void *context)
{
    pen *with = context;
    bool moved = false;
    for (size_t i = 0; i < K23_DIMENSION; i++) {
        moved = moved || fabs(z[i] - with->last[i]) > VISIBLE_CHANGE * z[i];
    }
    if (t == with->leg->t_start || t == with->leg->t_end ||
        (moved && with->table->row_count < with->row_limit)) {
        with->last[K23_X] = z[K23_X];
        with->last[K23_Y] = z[K23_Y];
        PP_ROW(with->table, t, z[K23_X], z[K23_Y], (double)with->leg->mode);
    }
}

pp_status k23_draw(pp_table *table, const k23_model *model, const pp_path *path)
{
    k23_model copy = *model;
    pp_filippov *filippov = filippov_alloc(&copy);
    pen with = {.table = table, .row_limit = table->row_count + MAX_ROWS};
    pp_status status = PP_OK;
    for (size_t i = 0; i < path->count && status == PP_OK; i++) {
        with.leg = &path->legs[i];
        pp_table_break(table);
        status = pp_hybrid_trace(pp_filippov_hybrid(filippov),
                                 accuracy_for(model, K23_TRIAL, with.leg->start), with.leg,
                                 POINTS_PER_STEP, add_point, &with);
    }
    pp_filippov_free(filippov);
    return status;
}

static pp_status rates_per_head(const double *z, double *rate, void *model)
{
    k23_fields(model).above(0, z, rate, model);
    rate[K23_X] /= z[K23_X];
    rate[K23_Y] /= z[K23_Y];
    return PP_OK;
}

pp_status k23_find_equilibrium(const k23_model *model, double *z)
{
    k23_model copy = *model;
    z[K23_X] = z[K23_Y] = 1;
    return pp_newton_solve(&(pp_equations){K23_DIMENSION, rates_per_head, NULL, &copy}, z,
                           NEWTON_TOLERANCE, NULL);
}

pp_status k23_leading_eigenvalue(const k23_model *model, const double *z, double *real,
                                 double *imaginary)
{
    k23_model copy = *model;
    double jacobian[K23_DIMENSION * K23_DIMENSION];
    double complex values[K23_DIMENSION] = {0};
    pp_ode_jacobian(&(pp_ode){K23_DIMENSION, k23_fields(&copy).above, NULL, &copy}, 0, z, jacobian);
    pp_status status = pp_eigen_solve(K23_DIMENSION, jacobian, values, NULL);
    *real = creal(values[0]);
    *imaginary = cimag(values[0]);
    return status;
}

typedef struct {
    k23_model model;
    pp_filippov *filippov;
    k23_point point;
} point_search;

/* The rate that vanishes at a named point, divided by y. */
static pp_status defining_rate(double log_y, double *value, void *context)
{
    point_search *search = context;
    pp_two_fields fields = k23_fields(&search->model);
    double y = exp(log_y);
    const double z[] = {search->model.lambda * y, y};
    double rate[K23_DIMENSION];
    if (search->point == K23_Q || search->point == K23_Q_TILDE) {
        size_t side = search->point == K23_Q ? PP_ABOVE : PP_BELOW;
        *value = pp_filippov_rate(search->filippov, side, 0, z) / y;
    } else if (search->point == K23_P_TILDE) {
        (void)pp_filippov_slide(search->filippov, 0, z, rate);
        *value = rate[K23_Y] / y;
    } else {
        (search->point == K23_R3 ? fields.below : fields.above)(0, z, rate, fields.context);
        *value = rate[search->point == K23_R2 ? K23_Y : K23_X] / y;
    }
    return PP_OK;
}

pp_status k23_find_points(const k23_model *model, double y[K23_POINTS])
{
    /* Far below Q the two fields agree to rounding, and the sliding field cannot be formed. */
    static const double LOG_DEPTH_BELOW_Q = 12;
    point_search search = {.model = *model};
    search.filippov = filippov_alloc(&search.model);
    pp_status status = PP_OK;
    for (k23_point point = 0; point < K23_POINTS && status == PP_OK; point++) {
        search.point = point;
        bool optional = point == K23_P_TILDE;
        pp_estimate log_y = {0};
        status = pp_root_bracketed(defining_rate, &search,
                                   optional ? log(y[K23_Q]) - LOG_DEPTH_BELOW_Q : -LOG_RANGE,
                                   optional ? log(y[K23_Q_TILDE]) : LOG_RANGE, 0, &log_y);
        y[point] = status == PP_OK ? exp(log_y.value) : 0;
        status = optional && status == PP_NO_ANSWER ? PP_OK : status;
    }
    pp_filippov_free(search.filippov);
    return status;
}

void k23_predicted_limit(const k23_model *model, double *z)
{
    if (model->lambda < k23_lambda_critical(model)) {
        k23_equilibrium(model, z);
    } else {
        z[K23_Y] = k23_point_y(model, K23_P_TILDE);
        z[K23_X] = model->lambda * z[K23_Y];
    }
}

pp_status k23_settling_time(const k23_model *model, double *time)
{
    double z[K23_DIMENSION], real = 0, imaginary = 0;
    k23_equilibrium(model, z);
    pp_status status = k23_leading_eigenvalue(model, z, &real, &imaginary);
    double decay = model->lambda < k23_lambda_critical(model) ? -real : k23_sliding_rate(model, 0);
    /* Before it, the slowest things are the prey's growth and the predator's, with food at a/c. */
    double recovery = model->k * model->b * model->a / model->c - model->m;
    *time = SETTLING_E_FOLDS * (1 / decay + 1 / model->a + 1 / model->m + 1 / recovery);
    return status;
}
