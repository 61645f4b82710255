/* What the parts of a chart share. */
#ifndef PP_CHART_PLANE_H
#define PP_CHART_PLANE_H

#include "core/chart.h"
#include "core/dispersion.h"
#include "core/regime.h"

#include <complex.h>
#include <math.h>

/* The model, as a function of two shares. */
typedef struct {
    const pp_chart_request *request;
    pp_chart *chart;
    pp_regime *regime;
    pp_dispersion *dispersion; /* NULL without movement in space */
    double *parameters[2];
    size_t n;
    double *low;   /* the bounds, which keep populations from being negative */
    double *sizes; /* of each variable: the largest at the bifurcations on the lines */
} pp_plane;

/* plane.c */

PP_CHECKED pp_status pp_plane_open(pp_plane *plane, const pp_chart_request *request,
                                   pp_chart *chart);
void pp_plane_close(pp_plane *plane);

/* Sets both parameters. */
const pp_delay_system *pp_plane_move(const pp_plane *plane, const double shares[2]);

/* A bifurcation on a line, from which a curve may start. */
typedef struct {
    pp_chart_curve_kind kind;
    pp_chart_vertex at;
    size_t held;    /* the axis whose parameter is constant on the line */
    size_t surface; /* of a pseudo-equilibrium or of a switch curve; or 0 */
    bool on_family;
} pp_seed;

/* defining.c */

enum {
    PP_DEFINING_MOST = PP_CHART_MAX_VARIABLES + 4 /* unknowns, with a second frequency */
};

/* The equations of one curve. Their unknowns z are all about 1 in size:
 *   z[0], z[1]  1 + the share of the *leading* parameter, which the tracer varies, and of the other
 *   then        each variable that is not absent, over its unit
 *   last        omega or the wavenumber over its unit; or the unfolding, if there is one
 * A map's multiplier is written as exp(lambda), so that its roots are those of a flow. */
typedef struct {
    const pp_plane *plane;
    pp_chart_curve_kind kind;
    size_t lead, size;
    size_t surface;                 /* of a switch curve */
    size_t *present, present_count; /* the variables that are not held at 0 */
    size_t *block, block_size;      /* those among which the critical root arises */
    size_t *all;
    /* Those that can oscillate: all but the absent populations, which would turn negative. */
    size_t *free, free_count;
    bool unfolds, has_frequency; /* what the last unknown is, if either */
    bool is_stationary;          /* the wave of a Turing curve */
    double *units, omega_unit, rate;
    /* On a family of equilibria one equation is redundant. In its place the quantity that the left null
 * vector of D(0) conserves is held. */
    bool on_family;
    size_t redundant;
    double conserved;
    double *right, *left; /* the block's null vectors, in those units */

    /* At the latest point. */
    const pp_delay_system *system;
    double shares[2];
    double omega; /* of the critical root */
    double *states, *rates, *matrices;
    double complex *work;
    double complex wave; /* k^2 while a wave is looked at, and else 0 */
} pp_defining;

/* Writes the seed's unknowns to z. PP_NO_ANSWER for a Hopf point that only
 * an absent population takes part in. Close the system in any case. */
PP_CHECKED pp_status pp_defining_open(pp_defining *d, const pp_plane *plane, const pp_seed *seed,
                                      double *z);
void pp_defining_close(pp_defining *d);

/* Goes to a point, and linearises there. */
void pp_defining_place(pp_defining *d, const double *z);

/* Goes there, and writes its size - 1 equations. */
void pp_defining_residual(pp_defining *d, const double *z, double *out);

pp_delay_linear pp_defining_linear(const pp_defining *d);

/* A size for the roots that matter on the curve. */
double pp_defining_frequency(const pp_defining *d);

/* Writes two equations that say that i omega is a root among some variables. They are even in omega,
 * and at 0 they say that it is a double root. */
void pp_defining_pair(pp_defining *d, const size_t *among, size_t size, double omega,
                      double out[2]);

/* Renews the null vectors at the latest point of a fold or branch curve, and keeps their sense. */
void pp_defining_renew(pp_defining *d);

/* follow.c */

/* Adds the seed's curve to the chart, with its special points. */
void pp_plane_follow(const pp_plane *plane, const pp_seed *seed);

/* special.c */

/* Whether the curve has a test function for that kind of point. It changes its sign there. */
bool pp_special_applies(const pp_defining *d, pp_chart_point_kind kind);

/* These three are at the system's latest point, which is z. The count is of the unstable roots but for
 * the critical ones, and stays as it was where they cannot be counted. A point that the chart has
 * already is not marked again. */
pp_estimate pp_special_test(pp_defining *d, const double *z, pp_chart_point_kind kind);
void pp_special_count(const pp_defining *d, size_t *unstable);
void pp_special_mark(const pp_defining *d, const double *z, const double *errors,
                     pp_chart_point_kind kind, pp_estimate other_omega);

/* crossing.c */

/* The stretch of a curve between two of its points. */
typedef struct {
    pp_defining *defining;
    const double *from, *to;
    double *z, *errors; /* of the latest visit */
} pp_stretch;

/* Goes to the curve's point beside the chord's point s, where 0 is `from` and 1 is `to`. */
PP_CHECKED pp_status pp_stretch_visit(pp_stretch *stretch, double s);

/* Goes to where the count of unstable roots, on its way to the `last` at the end, passes
 * beyond `present`. If a pair crosses there, the point is marked. Returns the new count. */
size_t pp_stretch_cross(pp_stretch *stretch, size_t present, size_t last);

/* regions.c */

/* Replaces the chart's regions. Unless `settles`, it stops at the first region that changes where
 * no curve lies, and returns false with the shares of two places that differ. */
bool pp_plane_shade(const pp_plane *plane, bool settles, double differing[2][2]);
void pp_chart_clear_regions(pp_chart *chart);

#endif
