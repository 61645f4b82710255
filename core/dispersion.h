/* How fast a wave grows on a uniform equilibrium of a model file with `lap` or `div`.
 *
 * The disturbance exp(lambda t) cos(k x) obeys the linearisation of spectrum.h, with A - k^2 D
 * in place of each matrix A. The rightmost root as a function of the wavenumber k is the dispersion
 * relation. A *crest* is a local maximum of its real part at some k > 0, or its limit as k grows if it
 * rises towards that. Where the highest crest passes 0 is a Turing threshold. */
#ifndef PP_DISPERSION_H
#define PP_DISPERSION_H

#include "estimate.h"
#include "instance.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    PP_DISPERSION_MAX_VARIABLES = 30 /* each relation takes a hundred dense eigenvalue problems */
};

/* Serves one thread at a time. */
typedef struct pp_dispersion pp_dispersion;

/* It borrows the instance, and follows its parameters. Unless `length` is 0, only the waves count that
 * fit an interval of that length with no flux at its ends: k = n pi / length. */
PP_CHECKED pp_status pp_dispersion_open(pp_instance *instance, double length,
                                        pp_dispersion **dispersion);
void pp_dispersion_free(pp_dispersion *dispersion);

/* For a second method: from now on the matrices come from differences, and the search is finer. */
void pp_dispersion_forget_derivatives(pp_dispersion *dispersion);

/* Makes this the equilibrium, at the instance's present parameters. */
PP_CHECKED pp_status pp_dispersion_linearise(pp_dispersion *dispersion, const double *equilibrium);

typedef struct {
    pp_estimate wavenumber, growth, omega; /* omega is 0 for a stationary wave */
    size_t mode;                           /* with a length: n, the number of half waves */
} pp_wave;

/* At any wavenumber, whether or not it fits. */
PP_CHECKED pp_status pp_dispersion_wave(pp_dispersion *dispersion, double wavenumber,
                                        pp_wave *wave);

typedef struct {
    pp_wave uniform; /* k = 0 */
    pp_wave crest;   /* the highest; its growth is -INFINITY if there is none */
    pp_wave fastest; /* of all. If short waves grow ever faster, its k and growth are INFINITY */
    double rate;     /* the scale of the reactions' roots */
    double typical;  /* the wavenumber at which transport matches that */
} pp_waves;

/* Samples the logarithm of k from where transport begins to matter up to where it rules, with more
 * points where a real root is near 0, and climbs each crest that shows. */
PP_CHECKED pp_status pp_dispersion_survey(pp_dispersion *dispersion, pp_waves *waves);

/* After a survey: the two ends of each band of growing waves, whether or not any fits. *count is the
 * number of bands, at most `capacity`. */
PP_CHECKED pp_status pp_dispersion_bands(pp_dispersion *dispersion, pp_estimate (*bands)[2],
                                         size_t capacity, size_t *count);

#ifdef __cplusplus
}
#endif

#endif
