#include "core/results/errata.h"

#include <stdlib.h>
#include <string.h>

static bool differs(const claim *row)
{
    return row->answer && row->verdict == VERDICT_DIFFERS && !row->is_rounding;
}

bool erratum_has(const erratum *one, const claim *row)
{
    return differs(row) && strcmp(claim_erratum(row), one->name) == 0;
}

static bool is_listed(const erratum_list *list, const char *name)
{
    for (size_t i = 0; i < list->count; i++) {
        if (strcmp(list->items[i].name, name) == 0) {
            return true;
        }
    }
    return false;
}

/* Where its section starts in errata.md. */
static size_t place_in_words(const paper *chapter, const char *name)
{
    char *heading = pp_format("## %s:", name);
    const char *found = chapter->errata ? strstr(chapter->errata, heading) : NULL;
    free(heading);
    return found ? (size_t)(found - chapter->errata) : 0;
}

static int by_weight_and_place(const void *first, const void *second)
{
    const erratum *a = first;
    const erratum *b = second;
    if (a->weight != b->weight) {
        return a->weight < b->weight ? -1 : 1;
    }
    return a->place != b->place ? (a->place < b->place ? -1 : 1) : (a->first < b->first ? -1 : 1);
}

erratum_list paper_errata(const paper *chapter)
{
    erratum_list list = {pp_alloc(chapter->claim_count, sizeof(erratum)), 0};
    for (size_t i = 0; i < chapter->claim_count; i++) {
        const claim *row = &chapter->claims[i];
        const char *name = claim_erratum(row);
        if (differs(row) && !is_listed(&list, name)) {
            list.items[list.count++] =
                (erratum){name, row->weight, row, place_in_words(chapter, name)};
        }
    }
    qsort(list.items, list.count, sizeof(erratum), by_weight_and_place);
    return list;
}

size_t results_count_errata(const results *all, erratum_weight which)
{
    size_t count = 0;
    for (size_t i = 0; i < all->paper_count; i++) {
        erratum_list list = paper_errata(&all->papers[i]);
        for (size_t j = 0; j < list.count; j++) {
            count += list.items[j].weight == which;
        }
        free(list.items);
    }
    return count;
}

void errata_add_count(text *to, const results *all)
{
    static const char *const words[][2] = {
        {"erratum changes a result", "errata change a result"},
        {"is a computed detail on which nothing rests",
         "are computed details on which nothing rests"},
        {"concerns an argument whose conclusion stands or can be mended",
         "concern an argument whose conclusion stands or can be mended"},
        {"is a misprint", "are misprints"},
        {"has not been weighed", "have not been weighed"}};
    size_t results_changed = results_count_errata(all, WEIGHT_RESULT);
    if (results_count_verdict(all, VERDICT_DIFFERS) == 0) {
        text_add(to, "We found no erratum.");
        return;
    }
    if (results_changed > 0) {
        text_printf(to, "%zu %s", results_changed, words[WEIGHT_RESULT][results_changed > 1]);
    } else {
        text_add(to, results_count_errata(all, WEIGHT_NONE)
                         ? "No erratum is known to change a result"
                         : "No erratum changes a result");
    }
    for (erratum_weight w = WEIGHT_DETAIL; w <= WEIGHT_NONE; w++) {
        size_t count = results_count_errata(all, w);
        if (count > 0) {
            text_printf(to, "; %zu %s", count, words[w][count > 1]);
        }
    }
    text_add(to, ".");
}

void erratum_add_places(text *to, const paper *chapter, const erratum *one)
{
    string_list places = {0};
    for (size_t i = 0; i < chapter->claim_count; i++) {
        const claim *row = &chapter->claims[i];
        string_list parts = string_split(row->where, ';');
        for (size_t j = 0; j < parts.count && erratum_has(one, row); j++) {
            const char *place = string_trim(parts.items[j]);
            if (!list_has(&places, place)) {
                text_add(to, places.count ? "; " : "");
                text_add(to, list_copy(&places, place));
            }
        }
        list_free(&parts);
    }
    list_free(&places);
}

/* What follows the next "## " at the start of a line, or NULL. */
static const char *next_heading(const char *from)
{
    const char *found = string_starts(from, "## ") ? from : strstr(from, "\n## ");
    return found ? strchr(found, ' ') + 1 : NULL;
}

static void add_trimmed(text *to, const char *start, const char *end)
{
    char *copy = pp_format("%.*s", (int)(end - start), start);
    text_add(to, string_trim(copy));
    free(copy);
}

bool erratum_find_words(const char *source, const char *name, text *title, text *body)
{
    size_t length = strlen(name);
    for (const char *at = next_heading(source); at; at = next_heading(at)) {
        if (strncmp(at, name, length) == 0 && at[length] == ':') {
            const char *line_end = at + strcspn(at, "\n");
            const char *next = next_heading(line_end);
            add_trimmed(title, at + length + 1, line_end);
            add_trimmed(body, line_end, next ? next - strlen("## ") : strchr(line_end, '\0'));
            return true;
        }
    }
    return false;
}

pp_status errata_check_words(const paper *chapter, const char *source)
{
    erratum_list list = paper_errata(chapter);
    string_list written = {0};
    pp_status status = PP_OK;
    for (const char *at = next_heading(source); at; at = next_heading(at)) {
        const char *name = list_keep(&written, pp_format("%.*s", (int)strcspn(at, ":\n"), at));
        if (!is_listed(&list, name) || at[strlen(name)] != ':') {
            status = pp_fail(PP_FAILED,
                             "the heading '%s' is not 'ERRATUM: title' for an erratum "
                             "of the ledger",
                             name);
        }
    }
    for (size_t i = 0; i < list.count; i++) {
        if (!list_has(&written, list.items[i].name)) {
            status = pp_fail(PP_FAILED, "the erratum '%s' is missing", list.items[i].name);
        }
    }
    list_free(&written);
    free(list.items);
    return status;
}
