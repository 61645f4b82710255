#include "wide_lap.h"

#include "family_member.h"

#include "core/lattice_stepper.h"
#include "core/roots.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_MAXIMA = 4 /* of the predators, in one outbreak */
};

typedef struct {
    const epifanov_coefficients *p;
    epifanov_system *scaled; /* the equations of the shapes; its y is the state */
    pp_radau *stepper;
    double weights[SPECIES]; /* the predators' mean densities */
    double *other;           /* a second state */
} walk;

static walk start_walk(const epifanov_setting *setting, double accuracy, const double *shapes)
{
    size_t size = setting->nodes * SPECIES * sizeof(double);
    walk path = {.p = &setting->coefficients, .scaled = epifanov_system_alloc(setting)};
    path.stepper = pp_radau_alloc(&path.scaled->lattice, accuracy);
    path.other = pp_alloc(size, 1);
    memcpy(path.scaled->y, shapes, size);
    return path;
}

static void end_walk(walk *path, double *shapes)
{
    memcpy(shapes, path->scaled->y, path->scaled->ring.nodes * SPECIES * sizeof(double));
    pp_radau_free(path->stepper);
    epifanov_system_free(path->scaled);
    free(path->other);
}

static double mean(const walk *path, const double *y, size_t species)
{
    return pp_lattice_total(&path->scaled->lattice, y, species) / (double)path->scaled->ring.nodes;
}

static void multiply(const walk *path, double *y, size_t species, double factor)
{
    for (size_t r = 0; r < path->scaled->ring.nodes; r++) {
        y[r * SPECIES + species] *= factor;
    }
}

/* Movement changes no total, so the prey that a species meets decides its rate of birth. */
static double birth_rate(const walk *path, const double *y, size_t species)
{
    const double factors[SPECIES] = {path->p->mu1, path->p->mu21, path->p->gamma * path->p->mu21};
    double total = pp_lattice_total(&path->scaled->lattice, y, species);
    double prey = 0;
    for (size_t r = 0; r < path->scaled->ring.nodes; r++) {
        prey += y[r * SPECIES + species] / total * y[r * SPECIES + U];
    }
    return factors[species] * prey;
}

double epifanov_death_rate(const epifanov_coefficients *p, size_t predator)
{
    return predator == V ? p->l2 : p->gamma * p->l2 - p->sigma;
}

double epifanov_negligible_level(const epifanov_coefficients *p, double accuracy)
{
    return log(accuracy * fmin(1, fmin(1, p->gamma) * p->l2) / fmax(1, fmax(p->l12, p->l13)));
}

/* The prey feels each shape in proportion to its weight. */
static void weigh(walk *path, double of_v, double of_w)
{
    epifanov_coefficients *scaled = &path->scaled->setting.coefficients;
    path->weights[V] = of_v;
    path->weights[W] = of_w;
    scaled->l12 = of_v * path->p->l12;
    scaled->b12 = of_v * path->p->b12;
    scaled->l13 = of_w * path->p->l13;
    scaled->b13 = of_w * path->p->b13;
}

/* One step, after which the shapes get their mean 1 back. Its clock starts at zero, since a short
 * step would be lost in the time that has passed. */
static pp_status step(walk *path, double *duration, epifanov_wide_lap *lap)
{
    *duration = 0;
    pp_status status = pp_radau_step(path->stepper, duration, INFINITY, path->scaled->y);
    if (status == PP_OK && mean(path, path->scaled->y, U) == 0) {
        return pp_fail(PP_FAILED, "the period, which is about the inverse of the least prey, is "
                                  "too long for floating-point numbers");
    }
    status = status == PP_OK ? epifanov_check_densities(path->scaled) : status;
    for (size_t i = V; i <= W && status == PP_OK; i++) {
        double factor = mean(path, path->scaled->y, i);
        multiply(path, path->scaled->y, i, 1 / factor);
        lap->gain[i] += log(factor);
    }
    return status;
}

/* The rate of change of all predators at a time within the last step; leaves the state there. */
static pp_status predators_slope(double t, double *slope, void *context)
{
    const walk *path = context;
    pp_radau_state(path->stepper, t, path->other);
    *slope = 0;
    for (size_t i = V; i <= W; i++) {
        *slope += path->weights[i] * mean(path, path->other, i) *
                  (birth_rate(path, path->other, i) - epifanov_death_rate(path->p, i));
    }
    return PP_OK;
}

/* Looks for a maximum within the last step, and keeps it if it is the highest so far. */
static bool passed_maximum(walk *path, double duration, const double levels[SPECIES],
                           double *highest, double *peak, epifanov_wide_lap *lap)
{
    double slope = 0;
    pp_estimate time = {0};
    if (predators_slope(0, &slope, path) != PP_OK || slope < 0 ||
        pp_root_bracketed(predators_slope, path, 0, duration, 0, &time) != PP_OK) {
        return false;
    }
    pp_radau_state(path->stepper, time.value, path->other);
    double log_ratio =
        levels[V] - levels[W] + log(mean(path, path->other, V) / mean(path, path->other, W));
    multiply(path, path->other, V, path->weights[V]);
    multiply(path, path->other, W, path->weights[W]);
    double height = mean(path, path->other, V) + mean(path, path->other, W);
    if (height > *highest) {
        *highest = height;
        memcpy(peak, path->other, path->scaled->ring.nodes * SPECIES * sizeof(double));
        lap->log_ratio = log_ratio;
        lap->crash = duration - time.value;
    }
    return true;
}

