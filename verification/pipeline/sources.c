#include "verification/pipeline/sources.h"

#include "core/number.h"
#include "verification/io/encoding.h"
#include "verification/io/files.h"
#include "verification/ledger/ledger.h"
#include "verification/pipeline/settings.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    LARGEST_FIGURE = 4000
};

pp_status sources_read(const char *home, const char *path, string_list *keeper,
                       const char **content)
{
    char *full = pp_format("%s/%s", home, path);
    text bytes = {0};
    text decoded = {0};
    pp_status status = file_read(full, &bytes) == PP_OK ? PP_OK : PP_FAILED;
    if (status == PP_OK && encoding_decode(bytes.bytes, bytes.length, &decoded) != PP_OK) {
        status = pp_fail(PP_FAILED, "%s, %s", full, pp_last_error());
    }
    *content = list_keep(keeper, text_release(&decoded));
    free(bytes.bytes);
    free(full);
    return status;
}

const char *sources_folder(const paper *chapter)
{
    return chapter->model_file ? "standard" : chapter->name;
}

static pp_status read_own(const char *home, const char *top, paper *chapter, const char *file,
                          const char **content)
{
    char *path = pp_format("%s/%s/%s", top, sources_folder(chapter), file);
    pp_status status = sources_read(home, path, &chapter->strings, content);
    free(path);
    return status;
}

/* This is the only way by which a published number reaches a driver. */
static pp_status spend(const paper *chapter, const claim *row)
{
    job *work = paper_find_job(chapter, row->experiment);
    if (!work || !strchr(work->name, ':') || row->kind != CLAIM_NUMBER) {
        return pp_fail(PP_BAD_INPUT,
                       "line %zu: 'spent_on' needs a published number and a run "
                       "of the form EXPERIMENT:CASE",
                       row->line);
    }
    if (settings_set(work->run, row->spent_on, row->published) != PP_OK) {
        return pp_fail(PP_BAD_INPUT, "line %zu: %s", row->line, pp_last_error());
    }
    return PP_OK;
}

pp_status sources_load_ledger(const char *home, paper *chapter)
{
    char *path = pp_format("%s/papers/%s/claims.csv", home, chapter->name);
    text bytes = {0};
    pp_status status = file_read(path, &bytes);
    if (status == PP_OK) {
        status = ledger_parse(bytes.bytes, bytes.length, chapter);
        for (size_t i = 0; i < chapter->claim_count && status == PP_OK; i++) {
            status = *chapter->claims[i].spent_on ? spend(chapter, &chapter->claims[i]) : PP_OK;
        }
        status = status == PP_OK ? PP_OK : pp_fail(status, "%s, %s", path, pp_last_error());
    }
    free(bytes.bytes);
    free(path);
    return status;
}

const char *sources_field(paper *chapter, const char *source, const char *margin, const char *name)
{
    string_list lines = string_split(source, '\n');
    char *opening = pp_format("%s%s:", margin, name);
    char *indent = pp_format("%s ", margin);
    text value = {0};
    size_t i = 0;
    while (i < lines.count && !string_starts(lines.items[i], opening)) {
        i++;
    }
    if (i < lines.count) {
        text_add(&value, lines.items[i] + strlen(opening));
    }
    for (i++; i < lines.count && string_starts(lines.items[i], indent); i++) {
        text_printf(&value, " %s", string_trim(lines.items[i] + strlen(indent)));
    }
    free(opening);
    free(indent);
    list_free(&lines);
    return list_keep(&chapter->strings, string_trim(text_release(&value)));
}

