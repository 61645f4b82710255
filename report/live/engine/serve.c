/* A request is a verb, a plot script, the room for figures, and then a command's words. */
#include "core/progress.h"
#include "report/live/engine/analysis.h"
#include "report/live/engine/describe.h"
#include "report/live/engine/figures.h"
#include "report/live/engine/host.h"
#include "verification/io/encoding.h"
#include "verification/io/files.h"
#include "verification/io/output.h"
#include "verification/pipeline/catalogue.h"
#include "verification/pipeline/folder.h"
#include "verification/pipeline/runner.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>

enum {
    VERB,
    SCRIPT,
    WIDTH,
    FIRST_WORD
};

/* The folder in which the page offers the reader's files. */
static const char DESK[] = "paper";

static const double PROGRESS_PAUSE = 0.2; /* seconds */

static void hear_progress(const char *words, bool is_stage)
{
    static double last[2];
    if (runner_clock() > last[is_stage] + PROGRESS_PAUSE) {
        last[is_stage] = runner_clock();
        HOST_TELL("doing", words, is_stage ? "stage" : "");
    }
}

static pp_status list_runs(command *call)
{
    PP_TRY(catalogue_build(&call->all, NULL));
    PP_TRY(command_load_ledgers(call));
    describe_catalogue(&call->all);
    return PP_OK;
}

/* Spreadsheets save text in many encodings. */
static pp_status decode_files(command *call)
{
    (void)call;
    string_list names = folder_list(DESK, "");
    pp_status status = PP_OK;
    for (size_t i = 0, count = names.count; i < count && status == PP_OK; i++) {
        text bytes = {0};
        text decoded = {0};
        text_add(&decoded, "");
        status = file_read(list_keep(&names, pp_format("%s/%s", DESK, names.items[i])), &bytes);
        status = status == PP_OK ? encoding_decode(bytes.bytes, bytes.length, &decoded) : status;
        status = status == PP_OK ? file_create(names.items[i], &decoded)
                                 : pp_fail(status, "%s: %s", names.items[i], pp_last_error());
        free(bytes.bytes);
        free(decoded.bytes);
    }
    list_free(&names);
    return status;
}

/* The editor shows a model's equations beside it, whatever is then done with them. */
static pp_status judge_folder(command *call)
{
    char *path = pp_format("%s/model.ode", DESK);
    pp_status status = model_file_read(&call->all, path);
    free(path);
    PP_TRY(status);
    describe_model(call->all.papers);
    return command_reproduce(call);
}

/* A sweep has no claims and no captions, so the command itself serves. */
static pp_status run_sweep(const command *asked)
{
    command call = {.words = asked->words,
                    .out = asked->out,
                    .home = asked->home,
                    .figure_width = asked->figure_width};
    pp_status status = catalogue_build(&call.all, NULL);
    status = status == PP_OK ? command_run(&call) : status;
    free(call.printed.bytes);
    results_free(&call.all);
    return status;
}

static pp_status serve(session *visit, char *const *request)
{
    static const struct {
        const char *verb;
        pp_status (*run)(command *);
    } commands[] = {{"list", list_runs},
                    {"decode", decode_files},
                    {"new", command_new},
                    {"reproduce", judge_folder}};
    for (size_t i = 0; i < PP_COUNT(commands); i++) {
        if (strcmp(request[VERB], commands[i].verb) == 0) {
            return commands[i].run(&visit->call);
        }
    }
    if (strcmp(request[VERB], "analyse") == 0) {
        return analysis_serve(visit);
    }
    PP_TRY(session_open(visit));
    if (visit->is_sweep) {
        return run_sweep(&visit->call);
    }
    PP_TRY(session_compute(visit));
    if (strcmp(request[VERB], "values") == 0) {
        return PP_OK;
    }
    return *request[SCRIPT] ? figures_draw_headline(visit, request[SCRIPT])
                            : figures_draw_all(visit);
}

void live_serve(void)
{
    pp_initialise();
    setlocale(LC_CTYPE, "C.UTF-8"); /* without it this C library's iconv writes only ASCII */
    pp_progress_listen(hear_progress);
    text answer = {0};
    HOST_ASK(&answer, "request");
    string_list request = host_split(&answer);
    session visit = {
        .call = {.out = "out", .figure_width = (int)strtol(request.items[WIDTH], NULL, 10)}};
    for (size_t i = FIRST_WORD; i < request.count; i++) {
        list_copy(&visit.call.words, request.items[i]);
    }
    if (command_find_home(&visit.call) != PP_OK || serve(&visit, request.items) != PP_OK) {
        HOST_TELL("error", pp_last_error());
    }
    session_close(&visit);
    free(visit.call.home);
    free(visit.call.printed.bytes);
    free(visit.call.last_word.bytes);
    list_free(&visit.call.words);
    list_free(&request);
    free(answer.bytes);
}
