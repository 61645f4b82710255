#include "verification/command/subject.h"

#include "verification/io/files.h"
#include "verification/pipeline/catalogue.h"
#include "verification/pipeline/folder.h"
#include "verification/pipeline/publish.h"
#include "verification/pipeline/sources.h"
#include "verification/pipeline/summary.h"

static char *path_in_suite(const command *call, const paper *chapter)
{
    return pp_format("%s/papers/%s/claims.csv", call->home, chapter->name);
}

static pp_status take_any_request(const command *call, const char *out)
{
    (void)call;
    (void)out;
    return PP_OK;
}

const struct subject SUBJECT_SUITE = {command_load_ledgers, sources_load_prose, path_in_suite,
                                      take_any_request,     publish_suite,      summary_add_counts};

static pp_status load_folder(command *call)
{
    return folder_load(&call->all, call->words.items[0]);
}

static char *path_in_folder(const command *call, const paper *chapter)
{
    (void)chapter;
    return pp_format("%s/claims.csv", call->words.items[0]);
}

static pp_status check_for_folder(const command *call, const char *out)
{
    PP_FAIL_IF(call->article, PP_BAD_INPUT,
               "--article is for the suite's own papers, not for a folder");
    return folder_check_output(call->words.items[0], out);
}

const struct subject SUBJECT_FOLDER = {
    load_folder,    sources_load_drivers, path_in_folder,         check_for_folder,
    publish_folder, summary_add_rows,     .outlives_faults = true};

pp_status subject_select(command *call)
{
    call->subject = &SUBJECT_SUITE;
    for (size_t i = 0; i < call->words.count; i++) {
        const char *word = call->words.items[i];
        if (is_folder(word) && !catalogue_has_paper(&call->all, word)) {
            call->subject = &SUBJECT_FOLDER;
            return call->words.count == 1
                       ? PP_OK
                       : pp_fail(PP_BAD_INPUT, "%s is a folder, which must be named alone", word);
        }
        if (model_path_length(word) > 0) {
            return pp_fail(PP_BAD_INPUT, "a model file has no claims; `predprey new FOLDER "
                                         "MODEL.ode` puts it in a folder with a ledger");
        }
    }
    return catalogue_select(&call->all, &call->words);
}
