/* The chart of a model file in two parameters: the curves on which an equilibrium bifurcates, the
 * points of codimension two on them, and the regions between them.
 *
 * The branches of equilibria are searched along a grid of lines. Each bifurcation on a line that
 * lies on no known curve starts a new one, which is followed as a minimally augmented system: the
 * equilibrium's equations, and a characteristic determinant that vanishes at the critical root. A
 * closed curve that fits between the lines is missed unless it changes a region at a sampled
 * place, and so are two points of one kind within a step. */
#ifndef PP_CHART_H
#define PP_CHART_H

#include "estimate.h"
#include "instance.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    PP_CHART_MAX_VARIABLES = 30 /* each column of a Jacobian costs several determinants */
};

typedef struct {
    const char *name; /* of the parameter */
    double low, high;
} pp_chart_axis;

/* An axis that spans over three decades is logarithmic. A *share* is a place on it, from 0 to 1. */
bool pp_chart_axis_is_logarithmic(pp_chart_axis axis);
double pp_chart_axis_value(pp_chart_axis axis, double share);
double pp_chart_axis_share(pp_chart_axis axis, double value);

typedef struct {
    const pp_instance *instance;
    pp_chart_axis axes[2];
    const bool *is_population; /* a curve ends where one of these turns negative */
    const double *low, *high;  /* the variables' bounds, which may be infinite */
    bool is_second_method; /* other lines and steps, differences for derivatives, and no regions */
} pp_chart_request;

typedef enum {
    PP_CHART_HOPF, /* of a map: Neimark-Sacker, and omega is the argument of the multiplier */
    PP_CHART_FOLD,
    PP_CHART_BRANCH,
    PP_CHART_SWITCH, /* the equilibrium lies on a switching surface */
    PP_CHART_FLIP,   /* of a map */
    PP_CHART_TURING, /* omega is the wavenumber here; see dispersion.h */
    PP_CHART_CURVE_KINDS
} pp_chart_curve_kind;

typedef struct {
    double shares[2];
    double omega;
    double *state;
    /* These describe the curve on its way here from the vertex before. */
    size_t unstable; /* roots, besides the critical ones */
    int direction;   /* -1 supercritical, 1 subcritical, 0 neither or not known */
} pp_chart_vertex;

/* A curve is followed both ways from where it was found, and so has two arms unless it is closed. */
typedef struct {
    pp_chart_curve_kind kind;
    size_t curve; /* its number, from 0 */
    pp_chart_vertex *vertices;
    size_t count, capacity;
    char *loss; /* why it could not be followed beyond its last vertex; NULL if it ends there */
} pp_chart_arm;

typedef enum {
    PP_CHART_BOGDANOV_TAKENS, /* a double root 0 */
    PP_CHART_CUSP,            /* two folds meet */
    PP_CHART_BAUTIN,          /* the first Lyapunov coefficient changes its sign */
    PP_CHART_DOUBLE_HOPF,     /* two pairs of roots on the imaginary axis */
    PP_CHART_ZERO_HOPF,       /* one pair, and the root 0 */
    PP_CHART_TURING_HOPF,     /* one pair, on a Turing curve */
    PP_CHART_RESONANCE,       /* of a map: the pair is a root of unity of order 2, 3 or 4 */
    PP_CHART_POINT_KINDS
} pp_chart_point_kind;

typedef struct {
    pp_chart_point_kind kind;
    pp_estimate parameters[2];
    pp_estimate omegas[2]; /* rising; 0 where it has none. A wavenumber comes second */
    pp_estimate *state;
    size_t sightings; /* how often a curve passed through it */
} pp_chart_point;

/* A piece of a region: at each of some values of the first parameter, an interval of the second. */
typedef struct {
    size_t region;
    size_t count;
    double (*columns)[3]; /* the first parameter, and the interval's ends; all as shares */
} pp_chart_patch;

typedef struct {
    /* The stable equilibria by their names in presence.h, like "coexistence (2); x alone". "" if none
     * is stable; NULL where that is not known. */
    char *stable;
    double area;
    double inside[2]; /* the shares of a place well within it */
} pp_chart_region;

typedef struct {
    pp_chart_arm *arms;
    pp_chart_point *points; /* by kind, then by the rising first parameter */
    pp_chart_region *regions;
    pp_chart_patch *patches;
    size_t arm_count, point_count, region_count, patch_count, curve_count;
    size_t arm_capacity, point_capacity, region_capacity, patch_capacity;
    size_t lines, failed_lines;
    char *line_failure;    /* the cause of the first */
    bool has_other_border; /* a region changes where no curve lies, as at a switch */
} pp_chart;

/* Fails only if no line could be searched. Release the chart in any case. */
PP_CHECKED pp_status pp_chart_find(const pp_chart_request *request, pp_chart *chart);
void pp_chart_release(pp_chart *chart);

#ifdef __cplusplus
}
#endif

#endif
