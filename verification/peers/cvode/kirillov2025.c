/* Kirillov and Sazonov (2025): laps of the hybrid patch model, by CVODE from SUNDIALS 4 to 7.
 *
 *     kirillov2025 TOLERANCE C X0                   the switches of one lap from the arrival X0
 *     kirillov2025 TOLERANCE C LOW HIGH POINTS      the return map, as lines "x R(x)"
 *
 * The other coefficients are those of section 6.1. The arrival and departure of the predator, P+
 * and P-, take no time. This file uses nothing of predprey. */
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sundials/sundials_config.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* From version 6 on, every constructor takes a context as its last argument. */
#if SUNDIALS_VERSION_MAJOR >= 6
#define CREATE(constructor, ...) constructor(__VA_ARGS__, patch->context)
#else
#define CREATE(constructor, ...) constructor(__VA_ARGS__)
#endif
#if SUNDIALS_VERSION_MAJOR == 6
#define SUN_COMM_NULL NULL
#endif

enum {
    PREY,
    PREDATOR,
    ATTRACTION,
    DIMENSION
};

enum {
    NEUTRAL, /* the guard n = 0 */
    FLOOR,   /* the guard y = eps*(x) */
    GUARDS
};

typedef enum {
    INTERACTION, /* P2, system (2) */
    MIGRATION,   /* P21, system (4) */
    PREY_ALONE   /* P1, system (6) */
} regime;

static const double LONGEST_REGIME = 1000;
static const long MOST_STEPS = 1000000;

typedef struct {
    double a, b, m, k, c, lambda, eps;
    regime regime;
    double t;
    N_Vector state;
    SUNNonlinearSolver corrector;
    void *cvode;
#if SUNDIALS_VERSION_MAJOR >= 6
    SUNContext context;
#endif
} patch_model;

static void require(int holds, const char *complaint)
{
    if (!holds) {
        fprintf(stderr, "kirillov2025: %s\n", complaint);
        exit(EXIT_FAILURE);
    }
}

static void check(int flag)
{
    require(flag >= 0, "a call to SUNDIALS failed");
}

/* Equation (3). */
static double predator_floor(const patch_model *p, double x)
{
    return fmin(x / p->lambda, p->eps);
}

static int field(double t, N_Vector state, N_Vector derivative, void *data)
{
    (void)t;
    const patch_model *p = data;
    double x = NV_Ith_S(state, PREY), y = NV_Ith_S(state, PREDATOR);
    double *rate = NV_DATA_S(derivative);
    switch (p->regime) {
    case INTERACTION:
        rate[PREY] = x * (p->a - p->b * y);
        rate[PREDATOR] = y * (p->k * p->b * x - p->m);
        break;
    case MIGRATION:
        rate[PREY] = p->a * x;
        rate[PREDATOR] = -p->m * y;
        break;
    case PREY_ALONE:
        rate[PREY] = x * (p->a - p->c * x);
        rate[PREDATOR] = 0;
        break;
    }
    rate[ATTRACTION] = x - p->lambda * y;
    return 0;
}

static int guards(double t, N_Vector state, double *value, void *data)
{
    (void)t;
    const patch_model *p = data;
    double height = NV_Ith_S(state, PREDATOR) - predator_floor(p, NV_Ith_S(state, PREY));
    value[NEUTRAL] = NV_Ith_S(state, ATTRACTION);
    value[FLOOR] = p->regime == MIGRATION ? height : 1;
    return 0;
}

/* No regime is stiff, so Adams's method with a fixed-point corrector suits them all. */
static void open_solver(patch_model *patch, double tolerance)
{
#if SUNDIALS_VERSION_MAJOR >= 6
    require(SUNContext_Create(SUN_COMM_NULL, &patch->context) == 0, "no SUNDIALS context");
#endif
    patch->state = CREATE(N_VNew_Serial, DIMENSION);
    patch->cvode = CREATE(CVodeCreate, CV_ADAMS);
    require(patch->state && patch->cvode, "out of memory");
    N_VConst(0, patch->state);
    patch->corrector = CREATE(SUNNonlinSol_FixedPoint, patch->state, 0);
    check(CVodeInit(patch->cvode, field, 0, patch->state));
    check(CVodeSetNonlinearSolver(patch->cvode, patch->corrector));
    check(CVodeSStolerances(patch->cvode, tolerance, tolerance));
    check(CVodeSetUserData(patch->cvode, patch));
    check(CVodeSetMaxNumSteps(patch->cvode, MOST_STEPS));
    check(CVodeRootInit(patch->cvode, GUARDS, guards));
}

