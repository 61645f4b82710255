#include "report/weave/errata_prose.h"

#include "report/weave/typeset.h"

#include <stdlib.h>
#include <string.h>

static const char *const HEADINGS[] = {"Results", "Details", "Arguments", "Misprints",
                                       "Not weighed"};

/* An erratum's words may end with this, and the names of the figures that bear on it. */
static const char FIGURES[] = "\n\nFigures: ";

pp_status erratum_add_words(text *title, text *body, const char *source,
                            const placeholder_scope *scope, const erratum *one)
{
    text words[2] = {{0}, {0}};
    if (!source || !erratum_find_words(source, one->name, words, words + 1)) {
        text_add(title, "We do not confirm “");
        typeset_markdown(title, one->first->statement);
        text_add(title, "”");
        if (body) {
            typeset_markdown(body, one->first->cause);
        }
        return PP_OK;
    }
    char *figures = strstr(words[1].bytes, FIGURES);
    if (figures) {
        *figures = '\0';
    }
    pp_status status = placeholder_fill(title, words[0].bytes, scope);
    if (status == PP_OK && body) {
        status = placeholder_fill(body, words[1].bytes, scope);
    }
    free(words[0].bytes);
    free(words[1].bytes);
    if (title->length > 0 && string_ends(title->bytes, ".")) {
        title->bytes[--title->length] = '\0';
    }
    return status == PP_OK ? PP_OK
                           : pp_fail(PP_FAILED, "the erratum %s/%s: %s", scope->chapter->name,
                                     one->name, pp_last_error());
}

pp_status errata_add_titles(text *to, const results *all, erratum_weight which)
{
    pp_status status = PP_OK;
    text_add(to, "");
    for (paper *chapter = all->papers; chapter < all->papers + all->paper_count; chapter++) {
        erratum_list list = paper_errata(chapter);
        placeholder_scope scope = {.all = all, .chapter = chapter};
        for (erratum *one = list.items; one < list.items + list.count && status == PP_OK; one++) {
            if (one->weight == which) {
                text_printf(to, "- [%s](#erratum-%s-%s): ", chapter->label, chapter->name,
                            one->name);
                status = erratum_add_words(to, NULL, chapter->errata, &scope, one);
                text_add(to, ".\n");
            }
        }
        free(list.items);
    }
    return status;
}

pp_status errata_add_by_weight(text *to, const results *all)
{
    text_add(to, "");
    for (erratum_weight w = 0; w <= WEIGHT_NONE; w++) {
        size_t count = results_count_errata(all, w);
        if (count > 0) {
            text_printf(to, "\n### %s (%zu)\n\n", HEADINGS[w], count);
            PP_TRY(errata_add_titles(to, all, w));
        }
    }
    return PP_OK;
}

static pp_status add_figure_links(text *to, paper *chapter, const erratum *one)
{
    text words[2] = {{0}, {0}};
    bool has_words =
        chapter->errata && erratum_find_words(chapter->errata, one->name, words, words + 1);
    const char *line = has_words ? strstr(words[1].bytes, FIGURES) : NULL;
    string_list names = line ? string_split(line + strlen(FIGURES), ' ') : (string_list){0};
    pp_status status = PP_OK;
    for (size_t i = 0; i < names.count && status == PP_OK; i++) {
        const figure *plot = paper_find_figure(chapter, names.items[i]);
        if (plot) {
            text_printf(to, " · [%s](#%s-%s)", plot->label ? plot->label : "Figure", chapter->name,
                        plot->name);
        } else {
            status = pp_fail(PP_FAILED, "the erratum %s/%s: there is no figure '%s'", chapter->name,
                             one->name, names.items[i]);
        }
    }
    list_free(&names);
    free(words[0].bytes);
    free(words[1].bytes);
    return status;
}

static pp_status add_in_full(text *to, const results *all, paper *chapter, const erratum *one)
{
    text body = {0};
    text places = {0};
    text_printf(to, "::: {#erratum-%s-%s .erratum}\n**", chapter->name, one->name);
    placeholder_scope scope = {.all = all, .chapter = chapter};
    pp_status status = erratum_add_words(to, &body, chapter->errata, &scope, one);
    erratum_add_places(&places, chapter, one);
    text_printf(to, ".** %s\n\n", body.bytes ? body.bytes : "");
    typeset_markdown(to, places.bytes);
    text_add(to, ":");
    for (const claim *row = chapter->claims; row < chapter->claims + chapter->claim_count; row++) {
        if (erratum_has(one, row)) {
            text_printf(to, " [`%s`](#claim-%s-%s)", row->id, chapter->name, row->id);
        }
    }
    status = status == PP_OK ? add_figure_links(to, chapter, one) : status;
    text_add(to, "\n:::\n\n");
    free(body.bytes);
    free(places.bytes);
    return status;
}

pp_status errata_add_section(text *to, const results *all, paper *chapter)
{
    if (chapter->errata && errata_check_words(chapter, chapter->errata) != PP_OK) {
        return pp_fail(PP_FAILED, "papers/%s/errata.md: %s", chapter->name, pp_last_error());
    }
    erratum_list list = paper_errata(chapter);
    pp_status status = PP_OK;
    if (list.count > 0) {
        text_printf(to, "\n\n## Errata {#errata-of-%s}\n\n", chapter->name);
    }
    for (size_t i = 0; i < list.count && status == PP_OK; i++) {
        if (i == 0 || list.items[i].weight != list.items[i - 1].weight) {
            text_printf(to, "### %s\n\n", HEADINGS[list.items[i].weight]);
        }
        status = add_in_full(to, all, chapter, &list.items[i]);
    }
    free(list.items);
    return status;
}
