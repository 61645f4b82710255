#include "report/live/engine/analysis.h"

#include "report/live/engine/describe.h"
#include "report/live/engine/figures.h"
#include "report/live/engine/host.h"
#include "verification/analyse/analysis.h"
#include "verification/pipeline/folder.h"
#include "verification/pipeline/model_paper.h"
#include "verification/pipeline/settings.h"

#include <string.h>

/* The sliders are a trajectory's: the parameters, the start and its length. The run is only
 * described, so the analysis starts from the file again. */
static pp_status offer_settings(command *call)
{
    job *work = NULL;
    PP_TRY(model_file_read(&call->all, call->words.items[0]));
    PP_TRY(model_paper_add_run(call->all.papers, "trajectory", &work));
    describe_settings(call->all.papers, work);
    string_list plain = {0};
    for (size_t i = 1; i < call->words.count; i++) {
        if (!strchr(call->words.items[i], ':')) {
            list_copy(&plain, call->words.items[i]);
        }
    }
    if (settings_apply(work->run, &plain, 0, NULL) == PP_OK) {
        describe_used(work->run);
    }
    list_free(&plain);
    return model_file_read(&call->all, call->words.items[0]);
}

static void tell_passages(const paper *chapter, const analysis *told)
{
    static const char *const kinds[] = {[PASSAGE_HEADING] = "heading",
                                        [PASSAGE_SENTENCE] = "sentence",
                                        [PASSAGE_ITEM] = "item",
                                        [PASSAGE_ROW] = "row",
                                        [PASSAGE_RUN] = "run"};
    HOST_TELL("accepted", "");
    for (const passage *at = told->passages; at < told->passages + told->count; at++) {
        HOST_TELL("passage", kinds[at->kind], at->words);
    }
    for (const job *work = chapter->jobs; work < chapter->jobs + chapter->job_count; work++) {
        HOST_TELL("values of", work->words, work->name);
        describe_values(chapter, work);
    }
    HOST_TELL("values");
}

pp_status analysis_serve(session *visit)
{
    command *call = &visit->call;
    PP_TRY(offer_settings(call));
    paper *chapter = visit->chapter = call->all.papers;
    analysis told = {0};
    pp_status status = analysis_make(chapter, &call->words, 1, &told);
    if (status == PP_OK) {
        tell_passages(chapter, &told);
        status = command_write_analysis(call, &told);
    }
    if (status == PP_OK) {
        figures_tell_captions(visit);
    }
    analysis_release(&told);
    return status;
}
