/* All the delay methods on one larger system: Hutchinson's equation, for the logarithm, at the sites
 * of a ring with diffusion. Its even solutions are those of one site alone. */
#include "core/hopf.h"
#include "core/series_orbit.h"
#include "core/spectrum.h"
#include "tests/check.h"

#include <math.h>

enum {
    SITES = 12
};

typedef struct {
    size_t sites;
    double delays[2]; /* of the crowding, and of a term that cancels between even neighbours */
} ring;

static void ring_field(double t, const double *y, const double *delayed, double *out, void *context)
{
    (void)t;
    size_t n = ((const ring *)context)->sites;
    for (size_t i = 0; i < n; i++) {
        size_t next = (i + 1) % n;
        out[i] = -1.3 * expm1(delayed[i]) + 9 * (y[next] - 2 * y[i] + y[(i + n - 1) % n]) +
                 0.2 * (delayed[n + next] - delayed[n + i]);
    }
}

typedef struct {
    pp_delay_threshold threshold;
    pp_delay_root root;
    pp_delay_normal_form form;
    pp_estimate period;
    pp_delay_stability stability;
} findings;

static findings study(size_t sites)
{
    ring model = {sites, {1.5, 0.37}};
    pp_delay_system system = {sites, 2, model.delays, ring_field, NULL, &model};
    double state[SITES] = {0};
    double matrices[3 * SITES * SITES];
    pp_delay_linear linear = pp_delay_linearise(&system, state, matrices);
    findings found = {0};
    size_t count = 0;
    CHECK_OK(pp_delay_rightmost_roots(&linear, 1, &found.root, &count));
    pp_delay_orbit *orbit = NULL;
    if (CHECK_OK(pp_delay_orbit_settle(&system, (pp_delay_start){.y = (double[SITES]){2}}, 1e3,
                                       1e-10, &orbit))) {
        found.period = orbit->period;
        CHECK_OK(pp_delay_orbit_stability(&system, orbit, &found.stability));
    }
    pp_delay_orbit_free(orbit);
    CHECK_OK(pp_delay_critical(&linear, 0, &found.threshold));
    model.delays[0] = found.threshold.first.delay.value;
    CHECK_OK(
        pp_delay_hopf(&system, state, found.threshold.first.omega.value, sites - 1, &found.form));
    return found;
}

TEST(a_ring_of_twelve_behaves_as_one_site)
{
    findings one = study(1);
    findings all = study(SITES);
    CHECK(all.threshold.outcome == PP_DELAY_DESTABILISES && all.stability.stable);
    CHECK_CLOSE(all.threshold.first.delay.value, M_PI / 2 / 1.3, 1e-9);
    CHECK_CLOSE(cabs(all.root.value - one.root.value), 0, 1e-9);
    CHECK_CLOSE(all.form.l1.value, one.form.l1.value, all.form.l1.error + one.form.l1.error);
    CHECK_CLOSE(all.period.value, one.period.value, all.period.error + one.period.error);
    CHECK_CLOSE(cabs(all.stability.multipliers[0] - one.stability.multipliers[0]), 0,
                all.stability.error + one.stability.error);
}
