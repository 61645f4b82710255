/* The pipeline: compute, judge, write the data, plot, weave. The verdicts and the report are
 * removed first and written last, so they exist only if the latest run passed. A folder with rows that
 * fail it gets a draft of its report instead. */
#include "verification/command/command.h"

#include "core/parallel.h"
#include "report/weave/weave.h"
#include "verification/build/build_facts.h"
#include "verification/command/subject.h"
#include "verification/io/process.h"
#include "verification/pipeline/manuscripts.h"
#include "verification/pipeline/plot.h"
#include "verification/pipeline/records.h"
#include "verification/pipeline/runner.h"
#include "verification/pipeline/sources.h"

#include <csv.h>
#include <gsl/gsl_version.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/utsname.h>

/* The owner of the files that speak for the whole run; each paper owns its own. */
static const char WHOLE_RUN[] = ".";
static const char DRAFT[] = "draft.html";

enum {
    PROVENANCE,
    TIMINGS,
    SUMMARY,
    FINDINGS,
    VERDICTS,
    REPORT,
    TOP_FILES
};
static const char *const TOP_FILE_NAMES[TOP_FILES] = {
    "provenance.txt", "timings.txt", "summary.md", "findings.csv", "verdicts.csv", "report.html"};

typedef struct {
    command *call;
    output *out;
    text top_files[TOP_FILES];
    pp_status judged; /* of a folder, which goes on to its draft */
    char *problems;
} pipeline;

static pp_status clear_old_results(pipeline *work)
{
    const command *call = work->call;
    const char *out = call->out ? call->out : "out";
    PP_TRY(call->subject->check_request(call, out));
    PP_TRY(output_open(out, &work->out));
    PP_TRY(output_vacate(work->out, TOP_FILE_NAMES[REPORT]));
    PP_TRY(output_vacate(work->out, TOP_FILE_NAMES[VERDICTS]));
    return output_retire(work->out, WHOLE_RUN);
}

/* It asks gnuplot and pandoc for their versions, so a missing one shows before any computing. */
static pp_status note_provenance(pipeline *work)
{
    text *to = &work->top_files[PROVENANCE];
    struct utsname system = {0};
    uname(&system);
    text_printf(to, "predprey: %s\ncommit: %s\nsource digest: %s\ncompiler: %s\nflags: %s\n",
                build_version, build_commit, build_digest, build_compiler, build_flags);
    text_printf(to, "system: %s %s\nGSL: %s\nlibcsv: %d.%d.%d\ngnuplot: ", system.sysname,
                system.machine, gsl_version, CSV_MAJOR, CSV_MINOR, CSV_RELEASE);
    pp_status status = process_version("gnuplot", to);
    text_add(to, "\npandoc: ");
    status = status == PP_OK ? process_version("pandoc", to) : status;
    text_add(to, "\n");
    return status;
}

static pp_status load(pipeline *work)
{
    command *call = work->call;
    PP_TRY(command_find_home(call));
    PP_TRY(call->subject->load_ledgers(call));
    for (size_t i = 0; i < call->all.paper_count; i++) {
        paper *chapter = &call->all.papers[i];
        PP_TRY(output_retire(work->out, chapter->name));
        PP_TRY(sources_load_figures(call->home, chapter));
        PP_TRY(call->subject->load_prose(call->home, chapter));
    }
    return PP_OK;
}

static pp_status compute_papers(pipeline *work, results *papers)
{
    work->judged = runner_run_and_judge(papers, (runner_options){.tables = true});
    if (work->judged != PP_OK) {
        PP_TRY(work->call->subject->outlives_faults ? PP_OK : work->judged);
        work->problems = pp_format("%s", pp_last_error());
    }
    for (size_t i = 0; i < papers->paper_count; i++) {
        PP_TRY(records_write_paper(work->out, &papers->papers[i]));
    }
    return PP_OK;
}

/* A paper that was not asked for is still computed if the text of another quotes its numbers. */
static pp_status compute(pipeline *work)
{
    results *all = &work->call->all;
    size_t runs = all->papers->job_count;
    PP_TRY(compute_papers(work, all));
    if (all->papers->job_count > runs) { /* those that show counterexamples need figures too */
        PP_TRY(sources_load_figures(work->call->home, all->papers));
    }
    paper *unchosen = all->papers + all->paper_count;
    for (paper *other = unchosen; other < unchosen + all->unchosen_count; other++) {
        bool quoted = false;
        for (const paper *chapter = all->papers; chapter < unchosen; chapter++) {
            quoted = quoted || sources_draw_on(chapter, other->name);
        }
        if (quoted) {
            PP_TRY(sources_load_ledger(work->call->home, other));
            PP_TRY(compute_papers(work, &(results){other, 1}));
        }
    }
    return PP_OK;
}

/* `index` counts through the figures of all papers. */
static pp_status draw_figure(size_t index, void *context)
{
    const pipeline *work = context;
    const paper *chapter = work->call->all.papers;
    for (; index >= chapter->figure_count; chapter++) {
        index -= chapter->figure_count;
    }
    figure *plot = &chapter->figures[index];
    pp_status status = plot_draw(chapter, plot, work->out, true);
    /* No model can be foreseen, and its verdicts are worth more than one figure. */
    if (status != PP_OK && plot->is_optional) {
        fprintf(stderr, "predprey: left out %s\n", pp_last_error());
        return PP_OK;
    }
    return status;
}

