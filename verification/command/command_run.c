#include "verification/command/command.h"

#include "verification/pipeline/catalogue.h"
#include "verification/pipeline/chart.h"
#include "verification/pipeline/folder.h"
#include "verification/pipeline/orbit_diagram.h"
#include "verification/pipeline/plot.h"
#include "verification/pipeline/records.h"
#include "verification/pipeline/runner.h"
#include "verification/pipeline/settings.h"
#include "verification/pipeline/sources.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    command *call;
    paper *chapter;
    job *work;
    sweep plan;
    output *out; /* NULL without --out */
    const char *owner, *style;
    string_list of_report; /* the files of a report that the folder held before */
} request;

static pp_status find_run(request *run, const char *name)
{
    command *call = run->call;
    if (model_path_length(name) > 0) {
        PP_TRY(model_file_load(&call->all, name, &run->work));
        run->chapter = call->all.papers;
    } else {
        PP_TRY(catalogue_find(&call->all, name, &run->chapter, &run->work));
    }
    if (!run->work) {
        return pp_fail(PP_BAD_INPUT, "'%s' is a %s; `predprey list %s` shows its experiments", name,
                       run->chapter->model_file ? "model file" : "paper", name);
    }
    /* A case may spend a published number, and a figure may show one. */
    bool needs_ledger = !run->chapter->model_file && (call->out || strchr(run->work->name, ':'));
    PP_TRY(call->out || needs_ledger ? command_find_home(call) : PP_OK);
    return needs_ledger ? sources_load_ledger(call->home, run->chapter) : PP_OK;
}

static pp_status read_request(request *run)
{
    const string_list *words = &run->call->words;
    if (words->count == 0) {
        return pp_fail(PP_BAD_INPUT, "run needs PAPER/EXPERIMENT or MODEL.ode/EXPERIMENT; "
                                     "`predprey list` shows the papers' experiments");
    }
    PP_TRY(find_run(run, words->items[0]));
    return settings_apply(run->work->run, words, 1, &run->plan);
}

static pp_status open_output(request *run)
{
    paper *chapter = run->chapter;
    const char *swept = run->plan.count ? run->plan.parameter : "";
    run->owner =
        list_keep(&chapter->strings, pp_format("%s/%s+%s", chapter->name, run->work->name, swept));
    pp_status status =
        sources_read(run->call->home, "figures/style.gp", &chapter->strings, &run->style);
    status = status == PP_OK ? sources_load_figures(run->call->home, chapter) : status;
    PP_TRY(status == PP_OK ? output_open(run->call->out, &run->out) : status);
    run->of_report = output_files_of(run->out, chapter->name);
    return output_retire(run->out, run->owner);
}

static void warn_of_replaced_files(const request *run)
{
    string_list left = output_files_of(run->out, run->chapter->name);
    size_t replaced = run->of_report.count - left.count;
    for (size_t i = 0; i < run->of_report.count && replaced > 0; i++) {
        if (!list_has(&left, run->of_report.items[i])) {
            fprintf(stderr,
                    "predprey: warning: this run replaced %zu of the report's files, such as "
                    "%s/%s; `predprey reproduce` restores them, and another --out spares them\n",
                    replaced, run->call->out, run->of_report.items[i]);
            break;
        }
    }
    list_free(&left);
}

static pp_status draw(request *run, figure *plot)
{
    pp_status status = plot_prepare(&run->call->all, run->chapter, plot, run->style);
    if (status == PP_NO_ANSWER) {
        /* Not every standard figure suits every model, and that is no news. */
        if (!plot->is_optional) {
            fprintf(stderr, "predprey: left out %s\n", pp_last_error());
        }
        return PP_OK;
    }
    if (status == PP_OK && !run->chapter->model_file && !run->plan.count &&
        run->call->words.count > 1) {
        plot_loosen(plot);
    }
    status = status == PP_OK ? plot_draw(run->chapter, plot, run->out, false) : status;
    status = status == PP_OK ? plot_write(run->chapter, plot, run->out, run->owner) : status;
    if (status == PP_OK) {
        fprintf(stderr, "Figure: %s/figures/%s/%s.svg\n", run->call->out, run->chapter->name,
                plot->name);
    }
    return status;
}

/* Writes what goes to standard output to a file as well; *path is relative to the folder. */
static pp_status write_printed(request *run, const char *table, const char **path)
{
    *path = list_keep(&run->chapter->strings, job_data_path(run->chapter, run->work, table));
    pp_status status = output_write(run->out, run->owner, *path, run->call->printed.bytes);
    if (status == PP_OK) {
        fprintf(stderr, "Data: %s/%s\n", run->call->out, *path);
    }
    return status;
}

