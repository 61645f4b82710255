#include "verification/pipeline/runner.h"

#include "core/parallel.h"
#include "verification/ledger/cause.h"
#include "verification/ledger/judge.h"
#include "verification/ledger/rounding.h"
#include "verification/pipeline/model_claims.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const paper *chapter;
    job *work;
} task;

typedef struct {
    task *tasks;
    size_t count;
    runner_options options;
    atomic_size_t finished;
} batch;

static pp_status check_job(const paper *chapter, const job *work)
{
    if ((work->status == PP_FAILED || work->status == PP_BAD_INPUT) && !work->only_illustrates) {
        return pp_fail(PP_FAILED, "%s/%s failed: %s", chapter->name, job_title(work),
                       work->message);
    }
    return PP_OK;
}

static pp_status check_claim(const paper *chapter, claim *row, runner_options options)
{
    pp_status status = judge_answer(chapter, row);
    return status == PP_OK && !options.recording ? judge_drift(chapter, row) : status;
}

static pp_status run_task(size_t index, void *context)
{
    batch *all = context;
    const paper *chapter = all->tasks[index].chapter;
    job *work = all->tasks[index].work;
    work->run->wants_tables = all->options.tables;
    runner_execute(work);
    if (!all->options.quiet) {
        fprintf(stderr, "[%3zu/%zu] %6.2f s  %s/%s\n", ++all->finished, all->count, work->seconds,
                chapter->name, job_title(work));
    }
    if (!all->options.fail_fast || strchr(job_title(work), '~')) { /* its values are not final */
        return PP_OK;
    }
    pp_status status = check_job(chapter, work);
    for (size_t i = 0; i < chapter->claim_count && status == PP_OK; i++) {
        if (paper_find_job(chapter, chapter->claims[i].experiment) == work) {
            status = check_claim(chapter, &chapter->claims[i], all->options);
        }
    }
    return status;
}

static size_t tell(pp_status status, runner_options options)
{
    if (status != PP_OK && !options.quiet) {
        fprintf(stderr, "predprey: %s\n", pp_last_error());
    }
    return status != PP_OK;
}

static size_t count_problems(paper *chapter, runner_options options)
{
    rounding_choose_values(chapter);
    size_t problems = 0;
    for (size_t i = 0; i < chapter->job_count; i++) {
        problems += tell(check_job(chapter, &chapter->jobs[i]), options);
    }
    for (size_t i = 0; i < chapter->claim_count; i++) {
        claim *row = &chapter->claims[i];
        const job *work = paper_find_job(chapter, row->experiment);
        if (!work || work->done) {
            size_t problem = tell(check_claim(chapter, row, options), options);
            bool is_judged = row->verdict != VERDICT_UNDECIDED;
            pp_status second = is_judged ? judge_confirmation(chapter, row) : PP_OK;
            problems += problem ? problem : tell(second, options);
        }
    }
    if (chapter->model_file && !options.without_causes) {
        cause_find(chapter);
    }
    return problems;
}

/* A folder's runs are the user's input, so to refuse one is no failed computation. */
static bool refuses_claimed_run(const results *all)
{
    bool refused = false;
    for (size_t i = 0; i < all->papers->job_count; i++) {
        const job *work = &all->papers->jobs[i];
        refused = refused || (work->words && work->status == PP_BAD_INPUT);
    }
    for (size_t i = 0; i < all->papers->claim_count; i++) {
        const claim *row = &all->papers->claims[i];
        /* A lone key that the run lacks is an unanswered claim, and no malformed one. */
        refused = refused || (row->is_refused && !(string_is_name(row->key) &&
                                                   string_starts(row->problem, "in 'key'")));
    }
    return refused;
}

pp_status runner_run_and_judge(results *all, runner_options options)
{
    batch work = {.options = options};
    size_t capacity = 0;
    for (size_t i = 0; i < all->paper_count; i++) {
        paper *chapter = &all->papers[i];
        model_claims_try_theorems(chapter);
        for (job *next = chapter->jobs; next < chapter->jobs + chapter->job_count; next++) {
            if (!options.experiment || strcmp(options.experiment, next->experiment) == 0) {
                work.tasks = pp_grow(work.tasks, &capacity, work.count + 1, sizeof(task));
                work.tasks[work.count++] = (task){chapter, next};
            }
        }
    }
    pp_status status = pp_parallel_for(work.count, run_task, &work);
    free(work.tasks);
    size_t problems = 0;
    for (size_t i = 0; i < all->paper_count && status == PP_OK; i++) {
        problems += count_problems(&all->papers[i], options);
    }
    return problems
               ? pp_fail(refuses_claimed_run(all) ? PP_BAD_INPUT : PP_FAILED,
                         "the check failed, with %zu problem%s", problems, problems == 1 ? "" : "s")
               : status;
}
