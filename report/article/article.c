#include "report/article/article.h"

#include "report/article/print_kinds.h"
#include "report/weave/claim_tables.h"
#include "report/weave/errata_prose.h"
#include "report/weave/weave.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_BLOCKS = 24,
    SHORTEST_WORD = 4 /* a shorter run of Latin letters is a symbol */
};

/* Fills `source` from two lists of blocks, and drops the links into the report. */
static pp_status fill_frame(text *to, const char *source, placeholder_scope scope,
                            const named_block *own, const named_block *shared)
{
    named_block blocks[MOST_BLOCKS] = {{0}};
    size_t count = 0;
    for (; own->name; own++) {
        blocks[count++] = *own;
    }
    for (; shared->name && count + 1 < MOST_BLOCKS; shared++) {
        blocks[count++] = *shared;
    }
    scope.blocks = blocks;
    text linked = {0};
    pp_status status = placeholder_fill(&linked, source, &scope);
    weave_without_links(to, linked.bytes);
    free(linked.bytes);
    return status;
}

/* The text after "KEY:" at the start of a line, trimmed; or else "". Release it with free. */
static char *value_of(const char *lines, const char *key)
{
    char *all = pp_format("\n%s", lines);
    char *start = pp_format("\n%s:", key);
    const char *found = strstr(all, start);
    found = found ? found + strlen(start) : "";
    char *value = string_trim(pp_format("%.*s", (int)strcspn(found, "\n"), found));
    free(start);
    free(all);
    return value;
}

void article_add_contact(text *to, const char *contact, const char *key)
{
    char *value = value_of(contact, key);
    if (*value) {
        typeset_markdown(to, value);
    } else {
        text_printf(to, "**\\[missing: %s\\]**", key);
    }
    free(value);
}

/* A paper's article.md may start with the lines "place:", "title:" and "abstract:". */
static bool has_head(const char *source)
{
    return string_starts(source, "place:") && strstr(source, "\n\n");
}

/* Papers without a place come last. */
static size_t place_of(const char *source, size_t last)
{
    size_t place = has_head(source) ? strtoul(source + strlen("place:"), NULL, 10) : last;
    return place < last ? place : last;
}

static pp_status add_section(text *to, text *abstract, const results *all, paper *chapter,
                             const char *source)
{
    placeholder_scope scope = {.all = all, .chapter = chapter, .own_kinds = print_kinds};
    char *title = value_of(source, "title");
    char *finding = value_of(source, "abstract");
    text_printf(to, "\n# %s: %s\n\n", chapter->label, *title ? title : chapter->topic);
    pp_status status =
        placeholder_fill(to, has_head(source) ? strstr(source, "\n\n") : source, &scope);
    status = status == PP_OK ? placeholder_fill(abstract, finding, &scope) : status;
    text_add(abstract, " ");
    free(title);
    free(finding);
    return status == PP_OK
               ? PP_OK
               : pp_fail(PP_FAILED, "papers/%s/article.md: %s", chapter->name, pp_last_error());
}

static pp_status add_sections(text *to, text *abstract, const results *all,
                              const string_list *sections)
{
    size_t last = all->paper_count + all->unchosen_count + 1;
    for (size_t place = 0; place <= last; place++) {
        for (size_t i = 0; i < all->paper_count; i++) {
            if (place_of(sections->items[i], last) == place) {
                PP_TRY(add_section(to, abstract, all, &all->papers[i], sections->items[i]));
            }
        }
    }
    return PP_OK;
}

pp_status article_weave(text *to, const results *all, const char *frame,
                        const string_list *sections, const named_block *shared)
{
    enum {
        TOTALS,
        TALLY,
        COUNTS,
        FINDINGS,
        SECTIONS,
        ERRATA,
        REFERENCES,
        GENERATED
    };
    text made[GENERATED] = {{0}};
    size_t total = 0;
    for (verdict v = 0; v < VERDICT_NONE; v++) {
        total += results_count_verdict(all, v);
    }
    text_printf(&made[TOTALS], "Of %zu claims, %zu are reproduced and %zu more are close.", total,
                results_count_verdict(all, VERDICT_REPRODUCED),
                results_count_verdict(all, VERDICT_CLOSE));
    errata_add_count(&made[TALLY], all);
    claims_add_counts(&made[COUNTS], all, false);
    pp_status status = errata_add_by_weight(&made[ERRATA], all);
    if (status == PP_OK) {
        status = add_sections(&made[SECTIONS], &made[FINDINGS], all, sections);
    }
    for (size_t i = 0; i < all->paper_count; i++) {
        text_printf(&made[REFERENCES], "- %s\n", all->papers[i].reference);
    }
    if (status == PP_OK) {
        const named_block own[] = {
            {"totals", made[TOTALS].bytes},         {"tally", made[TALLY].bytes},
            {"counts", made[COUNTS].bytes},         {"findings", made[FINDINGS].bytes},
            {"sections", made[SECTIONS].bytes},     {"errata", made[ERRATA].bytes},
            {"references", made[REFERENCES].bytes}, {0}};
        status = fill_frame(to, frame, (placeholder_scope){.all = all, .own_kinds = print_kinds},
                            own, shared);
    }
    for (size_t i = 0; i < GENERATED; i++) {
        free(made[i].bytes);
    }
    return status;
}

