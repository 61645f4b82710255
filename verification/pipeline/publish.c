#include "verification/pipeline/publish.h"

#include "core/parallel.h"
#include "report/weave/claim_tables.h"
#include "report/weave/confine.h"
#include "report/weave/folder_report.h"
#include "report/weave/html.h"
#include "report/weave/typeset.h"
#include "report/weave/weave.h"
#include "verification/io/files.h"
#include "verification/io/process.h"
#include "verification/pipeline/attachments.h"
#include "verification/pipeline/evidence.h"
#include "verification/pipeline/sources.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const results *all;
    string_list parts; /* Markdown, each replaced by its HTML */
    const char *title; /* in place of the template's, or NULL */
} conversion;

/* Without raw_tex, a command outside dollars shows in the text instead of vanishing. */
static const char OUR_MARKDOWN[] =
    "--from=markdown-auto_identifiers-raw_tex-citations-yaml_metadata_block";

/* Someone else's has no HTML, attributes or metadata. Its reader opens no file. */
static const char PLAIN_MARKDOWN[] =
    "--from=markdown_strict-raw_html+tex_math_dollars+pipe_tables+backtick_code_blocks+smart"
    "+intraword_underscores+all_symbols_escapable";

/* Pandoc has renamed two options, and warns of the old names. It is asked once. */
static char pandoc_version[64];

static void ask_pandoc_version(void)
{
    text version = {0};
    if (process_version("pandoc", &version) == PP_OK) {
        snprintf(pandoc_version, sizeof pandoc_version, "%s",
                 version.bytes + strcspn(version.bytes, "0123456789"));
    }
    free(version.bytes);
}

static bool pandoc_is_at_least(long major, long minor)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, ask_pandoc_version);
    char *rest = NULL;
    long found = strtol(pandoc_version, &rest, 10);
    return found != major ? found > major : *rest == '.' && strtol(rest + 1, NULL, 10) >= minor;
}

static pp_status run_pandoc(const char *reader, const char *markdown, text *html)
{
    const char *no_colours =
        pandoc_is_at_least(3, 8) ? "--syntax-highlighting=none" : "--no-highlight";
    const char *const pandoc[] = {"pandoc",
                                  reader,
                                  "--to=html5",
                                  pandoc_is_at_least(3, 11) ? "--math-method=mathml" : "--mathml",
                                  "--fail-if-warnings",
                                  "--wrap=none",
                                  "--columns=100000",
                                  reader == PLAIN_MARKDOWN ? no_colours : NULL,
                                  NULL};
    text messages = {0};
    pp_status status = process_filter(pandoc, ".", markdown, html, &messages);
    free(messages.bytes);
    return status;
}

static pp_status convert_part(size_t index, void *context)
{
    conversion *work = context;
    text html = {0};
    pp_status status = run_pandoc(OUR_MARKDOWN, work->parts.items[index], &html);
    status = status == PP_OK ? html_check_prose(html.bytes) : status;
    text tidy = {0};
    html_tidy(&tidy, html.bytes);
    free(work->parts.items[index]);
    work->parts.items[index] = text_release(&tidy);
    free(html.bytes);
    bool is_chapter = index >= 1 && index <= work->all->paper_count;
    if (status != PP_OK && work->parts.count > 1) {
        pp_set_error("the report's part on %s: %s",
                     is_chapter ? work->all->papers[index - 1].name : "all papers",
                     pp_last_error());
    }
    return status;
}

static char *provenance_table(const char *provenance)
{
    text table = {0};
    string_list lines = string_split(provenance, '\n');
    text_add(&table, RAW_HTML_START "<table class=\"provenance\">\n");
    for (size_t i = 0; i < lines.count; i++) {
        char *colon = strchr(lines.items[i], ':');
        if (colon) {
            *colon = '\0';
            text_printf(&table, "<tr><th>%s</th><td>", lines.items[i]);
            typeset_html(&table, colon + 1);
            text_add(&table, "</td></tr>\n");
        }
    }
    text_add(&table, "</table>" RAW_HTML_END);
    list_free(&lines);
    return text_release(&table);
}

enum {
    FRONT,
    BACK,
    PROOFS,
    PEERS,
    RULES,
    NOTICE,
    FOLDER,
    TEMPLATE,
    STYLE,
    FILES
};

static pp_status weave_parts(conversion *work, const char *const *files, const char *out_folder,
                             const char *provenance)
{
    text proofs = {0};
    text crosschecks = {0};
    evidence proved = {0};
    evidence checked = {0};
    char *facts = provenance_table(provenance);
    pp_status status = evidence_read_proofs(out_folder, work->all, &proved);
    status = status == PP_OK ? evidence_read_crosschecks(out_folder, &checked) : status;
    if (status == PP_OK) {
        text_add(&proofs, files[PROOFS]);
        text_add(&crosschecks, files[PEERS]);
        evidence_add_proofs(&proofs, &proved, work->all);
        evidence_add_crosschecks(&crosschecks, &checked, work->all);
        weave_sources sources = {files[FRONT], files[BACK],  proofs.bytes, crosschecks.bytes,
                                 facts,        files[RULES], files[NOTICE]};
        results all = *work->all;
        char *live_page = pp_format("%s/live.html", out_folder);
        all.has_live_page = file_exists(live_page);
        free(live_page);
        status = weave_report(&all, &sources, &work->parts);
    }
    evidence_free(&proved);
    evidence_free(&checked);
    free(proofs.bytes);
    free(crosschecks.bytes);
    free(facts);
    return status;
}

