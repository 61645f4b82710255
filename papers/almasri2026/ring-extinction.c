/**
 * ## Extinction in space
 *
 * The text cites figure 11 for a change of the migration. Its caption, however, has
 * $\alpha_j = k_j$ and breaks (6), with $\mu_2 = {{parameter mu2}}$ and
 * $\eta_2 = {{parameter eta2}}$. We follow the caption. The other rates are missing, and we chose
 * them so that the selective function has a repelling zero between the two starts.
 *
 * With $\alpha_j = k_j$, a start on the family stays proportional to $p(x)$, and its three factors
 * obey system (4). That gives an independent check of the scheme and of its integration in time.
 */
#include "ring_model.h"
#include "trajectory_tools.h"

#include "core/linalg.h"
#include "core/radau.h"

#include <math.h>

enum {
    FRAMES = 60
};

static const double TOLERANCE = 1e-8, PATH_TOLERANCE = 1e-11;
static const double LOST = 1e-3;        /* a consumer's share, below which it counts as lost */
static const double SAME_FACTOR = 1e-6; /* between the ring and system (4) */

typedef struct {
    const almasri_ring *ring;
    pp_table *table;
} film;

static void add_frame(double t, const double *state, void *context)
{
    const film *shot = context;
    size_t nodes = shot->ring->habitat.nodes;
    pp_table_break(shot->table);
    for (size_t r = 0; r <= nodes; r++) {
        const double *u = &state[r % nodes * SPECIES];
        PP_ROW(shot->table, t, (double)r / (double)nodes, u[PREDATOR], u[SUPERPREDATOR]);
    }
}

static pp_status follow(pp_run *run, almasri_ring *ring, const char *name, const double *start,
                        double *shares, pp_tally *proportional)
{
    double t_end = pp_run_parameter(run, "t_end");
    film shot = {ring, pp_report_table(run, name, "t,x,v,w")};
    almasri_ring_set_factors(ring, start);
    pp_status status =
        pp_radau_sample(&ring->lattice, TOLERANCE, t_end, ring->state, FRAMES, add_frame, &shot);
    if (status != PP_OK) {
        return status;
    }
    double factors[SPECIES];
    almasri_path path;
    almasri_path_open(&path, almasri_chain_system(&ring->habitat.chain), start, PATH_TOLERANCE,
                      ALMASRI_PATH_STEPS);
    status = almasri_path_advance(&path, t_end, factors);
    almasri_path_close(&path);

    double distance = 0;
    for (size_t i = 0; i < ring->habitat.nodes * SPECIES; i++) {
        distance =
            fmax(distance, fabs(ring->state[i] / ring->p[i / SPECIES] - factors[i % SPECIES]));
    }
    pp_tally_add(proportional, distance < SAME_FACTOR);
    almasri_ring_shares(ring, ring->state, shares);
    static const char *const letters[SPECIES] = {"u", "v", "w"};
    for (int j = 0; j < SPECIES; j++) {
        almasri_report_part(run, name, letters[j],
                            (pp_estimate){shares[j], distance + PATH_TOLERANCE});
    }
    return status;
}

static pp_status compute(pp_run *run)
{
    static const char *const names[] = {"s1", "s2"};
    almasri_habitat habitat;
    almasri_family family;
    pp_status status = almasri_habitat_read(&habitat, &family, run);
    if (status != PP_OK) {
        return status;
    }
    habitat.chain.mu2 = pp_run_parameter(run, "mu2");
    habitat.chain.eta2 = pp_run_parameter(run, "eta2");
    almasri_ring *ring = almasri_ring_alloc(&habitat);
    pp_tally one_lost = {0};
    pp_tally proportional = {0};
    for (int k = 0; k < 2 && status == PP_OK; k++) {
        double start[SPECIES];
        double shares[SPECIES] = {0};
        status = almasri_family_read_member(&family, run, names[k], false, start);
        if (status == PP_OK) {
            status = follow(run, ring, names[k], start, shares, &proportional);
        }
        pp_tally_add(&one_lost, (shares[PREDATOR] < LOST) != (shares[SUPERPREDATOR] < LOST));
    }
    almasri_ring_free(ring);
    if (status == PP_OK) {
        pp_report_tally(run, "one_lost", one_lost);
        pp_report_tally(run, "proportional", proportional);
    }
    return status;
}

static const pp_parameter parameters[] = {
    {"mu2", 4, 1e-4, 1e3, PP_REAL, "death rate of the superpredator"},
    {"eta2", 7.65, 0, 1e3, PP_REAL, "the superpredator's gain from the prey"},
    {"t_end", 600, 1, 1e4, PP_REAL, "length of each run"},
    {0}};

const pp_experiment almasri_ring_extinction = {
    .summary = "two members on the ring, after a change of mu2 and eta2 has broken the family",
    .order = 110,
    .parameters = {almasri_rate_parameters, almasri_ring_parameters, almasri_member_parameters,
                   parameters},
    .defaults = ALMASRI_RING_RATES,
    .compute = compute,
};

/**
 * From $s = {{parameter s2}}$ the predator dies out, and at $t = {{parameter t_end}}$ the state is
 * $p(x)$ times $({{s2_u|4f}}, {{s2_v|4f}}, {{s2_w|4f}})$. From $s = {{parameter s1}}$ the
 * superpredator does, and the factors are $({{s1_u|4f}}, {{s1_v|4f}}, {{s1_w|4f}})$. Both runs
 * agree with system (4) at every node, to {{error s2_u|0e}} and {{error s1_u|0e}}.
 *
 * {{figure fig11-extinction}}
 */
