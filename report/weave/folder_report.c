#include "report/weave/folder_report.h"

#include "report/weave/claim_tables.h"
#include "report/weave/errata_prose.h"
#include "report/weave/literate.h"
#include "report/weave/typeset.h"

#include <stdlib.h>
#include <string.h>

/* More than this would be read by nobody, and would take pandoc long. */
enum {
    MOST_TEX_BYTES = 20000,
    MOST_VALUES = 60
};

const char *folder_report_title(const paper *chapter)
{
    const char *of_model = chapter->model_file->title;
    return *chapter->topic ? chapter->topic : *of_model ? of_model : chapter->name;
}

static void add_headline(text *to, const paper *chapter)
{
    size_t published = chapter->claim_count - paper_count_verdict(chapter, VERDICT_NONE);
    if (published == 0) {
        text_add(to, "No published number is listed yet.");
        return;
    }
    text_printf(to, "%zu claim%s:", published, published == 1 ? "" : "s");
    const char *separator = " ";
    for (verdict v = 0; v <= VERDICT_UNDECIDED; v++) {
        if (v != VERDICT_NONE && paper_count_verdict(chapter, v) > 0) {
            text_printf(to, "%s%zu&nbsp;", separator, paper_count_verdict(chapter, v));
            claims_add_verdict(to, v);
            separator = ", ";
        }
    }
}

static pp_status add_claims(text *to, const results *all)
{
    paper *chapter = all->papers;
    size_t own_count = paper_count_verdict(chapter, VERDICT_NONE);
    const size_t counts[] = {chapter->claim_count - own_count, own_count};
    text_add(to, RAW_HTML_START);
    for (size_t own = 0; own < PP_COUNT(counts); own++) {
        if (counts[own] > 0) {
            claims_add_table(to, chapter, own);
        }
    }
    text_add(to, RAW_HTML_END);
    bool is_weighed = false;
    for (size_t i = 0; i < chapter->claim_count; i++) {
        is_weighed = is_weighed || chapter->claims[i].weight != WEIGHT_NONE;
    }
    return is_weighed ? errata_add_section(to, all, chapter) : PP_OK;
}

static void add_equations(text *to, const pp_model *model)
{
    char *tex = string_trim(pp_model_tex(model));
    if (strlen(tex) > MOST_TEX_BYTES) {
        text_add(to, "The equations are too many to typeset; the file is below.\n\n");
    } else {
        text_add(to, "$$\\begin{aligned}");
        text_add_replaced(to, tex, "\n", " \\\\ ");
        text_add(to, "\\end{aligned}$$\n\n");
    }
    free(tex);
}

static void add_values_of(text *to, const char *kind, const pp_model_name *names, size_t count)
{
    for (size_t i = 0; i < count && i < MOST_VALUES; i++) {
        text_add(to, i ? ", " : kind);
        typeset_markdown(to, names[i].name);
        text_add(to, "&nbsp;=&nbsp;");
        typeset_number(to, names[i].value, (number_format){12, 'g'}, SETTING_PROSE);
    }
    text_add(to, count > MOST_VALUES ? ", … " : count > 0 ? ". " : "");
}

static void add_lines(text *to, const char *plain)
{
    string_list lines = string_split(plain, '\n');
    for (size_t i = 0; i < lines.count; i++) {
        typeset_html(to, lines.items[i]);
        text_add(to, i + 1 < lines.count ? "\n" : "");
    }
    list_free(&lines);
}

static void add_model(text *to, const paper *chapter)
{
    const pp_model *model = chapter->model_file;
    add_equations(to, model);
    add_values_of(to, "Unless a run says otherwise, ", model->parameters, model->parameter_count);
    add_values_of(to, "The start is ", model->variables, model->variable_count);
    text_add(to, RAW_HTML_START);
    for (size_t i = 0; i < model->warning_count; i++) {
        text_add(to, "<div class=\"notice\"><p>");
        const char *from_name = strstr(model->warnings[i], "model.ode:");
        typeset_html(to, from_name ? from_name : model->warnings[i]);
        text_add(to, "</p></div>\n");
    }
    if (chapter->model) {
        text_add(to,
                 "<details class=\"code\"><summary><code>model.ode</code></summary><pre><code>");
        add_lines(to, chapter->model);
        text_add(to, "</code></pre></details>");
    }
    text_add(to, RAW_HTML_END);
}

