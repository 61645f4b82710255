#include "verification/command/command.h"

#include "core/parallel.h"
#include "verification/io/files.h"
#include "verification/pipeline/folder.h"
#include "verification/pipeline/plot.h"
#include "verification/pipeline/publish.h"
#include "verification/pipeline/records.h"
#include "verification/pipeline/sources.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char PAGE[] = "analysis.html";
static const char EXAMPLES[] = "papers/standard/examples";

typedef struct {
    command *call;
    paper *chapter;
    output *out;
    const char *owner;
} request;

static pp_status write_data(const request *asked, const job *work)
{
    text values = {0};
    text_add(&values, "key,value,error\n");
    records_add_values(&values, work->run, "");
    char *path = job_data_path(asked->chapter, work, "values");
    pp_status status = output_write(asked->out, asked->owner, path, values.bytes);
    free(path);
    free(values.bytes);
    return status == PP_OK ? records_write_tables(asked->out, asked->owner, asked->chapter, work)
                           : status;
}

/* A figure that fails leaves the others, and the page. */
static pp_status draw(size_t index, void *context)
{
    const request *asked = context;
    figure *plot = &asked->chapter->figures[index];
    if (plot->script && plot_draw(asked->chapter, plot, asked->out, false) != PP_OK) {
        fprintf(stderr, "predprey: left out %s\n", pp_last_error());
    }
    return PP_OK;
}

static pp_status write_figures(request *asked)
{
    paper *chapter = asked->chapter;
    const char *style = NULL;
    PP_TRY(sources_read(asked->call->home, "figures/style.gp", &chapter->strings, &style));
    PP_TRY(sources_load_figures(asked->call->home, chapter));
    figure *end = chapter->figures + chapter->figure_count;
    for (figure *plot = chapter->figures; plot < end; plot++) {
        pp_status status = paper_find_job(chapter, plot->run)->status;
        if ((status != PP_OK && status != PP_NO_ANSWER) ||
            plot_prepare(&asked->call->all, chapter, plot, style) != PP_OK) {
            free(plot->script); /* not every standard figure suits every model */
            plot->script = NULL;
        }
    }
    PP_TRY(pp_parallel_for(chapter->figure_count, draw, asked));
    for (const figure *plot = chapter->figures; plot < end; plot++) {
        PP_TRY(plot->svg ? plot_write(chapter, plot, asked->out, asked->owner) : PP_OK);
    }
    return PP_OK;
}

static pp_status write_page(request *asked, const analysis *told)
{
    command *call = asked->call;
    paper *chapter = asked->chapter;
    PP_TRY(output_retire(asked->out, asked->owner));
    for (const job *work = chapter->jobs; work < chapter->jobs + chapter->job_count; work++) {
        PP_TRY(work->status == PP_OK || work->status == PP_NO_ANSWER ? write_data(asked, work)
                                                                     : PP_OK);
    }
    PP_TRY(write_figures(asked));
    text markdown = {0};
    text html = {0};
    pp_status status = analysis_add_markdown(&markdown, told, &call->all);
    status = status == PP_OK ? publish_page(&html, &call->all, call->home, markdown.bytes) : status;
    status = status == PP_OK ? output_write(asked->out, asked->owner, PAGE, html.bytes) : status;
    if (status == PP_OK) {
        text_printf(&call->last_word, "Page: %s/%s\n", call->out, PAGE);
    }
    free(markdown.bytes);
    free(html.bytes);
    return status;
}

pp_status command_write_analysis(command *call, const analysis *told)
{
    request asked = {call, call->all.papers, .owner = "analysis"};
    PP_TRY(command_find_home(call));
    pp_status status = output_open(call->out, &asked.out);
    status = status == PP_OK ? write_page(&asked, told) : status;
    output_close(asked.out);
    return status;
}

/* A first word without .ode names a file here, or else an example, and becomes its path. */
static pp_status find_model(command *call)
{
    const char *name = call->words.count ? call->words.items[0] : "";
    size_t length = model_path_length(name);
    if (length > 0) {
        return name[length]
                   ? pp_fail(PP_BAD_INPUT, "analyse chooses its experiments itself; give just %.*s",
                             (int)length, name)
                   : PP_OK;
    }
    PP_TRY(command_find_home(call));
    text said = {0};
    text_printf(&said, "analyse needs a file MODEL.ode, or the name of an example in %s/%s:\n",
                call->home, EXAMPLES);
    string_list kept = {0};
    const char *folder = list_keep(&kept, pp_format("%s/%s", call->home, EXAMPLES));
    string_list files = folder_list(folder, ".ode");
    const char *wanted = list_keep(&kept, pp_format("%s.ode", name));
    bool is_found = *name && (file_exists(wanted) || list_has(&files, wanted));
    if (is_found) {
        free(call->words.items[0]);
        call->words.items[0] =
            file_exists(wanted) ? pp_format("%s", wanted) : pp_format("%s/%s", folder, wanted);
    }
    for (size_t i = 0; i < files.count; i++) {
        text_printf(&said, " %.*s", (int)(strlen(files.items[i]) - strlen(".ode")), files.items[i]);
    }
    pp_set_error("%s", said.bytes);
    free(said.bytes);
    list_free(&files);
    list_free(&kept);
    return is_found ? PP_OK : PP_BAD_INPUT;
}

pp_status command_analyse(command *call)
{
    PP_TRY(find_model(call));
    const char *path = call->words.items[0];
    PP_TRY(model_file_read(&call->all, path));
    analysis told = {0};
    pp_status status = analysis_make(call->all.papers, &call->words, 1, &told);
    if (status == PP_OK) {
        analysis_add_text(&call->printed, &told, call->all.papers, path);
    }
    status = status == PP_OK && call->out ? command_write_analysis(call, &told) : status;
    if (status == PP_OK && told.failures > 0) {
        status =
            pp_fail(PP_FAILED, "%zu of the runs gave no result; the text says why", told.failures);
    }
    analysis_release(&told);
    return status;
}
