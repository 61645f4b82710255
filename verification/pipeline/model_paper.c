#include "verification/pipeline/model_paper.h"

#include "core/number.h"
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

/* The size of a Lyapunov coefficient depends on a scaling that papers seldom state. */
static bool is_unscaled(const claim *row, const job *work)
{
    size_t length = strlen(row->key);
    size_t digits = strncasecmp(row->key, "hopf", 4) == 0 ? strspn(row->key + 4, "0123456789") : 0;
    const pp_setting *scaling = pp_standard_find_setting(work->run, "@scaling");
    return digits > 0 && length == 4 + digits + 3 &&
           strcasecmp(row->key + length - 3, "_l1") == 0 && !(scaling && scaling->given);
}

static pp_status add_runs_of(paper *chapter, claim *row)
{
    if (*row->spent_on) {
        return pp_fail(PP_BAD_INPUT, "'spent_on' is for drivers; give the value in 'experiment'");
    }
    if (claim_is_test(row)) {
        return pp_fail(PP_BAD_INPUT, "a model file tests no statement; put the claim as a number, "
                                     "such as a count, or as 'negative' or 'positive'");
    }
    job *work = NULL;
    PP_TRY(model_paper_add_run(chapter, row->experiment, &work));
    row->experiment = work->words;
    pp_number printed;
    if (is_unscaled(row, work) && pp_number_parse(row->published, &printed) == PP_OK) {
        row->sign = (printed.value > 0) - (printed.value < 0);
    }
    const char *dot = strrchr(row->confirmation, '.');
    if (!dot) {
        return PP_OK;
    }
    char *line = pp_format("%.*s", (int)(dot - row->confirmation), row->confirmation);
    pp_status status = model_paper_add_run(chapter, line, &work);
    free(line);
    PP_TRY(status);
    row->confirmation = list_keep(&chapter->strings, pp_format("%s%s", work->words, dot));
    return PP_OK;
}

void model_paper_add_claimed(paper *chapter)
{
    for (claim *row = chapter->claims; row < chapter->claims + chapter->claim_count; row++) {
        if (add_runs_of(chapter, row) != PP_OK) {
            row->is_refused = true;
            row->problem = pp_format("%s", pp_last_error());
        }
    }
}
