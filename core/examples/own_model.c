/* A model of your own on the installed library: where does the Rosenzweig-MacArthur equilibrium
 * lose stability as the carrying capacity K grows?
 *
 *     cc own_model.c $(pkg-config --cflags --libs predprey) -o own_model
 */
#include <predprey/linalg.h>
#include <predprey/newton.h>
#include <predprey/roots.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    double K, h, m; /* carrying capacity, half saturation, death rate of the predator */
} model;

static pp_status field(const double *state, double *rate, void *context)
{
    const model *p = context;
    double x = state[0];
    double y = state[1];
    rate[0] = x * (1 - x / p->K) - x * y / (p->h + x);
    rate[1] = y * (x / (p->h + x) - p->m);
    return PP_OK;
}

/* The real part of the leading eigenvalue at the equilibrium. */
static pp_status growth_rate(double K, double *rate, void *context)
{
    model p = *(const model *)context;
    p.K = K;
    pp_equations equations = {.dimension = 2, .residual = field, .context = &p};
    double state[2] = {0.5, 1};
    double jacobian[4];
    double complex eigenvalues[2] = {0};

    pp_status status = pp_newton_solve(&equations, state, 1e-12, NULL);
    if (status == PP_OK) {
        status = pp_equations_jacobian(&equations, state, jacobian);
    }
    if (status == PP_OK) {
        status = pp_eigen_solve(2, jacobian, eigenvalues, NULL);
    }
    *rate = creal(eigenvalues[0]);
    return status;
}

int main(void)
{
    pp_initialise();
    model p = {.h = 0.8, .m = 0.35};
    pp_estimate hopf;
    if (pp_root_bracketed(growth_rate, &p, 1, 4, 1e-9, &hopf) != PP_OK) {
        fprintf(stderr, "%s\n", pp_last_error());
        return EXIT_FAILURE;
    }
    double exact = p.h * (1 + p.m) / (1 - p.m);
    printf("Hopf point at K = %.8f; the formula gives %.8f\n", hopf.value, exact);
    return fabs(hopf.value - exact) < 1e-7 ? EXIT_SUCCESS : EXIT_FAILURE;
}
