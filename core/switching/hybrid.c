#include "core/hybrid.h"

#include "core/memory.h"
#include "core/switching/search.h"

#include <stdlib.h>

static void start_mode(pp_dense *dense, const pp_hybrid *system, size_t mode, double t,
                       const double *y)
{
    pp_ode ode = {system->dimension, system->modes[mode].field, NULL, system->context};
    pp_dense_start(dense, &ode, system->modes[mode].project, t, y);
}

typedef struct {
    const pp_hybrid *system;
    pp_dense *dense;
    pp_watches watches;
    size_t mode;
    double t, *y;
} course;

/* Moves the course to the end of a leg, and appends the leg. */
static pp_status add_leg(pp_path *path, course *run, double t_end)
{
    if (path->count == PP_HYBRID_MAX_LEGS) {
        return pp_fail(PP_FAILED, "the solution has switched %d times by t = %.6g, the limit",
                       PP_HYBRID_MAX_LEGS, run->t);
    }
    const pp_mode *mode = &run->system->modes[run->mode];
    size_t n = run->system->dimension;
    start_mode(run->dense, run->system, run->mode, run->t, run->y);
    PP_TRY(pp_stepper_check(run->watches.stepper));
    pp_leg leg = {.mode = run->mode, .t_start = run->t, .start = pp_alloc(2 * n, sizeof(double))};
    memcpy(leg.start, run->y, n * sizeof(double));
    pp_status status = pp_watches_resume(
        &run->watches, (pp_guards){mode->guards, mode->guard_count, run->system->context});
    if (status == PP_OK) {
        status = pp_search_until(&run->watches, t_end, &run->t, run->y);
    }
    if (status != PP_OK) {
        free(leg.start);
        return pp_fail(status, "in mode %s, %s", mode->name ? mode->name : "?", pp_last_error());
    }
    leg.event = pp_watches_due(&run->watches);
    leg.t_end = run->t;
    leg.end = memcpy(leg.start + n, run->y, n * sizeof(double));
    path->legs = pp_grow(path->legs, &path->capacity, path->count + 1, sizeof leg);
    path->legs[path->count++] = leg;
    return PP_OK;
}

static pp_status follow(pp_path *path, course *run, double t_end)
{
    const pp_hybrid *system = run->system;
    pp_event_pace progress = {.since = run->t};
    while (run->mode != PP_HYBRID_STOP) {
        PP_TRY(add_leg(path, run, t_end));
        const pp_leg *leg = pp_path_last(path);
        if (!leg->event.found) {
            break;
        }
        PP_TRY(pp_search_check_progress(&run->watches, &progress));
        pp_watches_fire(&run->watches, leg->event.guard);
        PP_TRY(system->transition(&run->mode, leg->event.guard, run->t, run->y, system->context));
    }
    return PP_OK;
}

pp_status pp_hybrid_solve(const pp_hybrid *system, pp_accuracy accuracy, size_t mode, double t,
                          const double *y, double t_end, pp_path *path)
{
    size_t n = system->dimension;
    course run = {system, pp_dense_alloc(n, accuracy), .mode = mode, .t = t};
    run.watches = pp_watches_make(pp_dense_stepper(run.dense));
    run.y = memcpy(pp_alloc(n, sizeof(double)), y, n * sizeof(double));
    *path = (pp_path){0};
    pp_status status = follow(path, &run, t_end);
    path->steps = pp_dense_steps(run.dense);
    free(run.y);
    pp_watches_release(&run.watches);
    pp_dense_free(run.dense);
    return status;
}

void pp_path_free(pp_path *path)
{
    for (size_t i = 0; i < path->count; i++) {
        free(path->legs[i].start);
    }
    free(path->legs);
    *path = (pp_path){0};
}

const pp_leg *pp_path_last(const pp_path *path)
{
    return &path->legs[path->count - 1];
}

/* The first leg, from index `from` on, that really stays in a mode other than `mode`. */
static size_t next_stay(const pp_path *path, size_t from, size_t mode)
{
    while (from < path->count &&
           (path->legs[from].event.immediate || path->legs[from].mode == mode)) {
        from++;
    }
    return from;
}

size_t pp_path_switches(const pp_path *path)
{
    size_t stays = 0;
    for (size_t i = next_stay(path, 0, PP_HYBRID_STOP); i < path->count;
         i = next_stay(path, i, path->legs[i].mode)) {
        stays++;
    }
    return stays ? stays - 1 : 0;
}

char *pp_path_sequence(const pp_path *path, const pp_hybrid *system)
{
    size_t length = 0;
    size_t capacity = 1;
    char *text = pp_alloc(capacity, 1);
    for (size_t i = next_stay(path, 0, PP_HYBRID_STOP); i < path->count;
         i = next_stay(path, i, path->legs[i].mode)) {
        const char *name = system->modes[path->legs[i].mode].name;
        size_t size = strlen(name) + 1;
        text = pp_grow(text, &capacity, length + 1 + size, 1);
        if (length > 0) {
            text[length++] = ' ';
        }
        memcpy(text + length, name, size);
        length += size - 1;
    }
    return text;
}

pp_status pp_hybrid_trace(const pp_hybrid *system, pp_accuracy accuracy, const pp_leg *leg,
                          size_t per_step, pp_observer observe, void *context)
{
    pp_dense *dense = pp_dense_alloc(system->dimension, accuracy);
    start_mode(dense, system, leg->mode, leg->t_start, leg->start);
    pp_status status = pp_dense_trace(dense, leg->t_end, per_step, observe, context);
    pp_dense_free(dense);
    return status;
}
