#include "report/weave/weave.h"

#include "report/weave/claim_tables.h"
#include "report/weave/errata_prose.h"
#include "report/weave/literate.h"
#include "report/weave/sources_table.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* The links to the live page are hidden until live.css, which lies beside that page, shows them. So
 * a copy of the report by itself has no dead link. */
static const char LIVE_INVITATION[] = RAW_HTML_START
    "<link rel=\"stylesheet\" href=\"live.css\">" RAW_HTML_END
    "::: live\n**In doubt? [Try it in your browser](live.html).** The live page runs the same code "
    "at your own parameters, or on your own equations.\n:::";

static pp_status in_file(pp_status status, const paper *chapter, const char *file)
{
    return status == PP_OK
               ? PP_OK
               : pp_fail(PP_FAILED, "papers/%s/%s: %s", chapter->name, file, pp_last_error());
}

static pp_status add_prose(text *to, const results *all, paper *chapter, const char *source,
                           const char *file)
{
    placeholder_scope scope = {.all = all, .chapter = chapter};
    return in_file(sources_fill_prose(to, source, &scope), chapter, file);
}

static void add_command(text *to, const results *all, const paper *chapter, const char *name)
{
    text_printf(to, RAW_HTML_START "<p class=\"command\"><code>predprey run %s/%s</code>",
                chapter->name, name);
    if (all->has_live_page) {
        text_printf(to, " <a class=\"live\" href=\"live.html#%s/%s\">or run it here</a>",
                    chapter->name, name);
    }
    text_add(to, "</p>" RAW_HTML_END);
}

/* A driver's page, or else one of the folder model/, which belongs to no run. */
static pp_status add_page(text *to, text *contents, const results *all, paper *chapter,
                          const page *source, bool is_driver)
{
    const char *name = source->experiment;
    placeholder_scope scope = {.all = all, .chapter = chapter, .run = is_driver ? name : NULL};
    char *file = pp_format("%s%s.c", is_driver ? "" : "model/", name);
    char *anchor = pp_format("%s-%s%s", chapter->name, is_driver ? "" : "model-", name);
    text woven = {0};
    pp_status status = literate_weave(&woven, source->source, file, &scope);
    char *body = string_trim(text_release(&woven));
    if (status == PP_OK && !string_starts(body, "## ")) {
        status = pp_fail(PP_FAILED, "its page must start with a ## heading");
    }
    if (status == PP_OK) {
        int length = (int)strcspn(body, "\n");
        text_printf(to, "\n\n%.*s {#%s}", length, body, anchor);
        if (is_driver) {
            add_command(to, all, chapter, name);
        }
        text_printf(to, "%s\n\n", body + length);
        text_printf(contents, "    - [%.*s](#%s)\n", length - 3, body + 3, anchor);
    }
    status = in_file(status, chapter, file);
    free(body);
    free(anchor);
    free(file);
    return status;
}

/* The paper's figures by its numbers, since the pages show them in the order of the argument. */
static void add_figure_index(text *to, const paper *chapter, const char *opening)
{
    for (const figure *plot = chapter->figures; plot < chapter->figures + chapter->figure_count;
         plot++) {
        text number = {0};
        if (figure_add_number(&number, plot)) {
            text_printf(to, "%s[%s](#%s-%s)", opening, number.bytes, chapter->name, plot->name);
            opening = " ";
        }
        free(number.bytes);
    }
    text_add(to, *opening == ' ' && !opening[1] ? "\n" : "");
}

static void add_chapter_head(text *to, const paper *chapter, size_t number)
{
    text_printf(to, "# [%zu]{.number} %s: %s {#%s}\n\n::: source\n%s\n\n", number, chapter->label,
                chapter->topic, chapter->name, chapter->reference);
    const char *separator = "";
    for (verdict v = 0; v < VERDICT_NONE; v++) {
        if (paper_count_verdict(chapter, v) > 0) {
            text_printf(to, "%s%zu&nbsp;", separator, paper_count_verdict(chapter, v));
            claims_add_verdict(to, v);
            separator = ", ";
        }
    }
    text_printf(to, ". [All claims of this paper](#claims-of-%s).\n", chapter->name);
    add_figure_index(to, chapter, "Its figures: ");
    text_add(to, ":::\n\n");
}

