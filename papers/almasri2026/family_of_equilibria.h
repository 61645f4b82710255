/* The family of equilibria Q of a cosymmetric chain, and the leaves of its first integral. */
#ifndef ALMASRI_FAMILY_OF_EQUILIBRIA_H
#define ALMASRI_FAMILY_OF_EQUILIBRIA_H

#include "model.h"

#include "core/experiment.h"

#include <gsl/gsl_rng.h>

/* The rates that the abstract gives for figure 8, and those that we chose where it gives none and
 * needs a prey that grows faster in company. The lists below default to those of figure 1. */
#define ALMASRI_FIGURE_8_RATES "mu1=0.02 eta1=1.1 d1=2 d2=1.1"
#define ALMASRI_CYCLING_RATES "mu1=1 eta1=4 d1=1.2 d2=0.9"

extern const pp_parameter almasri_rate_parameters[];   /* mu1 eta1 d1 d2 */
extern const pp_parameter almasri_growth_parameters[]; /* mu0 mu00 beta1 */

/* Terms that should cancel are taken to do so when they leave less than this share of their size. */
#define ALMASRI_IDENTITY_TOLERANCE 1e-10

typedef struct {
    almasri_chain chain;   /* meets (6) */
    pp_estimate low, high; /* x where z vanishes, and where y does */
} almasri_family;

/* Completes `rates` by (6) and finds the ends. PP_BAD_INPUT if there is no family, or if (6) asks
 * for a negative eta2. */
PP_CHECKED pp_status almasri_family_init(almasri_family *family, almasri_chain rates);

/* The same from a run's parameters: the rate list alone, or the growth list as well. */
PP_CHECKED pp_status almasri_family_read_logistic(almasri_family *family, pp_run *run);
PP_CHECKED pp_status almasri_family_read(almasri_family *family, pp_run *run);

/* The same with random rates, d1 and d2 among them. */
PP_CHECKED pp_status almasri_family_draw(almasri_family *family, gsl_rng *rng, bool logistic);

/* Reads the parameter `name` as the x of a member, and gives that member in w. PP_BAD_INPUT, with
 * the interval, if it lies outside, or with `interior` on an end. */
PP_CHECKED pp_status almasri_family_read_member(const almasri_family *family, pp_run *run,
                                                const char *name, bool interior, double *w);

/* The member that lies `share` of the way from the low end to the high one. */
void almasri_family_member(const almasri_family *family, double share, double *w);

/* The first integral H at a state with three positive densities. */
double almasri_first_integral(const almasri_chain *chain, const double *w);

/* Changes the prey of w to x, and the superpredator so that H stays the same. */
void almasri_move_on_leaf(const almasri_chain *chain, double x, double *w);

/* The x of the one member at which H = level. */
PP_CHECKED pp_status almasri_family_leaf(const almasri_family *family, double level,
                                         pp_estimate *x);

/* The x where the members change from unstable to stable. PP_NO_ANSWER if they do not. */
PP_CHECKED pp_status almasri_family_hopf(const almasri_family *family, pp_estimate *x);

/* The chain with `change` added to (mu2, eta2, beta2), which breaks (6). */
almasri_chain almasri_perturbed(const almasri_family *family, const double change[3]);

/* The same for the change eps (cos phi, sin phi) of section 8. PP_BAD_INPUT if a rate would turn
 * negative. */
PP_CHECKED pp_status almasri_perturbed_at_angle(const almasri_family *family, double eps,
                                                double phi, almasri_chain *chain);

/* The selective function from its definition: the change of the field at Q(x), times (7). */
double almasri_selective(const almasri_family *family, const almasri_chain *perturbed, double x);

/* The table "family" for figures, with columns x, y, z, stable. A Hopf point ends a block. */
void almasri_family_tabulate(const almasri_family *family, pp_run *run);

#endif
