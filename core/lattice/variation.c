/* The variational equations along a shot. Taking the orbit's own steps makes the result the exact
 * derivative of the computed lap. */
#include "core/lattice/shot.h"

#include "core/lattice/lattice_internal.h"
#include "core/linalg.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_PARTS = 64 /* into which a step may be cut */
};

/* The linear equations v' = J(t) v + forcing(t) over one step, or a part of one. */
typedef struct {
    pp_shot *shot;
    pp_staged *blocks, *forcing; /* the forcing may be NULL */
    pp_staged *z;
    double *state, *scales;
    double *scratch, *mean; /* blocks */
} variation;

static void set_stage(size_t count, const double *values, size_t stage, pp_staged *staged)
{
    for (size_t k = 0; k < count; k++) {
        staged[k].at[stage] = values[k];
    }
}

static void linearise(variation *step, const double *record, size_t part, size_t parts)
{
    const pp_shot *shot = step->shot;
    const pp_lattice *lattice = &shot->problem->lattice;
    pp_stages *method = shot->stepper->method;
    size_t count = pp_lattice_block_count(lattice);
    const double *nodes = method->scheme.basis.nodes;
    memset(step->mean, 0, count * sizeof(double));
    for (size_t stage = 0; stage < PP_STAGES; stage++) {
        pp_shot_record_state(shot, record, ((double)part + nodes[stage + 1]) / (double)parts,
                             step->state);
        lattice->jacobian(step->state, step->scratch, lattice->context);
        set_stage(count, step->scratch, stage, step->blocks);
        pp_add_multiple(count, method->scheme.weights[stage], step->scratch, step->mean);
        if (step->forcing) {
            pp_lattice_parameter_slope(lattice, shot->problem->family, shot->parameter_scale,
                                       step->state, step->scratch);
            set_stage(shot->dimension, step->scratch, stage, step->forcing);
        }
    }
    if (lattice->densities) {
        pp_lattice_scales(lattice, step->state, step->scales);
    } else {
        memcpy(step->scales, shot->scales, lattice->species * sizeof(double));
    }
    pp_stages_factor(method, step->mean, record[0] / (double)parts);
}

static bool advance_one(variation *step, double *v)
{
    const pp_shot *shot = step->shot;
    const pp_lattice *lattice = &shot->problem->lattice;
    pp_stages *method = shot->stepper->method;
    size_t n = shot->dimension;
    double size = pp_lattice_norm(lattice, step->scales, v);
    if (step->forcing) {
        for (size_t m = 0; m < n; m++) {
            step->state[m] = step->forcing[m].at[0];
        }
        size += method->h * pp_lattice_norm(lattice, step->scales, step->state);
    }
    double scales[lattice->species];
    for (size_t i = 0; i < lattice->species; i++) {
        scales[i] = size * step->scales[i];
    }
    memset(step->z, 0, n * sizeof *step->z);
    if (!pp_stages_solve_linear(method, step->blocks, step->forcing, v, scales,
                                PP_ITERATION_SHARE * shot->variation_accuracy, step->z)) {
        return false;
    }
    for (size_t m = 0; m < n; m++) {
        v[m] += step->z[m].at[PP_STAGES - 1];
    }
    return true;
}

static bool advance_all(variation *step, const double *record, size_t parts, double *vectors,
                        size_t count)
{
    bool converged = true;
    for (size_t part = 0; part < parts && converged; part++) {
        linearise(step, record, part, parts);
        for (size_t k = 0; k < count && converged; k++) {
            converged = advance_one(step, vectors + k * step->shot->dimension);
        }
    }
    return converged;
}

static pp_status propagate(pp_shot *shot, double *vectors, size_t count, bool forced)
{
    const pp_lattice *lattice = &shot->problem->lattice;
    size_t n = shot->dimension;
    size_t block_count = pp_lattice_block_count(lattice);
    variation step = {.shot = shot};
    step.blocks = pp_alloc_aligned(block_count + 2 * n, sizeof(pp_staged));
    step.z = step.blocks + block_count;
    step.forcing = forced ? step.z + n : NULL;
    step.state = pp_alloc((1 + count) * n + 2 * block_count + lattice->species, sizeof(double));
    step.scratch = step.state + n;
    step.mean = step.scratch + block_count;
    step.scales = step.mean + block_count;
    double *before = step.scales + lattice->species;
    for (size_t k = 0; k < count; k++) {
        pp_shot_from_units(shot, vectors + k * n);
    }
    pp_status status = PP_OK;
    for (size_t index = 0; index < shot->step_count && status == PP_OK; index++) {
        const double *record = pp_shot_record(shot, index);
        memcpy(before, vectors, count * n * sizeof(double));
        size_t parts = 1;
        while (parts <= MAX_PARTS && !advance_all(&step, record, parts, vectors, count)) {
            memcpy(vectors, before, count * n * sizeof(double));
            parts *= 2;
        }
        if (parts > MAX_PARTS) {
            status = pp_fail(PP_FAILED, "the variational equations diverge");
        } else if (!pp_stages_within_budget(shot->stepper->method)) {
            status = pp_fail(PP_FAILED, "the variational equations used up their budget");
        }
    }
    for (size_t k = 0; k < count; k++) {
        pp_shot_to_units(shot, vectors + k * n);
    }
    free(step.blocks);
    free(step.state);
    return status;
}

pp_status pp_shot_monodromy(double *vectors, size_t count, void *context)
{
    return propagate(context, vectors, count, false);
}

pp_status pp_shot_parameter_response(pp_shot *shot, double *response)
{
    memset(response, 0, shot->dimension * sizeof(double));
    return propagate(shot, response, 1, true);
}