/* Not every standard figure suits every model: one that lacks its data is dropped. */
static pp_status prepare_figures(const results *all, paper *chapter, const char *style)
{
    for (size_t i = 0; i < chapter->figure_count;) {
        figure *plot = &chapter->figures[i];
        pp_status status = plot_prepare(all, chapter, plot, style);
        if (status == PP_NO_ANSWER && plot->is_optional) {
            free(plot->script);
            origin_free(&plot->made_from);
            memmove(plot, plot + 1, (--chapter->figure_count - i) * sizeof *plot);
        } else {
            PP_TRY(status);
            i++;
        }
    }
    return PP_OK;
}

static pp_status draw(pipeline *work)
{
    results *all = &work->call->all;
    paper *end = all->papers + all->paper_count;
    string_list keeper = {0};
    const char *style = NULL;
    size_t count = 0;
    pp_status status = sources_read(work->call->home, "figures/style.gp", &keeper, &style);
    for (paper *chapter = all->papers; chapter < end && status == PP_OK; chapter++) {
        status = prepare_figures(all, chapter, style);
        count += chapter->figure_count;
    }
    list_free(&keeper);
    if (status == PP_OK) {
        fprintf(stderr, "Drawing %zu figure%s\n", count, count == 1 ? "" : "s");
        status = pp_parallel_for(count, draw_figure, work);
    }
    for (paper *chapter = all->papers; chapter < end; chapter++) {
        for (size_t i = 0; i < chapter->figure_count && status == PP_OK; i++) {
            const figure *plot = &chapter->figures[i];
            status = plot->svg ? plot_write(chapter, plot, work->out, chapter->name) : PP_OK;
        }
    }
    return status;
}

static pp_status weave(pipeline *work)
{
    fputs("Weaving the report\n", stderr);
    return work->call->subject->publish(&work->top_files[REPORT], &work->call->all,
                                        work->call->home, output_folder(work->out),
                                        work->top_files[PROVENANCE].bytes);
}

static pp_status write_manuscripts(pipeline *work)
{
    const command *call = work->call;
    return call->article ? manuscripts_write(work->out, WHOLE_RUN, &call->all, call->home) : PP_OK;
}

static pp_status write_top_files(pipeline *work)
{
    const results *all = &work->call->all;
    if (work->problems) {
        return output_write(work->out, WHOLE_RUN, DRAFT, work->top_files[REPORT].bytes);
    }
    records_add_claims(&work->top_files[VERDICTS], all, false);
    records_add_claims(&work->top_files[FINDINGS], all, true);
    pp_status status = weave_summary(all, &work->top_files[SUMMARY]);
    for (size_t i = 0; i < TOP_FILES && status == PP_OK; i++) {
        status = output_write(work->out, WHOLE_RUN, TOP_FILE_NAMES[i], work->top_files[i].bytes);
    }
    return status;
}

static double cpu_seconds(int whose)
{
    struct rusage usage = {0};
    getrusage(whose, &usage);
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           1e-6 * (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

pp_status command_reproduce(command *call)
{
    static const struct {
        pp_status (*run)(pipeline *);
        const char *timed_as;
        int whose_time;
    } stages[] = {{clear_old_results, NULL, RUSAGE_SELF},
                  {note_provenance, NULL, RUSAGE_SELF},
                  {load, NULL, RUSAGE_SELF},
                  {compute, "compute", RUSAGE_SELF},
                  {draw, "gnuplot", RUSAGE_CHILDREN},
                  {weave, "pandoc", RUSAGE_CHILDREN},
                  {write_manuscripts, NULL, RUSAGE_SELF},
                  {write_top_files, NULL, RUSAGE_SELF}};
    pipeline work = {.call = call};
    text_add(&work.top_files[TIMINGS], "stage,seconds,cpu_seconds\n");
    pp_status status = subject_select(call);
    for (size_t i = 0; i < PP_COUNT(stages) && status == PP_OK; i++) {
        double start = runner_clock();
        double cpu_start = cpu_seconds(stages[i].whose_time);
        status = stages[i].run(&work);
        if (stages[i].timed_as) {
            text_printf(&work.top_files[TIMINGS], "%s,%.3f,%.3f\n", stages[i].timed_as,
                        runner_clock() - start, cpu_seconds(stages[i].whose_time) - cpu_start);
        }
    }
    if (status == PP_OK || work.problems) {
        text_add(&call->printed, "\n");
        call->subject->add_summary(&call->printed, &call->all);
    }
    if (status == PP_OK) {
        text_printf(&call->printed, "\n%s: %s/%s\n", work.problems ? "Draft" : "Report",
                    output_folder(work.out), work.problems ? DRAFT : TOP_FILE_NAMES[REPORT]);
        status = work.problems ? pp_fail(work.judged, "%s", work.problems) : PP_OK;
    }
    free(work.problems);
    for (size_t i = 0; i < TOP_FILES; i++) {
        free(work.top_files[i].bytes);
    }
    output_close(work.out);
    return status;
}