static pp_status read_figure_header(paper *chapter, figure *plot)
{
    plot->run = sources_field(chapter, plot->source, "# ", "run");
    plot->caption = sources_field(chapter, plot->source, "# ", "caption");
    const char *size = sources_field(chapter, plot->source, "# ", "size");
    char *rest = NULL;
    long width = *size ? strtol(size, &rest, 10) : FIGURE_WIDTH;
    long height = !*size ? FIGURE_HEIGHT : *rest == ',' ? strtol(rest + 1, NULL, 10) : 0;
    const char *fault =
        !string_is_name(plot->name) ? "a name of letters, digits and '-'"
        : !plot->is_optional && !paper_find_job(chapter, plot->run)
            ? "'# run:' with the name of a run"
        : !*plot->caption ? "a '# caption:'"
        : width < 1 || width > LARGEST_FIGURE || height < 1 || height > LARGEST_FIGURE
            ? "'# size:' as WIDTH,HEIGHT"
            : NULL;
    plot->width = (int)width;
    plot->height = (int)height;
    return fault ? pp_fail(PP_FAILED, "figures/%s/%s.gp needs %s", sources_folder(chapter),
                           plot->name, fault)
                 : PP_OK;
}

/* The experiment of a standard figure may have several runs, or none, and each gets its own. */
static void add_for_each_run(paper *chapter, const figure *plot)
{
    for (const job *work = chapter->jobs; work < chapter->jobs + chapter->job_count; work++) {
        const char *number = strchr(work->name, ':');
        if (strcmp(work->experiment, plot->run) == 0) {
            figure *own = &chapter->figures[chapter->figure_count++];
            *own = *plot;
            own->run = work->name;
            own->name =
                number ? list_keep(&chapter->strings, pp_format("%s-%s", plot->name, number + 1))
                       : plot->name;
        }
    }
}

static pp_status load_figure(const char *home, paper *chapter, char *name)
{
    figure plot = {.name = name, .is_optional = chapter->model_file};
    PP_TRY(read_own(home, "figures", chapter, name, &plot.source));
    name[strlen(name) - strlen(".gp")] = '\0';
    PP_TRY(read_figure_header(chapter, &plot));
    if (plot.is_optional) {
        add_for_each_run(chapter, &plot);
    } else {
        chapter->figures[chapter->figure_count++] = plot;
    }
    return PP_OK;
}

pp_status sources_load_figures(const char *home, paper *chapter)
{
    char *folder = pp_format("%s/figures/%s", home, sources_folder(chapter));
    string_list files = folder_list(folder, "");
    free(chapter->figures);
    free(chapter->parts);
    chapter->figure_count = chapter->part_count = 0;
    chapter->figures = pp_alloc(files.count * (chapter->job_count + 1), sizeof(figure));
    chapter->parts = pp_alloc(files.count, sizeof(script_part));
    pp_status status = PP_OK;
    for (size_t i = 0; i < files.count && status == PP_OK; i++) {
        char *name = list_copy(&chapter->strings, files.items[i]);
        if (string_ends(name, ".inc")) {
            script_part *part = &chapter->parts[chapter->part_count++];
            part->name = name;
            status = read_own(home, "figures", chapter, name, &part->source);
        } else if (string_ends(name, ".gp")) {
            status = load_figure(home, chapter, name);
        }
    }
    list_free(&files);
    free(folder);
    return status;
}

static pp_status load_about(const char *home, paper *chapter)
{
    const char *about = NULL;
    if (read_own(home, "papers", chapter, "about.txt", &about) != PP_OK) {
        return PP_FAILED;
    }
    chapter->label = sources_field(chapter, about, "", "label");
    chapter->topic = sources_field(chapter, about, "", "topic");
    chapter->reference = sources_field(chapter, about, "", "reference");
    chapter->headline = sources_field(chapter, about, "", "headline");
    pp_number order;
    if (pp_number_parse(sources_field(chapter, about, "", "order"), &order) != PP_OK ||
        !*chapter->label || !*chapter->topic || !*chapter->reference) {
        return pp_fail(PP_FAILED, "papers/%s/about.txt needs label, topic, order and reference",
                       chapter->name);
    }
    chapter->order = order.value;
    return PP_OK;
}

static int by_order(const void *first, const void *second)
{
    const paper *a = first;
    const paper *b = second;
    return a->order < b->order ? -1 : a->order > b->order ? 1 : strcmp(a->name, b->name);
}