static pp_status add_chapter(text *to, text *contents, const results *all, size_t index)
{
    paper *chapter = &all->papers[index];
    add_chapter_head(to, chapter, index + 1);
    text_printf(contents, "%zu.  [%s: %s](#%s)\n", index + 1, chapter->label, chapter->topic,
                chapter->name);
    add_figure_index(contents, chapter, "    - Figure ");
    PP_TRY(add_prose(to, all, chapter, chapter->opening, "opening.md"));
    text_add(to, "\n\n");
    placeholder_scope scope = {.all = all, .chapter = chapter};
    const char *model = chapter->model_path;
    PP_TRY(in_file(literate_weave(to, chapter->model, model, &scope), chapter, model));
    for (size_t i = 0; i < chapter->page_count; i++) {
        PP_TRY(add_page(to, contents, all, chapter, &chapter->pages[i], true));
    }
    for (size_t i = 0; i < chapter->model_page_count; i++) {
        PP_TRY(add_page(to, contents, all, chapter, &chapter->model_pages[i], false));
    }
    PP_TRY(errata_add_section(to, all, chapter));
    if (paper_count_verdict(chapter, VERDICT_DIFFERS) > 0) {
        text_printf(contents, "    - [Errata](#errata-of-%s)\n", chapter->name);
    }
    PP_TRY(add_prose(to, all, chapter, chapter->closing, "closing.md"));
    for (size_t i = 0; i < chapter->figure_count; i++) {
        if (!chapter->figures[i].label) {
            return pp_fail(PP_FAILED, "no page of %s shows {{figure %s}}", chapter->name,
                           chapter->figures[i].name);
        }
    }
    return PP_OK;
}

static pp_status add_finding(text *to, const results *all, paper *chapter)
{
    placeholder_scope scope = {.all = all, .chapter = chapter};
    PP_TRY(in_file(placeholder_fill(to, chapter->findings, &scope), chapter, "findings.md"));
    to->length = strlen(string_trim(to->bytes)); /* a blank line would loosen the list */
    text_add(to, "\n");
    return PP_OK;
}

/* The first paper that offers a figure for the first screen, or NULL. */
static paper *headline_paper(const results *all)
{
    for (paper *chapter = all->papers; chapter < all->papers + all->paper_count; chapter++) {
        if (chapter->headline && *chapter->headline) {
            return chapter;
        }
    }
    return NULL;
}

/* That paper's findings come first, and are followed by `picture`. */
static pp_status add_findings(text *to, const results *all, const char *picture)
{
    paper *leading = headline_paper(all);
    if (leading) {
        PP_TRY(add_finding(to, all, leading));
        text_add(to, picture);
    }
    for (paper *chapter = all->papers; chapter < all->papers + all->paper_count; chapter++) {
        PP_TRY(chapter == leading ? PP_OK : add_finding(to, all, chapter));
    }
    return PP_OK;
}

/* What a reader learns first: how many errata change a result, and which. */
static pp_status add_headline(text *to, const results *all)
{
    text_add(to, "**");
    errata_add_count(to, all);
    text_add(to, "**\n\n");
    return errata_add_titles(to, all, WEIGHT_RESULT);
}

/* A copy of that figure, with its caption's first sentence. */
static pp_status add_headline_figure(text *to, const results *all)
{
    paper *chapter = headline_paper(all);
    text_add(to, "");
    if (!chapter) {
        return PP_OK;
    }
    const figure *plot = paper_find_figure(chapter, chapter->headline);
    if (!plot) {
        return in_file(pp_fail(PP_FAILED, "its headline is no figure"), chapter, "about.txt");
    }
    text_printf(to,
                RAW_HTML_START "<figure><img src=\"figures/%s/%s.svg\" width=\"%d\" height=\"%d\" "
                               "alt=\"described in its caption\"><figcaption>" RAW_HTML_END,
                chapter->name, plot->name, plot->width, plot->height);
    const char *end = strstr(plot->caption, ". ");
    char *sentence =
        pp_format("%.*s", end ? (int)(end + 1 - plot->caption) : INT_MAX, plot->caption);
    placeholder_scope scope = {.all = all, .chapter = chapter, .run = plot->run};
    pp_status status = placeholder_fill(to, sentence, &scope);
    free(sentence);
    text_printf(to, " [%s, %s](#%s-%s)" RAW_HTML_START "</figcaption></figure>" RAW_HTML_END,
                chapter->label, plot->label, chapter->name, plot->name);
    return status;
}

