/* System (5) in the forms that the delay methods of core take. */
#ifndef ALMASRI_DELAY_SYSTEM_H
#define ALMASRI_DELAY_SYSTEM_H

#include "papers/almasri2026/model/selective.h"

#include "core/experiment.h"
#include "core/logarithms.h"
#include "core/spectrum.h"

#include <stdbool.h>

typedef struct {
    almasri_chain chain;
    double delays[2]; /* tau1, tau2 */
} almasri_delayed;

almasri_delayed almasri_delayed_model(const almasri_chain *chain, double tau1, double tau2);

/* The work of the spectrum and of the solver grows with the number of lifetimes that a delay spans.
 * These limits on it keep a sweep, or one search for a delay, within seconds. */
enum {
    ALMASRI_SWEEP_SPAN = 100,
    ALMASRI_SEARCH_SPAN = 5000
};

/* PP_BAD_INPUT above the limit. */
PP_CHECKED pp_status almasri_delay_check_span(const almasri_chain *chain, double tau, int limit);

/* In densities, and in the logarithms of the species that w has. Both keep the pointer. */
pp_delay_system almasri_delay_system(almasri_delayed *model);
pp_logarithms *almasri_delay_logarithms(pp_run *run, almasri_delayed *model, const double *w);

/* The rightmost characteristic root at the equilibrium w. On a family, the root at zero that every
 * member has is left out. */
PP_CHECKED pp_status almasri_rightmost_root(almasri_delayed model, const double *w, bool on_family,
                                            pp_delay_root *root);

/* The member Q(x) as an equilibrium of (5), with the mu2 that this eta2 needs for it. */
typedef struct {
    const almasri_family *family;
    double x, eta2, tau1, tau2;
} almasri_point;

PP_CHECKED pp_status almasri_point_root(const almasri_point *at, pp_delay_root *root);

/* Moves `varied`, which is a field of the point, to where the rightmost root crosses the axis.
 * PP_NO_ANSWER if the point is alike in stability at `from` and `to`. */
PP_CHECKED pp_status almasri_point_border(almasri_point *at, double *varied, double from, double to,
                                          double tolerance, pp_estimate *border);

/* The critical tau1 of a member w of the family. */
PP_CHECKED pp_status almasri_critical_tau1(const almasri_chain *chain, const double *w, double tau2,
                                           pp_delay_threshold *threshold);

#endif
