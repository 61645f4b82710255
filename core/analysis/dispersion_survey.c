/* The crests of a dispersion relation, and its bands of growing waves. */
#include "core/analysis/dispersion_state.h"

#include "core/memory.h"
#include "core/roots.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_DECADES = 8 /* of s, by which either end of the search may widen */
};

static const double STRIDE = 1.3;      /* in k: a crest is wider, unless a real root makes it */
static const double LONG_WAVES = 1e-2; /* transport against the slowest reaction, at first */
static const double SHORT_WAVES = 1e4; /* the least transport against the fastest reaction */
static const double UNCHANGED = 1e-3;  /* of the uniform growth, by the longest wave */
static const double BESIDE = 2e-5;     /* relative: a parabola's bias and rounding are alike here */
static const double LARGEST_MODE = 1e15; /* beyond it a double holds every wavenumber that fits */

static pp_status sample(pp_dispersion *d, double wavenumber, pp_wave *wave)
{
    PP_TRY(pp_dispersion_wave(d, wavenumber, wave));
    d->samples = pp_grow(d->samples, &d->sample_capacity, d->sample_count + 1, sizeof *wave);
    size_t place = d->sample_count++;
    for (; place > 0 && d->samples[place - 1].wavenumber.value > wavenumber; place--) {
        d->samples[place] = d->samples[place - 1];
    }
    d->samples[place] = *wave;
    return PP_OK;
}

static bool is_above(const pp_wave *a, const pp_wave *b)
{
    return a->growth.value - b->growth.value > a->growth.error + b->growth.error;
}

/* Goes on to ever longer waves, until two grow as the uniform disturbance does: one may by chance. */
static pp_status find_longest(pp_dispersion *d, const pp_wave *uniform, double *wavenumber)
{
    *wavenumber = sqrt(LONG_WAVES * d->slowest_rate / d->diffusivity);
    double alike = UNCHANGED * fabs(uniform->growth.value) + uniform->growth.error;
    for (int decade = 0, in_a_row = 0; decade < MOST_DECADES && in_a_row < 2; decade++) {
        pp_wave wave;
        PP_TRY(sample(d, *wavenumber / sqrt(pow(10, decade)), &wave));
        in_a_row = fabs(wave.growth.value - uniform->growth.value) <= alike ? in_a_row + 1 : 0;
    }
    return PP_OK;
}

/* Whether no wave from s on, at any power of ten, can reach the abscissa. */
static bool is_damped_from(pp_dispersion *d, double s, double abscissa)
{
    for (int decade = 0; decade <= MOST_DECADES; decade++) {
        if (!(pp_dispersion_bound(d, s * pow(10, decade), abscissa) < abscissa)) {
            return false;
        }
    }
    return true;
}

/* Goes on to ever shorter waves, until they are all damped or only transport is left. Then *limit is
 * the crest at k = INFINITY, if the relation still rises. */
static pp_status sweep(pp_dispersion *d, double wavenumber, double best, pp_wave *limit)
{
    double stride = d->by_differences ? sqrt(STRIDE) : STRIDE;
    double end = SHORT_WAVES * d->rate / d->least_diffusivity;
    pp_wave last[3] = {0};
    for (size_t i = 0;; i++) {
        wavenumber *= stride;
        double s = wavenumber * wavenumber;
        memmove(last, last + 1, 2 * sizeof *last);
        PP_TRY(sample(d, wavenumber, &last[2]));
        best = fmax(best, last[2].growth.value);
        bool falls = i > 0 && !is_above(&last[2], &last[1]);
        if (falls && is_damped_from(d, s, fmin(best, 0))) {
            return PP_OK;
        }
        /* Strong taxis moves the band far beyond the diffusion's own scale. */
        if (i >= 2 && s > end && (!falls || last[2].growth.value < 0 || s > SHORT_WAVES * end)) {
            break;
        }
    }
    double rise = last[2].growth.value - last[1].growth.value;
    double ratio = rise / (last[1].growth.value - last[0].growth.value);
    if (is_above(&last[2], &last[1]) && ratio >= 1) {
        *limit = (pp_wave){{INFINITY}, {INFINITY}, last[2].omega};
    } else if (is_above(&last[2], &last[1]) ||
               (is_above(&last[2], d->samples) &&
                last[2].growth.value + 2 * last[2].growth.error >= best)) {
        /* The rest of the way is a geometric series, with the ratio of a term in 1/s. */
        double share = 1 / (stride * stride - 1);
        double earlier =
            last[1].growth.value + share * (last[1].growth.value - last[0].growth.value);
        *limit = (pp_wave){{INFINITY}, {last[2].growth.value + share * rise}, last[2].omega};
        limit->growth.error =
            (1 + 2 * share) * (last[2].growth.error + fabs(limit->growth.value - earlier));
        limit->omega.error += share * fabs(last[2].omega.value - last[1].omega.value);
    }
    return PP_OK;
}

