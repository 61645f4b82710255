#include "report/live/engine/session.h"

#include "report/live/engine/describe.h"
#include "report/live/engine/host.h"
#include "verification/ledger/judge.h"
#include "verification/pipeline/catalogue.h"
#include "verification/pipeline/folder.h"
#include "verification/pipeline/records.h"
#include "verification/pipeline/runner.h"
#include "verification/pipeline/settings.h"
#include "verification/pipeline/sources.h"

#include <stdlib.h>

static pp_status find_run(session *visit, const char *name)
{
    results *all = &visit->call.all;
    if (model_path_length(name) > 0) {
        PP_TRY(model_file_load(all, name, &visit->work));
        visit->chapter = all->papers;
    } else {
        PP_TRY(catalogue_build(all, NULL));
        PP_TRY(catalogue_find(all, name, &visit->chapter, &visit->work));
        PP_TRY(sources_load_ledger(visit->call.home, visit->chapter));
    }
    return visit->work ? PP_OK : pp_fail(PP_BAD_INPUT, "'%s' names no experiment", name);
}

static bool is_changed(const session *visit, size_t index)
{
    return visit->work->run->settings[index].value != visit->before->settings[index].value;
}

pp_status session_open(session *visit)
{
    const string_list *words = &visit->call.words;
    PP_TRY(output_open(visit->call.out, &visit->out));
    PP_TRY(find_run(visit, words->count ? words->items[0] : ""));
    describe_settings(visit->chapter, visit->work);
    visit->before = pp_run_copy_settings(visit->work->run);
    sweep plan = {0};
    pp_status status = settings_apply(visit->work->run, words, 1, &plan);
    visit->is_sweep = plan.count > 0;
    sweep_free(&plan);
    PP_TRY(status);
    for (size_t i = 0; i < visit->before->setting_count; i++) {
        visit->is_changed = visit->is_changed || is_changed(visit, i);
    }
    bool leaves_paper = !visit->chapter->model_file && (visit->is_changed || visit->is_sweep);
    describe_used(visit->work->run);
    HOST_TELL("accepted", leaves_paper ? "changed" : "");
    return PP_OK;
}

void session_close(session *visit)
{
    pp_run_free(visit->before);
    results_free(&visit->call.all);
    output_close(visit->out);
}

/* A published number belongs to the paper's parameters, so no claim is judged at others. */
static void judge(const session *visit, const job *work)
{
    const paper *chapter = visit->chapter;
    for (claim *row = chapter->claims; row < chapter->claims + chapter->claim_count; row++) {
        if (!visit->is_changed && paper_find_job(chapter, row->experiment) == work) {
            bool agrees = judge_answer(chapter, row) == PP_OK && judge_drift(chapter, row) == PP_OK;
            if (work == visit->work) {
                HOST_TELL("checked", row->id, agrees ? "" : pp_last_error());
            }
        }
    }
}

static pp_status execute(const session *visit, job *work)
{
    HOST_TELL("stage", work == visit->work ? "" : work->name);
    runner_execute(work);
    judge(visit, work);
    if (work->status != PP_OK && (work->status != PP_NO_ANSWER || work->run->result_count == 0)) {
        return pp_fail(work->status, "%s: %s", sweep_status_name(work->status), work->message);
    }
    return records_write_tables(visit->out, "", visit->chapter, work);
}

pp_status session_compute(session *visit)
{
    job *work = visit->work;
    pp_status status = execute(visit, work);
    for (size_t i = 0; i < work->run->note_count; i++) {
        HOST_TELL("note", work->run->notes[i]);
    }
    PP_TRY(status);
    if (work->message) {
        HOST_TELL("note", work->message);
    }
    text values = {0};
    text_add(&values, "key,value,error\n");
    records_add_values(&values, work->run, "");
    char *path = job_data_path(visit->chapter, work, "values");
    status = output_write(visit->out, "", path, values.bytes);
    free(path);
    free(values.bytes);
    describe_outcome(visit->chapter, work);
    return status;
}

/* Another run of a figure follows each change to a value that the two runs had in common. */
static pp_status pass_changes_on(const session *visit, pp_run *other)
{
    for (size_t i = 0; i < visit->before->setting_count; i++) {
        const pp_setting *ours = &visit->work->run->settings[i];
        pp_setting *theirs = pp_run_find_setting(other, ours->parameter->name);
        if (ours->given && is_changed(visit, i) && theirs &&
            theirs->value == visit->before->settings[i].value) {
            PP_TRY(pp_setting_assign(theirs, ours->value));
        }
    }
    return PP_OK;
}

bool session_supply(session *visit)
{
    const paper *chapter = visit->chapter;
    bool supplied = false;
    for (job *other = chapter->jobs; other < chapter->jobs + chapter->job_count; other++) {
        if (other->wanted && !other->done) {
            pp_status status = pass_changes_on(visit, other->run);
            status = status == PP_OK ? execute(visit, other) : status;
            if (status != PP_OK) {
                pp_set_error("the figure's run %s: %s", other->name, pp_last_error());
                HOST_TELL("note", pp_last_error());
                other->done = false;
            }
            supplied = supplied || status == PP_OK;
        }
        other->wanted = false;
    }
    return supplied;
}
