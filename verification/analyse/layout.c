/* An analysis on a terminal, and on a page. */
#include "verification/analyse/analysis.h"

#include "report/weave/claim_tables.h"
#include "report/weave/folder_report.h"
#include "report/weave/placeholder.h"
#include "report/weave/typeset.h"

#include <stdlib.h>
#include <string.h>

/* The passage after the last one of the same kind. */
static const passage *end_of_kind(const analysis *told, const passage *first)
{
    const passage *end = first;
    while (end < told->passages + told->count && end->kind == first->kind) {
        end++;
    }
    return end;
}

static void add_aligned(text *to, const passage *first, const passage *end)
{
    size_t *widths = pp_alloc(strlen(first->words) + 1, sizeof *widths);
    for (int pass = 0; pass < 2; pass++) {
        for (const passage *row = first; row < end; row++) {
            string_list cells = string_split(row->words, '\t');
            for (size_t i = 0; i < cells.count; i++) {
                size_t width = strlen(cells.items[i]);
                widths[i] = width > widths[i] ? width : widths[i];
                if (pass) {
                    bool is_last = i + 1 == cells.count;
                    text_printf(to, "  %-*s%s", is_last ? 0 : (int)widths[i], cells.items[i],
                                is_last ? "\n" : " ");
                }
            }
            list_free(&cells);
        }
    }
    free(widths);
}

static void add_for_shell(text *to, const char *path)
{
    const char *quote = strpbrk(path, " '\"\\$`&|;<>()*?[]#~!{}") ? "'" : "";
    text_add(to, quote);
    text_add_replaced(to, path, "'", "'\\''");
    text_add(to, quote);
}

void analysis_add_text(text *to, const analysis *told, const paper *chapter, const char *path)
{
    text_printf(to, "%s\n", folder_report_title(chapter));
    const passage *end = NULL;
    for (const passage *at = told->passages; at < told->passages + told->count; at = end) {
        end = end_of_kind(told, at);
        bool follows_heading = at > told->passages && at[-1].kind == PASSAGE_HEADING;
        text_add(to, at->kind == PASSAGE_RUN || follows_heading ? "" : "\n");
        if (at->kind == PASSAGE_ROW) {
            add_aligned(to, at, end);
        }
        for (; at < end && at->kind != PASSAGE_ROW && at->kind != PASSAGE_RUN; at++) {
            text_printf(to, "%s%s\n", at->kind == PASSAGE_ITEM ? "- " : "", at->words);
            for (const char *c = at->words; at->kind == PASSAGE_HEADING && *c; c++) {
                text_add(to, c[1] ? "-" : "-\n");
            }
        }
    }
    text quoted = {0};
    add_for_shell(&quoted, path);
    text_add(to, "\nThese runs give every digit, with its error:\n");
    for (const job *work = chapter->jobs; work < chapter->jobs + chapter->job_count; work++) {
        text_printf(to, "  predprey run %s/%s\n", quoted.bytes, work->words);
    }
    free(quoted.bytes);
}

/* What stands between backquotes is a command. */
static void add_words(text *to, const char *words)
{
    string_list parts = string_split(words, '`');
    for (size_t i = 0; i < parts.count; i++) {
        bool is_code = i % 2 && i + 1 < parts.count;
        text_add(to, is_code ? "<code>" : "");
        typeset_html(to, parts.items[i]);
        text_add(to, is_code ? "</code>" : "");
    }
    list_free(&parts);
}

static void add_row(text *to, const char *row, bool is_header)
{
    string_list cells = string_split(row, '\t');
    text_add(to, is_header ? "<thead><tr>" : "<tr>");
    for (size_t i = 0; i < cells.count; i++) {
        text_add(to, is_header ? "<th>" : "<td>");
        add_words(to, cells.items[i]);
        text_add(to, is_header ? "</th>" : "</td>");
    }
    text_add(to, is_header ? "</tr></thead>\n" : "</tr>\n");
    list_free(&cells);
}

static void add_passages(text *to, const passage *first, const passage *end)
{
    static const char *const tags[][2] = {[PASSAGE_HEADING] = {"div", "h2"},
                                          [PASSAGE_SENTENCE] = {"div", "p"},
                                          [PASSAGE_ITEM] = {"ul", "li"},
                                          [PASSAGE_ROW] = {"table"}};
    const char *const *tag = tags[first->kind];
    text_printf(to, RAW_HTML_START "<%s>\n", tag[0]);
    for (const passage *at = first; at < end; at++) {
        if (at->kind == PASSAGE_ROW) {
            add_row(to, at->words, at == first);
            continue;
        }
        text_printf(to, "<%s>", tag[1]);
        add_words(to, at->words);
        text_printf(to, "</%s>\n", tag[1]);
    }
    text_printf(to, "</%s>" RAW_HTML_END, tag[0]);
}

static pp_status add_evidence(text *to, const results *all, const job *work)
{
    paper *chapter = all->papers;
    const placeholder_scope scope = {.all = all, .chapter = chapter};
    for (figure *plot = chapter->figures; plot < chapter->figures + chapter->figure_count; plot++) {
        if (plot->svg && !plot->label && strcmp(plot->run, work->name) == 0) {
            origin_free(&plot->made_from); /* the page stands alone, so it links to no file */
            plot->made_from = (origin){0};
            const char *request =
                list_keep(&chapter->strings, pp_format("{{figure %s}}", plot->name));
            text filled = {0};
            pp_status status = placeholder_fill(&filled, request, &scope);
            /* No paper's figures come before these, so they are no supplement. */
            text_add_replaced(to, list_keep(&chapter->strings, text_release(&filled)), "Figure S",
                              "Figure ");
            PP_TRY(status);
        }
    }
    text_add(to, RAW_HTML_START "<p class=\"data\"><code>predprey run ");
    typeset_html(to,
                 list_keep(&chapter->strings, pp_format("%s.ode/%s", chapter->name, work->words)));
    text_add(to, "</code></p>\n");
    folder_report_add_values(to, work->run);
    text_add(to, RAW_HTML_END);
    return PP_OK;
}

pp_status analysis_add_markdown(text *to, const analysis *told, const results *all)
{
    paper *chapter = all->papers;
    text_add(to, "::: title\n# ");
    typeset_markdown(to, folder_report_title(chapter));
    text_add(to, "\n:::\n\n");
    folder_report_add_equations(to, chapter->model_file);
    const passage *end = NULL;
    for (const passage *at = told->passages; at < told->passages + told->count; at = end) {
        end = at->kind == PASSAGE_RUN ? at + 1 : end_of_kind(told, at);
        if (at->kind == PASSAGE_RUN) {
            PP_TRY(add_evidence(to, all, paper_find_job(chapter, at->words)));
        } else {
            add_passages(to, at, end);
        }
    }
    return PP_OK;
}