static pp_status convert_foreign(text *to, const results *all, const char *prose, const char *file)
{
    const placeholder_scope scope = {.all = all, .chapter = all->papers, .is_foreign = true};
    text filled = {0};
    text html = {0};
    text_add(&html, "");
    pp_status status = placeholder_fill(&filled, prose, &scope);
    if (status == PP_OK && *prose) {
        status = run_pandoc(PLAIN_MARKDOWN, filled.bytes, &html);
    }
    html_confine(to, html.bytes);
    free(filled.bytes);
    free(html.bytes);
    return status == PP_OK ? PP_OK : pp_fail(PP_BAD_INPUT, "%s: %s", file, pp_last_error());
}

static pp_status weave_folder(conversion *work, const char *const *files, const char *out_folder,
                              const char *provenance)
{
    (void)out_folder;
    work->title = folder_report_title(work->all->papers);
    const paper *chapter = work->all->papers;
    text opening = {0};
    text closing = {0};
    text whole = {0};
    char *facts = provenance_table(provenance);
    pp_status status = convert_foreign(&opening, work->all, chapter->opening, "opening.md");
    if (status == PP_OK) {
        status = convert_foreign(&closing, work->all, chapter->closing, "closing.md");
    }
    if (status == PP_OK) {
        const folder_sources sources = {files[FOLDER], opening.bytes, closing.bytes, facts};
        status = folder_report_weave(&whole, work->all, &sources);
    }
    list_keep(&work->parts, text_release(&whole));
    free(opening.bytes);
    free(closing.bytes);
    free(facts);
    return status;
}

static pp_status assemble(text *html, const conversion *work, const char *const *files)
{
    text body = {0};
    text whole = {0};
    for (size_t i = 0; i < work->parts.count; i++) {
        text_add(&body, work->parts.items[i]);
    }
    char *linked = text_release(&body);
    html_unlink_unchosen(&body, linked, work->all);
    free(linked);
    const named_block blocks[] = {{"style", files[STYLE]}, {"body", body.bytes}, {0}};
    placeholder_scope scope = {.all = work->all, .blocks = blocks};
    pp_status status = placeholder_fill(&whole, files[TEMPLATE], &scope);
    status = status == PP_OK ? html_check_links(whole.bytes) : status;
    if (status == PP_OK && work->title) {
        html_set_title(&whole, work->title);
    }
    if (status == PP_OK) {
        html_finish(html, whole.bytes, work->all);
    }
    free(body.bytes);
    free(whole.bytes);
    return status;
}

typedef pp_status (*weaver)(conversion *work, const char *const *files, const char *out_folder,
                            const char *provenance);

static pp_status publish(text *html, const results *all, const char *home, const char *out_folder,
                         const char *provenance, weaver weave)
{
    static const char *const paths[FILES] = {
        "report/front.md",  "report/back.md",       "report/proofs.md",
        "report/peers.md",  "report/rules.md",      "report/notice.md",
        "report/folder.md", "report/template.html", "report/style.css"};
    const char *files[FILES] = {0};
    string_list keeper = {0};
    conversion work = {.all = all};
    pp_status status = PP_OK;
    for (size_t i = 0; i < FILES && status == PP_OK; i++) {
        status = sources_read(home, paths[i], &keeper, &files[i]);
    }
    if (status == PP_OK) {
        status = weave(&work, files, out_folder, provenance);
    }
    if (status == PP_OK) {
        status = pp_parallel_for(work.parts.count, convert_part, &work);
    }
    if (status == PP_OK) {
        status = assemble(html, &work, files);
    }
    list_free(&work.parts);
    list_free(&keeper);
    return status;
}

pp_status publish_suite(text *html, const results *all, const char *home, const char *out_folder,
                        const char *provenance)
{
    PP_TRY(publish(html, all, home, out_folder, provenance, weave_parts));
    attachments_embed(html, out_folder, 0);
    return PP_OK;
}

pp_status publish_folder(text *html, const results *all, const char *home, const char *out_folder,
                         const char *provenance)
{
    enum {
        LARGEST_DATA = 200000 /* so that the report can go by mail, whatever the model */
    };
    PP_TRY(publish(html, all, home, out_folder, provenance, weave_folder));
    attachments_embed(html, out_folder, LARGEST_DATA);
    return PP_OK;
}

pp_status publish_page(text *html, const results *all, const char *home, const char *markdown)
{
    const char *files[FILES] = {0};
    string_list keeper = {0};
    conversion work = {.all = all, .title = folder_report_title(all->papers)};
    list_copy(&work.parts, markdown);
    pp_status status = sources_read(home, "report/template.html", &keeper, &files[TEMPLATE]);
    status =
        status == PP_OK ? sources_read(home, "report/style.css", &keeper, &files[STYLE]) : status;
    status = status == PP_OK ? convert_part(0, &work) : status;
    status = status == PP_OK ? assemble(html, &work, files) : status;
    list_free(&work.parts);
    list_free(&keeper);
    return status;
}
