#include "verification/pipeline/model_paper.h"

#include "core/standard.h"
#include "verification/build/registry.h"
#include "verification/io/suggest.h"
#include "verification/pipeline/settings.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    LONGEST_NAME = 60,
    MOST_RUNS = 1000
};

/* The name goes into paths, plot scripts and anchors. */
static char *plain_name(const char *name)
{
    text plain = {0};
    for (const char *c = name; *c && plain.length < LONGEST_NAME; c++) {
        bool keep = isalnum((unsigned char)*c) || (*c == '_' && plain.length > 0);
        if (keep || (plain.length > 0 && !string_ends(plain.bytes, "-"))) {
            text_add_bytes(&plain, keep ? c : "-", 1);
        }
    }
    if (plain.length > 0 && string_ends(plain.bytes, "-")) {
        plain.bytes[--plain.length] = '\0';
    }
    text_add(&plain, plain.length ? "" : "model");
    return text_release(&plain);
}

pp_status model_paper_read(paper *chapter, const char *name, const char *path, const text *source)
{
    *chapter = (paper){0};
    chapter->name = chapter->label = list_keep(&chapter->strings, plain_name(name));
    size_t count = 0;
    while (standard_registry[count].name) {
        count++;
    }
    chapter->pages = pp_alloc(count, sizeof(page));
    chapter->jobs = pp_grow(NULL, &chapter->job_capacity, 1, sizeof(job));
    return pp_model_read(path, source->bytes, source->length, &chapter->model_file);
}

static pp_status find_standard(const char *name, const standard_entry **found)
{
    for (*found = standard_registry; (*found)->name; ++*found) {
        if (strcasecmp((*found)->name, name) == 0) {
            return PP_OK;
        }
    }
    string_list known = {0};
    text all = {0};
    text_add(&all, "a model file has");
    for (const standard_entry *entry = standard_registry; entry->name; entry++) {
        text_printf(&all, " %s", list_copy(&known, entry->name));
    }
    suggest_for_unknown("experiment", name, &known, all.bytes);
    free(all.bytes);
    return PP_BAD_INPUT;
}

/* The pages stay in the experiments' order. */
static const pp_experiment *bind_once(paper *chapter, const standard_entry *entry)
{
    size_t place = 0;
    for (size_t i = 0; i < chapter->page_count; i++) {
        if (chapter->pages[i].experiment == entry->name) {
            return chapter->pages[i].bound;
        }
        place += chapter->pages[i].bound->order <= entry->experiment->order;
    }
    page *slot = &chapter->pages[place];
    memmove(slot + 1, slot, (chapter->page_count++ - place) * sizeof *slot);
    *slot = (page){.experiment = entry->name,
                   .bound = pp_standard_bind(entry->experiment, chapter->model_file)};
    return slot->bound;
}

pp_status model_paper_bind(paper *chapter, const char *name, const pp_experiment **experiment)
{
    const standard_entry *entry = NULL;
    PP_TRY(find_standard(name, &entry));
    *experiment = bind_once(chapter, entry);
    return PP_OK;
}

/* A run with settings or for a claim is named like a case, by its number among those of its experiment. */
static pp_status add_run(paper *chapter, const string_list *words, const char *line, job **work)
{
    const standard_entry *entry = NULL;
    PP_TRY(find_standard(words->count ? words->items[0] : "", &entry));
    size_t number = 1;
    for (*work = chapter->jobs; *work < chapter->jobs + chapter->job_count; ++*work) {
        if (strcasecmp((*work)->words, line) == 0) {
            return PP_OK;
        }
        number += (*work)->experiment == entry->name && strchr((*work)->name, ':');
    }
    if (chapter->job_count == MOST_RUNS) {
        return pp_fail(PP_BAD_INPUT, "over the limit of %d different runs", MOST_RUNS);
    }
    chapter->jobs =
        pp_grow(chapter->jobs, &chapter->job_capacity, chapter->job_count + 1, sizeof(job));
    *work = &chapter->jobs[chapter->job_count++];
    char *name = words->count > 1 || chapter->claim_count > 0
                     ? pp_format("%s:%zu", entry->name, number)
                     : pp_format("%s", entry->name);
    **work = (job){.name = list_keep(&chapter->strings, name),
                   .experiment = entry->name,
                   .run = pp_run_alloc(bind_once(chapter, entry)),
                   .words = list_copy(&chapter->strings, line)};
    pp_status status = settings_apply((*work)->run, words, 1, NULL);
    if (status != PP_OK) {
        pp_run_free(chapter->jobs[--chapter->job_count].run);
    }
    return status;
}

static char *joined(const string_list *words)
{
    text line = {0};
    for (size_t i = 0; i < words->count; i++) {
        text_printf(&line, "%s%s", i ? " " : "", words->items[i]);
    }
    return text_release(&line);
}

pp_status model_paper_add_run(paper *chapter, const char *line, job **work)
{
    string_list words = settings_split(line);
    char *tidy = joined(&words);
    pp_status status = add_run(chapter, &words, tidy, work);
    free(tidy);
    list_free(&words);
    return status;
}

pp_status model_paper_add_all(paper *chapter)
{
    for (const standard_entry *entry = standard_registry; entry->name; entry++) {
        job *work = NULL;
        PP_TRY(model_paper_add_run(chapter, entry->name, &work));
    }
    return PP_OK;
}