static void close_solver(patch_model *patch)
{
    CVodeFree(&patch->cvode);
    SUNNonlinSolFree(patch->corrector);
    N_VDestroy(patch->state);
#if SUNDIALS_VERSION_MAJOR >= 6
    SUNContext_Free(&patch->context);
#endif
}

/* Follows one regime to its end, and returns the guard that ended it. A regime that starts on
 * n = 0 leaves that plane, so only crossings towards it count. */
static int follow(patch_model *patch, regime next)
{
    int direction[GUARDS] = {[NEUTRAL] = next == INTERACTION ? -1 : 1, [FLOOR] = -1};
    int found[GUARDS];
    patch->regime = next;
    check(CVodeReInit(patch->cvode, patch->t, patch->state));
    check(CVodeSetRootDirection(patch->cvode, direction));
    int flag = CVode(patch->cvode, patch->t + LONGEST_REGIME, patch->state, &patch->t, CV_NORMAL);
    check(flag);
    require(flag == CV_ROOT_RETURN, "the regime does not end");
    check(CVodeGetRootInfo(patch->cvode, found));
    return found[FLOOR] ? FLOOR : NEUTRAL;
}

static void print_point(const char *name, const patch_model *patch)
{
    const double *state = NV_DATA_S(patch->state);
    printf("%s_t %.17g\n%s_x %.17g\n%s_y %.17g\n%s_n %.17g\n", name, patch->t, name, state[PREY],
           name, state[PREDATOR], name, state[ATTRACTION]);
}

static void arrive_and_interact(patch_model *patch, double x0)
{
    double *state = NV_DATA_S(patch->state);
    patch->t = 0;
    state[PREY] = x0;
    state[PREDATOR] = predator_floor(patch, x0);
    state[ATTRACTION] = 0;
    follow(patch, INTERACTION);
}

static void migrate(patch_model *patch)
{
    NV_Ith_S(patch->state, ATTRACTION) = 0;
    require(follow(patch, MIGRATION) == FLOOR, "the migration is only partial");
}

/* The points are named as in section 6.1. */
static void print_lap(patch_model *patch, double x0)
{
    arrive_and_interact(patch, x0);
    print_point("m1", patch);
    migrate(patch);
    print_point("m2", patch);
    NV_Ith_S(patch->state, PREDATOR) = 0;
    follow(patch, PREY_ALONE);
    print_point("m4", patch);
}

/* The map needs no times, so P1 is done by formula: there dx/dn = a - cx. */
static void print_map(patch_model *patch, double low, double high, double points)
{
    const double *state = NV_DATA_S(patch->state), capacity = patch->a / patch->c;
    for (long i = 0; (double)i < points; i++) {
        double x = low + (high - low) * (double)i / fmax(points - 1, 1);
        arrive_and_interact(patch, x);
        migrate(patch);
        printf("%.17g %.17g\n", x,
               capacity + (state[PREY] - capacity) * exp(patch->c * state[ATTRACTION]));
    }
}

static double positive_number(const char *text)
{
    char *end;
    double value = strtod(text, &end);
    require(*end == '\0' && isfinite(value) && value > 0, "every argument is a positive number");
    return value;
}

int main(int count, char **arguments)
{
    enum {
        LAP_ARGUMENTS = 4,
        MAP_ARGUMENTS = 6
    };
    require(count == LAP_ARGUMENTS || count == MAP_ARGUMENTS,
            "give TOLERANCE C X0, or TOLERANCE C LOW HIGH POINTS");
    patch_model patch = {.a = 1, .b = 0.5, .m = 2, .k = 0.7, .lambda = 3.5, .eps = 1.5};
    patch.c = positive_number(arguments[2]);
    double x0 = positive_number(arguments[3]);
    open_solver(&patch, positive_number(arguments[1]));
    if (count == LAP_ARGUMENTS) {
        printf("version %s\n", SUNDIALS_VERSION);
        print_lap(&patch, x0);
    } else {
        print_map(&patch, x0, positive_number(arguments[4]), positive_number(arguments[5]));
    }
    close_solver(&patch);
    return EXIT_SUCCESS;
}
