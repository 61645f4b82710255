#include "report/weave/folder_report.h"

#include "report/weave/claim_tables.h"
#include "report/weave/errata_prose.h"
#include "report/weave/folder_findings.h"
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
    return chapter->topic && *chapter->topic ? chapter->topic
           : *of_model                       ? of_model
                                             : chapter->name;
}

static const char *set_of(const paper *chapter, const claim *row)
{
    const job *work = row->is_refused ? NULL : paper_find_job(chapter, row->experiment);
    return work ? work->run->set : NULL;
}

static void add_values(text *to, const char *opening, const char *name, double value)
{
    text_add(to, opening);
    typeset_html(to, name);
    text_add(to, "&nbsp;=&nbsp;");
    typeset_number(to, value, (number_format){12, 'g'}, SETTING_PROSE);
}

static void add_set_heading(text *to, const pp_model_set *set)
{
    text_add(to, "<h2>");
    typeset_html(to, set ? set->name : "At the file's parameters");
    text_add(to, "</h2>\n");
    for (size_t i = 0; set && i < set->count && i < MOST_VALUES; i++) {
        add_values(to, i ? ", " : "<p class=\"command\">", set->values[i].target->name,
                   set->values[i].value);
    }
    text_add(to, set && set->count ? "</p>\n" : "");
}

/* The published claims of one set, or with NULL those of none. */
static void add_table_of(text *to, const paper *chapter, const pp_model_set *set, bool has_heading)
{
    size_t count = 0;
    for (const claim *row = chapter->claims; row < chapter->claims + chapter->claim_count; row++) {
        if (claim_is_own(row) || set_of(chapter, row) != (set ? set->name : NULL)) {
            continue;
        }
        if (count++ == 0) {
            if (has_heading) {
                add_set_heading(to, set);
            }
            claims_add_head(to, false);
        }
        claims_add_row(to, chapter, row, true);
    }
    if (count > 0) {
        claims_add_foot(to);
    }
}

static pp_status add_claims(text *to, const results *all)
{
    paper *chapter = all->papers;
    const pp_model *model = chapter->model_file;
    bool has_sets = false;
    bool has_own = false;
    bool is_weighed = false;
    for (const claim *row = chapter->claims; row < chapter->claims + chapter->claim_count; row++) {
        has_sets = has_sets || set_of(chapter, row);
        has_own = has_own || claim_is_own(row);
        is_weighed = is_weighed || row->weight != WEIGHT_NONE;
    }
    text_add(to, RAW_HTML_START);
    add_table_of(to, chapter, NULL, has_sets);
    for (size_t i = 0; i < model->set_count; i++) {
        add_table_of(to, chapter, &model->sets[i], true);
    }
    if (has_own) {
        text_add(to, "<h2>Beyond the paper</h2>\n");
        claims_add_table(to, chapter, true);
    }
    text_add(to, RAW_HTML_END);
    return is_weighed ? errata_add_section(to, all, chapter) : PP_OK;
}

void folder_report_add_equations(text *to, const pp_model *model)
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
        add_values(to, i ? ", " : kind, names[i].name, names[i].value);
    }
    text_add(to, count > MOST_VALUES ? ", … " : count > 0 ? ". " : "");
}

static void add_model(text *to, const paper *chapter)
{
    const pp_model *model = chapter->model_file;
    folder_report_add_equations(to, model);
    text_add(to, RAW_HTML_START "<p>");
    add_values_of(to, "Unless a run says otherwise, ", model->parameters, model->parameter_count);
    add_values_of(to, "The start is ", model->variables, model->variable_count);
    text_add(to, "</p>\n");
    for (size_t i = 0; i < model->warning_count; i++) {
        text_add(to, "<div class=\"notice\"><p>");
        const char *from_name = strstr(model->warnings[i], "model.ode:");
        typeset_html(to, from_name ? from_name : model->warnings[i]);
        text_add(to, "</p></div>\n");
    }
    if (chapter->model) {
        text_add(to,
                 "<details class=\"code\"><summary><code>model.ode</code></summary><pre><code>");
        typeset_html_lines(to, chapter->model);
        text_add(to, "</code></pre></details>");
    }
    text_add(to, RAW_HTML_END);
}