/* A real root may pass 0 and return within a stride, where two zeros of the determinant lie close. */
static pp_status sample_stationary(pp_dispersion *d)
{
    double s[PP_DISPERSION_MAX_VARIABLES];
    size_t count = pp_dispersion_stationary(d, s);
    double shortest = d->samples[d->sample_count - 1].wavenumber.value;
    for (size_t i = 0; i + 1 < count; i++) {
        double between = sqrt(sqrt(s[i] * s[i + 1]));
        pp_wave wave;
        PP_TRY(between < shortest ? sample(d, between, &wave) : PP_OK);
    }
    return PP_OK;
}

static pp_status growth_at(double wavenumber, double *growth, void *dispersion)
{
    pp_wave wave;
    PP_TRY(pp_dispersion_wave(dispersion, wavenumber, &wave));
    *growth = wave.growth.value;
    return PP_OK;
}

/* The top of a crest is flat, so its place is better read from a parabola than from a search. */
static pp_status climb(pp_dispersion *d, const pp_wave *const around[3], pp_wave *crest)
{
    double k[3];
    double growth[3];
    for (size_t i = 0; i < 3; i++) {
        k[i] = around[i]->wavenumber.value;
        growth[i] = around[i]->growth.value;
    }
    double top = 0;
    PP_TRY(pp_maximum_bracketed(growth_at, d, k, growth, BESIDE * k[1], &top));
    pp_wave middle;
    PP_TRY(pp_dispersion_wave(d, top, &middle));
    pp_estimate shift[2];
    pp_wave side[2];
    for (size_t i = 0; i < 2; i++) {
        double h = BESIDE * top * (double)(4 - 2 * i);
        PP_TRY(pp_dispersion_wave(d, top - h, &side[0]));
        PP_TRY(pp_dispersion_wave(d, top + h, &side[1]));
        double bend = 2 * middle.growth.value - side[0].growth.value - side[1].growth.value;
        shift[i] = (pp_estimate){h * (side[1].growth.value - side[0].growth.value) / (2 * bend),
                                 h * middle.growth.error / bend};
    }
    bool is_curved = shift[1].error > 0 && shift[1].error < BESIDE * top &&
                     fabs(shift[1].value) < 4 * BESIDE * top;
    PP_TRY(pp_dispersion_wave(d, top + (is_curved ? shift[1].value : 0), crest));
    double flat =
        (k[2] - k[0]) * sqrt(middle.growth.error / (growth[1] - fmax(growth[0], growth[2])));
    crest->wavenumber.error =
        is_curved ? shift[1].error + fabs(shift[1].value - shift[0].value) : BESIDE * top + flat;
    crest->omega.error += fabs(side[1].omega.value - side[0].omega.value) *
                          crest->wavenumber.error / (4 * BESIDE * top);
    return PP_OK;
}

static void keep_higher(pp_wave *best, const pp_wave *wave)
{
    *best = wave->growth.value > best->growth.value ? *wave : *best;
}

