/* The yardstick for the errors in the delay benchmarks: system (7.1) of Mondal and Samanta, with
 * the coefficients (8.2) and the history (1, 1), by the classical Runge-Kutta method and cubic
 * Hermite interpolation. It shares no code with either contestant.
 *
 *     delay-reference STEP TAU1 TAU2 T_END WINDOW
 *
 * The step must divide both delays. Prints the final state, and the extremes of the prey over the
 * last WINDOW of time. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    double x, y;
} point;

typedef struct {
    point state, slope;
} node;

static const point HISTORY = {1, 1};

enum {
    KEPT = 1 << 13, /* nodes; a power of two above the longest delay in steps */
    ARGUMENTS = 6
};

typedef struct {
    double step;
    long lag1, lag2; /* the delays in steps */
    node nodes[KEPT];
} solution;

static point field(point now, point afraid, point fed)
{
    const double r = 1.5, d1 = 0.05, k = 0.2, d2 = 0.1, a1 = 0.1, a2 = 2, b = 2, c = 0.35, A = 3,
                 alpha = 0.3, eta = 0.4, e = 3, m = 0.1;
    const double u = 1 - m, g = 1 + alpha * eta * A;
    double loss = a2 * u * now.y / (g + b * u * now.x + e * now.y);
    double gain = c * a2 * (u * fed.x + eta * A) * fed.y / (g + b * u * fed.x + e * fed.y);
    return (point){now.x * (r / (1 + k * afraid.y) - d1 - a1 * now.x - loss), gain - d2 * now.y};
}

static point along(point from, double distance, point direction)
{
    return (point){from.x + distance * direction.x, from.y + distance * direction.y};
}

/* The state at the fraction s of step n. */
static point between(const solution *path, long n, double s)
{
    if (n < 0) {
        return HISTORY;
    }
    const node *left = &path->nodes[n % KEPT], *right = &path->nodes[(n + 1) % KEPT];
    point chord = along(right->state, -1, left->state);
    point value = along(left->state, s * s * (3 - 2 * s), chord);
    value = along(value, path->step * s * (1 - s) * (1 - s), left->slope);
    return along(value, -path->step * s * s * (1 - s), right->slope);
}

static point slope_at(const solution *path, long n, double s, point now)
{
    return field(now, path->lag1 ? between(path, n - path->lag1, s) : now,
                 path->lag2 ? between(path, n - path->lag2, s) : now);
}

static void take_step(solution *path, long n)
{
    const double h = path->step;
    point state = path->nodes[n % KEPT].state, k1 = path->nodes[n % KEPT].slope;
    point k2 = slope_at(path, n, 0.5, along(state, h / 2, k1));
    point k3 = slope_at(path, n, 0.5, along(state, h / 2, k2));
    point k4 = slope_at(path, n, 1, along(state, h, k3));
    state = along(state, h / 6, along(along(k1, 1, k4), 2, along(k2, 1, k3)));
    path->nodes[(n + 1) % KEPT] = (node){state, slope_at(path, n, 1, state)};
}

int main(int count, char **arguments)
{
    if (count != ARGUMENTS) {
        fputs("usage: delay-reference STEP TAU1 TAU2 T_END WINDOW\n", stderr);
        return EXIT_FAILURE;
    }
    static solution path;
    path.step = strtod(arguments[1], NULL);
    path.lag1 = lround(strtod(arguments[2], NULL) / path.step);
    path.lag2 = lround(strtod(arguments[3], NULL) / path.step);
    long steps = lround(strtod(arguments[4], NULL) / path.step);
    long watched = lround(strtod(arguments[5], NULL) / path.step);
    if (path.lag1 < 0 || path.lag2 < 0 || path.lag1 >= KEPT || path.lag2 >= KEPT || steps < 0) {
        fputs("delay-reference: a delay or the time is out of range\n", stderr);
        return EXIT_FAILURE;
    }

    double least = INFINITY, most = -INFINITY;
    path.nodes[0] = (node){HISTORY, field(HISTORY, HISTORY, HISTORY)};
    for (long n = 0; n < steps; n++) {
        take_step(&path, n);
        double before = path.nodes[n % KEPT].slope.x, after = path.nodes[(n + 1) % KEPT].slope.x;
        if (n >= steps - watched && (before > 0) != (after > 0)) {
            double turn = between(&path, n, before / (before - after)).x;
            least = fmin(least, turn);
            most = fmax(most, turn);
        }
    }
    point last = path.nodes[steps % KEPT].state;
    printf("final_x %.17g\nfinal_y %.17g\nx_min %.17g\nx_max %.17g\n", last.x, last.y, least, most);
    return EXIT_SUCCESS;
}