static void add_results(text *to, const pp_run *run)
{
    text_printf(to,
                "<details><summary>%zu value%s</summary><table>\n"
                "<thead><tr><th>key</th><th>value</th><th>error</th></tr></thead>\n<tbody>\n",
                run->result_count, run->result_count == 1 ? "" : "s");
    for (size_t i = 0; i < run->result_count && i < MOST_VALUES; i++) {
        text_add(to, "<tr><td><code>");
        typeset_html(to, run->results[i].key);
        text_add(to, "</code></td><td>");
        typeset_number(to, run->results[i].value, (number_format){10, 'g'}, SETTING_PROSE);
        text_add(to, "</td><td>");
        typeset_number(to, run->results[i].error, (number_format){0, 'e'}, SETTING_PROSE);
        text_add(to, "</td></tr>\n");
    }
    if (run->result_count > MOST_VALUES) {
        text_add(to, "<tr><td colspan=\"3\">The rest are in <code>values.csv</code>.</td></tr>\n");
    }
    text_add(to, "</tbody>\n</table></details>\n");
}

static void add_paragraph(text *to, const char *plain)
{
    text_add(to, "<p>");
    typeset_html(to, plain);
    text_add(to, "</p>\n");
}

static pp_status add_run(text *to, const results *all, const job *work)
{
    paper *chapter = all->papers;
    text_printf(to, RAW_HTML_START "<h2 id=\"%s-run-%td\">", chapter->name,
                work - chapter->jobs + 1);
    typeset_html(to, work->words);
    text_add(to, "</h2>\n<p class=\"command\"><code>predprey run model.ode/");
    typeset_html(to, work->words);
    text_add(to, "</code></p>\n");
    for (size_t i = 0; i < work->run->note_count; i++) {
        add_paragraph(to, work->run->notes[i]);
    }
    if (work->message) {
        add_paragraph(to, work->message);
    }
    add_results(to, work->run);
    text_add(to, RAW_HTML_END);
    const placeholder_scope scope = {.all = all, .chapter = chapter};
    for (const figure *plot = chapter->figures; plot < chapter->figures + chapter->figure_count;
         plot++) {
        if (plot->svg && strcmp(plot->run, work->name) == 0) {
            const char *request =
                list_keep(&chapter->strings, pp_format("{{figure %s}}", plot->name));
            PP_TRY(placeholder_fill(to, request, &scope));
        }
    }
    return PP_OK;
}

static pp_status add_runs_and_methods(text *runs, text *methods, const results *all)
{
    paper *chapter = all->papers;
    for (size_t i = 0; i < chapter->job_count; i++) {
        PP_TRY(add_run(runs, all, &chapter->jobs[i]));
    }
    const placeholder_scope scope = {.all = all, .chapter = chapter};
    for (const page *next = chapter->pages; next < chapter->pages + chapter->page_count; next++) {
        const char *path =
            list_keep(&chapter->strings, pp_format("papers/standard/%s.c", next->experiment));
        PP_TRY(literate_weave(methods, next->source, path, &scope));
    }
    return PP_OK;
}

pp_status folder_report_weave(text *to, const results *all, const folder_sources *sources)
{
    enum {
        TITLE,
        REFERENCE,
        HEADLINE,
        OPENING,
        CLAIMS,
        MODEL,
        RUNS,
        CLOSING,
        METHODS,
        PROVENANCE,
        BLOCKS
    };
    static const char *const names[BLOCKS] = {"title",   "reference", "headline", "opening",
                                              "claims",  "model",     "runs",     "closing",
                                              "methods", "provenance"};
    const paper *chapter = all->papers;
    text made[BLOCKS] = {{0}};
    typeset_markdown(&made[TITLE], folder_report_title(chapter));
    typeset_markdown(&made[REFERENCE], chapter->reference);
    add_headline(&made[HEADLINE], chapter);
    text_printf(&made[OPENING], RAW_HTML_START "%s" RAW_HTML_END, sources->opening);
    text_printf(&made[CLOSING], RAW_HTML_START "%s" RAW_HTML_END, sources->closing);
    add_model(&made[MODEL], chapter);
    text_add(&made[PROVENANCE], sources->provenance);
    pp_status status = add_claims(&made[CLAIMS], all);
    status = status == PP_OK ? add_runs_and_methods(&made[RUNS], &made[METHODS], all) : status;

    named_block blocks[BLOCKS + 1] = {{0}};
    for (size_t i = 0; i < BLOCKS; i++) {
        blocks[i] = (named_block){names[i], made[i].bytes ? made[i].bytes : ""};
    }
    if (status == PP_OK) {
        status = placeholder_fill(to, sources->layout, &(placeholder_scope){all, .blocks = blocks});
    }
    for (size_t i = 0; i < BLOCKS; i++) {
        free(made[i].bytes);
    }
    return status;
}