void folder_report_add_values(text *to, const pp_run *run)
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

/* The values that were chosen for a run take the place of its words with a ~. */
static void add_command(text *to, const job *work)
{
    string_list words = string_split(work->words, ' ');
    text_add(to, "<p class=\"command\"><code>predprey run model.ode/");
    for (size_t i = 0; i < words.count; i++) {
        if (!work->chosen || !strchr(words.items[i], '~')) {
            text_add(to, i ? " " : "");
            typeset_html(to, words.items[i]);
        }
    }
    text_add(to, work->chosen ? " " : "");
    typeset_html(to, work->chosen ? work->chosen : "");
    text_add(to, "</code></p>\n");
    list_free(&words);
}

/* The first theorem that the run refutes, or NULL. */
static const claim *refuted_by(const paper *chapter, const job *work)
{
    for (const claim *row = chapter->claims; row < chapter->claims + chapter->claim_count; row++) {
        if (row->counterexample && paper_find_job(chapter, row->counterexample) == work) {
            return row;
        }
    }
    return NULL;
}

static pp_status add_run(text *to, const results *all, const job *work)
{
    paper *chapter = all->papers;
    const claim *theorem = refuted_by(chapter, work);
    text_printf(to, RAW_HTML_START "<h2 id=\"%s-run-%td\">", chapter->name,
                work - chapter->jobs + 1);
    typeset_html(to, !theorem ? work->words : *theorem->where ? theorem->where : theorem->id);
    text_add(to, theorem && *theorem->statement ? ": " : "");
    typeset_html(to, theorem ? theorem->statement : "");
    text_add(to, "</h2>\n");
    add_command(to, work);
    if (theorem) {
        add_paragraph(to, theorem->answer->remark.bytes);
    }
    text notes = {0};
    for (size_t i = 0; i <= work->run->note_count; i++) {
        const char *note = i < work->run->note_count ? work->run->notes[i] : work->message;
        if (note) {
            text_printf(&notes, "%s%s", notes.length ? "; " : "The run notes: ", note);
        }
    }
    if (notes.length) {
        text_add(&notes, ".");
        add_paragraph(to, notes.bytes);
    }
    free(notes.bytes);
    folder_report_add_values(to, work->run);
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

static pp_status add_runs(text *to, const results *all, bool counterexamples)
{
    const paper *chapter = all->papers;
    for (const job *work = chapter->jobs; work < chapter->jobs + chapter->job_count; work++) {
        if ((refuted_by(chapter, work) != NULL) == counterexamples) {
            text_add(to, counterexamples && !to->length ? "# Counterexamples\n" : "");
            PP_TRY(add_run(to, all, work));
        }
    }
    return PP_OK;
}

static pp_status add_methods(text *methods, const results *all)
{
    paper *chapter = all->papers;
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
        FINDINGS,
        OPENING,
        CLAIMS,
        COUNTEREXAMPLES,
        MODEL,
        RUNS,
        CLOSING,
        METHODS,
        PROVENANCE,
        BLOCKS
    };
    static const char *const names[BLOCKS] = {"title",   "reference",       "findings",  "opening",
                                              "claims",  "counterexamples", "model",     "runs",
                                              "closing", "methods",         "provenance"};
    const paper *chapter = all->papers;
    text made[BLOCKS] = {{0}};
    typeset_markdown(&made[TITLE], folder_report_title(chapter));
    typeset_markdown(&made[REFERENCE], chapter->reference);
    folder_add_findings(&made[FINDINGS], chapter);
    text_printf(&made[OPENING], RAW_HTML_START "%s" RAW_HTML_END, sources->opening);
    text_printf(&made[CLOSING], RAW_HTML_START "%s" RAW_HTML_END, sources->closing);
    add_model(&made[MODEL], chapter);
    text_add(&made[PROVENANCE], sources->provenance);
    pp_status status = add_claims(&made[CLAIMS], all);
    status = status == PP_OK ? add_runs(&made[COUNTEREXAMPLES], all, true) : status;
    status = status == PP_OK ? add_runs(&made[RUNS], all, false) : status;
    status = status == PP_OK ? add_methods(&made[METHODS], all) : status;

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