static pp_status add_outer_part(string_list *parts, const results *all, const char *source,
                                const named_block *blocks)
{
    text part = {0};
    placeholder_scope scope = {.all = all, .blocks = blocks};
    pp_status status = placeholder_fill(&part, source, &scope);
    list_keep(parts, text_release(&part));
    return status;
}

pp_status weave_report(const results *all, const weave_sources *sources, string_list *parts)
{
    enum {
        CONTENTS,
        HEADLINE,
        PICTURE,
        ERRATA,
        COUNTS,
        FINDINGS,
        LEDGER,
        SOURCES,
        REFERENCES,
        GENERATED
    };
    text made[GENERATED] = {{0}};
    string_list chapters = {0};
    pp_status status = add_findings(&made[FINDINGS], all, "");
    for (size_t i = 0; i < all->paper_count && status == PP_OK; i++) {
        text chapter = {0};
        status = add_chapter(&chapter, &made[CONTENTS], all, i);
        list_keep(&chapters, text_release(&chapter));
        text_printf(&made[REFERENCES], "%zu. %s\n", i + 1, all->papers[i].reference);
    }
    status = status == PP_OK ? add_headline(&made[HEADLINE], all) : status;
    status = status == PP_OK ? add_headline_figure(&made[PICTURE], all) : status;
    status = status == PP_OK ? errata_add_by_weight(&made[ERRATA], all) : status;
    if (status == PP_OK) {
        claims_add_counts(&made[COUNTS], all, true);
        claims_add_ledger(&made[LEDGER], all);
        sources_table_add(&made[SOURCES], all);
        const named_block blocks[] = {{"headline", made[HEADLINE].bytes},
                                      {"picture", made[PICTURE].bytes},
                                      {"live", all->has_live_page ? LIVE_INVITATION : ""},
                                      {"rules", sources->rules},
                                      {"notice", sources->notice},
                                      {"errata", made[ERRATA].bytes},
                                      {"contents", made[CONTENTS].bytes},
                                      {"counts", made[COUNTS].bytes},
                                      {"findings", made[FINDINGS].bytes},
                                      {"ledger", made[LEDGER].bytes},
                                      {"sources", made[SOURCES].bytes},
                                      {"references", made[REFERENCES].bytes},
                                      {"proofs", sources->proofs},
                                      {"crosschecks", sources->crosschecks},
                                      {"provenance", sources->provenance},
                                      {0}};
        status = add_outer_part(parts, all, sources->front, blocks);
        for (size_t i = 0; i < chapters.count; i++) {
            list_copy(parts, chapters.items[i]);
        }
        status = status == PP_OK ? add_outer_part(parts, all, sources->back, blocks) : status;
    }
    for (size_t i = 0; i < GENERATED; i++) {
        free(made[i].bytes);
    }
    list_free(&chapters);
    return status;
}

void weave_without_links(text *to, const char *markdown)
{
    for (const char *link = strstr(markdown, "](#"); link; link = strstr(markdown, "](#")) {
        const char *open = link;
        while (open > markdown && *open != '[') {
            open--;
        }
        text_add_bytes(to, markdown, (size_t)(open - markdown));
        text_add_bytes(to, open + (open < link), (size_t)(link - open - (open < link)));
        markdown = link + strcspn(link, ")");
        markdown += *markdown != '\0';
    }
    text_add(to, markdown);
}

pp_status weave_summary(const results *all, text *summary)
{
    text linked = {0};
    const paper *leading = headline_paper(all);
    char *picture = leading
                        ? pp_format("\n![The finding above, in a figure](figures/%s/%s.svg)\n\n",
                                    leading->name, leading->headline)
                        : NULL;
    pp_status status = add_findings(&linked, all, picture);
    free(picture);
    text_add(&linked, "\n");
    status = status == PP_OK ? add_headline(&linked, all) : status;
    text_add(&linked, "\n");
    claims_add_counts(&linked, all, false);
    weave_without_links(summary, linked.bytes);
    free(linked.bytes);
    return status;
}