/* The glossary's first phrase that stands at `at` as whole words, or NULL. */
static const char *find_phrase(const string_list *glossary, const char *at)
{
    for (size_t i = 0; i < glossary->count; i++) {
        const char *line = glossary->items[i];
        size_t length = strcspn(line, "=");
        if (line[length] && strncasecmp(at, line, length) == 0 &&
            !isalpha((unsigned char)at[length])) {
            return line;
        }
    }
    return NULL;
}

static pp_status add_translated(text *to, const char *english, const char *glossary)
{
    if (!glossary) {
        typeset_markdown(to, english);
        return PP_OK;
    }
    string_list lines = string_split(glossary, '\n');
    text other = {0};
    pp_status status = PP_OK;
    for (const char *at = english; *at;) {
        const char *phrase = find_phrase(&lines, at);
        size_t length = phrase ? strcspn(phrase, "=") : 0;
        while (!phrase && isalpha((unsigned char)at[length])) {
            length++;
        }
        if (!phrase && length >= SHORTEST_WORD) {
            status =
                pp_fail(PP_FAILED, "the glossary lacks '%.*s', of '%s'", (int)length, at, english);
        }
        length += length == 0;
        text_add_bytes(&other, phrase ? phrase + length + 1 : at,
                       phrase ? strlen(phrase + length + 1) : length);
        at += length;
    }
    typeset_markdown(to, other.bytes ? other.bytes : "");
    free(other.bytes);
    list_free(&lines);
    return status;
}

static pp_status add_erratum(text *to, const letter_sources *sources,
                             const placeholder_scope *scope, const erratum *one, size_t number)
{
    text body = {0};
    text note = {0};
    text_printf(&note, "%s; ", weight_name(one->weight));
    erratum_add_places(&note, scope->chapter, one);
    text_printf(to, "**%zu. ", number);
    pp_status status = erratum_add_words(to, &body, sources->errata, scope, one);
    text_add(to, "** \\[");
    status = status == PP_OK ? add_translated(to, note.bytes, sources->glossary) : status;
    text_printf(to, "\\]. %s\n\n", body.bytes ? body.bytes : "");
    free(body.bytes);
    free(note.bytes);
    return status;
}

pp_status letter_weave(text *to, const results *all, paper *chapter, const letter_sources *sources,
                       const named_block *shared)
{
    PP_TRY(errata_check_words(chapter, sources->errata));
    placeholder_scope scope = {.all = all, .chapter = chapter, .own_kinds = print_kinds};
    erratum_list list = paper_errata(chapter);
    text errata = {0};
    text body = {0};
    text_add(&errata, "");
    pp_status status = PP_OK;
    for (size_t i = 0; i < list.count && status == PP_OK; i++) {
        status = add_erratum(&errata, sources, &scope, &list.items[i], i + 1);
    }
    if (status == PP_OK && list.count > 0 && !strstr(sources->body, "{{block errata}}")) {
        status = pp_fail(PP_FAILED, "its errata are missing: it has no {{block errata}}");
    }
    if (status == PP_OK) {
        const named_block own[] = {{"errata", errata.bytes}, {0}};
        status = fill_frame(&body, sources->body, scope, own, shared);
    }
    if (status == PP_OK) {
        const named_block own[] = {{"body", body.bytes}, {"reference", chapter->reference}, {0}};
        status = fill_frame(to, sources->frame, scope, own, shared);
    }
    free(body.bytes);
    free(errata.bytes);
    free(list.items);
    return status;
}