static pp_status write_single(request *run)
{
    const char *path = NULL;
    pp_status status = write_printed(run, "values", &path);
    if (status == PP_OK) {
        status = records_write_tables(run->out, run->owner, run->chapter, run->work);
    }
    for (size_t i = 0; i < run->chapter->figure_count && status == PP_OK; i++) {
        figure *plot = &run->chapter->figures[i];
        status = paper_find_job(run->chapter, plot->run) == run->work ? draw(run, plot) : PP_OK;
    }
    return status;
}

static pp_status run_single(request *run)
{
    job *work = run->work;
    work->run->wants_tables = run->out != NULL;
    runner_execute(work);
    for (size_t i = 0; i < work->run->note_count; i++) {
        fprintf(stderr, "predprey: %s\n", work->run->notes[i]);
    }
    if (work->status != PP_OK && (work->status != PP_NO_ANSWER || work->run->result_count == 0)) {
        return pp_fail(work->status, "%s: %s: %s", sweep_status_name(work->status),
                       run->call->words.items[0], work->message);
    }
    if (work->status == PP_NO_ANSWER) {
        fprintf(stderr, "predprey: %s\n", work->message);
    }
    text_add(&run->call->printed, "key,value,error\n");
    records_add_values(&run->call->printed, work->run, "");
    return run->out ? write_single(run) : PP_OK;
}

static pp_status write_sweep(request *run)
{
    char *table = pp_format("sweep-%s", run->plan.parameter);
    const char *data = NULL;
    pp_status status = write_printed(run, table, &data);
    text name = {0};
    text script = {0};
    text_add_replaced(&name, run->work->name, ":", "-");
    text_printf(&name, "-%s", table);
    figure plot = {.name = name.bytes, .width = run->call->figure_width};
    if (status == PP_OK && sweep_describe_plot(&run->plan, data, &plot, &script)) {
        plot.source = script.bytes;
        status = draw(run, &plot);
    } else if (status == PP_OK) {
        fprintf(stderr, "predprey: no value varies along the sweep, so none is plotted\n");
    }
    free(plot.script);
    free(plot.svg);
    free(script.bytes);
    free(name.bytes);
    free(table);
    return status;
}

static pp_status write_chart(request *run)
{
    paper *chapter = run->chapter;
    job *work = run->work;
    bool is_chart = chart_add_tables(&run->plan, work->run);
    if (!is_chart && !orbit_diagram_add_tables(&run->plan, work->run)) {
        return PP_OK;
    }
    /* Named for the swept parameter, so that the charts over two of them can share a folder. */
    work->name = list_keep(&chapter->strings, pp_format("%s-%s", work->name, run->plan.parameter));
    work->done = true;
    figure plot = {
        .name = list_keep(&chapter->strings,
                          pp_format("%s-%s", work->name, is_chart ? "chart" : "orbit-diagram")),
        .run = work->name,
        .width = FIGURE_WIDTH,
        .height = is_chart ? FIGURE_HEIGHT : FIGURE_WIDTH * 3 / 4};
    pp_status status = records_write_tables(run->out, run->owner, chapter, work);
    if (status == PP_OK) {
        status = sources_read(run->call->home,
                              is_chart ? "figures/chart.gp" : "figures/orbit-diagram.gp",
                              &chapter->strings, &plot.source);
    }
    status = status == PP_OK ? draw(run, &plot) : status;
    free(plot.script);
    free(plot.svg);
    origin_free(&plot.made_from);
    return status;
}

static pp_status run_sweep(request *run)
{
    sweep *plan = &run->plan;
    sweep_execute(plan, run->work->run);
    if (sweep_count_status(plan, PP_BAD_INPUT) == plan->count) {
        return pp_fail(PP_BAD_INPUT, "every point of the sweep is refused: %s",
                       plan->points->message);
    }
    sweep_add_table(&run->call->printed, plan);
    size_t failed = sweep_count_status(plan, PP_FAILED);
    size_t unanswered = plan->count - failed - sweep_count_status(plan, PP_OK);
    if (unanswered > 0) {
        fprintf(stderr, "predprey: %zu of %zu points lack an answer; the last column says why\n",
                unanswered, plan->count);
    }
    pp_status status = run->out ? write_sweep(run) : PP_OK;
    status = status == PP_OK && run->out ? write_chart(run) : status;
    if (status == PP_OK && failed > 0) {
        status = pp_fail(PP_FAILED,
                         "the computation failed at %zu of %zu points; the last column says why",
                         failed, plan->count);
    }
    return status;
}

pp_status command_run(command *call)
{
    request run = {.call = call};
    pp_status status = read_request(&run);
    if (status == PP_OK && call->out) {
        status = open_output(&run);
    }
    if (status == PP_OK) {
        status = run.plan.count ? run_sweep(&run) : run_single(&run);
    }
    if (run.of_report.count > 0) {
        warn_of_replaced_files(&run);
    }
    list_free(&run.of_report);
    sweep_free(&run.plan);
    output_close(run.out);
    return status;
}
