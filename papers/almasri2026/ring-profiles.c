/**
 * ## Two steady profiles
 *
 * Figure 2 shows the members $s = {{parameter s1}}$ and $s = {{parameter s2}}$ for the resource
 * $p = 1 - 0.1\cos 2\pi x + 0.2\cos 4\pi x$. The text says that both are stable, and that the prey
 * peaks higher in the one where the superpredator outnumbers the predator. No rates are given. We
 * chose rates for which both members exist, with the diffusivities of figure 11 and a ring of
 * length 1. Stability comes from the eigenvalues of the scheme, of which one is zero.
 */
#include "ring_model.h"
#include "trajectory_tools.h"

#include "core/steady.h"

#include <math.h>

enum {
    LEADING = 3 /* the zero eigenvalue, and a pair */
};

typedef struct {
    double gamma[SPECIES];
    pp_estimate peak, growth;
} profile;

static pp_status examine(almasri_ring *ring, profile *member, pp_table *table)
{
    almasri_ring_set_member(ring, member->gamma[PREY]);
    size_t nodes = ring->habitat.nodes;
    double peak = 0;
    pp_table_break(table);
    for (size_t r = 0; r <= nodes; r++) {
        const double *u = &ring->state[r % nodes * SPECIES];
        PP_ROW(table, (double)r / (double)nodes, u[PREY], u[PREDATOR], u[SUPERPREDATOR],
               ring->p[r % nodes]);
        peak = fmax(peak, u[PREY]);
    }
    member->peak = pp_estimate_from_pair(peak, peak);

    double complex values[LEADING];
    pp_status status =
        pp_steady_spectrum(&ring->lattice, ring->state, LEADING, values, &member->growth.error);
    if (status == PP_OK) {
        bool zero_leads = cabs(values[0]) < cabs(values[1]);
        member->growth.value = creal(values[zero_leads ? 1 : 0]);
        member->growth.error += fmin(cabs(values[0]), fmin(cabs(values[1]), cabs(values[2])));
    }
    return status;
}

static pp_status compute(pp_run *run)
{
    static const char *const names[] = {"s1", "s2"};
    almasri_habitat habitat;
    almasri_family family;
    profile members[2] = {{.gamma = {0}}, {.gamma = {0}}};
    pp_status status = almasri_habitat_read(&habitat, &family, run);
    if (status != PP_OK) {
        return status;
    }
    almasri_ring *ring = almasri_ring_alloc(&habitat);
    pp_table *table = pp_report_table(run, "profiles", "x,u,v,w,p");
    pp_tally stable = {0};
    for (int k = 0; k < 2 && status == PP_OK; k++) {
        status = almasri_family_read_member(&family, run, names[k], true, members[k].gamma);
        if (status == PP_OK) {
            status = examine(ring, &members[k], table);
        }
        if (status == PP_OK) {
            almasri_report_part(run, names[k], "peak", members[k].peak);
            almasri_report_part(run, names[k], "growth", members[k].growth);
            pp_tally_add(&stable, members[k].growth.value < -members[k].growth.error);
        }
    }
    almasri_ring_free(ring);
    if (status == PP_OK) {
        const profile *low = &members[members[1].peak.value < members[0].peak.value];
        const profile *high = &members[members[1].peak.value >= members[0].peak.value];
        pp_report_tally(run, "stable", stable);
        pp_report_statement(run, "peak_order",
                            low->gamma[SUPERPREDATOR] < low->gamma[PREDATOR] &&
                                high->gamma[SUPERPREDATOR] > high->gamma[PREDATOR]);
    }
    return status;
}

const pp_experiment almasri_ring_profiles = {
    .summary = "two steady states of the family on the ring, and their stability",
    .order = 105,
    .parameters = {almasri_rate_parameters, almasri_ring_parameters, almasri_member_parameters},
    .defaults = ALMASRI_RING_RATES " N=48",
    .compute = compute,
};

/**
 * The prey peaks at {{s1_peak|3f}} and {{s2_peak|3f}}, whatever the rates, since $u = s\,p$. Apart
 * from the zero, the rightmost eigenvalues have the real parts ${{s1_growth|4f}}$ and
 * ${{s2_growth|4f}}$.
 *
 * {{figure fig02-profiles}}
 */