/* With a length, a crest counts by the two waves beside it that fit. */
static pp_status count_crest(pp_dispersion *d, const pp_wave *crest, pp_waves *waves)
{
    double mode = crest->wavenumber.value * d->length / M_PI;
    for (int above = 0; above <= 1; above++) {
        pp_wave wave = *crest;
        if (d->length > 0 && mode < LARGEST_MODE) {
            double whole = fmax(1, floor(mode) + above);
            PP_TRY(pp_dispersion_wave(d, whole * M_PI / d->length, &wave));
            wave.wavenumber = pp_estimate_from_pair(wave.wavenumber.value, wave.wavenumber.value);
            wave.mode = (size_t)fmin(whole, (double)(size_t)-1 / 2);
        }
        if (is_above(&wave, &waves->uniform)) {
            keep_higher(&waves->fastest, &wave);
        }
        if (!is_above(&wave, crest)) { /* else it lies on another slope */
            keep_higher(&waves->crest, &wave);
        }
    }
    return PP_OK;
}

/* A crest is a sample with one on each side that is lower by more than the errors. */
static pp_status climb_all(pp_dispersion *d, pp_waves *waves)
{
    size_t count = d->sample_count;
    pp_wave *samples =
        memcpy(pp_alloc(count, sizeof *samples), d->samples, count * sizeof *samples);
    const pp_wave *around[3] = {NULL, samples, NULL};
    pp_status status = PP_OK;
    for (const pp_wave *next = samples + 1; next < samples + count && status == PP_OK; next++) {
        if (is_above(next, around[1])) {
            around[0] = around[1];
            around[1] = next;
        } else if (is_above(around[1], next)) {
            pp_wave crest;
            around[2] = next;
            if (around[0] && (status = climb(d, around, &crest)) == PP_OK) {
                pp_wave again;
                status = sample(d, crest.wavenumber.value, &again);
                status = status == PP_OK ? count_crest(d, &crest, waves) : status;
            }
            around[0] = NULL;
            around[1] = next;
        }
    }
    free(samples);
    return status;
}

pp_status pp_dispersion_survey(pp_dispersion *d, pp_waves *waves)
{
    pp_wave limit = {.growth = {-INFINITY}};
    *waves = (pp_waves){.crest = limit,
                        .rate = d->rate,
                        .typical = sqrt(d->rate / sqrt(d->diffusivity * d->least_diffusivity))};
    d->sample_count = 0;
    PP_TRY(sample(d, 0, &waves->uniform));
    waves->fastest = waves->uniform;
    double longest = 0;
    PP_TRY(find_longest(d, &waves->uniform, &longest));
    PP_TRY(sweep(d, longest, waves->uniform.growth.value, &limit));
    limit = d->is_ill_posed ? (pp_wave){{INFINITY}, {INFINITY}, limit.omega} : limit;
    PP_TRY(sample_stationary(d));
    PP_TRY(climb_all(d, waves));
    return limit.growth.value > -INFINITY ? count_crest(d, &limit, waves) : PP_OK;
}

pp_status pp_dispersion_bands(pp_dispersion *d, pp_estimate (*bands)[2], size_t capacity,
                              size_t *count)
{
    *count = 0;
    bool inside = false;
    const pp_wave *before = NULL; /* the latest sample with a sure sign */
    for (const pp_wave *next = d->samples; next < d->samples + d->sample_count; next++) {
        if (fabs(next->growth.value) <= next->growth.error) {
            continue;
        }
        if ((next->growth.value > 0) != inside && (inside || *count < capacity)) {
            pp_estimate edge = {0};
            if (before) {
                double stride = next->wavenumber.value - before->wavenumber.value;
                PP_TRY(pp_root_bracketed(growth_at, d, before->wavenumber.value,
                                         next->wavenumber.value, 0, &edge));
                edge.error += 4 * next->growth.error * stride /
                              fabs(next->growth.value - before->growth.value);
            }
            *count += !inside;
            bands[*count - 1][1] = (pp_estimate){INFINITY};
            bands[*count - 1][inside] = edge;
            inside = !inside;
        }
        before = next;
    }
    return PP_OK;
}
