/* `verify` and `record`: the computing and the judging, without figures or report. */
#include "verification/command/command.h"

#include "verification/command/subject.h"
#include "verification/io/files.h"
#include "verification/io/output.h"
#include "verification/ledger/ledger.h"
#include "verification/pipeline/catalogue.h"
#include "verification/pipeline/folder.h"
#include "verification/pipeline/runner.h"

#include <stdlib.h>
#include <string.h>

static pp_status judge_and_print(command *call, runner_options options)
{
    PP_TRY(subject_select(call));
    PP_TRY(call->subject->load_ledgers(call));
    pp_status status = runner_run_and_judge(&call->all, options);
    if (status == PP_OK || call->subject->outlives_faults) {
        call->subject->add_summary(&call->printed, &call->all);
    }
    return status;
}

pp_status command_verify(command *call)
{
    runner_options options = {.fail_fast = call->fail_fast};
    pp_status status = PP_OK;
    char *name = call->words.count == 1 ? call->words.items[0] : NULL;
    if (name && !is_folder(name) && !model_path_length(name)) {
        paper *chapter = NULL;
        job *work = NULL;
        status = catalogue_find(&call->all, name, &chapter, &work);
        options.experiment = work ? work->experiment : NULL;
        name[strcspn(name, "/")] = '\0';
    }
    return status == PP_OK ? judge_and_print(call, options) : status;
}

static pp_status record_paper(command *call, const paper *chapter)
{
    char *path = call->subject->ledger_path(call, chapter);
    text ledger = {0};
    ledger_add_recorded(&ledger, chapter);
    pp_status status = chapter->has_other_columns
                           ? file_copy_aside(path, "has columns that record does not write")
                           : PP_OK;
    status = status == PP_OK ? file_replace(path, ledger.bytes) : status;
    if (status == PP_OK) {
        text_printf(&call->printed, "Recorded: %s\n", path);
    }
    free(ledger.bytes);
    free(path);
    return status;
}

pp_status command_record(command *call)
{
    if (call->words.count == 0) {
        return pp_fail(PP_BAD_INPUT,
                       "record rewrites a ledger, so it needs the paper's name or folder");
    }
    pp_status status = judge_and_print(call, (runner_options){.recording = true});
    for (size_t i = 0; i < call->all.paper_count && status == PP_OK; i++) {
        status = record_paper(call, &call->all.papers[i]);
    }
    return status;
}
