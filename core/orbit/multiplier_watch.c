/* What the curve tracer asks of an orbit's multipliers. */
#include "core/algebra/krylov.h"
#include "core/orbit/floquet.h"

#include <math.h>

enum {
    MOST_WATCHED = 64
};

static const double WELL_INSIDE = 0.7; /* the watched multipliers reach down to this modulus */
static const double FAR =
    1e3; /* a factor from the unit circle: no step crosses it and comes back */

static double complex nearest(const pp_spectrum *spectrum, double complex value)
{
    return spectrum->values[pp_eigenvalue_nearest(value, spectrum->count, spectrum->values)];
}

void pp_spectrum_compare(pp_spectrum *fine, const pp_spectrum *coarse)
{
    for (size_t k = 0; k < fine->count; k++) {
        double complex value = fine->values[k];
        fine->errors[k] +=
            fmax(cabs(value - nearest(coarse, value)), fabs(cabs(value) - cabs(coarse->values[k])));
    }
}

pp_status pp_spectrum_suffices(const pp_spectrum *spectrum, bool *suffices)
{
    size_t last = spectrum->count - 1;
    double least = cabs(spectrum->values[last]) - spectrum->errors[last];
    *suffices = least < WELL_INSIDE || spectrum->count >= MOST_WATCHED;
    PP_FAIL_IF(*suffices && least >= 1, PP_FAILED, "over %d multipliers are unstable",
               MOST_WATCHED);
    return PP_OK;
}

static bool is_neutral(const pp_spectrum *spectrum, size_t k)
{
    return fabs(cabs(spectrum->values[k]) - 1) <= spectrum->errors[k];
}

static bool is_near(const pp_spectrum *spectrum, size_t k)
{
    return fabs(log(cabs(spectrum->values[k]))) < log(FAR) && !is_neutral(spectrum, k);
}

bool pp_spectrum_survey(const pp_spectrum *spectrum, pp_curve_survey *survey)
{
    *survey =
        (pp_curve_survey){true, .horizons = {INFINITY, INFINITY}, .suspect = spectrum->values[0]};
    bool any_near = false;
    for (size_t k = 0; k < spectrum->count; k++) {
        survey->neutral += is_neutral(spectrum, k);
        survey->unstable += !is_neutral(spectrum, k) && cabs(spectrum->values[k]) > 1;
        any_near |= is_near(spectrum, k);
    }
    return any_near;
}

void pp_spectrum_horizons(const pp_spectrum *here, const pp_spectrum *beside, double distance,
                          pp_curve_survey *survey)
{
    double *horizons = survey->horizons;
    for (size_t k = 0; k < here->count; k++) {
        double complex value = here->values[k];
        double modulus = cabs(value);
        double move = cabs(nearest(beside, value)) - modulus;
        if (is_near(here, k) && cimag(value) >= 0 && move != 0) {
            /* A large multiplier falls by factors, and not by amounts. */
            double arrival =
                (modulus > 1 ? -modulus * log(modulus) : 1 - modulus) * distance / move;
            if (fabs(arrival) < fmin(horizons[0], horizons[1])) {
                survey->suspect = value;
            }
            horizons[arrival > 0] = fmin(horizons[arrival > 0], fabs(arrival));
        }
    }
}

void pp_spectrum_root(const pp_spectrum *spectrum, pp_curve_root *root)
{
    size_t k = pp_eigenvalue_nearest(root->value, spectrum->count, spectrum->values);
    double complex value = root->value = spectrum->values[k];
    bool is_real = fabs(cimag(value)) <= spectrum->errors[k];
    root->excess = (pp_estimate){cabs(value) - 1, spectrum->errors[k]};
    root->omega = is_real ? 0 : fabs(carg(value));
    root->kind = !is_real ? PP_POINT_TORUS : creal(value) < 0 ? PP_POINT_DOUBLING : PP_POINT_BRANCH;
}