pp_status epifanov_follow_outbreak(const epifanov_setting *setting, double accuracy,
                                   const double levels[SPECIES], double *shapes, double *peak,
                                   epifanov_wide_lap *lap)
{
    walk path = start_walk(setting, accuracy, shapes);
    double negligible = exp(epifanov_negligible_level(path.p, accuracy));
    double highest = 0;
    size_t maxima = 0;
    pp_status status = PP_OK;
    *lap = (epifanov_wide_lap){0};
    while (status == PP_OK) {
        const double now[SPECIES] = {0, levels[V] + lap->gain[V], levels[W] + lap->gain[W]};
        weigh(&path, setting->theta > 0 ? exp(now[V]) : 0, setting->theta < 1 ? exp(now[W]) : 0);
        if (maxima > 0 && path.weights[V] + path.weights[W] < negligible) {
            break;
        }
        double duration = 0;
        status = maxima <= MOST_MAXIMA ? step(&path, &duration, lap)
                                       : pp_fail(PP_NO_ANSWER, "the predators never become rare");
        lap->outbreak += duration;
        lap->crash += duration;
        maxima += status == PP_OK && passed_maximum(&path, duration, now, &highest, peak, lap);
    }
    end_walk(&path, shapes);
    return status;
}

/* How far the shapes of all species have moved from path->other. */
static double change_of_shapes(const walk *path)
{
    double change = 0;
    for (size_t i = 0; i < SPECIES; i++) {
        double now = mean(path, path->scaled->y, i);
        double before = mean(path, path->other, i);
        for (size_t m = i; m < path->scaled->ring.nodes * SPECIES; m += SPECIES) {
            change = fmax(change, fabs(path->scaled->y[m] / now - path->other[m] / before));
        }
    }
    return change;
}

static bool is_crowded(const epifanov_system *system)
{
    bool crowded = false;
    for (size_t r = 0; r < system->ring.nodes; r++) {
        crowded = crowded || 2 * system->y[r * SPECIES + U] * system->crowding[r] > 1;
    }
    return crowded;
}

/* While the prey is scarce and the shapes rest, every rate of birth is proportional to the prey's
 * mean m, and m' = c m^2. That is solved exactly, up to the mean `target`. */
static void skip_famine(walk *path, double target, epifanov_wide_lap *lap)
{
    double *y = path->scaled->y;
    double factor = target / mean(path, y, U);
    double rate = birth_rate(path, y, U);
    lap->quiet += (1 - 1 / factor) / rate;
    for (size_t i = V; i <= W; i++) {
        lap->gain[i] += birth_rate(path, y, i) / rate * log(factor);
    }
    multiply(path, y, U, factor);
}

pp_status epifanov_follow_recovery(const epifanov_setting *setting, double accuracy, double *shapes,
                                   epifanov_wide_lap *lap)
{
    walk path = start_walk(setting, accuracy, shapes);
    epifanov_coefficients *scaled = &path.scaled->setting.coefficients;
    const double *y = path.scaled->y;
    double mixing = fmin(path.p->k1, fmin(path.p->k2, path.p->k3));
    pp_status status = PP_OK;
    weigh(&path, 0, 0);
    for (bool settled = false; !settled && status == PP_OK;) {
        /* Deaths that cancel the births keep the shapes still, so the steps can grow long. */
        scaled->l2 = lap->birth[V] = birth_rate(&path, y, V);
        lap->birth[W] = birth_rate(&path, y, W);
        scaled->sigma = scaled->gamma * scaled->l2 - lap->birth[W];
        memcpy(path.other, y, setting->nodes * SPECIES * sizeof(double));
        status = step(&path, &lap->last_step, lap);
        lap->quiet += lap->last_step;
        lap->gain[V] += lap->birth[V] * lap->last_step;
        lap->gain[W] += lap->birth[W] * lap->last_step;
        double allowed = accuracy * fmin(1, mixing * lap->last_step);
        if (status == PP_OK && change_of_shapes(&path) <= allowed) {
            settled = is_crowded(path.scaled) &&
                      fabs(mean(&path, y, U) / mean(&path, path.other, U) - 1) <= allowed;
            if (mean(&path, y, U) < accuracy) {
                skip_famine(&path, accuracy, lap);
            }
        }
    }
    lap->birth[V] = birth_rate(&path, y, V);
    lap->birth[W] = birth_rate(&path, y, W);
    end_walk(&path, shapes);
    return status;
}