pp_status sources_load_about(const char *home, results *all)
{
    for (size_t i = 0; i < all->paper_count; i++) {
        if (load_about(home, &all->papers[i]) != PP_OK) {
            return PP_FAILED;
        }
    }
    if (all->paper_count > 1) {
        qsort(all->papers, all->paper_count, sizeof(paper), by_order);
    }
    return PP_OK;
}

static pp_status load_errata(const char *home, paper *chapter)
{
    char *path = pp_format("%s/papers/%s/errata.md", home, chapter->name);
    bool present = access(path, F_OK) == 0;
    free(path);
    return present ? read_own(home, "papers", chapter, "errata.md", &chapter->errata) : PP_OK;
}

/* A paper written for version 1.0 has no folder model/, and its model.c lies beside the drivers. */
static pp_status load_model_pages(const char *home, paper *chapter)
{
    char *folder =
        list_keep(&chapter->strings, pp_format("%s/papers/%s/model", home, chapter->name));
    string_list files = folder_list(folder, ".c");
    chapter->model_path = list_has(&files, "model.c") ? "model/model.c" : "model.c";
    chapter->model_pages = pp_alloc(files.count, sizeof(page));
    pp_status status = PP_OK;
    for (size_t i = 0; i < files.count && status == PP_OK; i++) {
        if (strcmp(files.items[i], "model.c") != 0) {
            page *woven = &chapter->model_pages[chapter->model_page_count++];
            char *path = list_keep(&chapter->strings, pp_format("model/%s", files.items[i]));
            status = read_own(home, "papers", chapter, path, &woven->source);
            path[strlen(path) - strlen(".c")] = '\0';
            woven->experiment = path + strlen("model/");
        }
    }
    list_free(&files);
    return status;
}

pp_status sources_load_drivers(const char *home, paper *chapter)
{
    for (page *next = chapter->pages; next < chapter->pages + chapter->page_count; next++) {
        char *file = list_keep(&chapter->strings, pp_format("%s.c", next->experiment));
        PP_TRY(read_own(home, "papers", chapter, file, &next->source));
    }
    return PP_OK;
}

pp_status sources_load_prose(const char *home, paper *chapter)
{
    PP_TRY(load_model_pages(home, chapter));
    PP_TRY(load_errata(home, chapter));
    const struct {
        const char *file;
        const char **content;
    } files[] = {{"findings.md", &chapter->findings},
                 {"opening.md", &chapter->opening},
                 {chapter->model_path, &chapter->model},
                 {"closing.md", &chapter->closing}};
    pp_status status = PP_OK;
    for (size_t i = 0; i < PP_COUNT(files) && status == PP_OK; i++) {
        status = read_own(home, "papers", chapter, files[i].file, files[i].content);
    }
    return status == PP_OK ? sources_load_drivers(home, chapter) : status;
}

static bool has_placeholder_of(const char *source, const char *other)
{
    size_t length = strlen(other);
    for (const char *at = source ? strstr(source, "{{") : NULL; at; at = strstr(at + 1, "{{")) {
        const char *slash = at + strcspn(at, "/}");
        if (*slash == '/' && slash > at + length && strncmp(slash - length, other, length) == 0) {
            return true;
        }
    }
    return false;
}

bool sources_draw_on(const paper *chapter, const char *other)
{
    const char *prose[] = {chapter->findings, chapter->opening, chapter->model, chapter->errata,
                           chapter->closing};
    bool found = false;
    for (size_t i = 0; i < PP_COUNT(prose); i++) {
        found = found || has_placeholder_of(prose[i], other);
    }
    for (size_t i = 0; i < chapter->page_count; i++) {
        found = found || has_placeholder_of(chapter->pages[i].source, other);
    }
    for (size_t i = 0; i < chapter->model_page_count; i++) {
        found = found || has_placeholder_of(chapter->model_pages[i].source, other);
    }
    for (size_t i = 0; i < chapter->figure_count; i++) {
        found = found || has_placeholder_of(chapter->figures[i].source, other);
    }
    for (size_t i = 0; i < chapter->part_count; i++) {
        found = found || has_placeholder_of(chapter->parts[i].source, other);
    }
    return found;
}
