/* Near a root, the logarithmic derivatives of det D by lambda and along the curve give that root's
 * distance and its velocity. So the walk up the imaginary axis, which counts the roots, also shows
 * how soon each that is near would reach the axis, and no root has to be found for it. */
#include "core/delay/delay_survey.h"

#include "core/linalg.h"
#include "core/memory.h"

#include <float.h>
#include <stdlib.h>

enum {
    SHORT_WALK = 4 /* variables, up to which the walk costs no more than the eigenvalues */
};

static const double CLEAR_OF_ZERO = 1e-4; /* of the scale; nearer, a zero_root hides the others */
static const double THINNEST_BAND = 1e-14, WIDEST_BAND = 1e-4; /* of the scale, about the axis */
static const double BAND_GROWTH = 30;

typedef struct {
    const pp_characteristic *beside;
    double distance;
    pp_curve_survey *survey;
} lookout;

/* The trace of inverse(D) times the other's sum of matrices, each with its exponential. */
static double complex weigh(const pp_characteristic *c, const pp_characteristic *other)
{
    size_t n = c->n;
    double complex trace = 0;
    for (size_t k = 0; k < other->terms; k++) {
        double complex sum = 0;
        for (size_t i = 0; i < n; i++) {
            for (size_t j = 0; j < n; j++) {
                double entry = other->matrices[(k * n + i) * n + j];
                if (entry != 0) {
                    entry *= (other->units[i] * c->units[j]) / (other->units[j] * c->units[i]);
                    sum += entry * c->inverse[j * n + i];
                }
            }
        }
        trace += other->delays[k] > 0 ? sum * cexp(-c->lambda * other->delays[k]) : sum;
    }
    return trace;
}

static void look(const pp_characteristic *c, void *context)
{
    const lookout *out = context;
    if (c->zero_root && pp_modulus(c->lambda) < CLEAR_OF_ZERO * c->scale) {
        return;
    }
    double complex by_lambda = c->log_slope - (c->zero_root ? 1 / c->lambda : 0);
    double complex along = (weigh(c, c) - weigh(c, out->beside)) / out->distance;
    /* The root lies at lambda - 1 / by_lambda, and moves with -along / by_lambda. */
    double drift = -creal(along * conj(by_lambda));
    double horizon = pp_modulus(by_lambda) / fabs(drift);
    bool ahead = drift * creal(by_lambda) > 0;
    double *horizons = out->survey->horizons;
    if (horizon < fmin(horizons[0], horizons[1])) {
        out->survey->suspect = c->lambda - 1 / by_lambda;
    }
    horizons[ahead] = fmin(horizons[ahead], horizon);
}

/* Roots on the axis are counted between two lines that are clear of them. */
static pp_status count_neutral(pp_characteristic *c, pp_curve_survey *survey)
{
    pp_status status = PP_NO_ANSWER;
    size_t within = 0;
    double band = THINNEST_BAND;
    while (status == PP_NO_ANSWER && band < WIDEST_BAND) {
        status = pp_characteristic_count_line(c, band * c->scale, &survey->unstable, NULL, NULL);
        if (status == PP_OK) {
            status = pp_characteristic_count_line(c, -band * c->scale, &within, NULL, NULL);
        }
        band *= BAND_GROWTH;
    }
    survey->neutral = within > survey->unstable ? within - survey->unstable : 0;
    return status;
}

pp_status pp_characteristic_survey(pp_characteristic *here, pp_characteristic *beside,
                                   double distance, pp_curve_survey *survey)
{
    const pp_curve_survey open = {true, .horizons = {INFINITY, INFINITY}};
    *survey = open;
    bool is_ordinary = pp_characteristic_memory(here) == 0 && pp_characteristic_memory(beside) == 0;
    if (is_ordinary && pp_eigenvalue_survey(here, beside, distance, survey)) {
        return PP_OK;
    }
    *survey = open;
    pp_status status = pp_characteristic_count_line(here, 0, &survey->unstable, look,
                                                    &(lookout){beside, distance, survey});
    if (status == PP_NO_ANSWER) {
        *survey = open;
        status = count_neutral(here, survey);
    }
    return status;
}

/* The roots relative to the line are the eigenvalues of a shifted matrix. */
static bool count_eigenvalues(pp_characteristic *c, double abscissa, size_t *count)
{
    pp_curve_survey survey = {0};
    double *diagonal = pp_alloc(c->n, sizeof(double));
    for (size_t i = 0; i < c->n; i++) {
        diagonal[i] = c->matrices[i * (c->n + 1)];
        c->matrices[i * (c->n + 1)] -= abscissa;
    }
    bool is_clear = pp_eigenvalue_survey(c, c, 1, &survey) && survey.neutral == 0;
    for (size_t i = 0; i < c->n; i++) {
        c->matrices[i * (c->n + 1)] = diagonal[i];
    }
    free(diagonal);
    *count = is_clear ? survey.unstable : 0;
    return is_clear;
}

pp_status pp_delay_count_roots(const pp_delay_linear *linear, double abscissa, size_t *count)
{
    pp_characteristic c;
    pp_status status = pp_characteristic_init(&c, linear);
    *count = 0;
    if (status == PP_OK) {
        bool is_plain =
            c.n > SHORT_WALK && pp_characteristic_memory(&c) == 0 && !c.zero_root && !c.is_map;
        if (!is_plain || !count_eigenvalues(&c, abscissa, count)) {
            status = pp_characteristic_count_line(&c, abscissa, count, NULL, NULL);
        }
    }
    pp_characteristic_release(&c);
    return status;
}

/* Another real root passes through a zero_root where the slope of det D vanishes there. A complex
 * step gives that slope, here over the value of det D well to the right of all roots. */
static pp_estimate slope_at_zero(pp_characteristic *c)
{
    pp_characteristic_evaluate(c, 2 * c->scale);
    double log_unit = creal(c->log_det);
    double slopes[2];
    for (int k = 0; k < 2; k++) {
        double step = ldexp(pp_characteristic_zero_radius(c), -k);
        pp_characteristic_evaluate(c, I * step);
        slopes[k] = cimag(cexp(c->log_det - log_unit)) / step;
    }
    double level = (c->noise + c->doubt) * exp(creal(c->log_det) - log_unit);
    return (pp_estimate){slopes[1], 2 * fabs(slopes[1] - slopes[0]) +
                                        4 * level * (pp_characteristic_memory(c) + 1 / c->scale)};
}

pp_status pp_characteristic_refine(pp_characteristic *here, pp_curve_root *root)
{
    if (root->alone && here->zero_root && !(here->is_map && creal(root->value) < -1)) {
        *root = (pp_curve_root){true, 0, slope_at_zero(here), 0, PP_POINT_BRANCH};
        return PP_OK;
    }
    pp_delay_root found = {root->value};
    if (!pp_characteristic_polish(here, &found) ||
        (here->zero_root && cabs(found.value) < pp_characteristic_zero_radius(here))) {
        return pp_fail(PP_FAILED, "a characteristic root was lost near %.6g%+.6gi",
                       creal(root->value), cimag(root->value));
    }
    bool is_pair = cimag(found.value) > 0;
    *root = (pp_curve_root){root->alone,
                            found.value,
                            {pp_characteristic_excess(here, found.value), found.error},
                            cimag(found.value),
                            is_pair ? PP_POINT_HOPF : PP_POINT_BRANCH};
    if (here->is_map && (is_pair || creal(found.value) < -1)) {
        root->kind = is_pair ? PP_POINT_TORUS : PP_POINT_DOUBLING;
        root->omega = carg(1 + found.value);
    }
    return PP_OK;
}
