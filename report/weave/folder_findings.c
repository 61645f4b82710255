#include "report/weave/folder_findings.h"

#include "report/weave/claim_tables.h"
#include "report/weave/typeset.h"

#include <stdlib.h>
#include <string.h>

static void add_counts(text *to, const paper *chapter)
{
    size_t published = chapter->claim_count - paper_count_verdict(chapter, VERDICT_NONE);
    text_add(to, "<div class=\"headline\"><p>");
    if (published == 0) {
        text_add(to, "No published number is listed yet.");
    } else {
        text_printf(to, "%zu claim%s:", published, published == 1 ? "" : "s");
    }
    const char *separator = " ";
    for (verdict v = 0; v <= VERDICT_UNDECIDED; v++) {
        if (v != VERDICT_NONE && paper_count_verdict(chapter, v) > 0) {
            text_printf(to, "%s%zu&nbsp;", separator, paper_count_verdict(chapter, v));
            claims_add_verdict(to, v);
            separator = ", ";
        }
    }
    text_add(to, "</p></div>\n");
}

static void add_problems(text *to, const paper *chapter)
{
    bool is_draft = false;
    for (const claim *row = chapter->claims; row < chapter->claims + chapter->claim_count; row++) {
        if (row->problem) {
            text_add(to, is_draft
                             ? ""
                             : "<div class=\"notice\"><p><strong>This is a draft.</strong> It "
                               "becomes a report once these rows of claims.csv pass:</p><ul>\n");
            text_printf(to, "<li><a href=\"#claim-%s-%s\"><code>%s</code></a>, line %zu: ",
                        chapter->name, row->id, row->id, row->line);
            bool has_caret = strchr(row->problem, '\n');
            text_add(to, has_caret ? "<pre><code>" : "");
            typeset_html_lines(to, row->problem);
            text_add(to, has_caret ? "</code></pre></li>\n" : "</li>\n");
            is_draft = true;
        }
    }
    text_add(to, is_draft ? "</ul></div>\n" : "");
}

static void add_sentence(text *to, const char *opening, const char *plain)
{
    text sentence = {0};
    sentence_add(&sentence, "%s%s", *plain ? opening : "", plain);
    typeset_html(to, sentence.bytes);
    text_add(to, sentence.length ? " " : "");
    free(sentence.bytes);
}

static void add_difference(text *to, const paper *chapter, const claim *row)
{
    text_printf(to, "<a href=\"#claim-%s-%s\">“", chapter->name, row->id);
    typeset_html(to, *row->statement ? row->statement : row->key);
    bool needs_brackets = *row->where && *row->where != '(';
    text_add(to, needs_brackets ? "”</a> (" : "”</a> ");
    typeset_html(to, row->where);
    text_add(to, needs_brackets ? ")" : "");
    if (row->answer->is_absent) {
        text_add(to, claim_is_test(row) ? " speaks of something that" : " is given as ");
        if (!claim_is_test(row)) {
            claims_add_published(to, row);
            text_add(to, ", but it");
        }
        text_add(to, " does not exist in these equations, as far as we can find. ");
    } else if (claim_is_test(row)) {
        text_add(to, claim_is_theorem(row) ? " has a counterexample. " : " does not hold. ");
    } else {
        text_add(to, " is given as ");
        claims_add_published(to, row);
        text_add(to, ", but the equations give ");
        claims_add_computed(to, chapter, row);
        text_add(to, ". ");
    }
    if (row->answer->is_absent || claim_is_test(row) || row->answer->is_count || row->sign) {
        add_sentence(to, "", row->answer->remark.bytes);
    }
    if (row->counterexample) {
        text_printf(to, "(<a href=\"#%s-run-%td\">The counterexample in full.</a>) ", chapter->name,
                    paper_find_job(chapter, row->counterexample) - chapter->jobs + 1);
    }
}

static bool shares_cause(const claim *one, const claim *other)
{
    return one->verdict == VERDICT_DIFFERS && other->verdict == VERDICT_DIFFERS &&
           one->is_rounding == other->is_rounding &&
           (one == other || (one->found_cause || other->found_cause
                                 ? one->found_cause == other->found_cause
                                 : strcmp(claim_erratum(one), claim_erratum(other)) == 0));
}

/* One paragraph, on the rows that share the cause of `first`. */
static void add_paragraph(text *to, const paper *chapter, const claim *first)
{
    string_list causes = {0};
    size_t count = 0;
    size_t repeated = 0;
    text_add(to, "<li><p>");
    if (first->weight != WEIGHT_NONE && !first->is_rounding) {
        text_printf(to, "<em>%s:</em> ", weight_name(first->weight));
    }
    for (const claim *row = first; row < chapter->claims + chapter->claim_count; row++) {
        if (shares_cause(first, row)) {
            add_difference(to, chapter, row);
            count++;
            repeated += row->second && row->second->is_repetition;
            if (!list_has(&causes, row->cause)) {
                list_copy(&causes, row->cause);
            }
        }
    }
    text_add(to, repeated == count ? "We have only repeated our computation, and have no second "
                                     "method for it. "
                 : repeated        ? "A second method confirms some of this; the rest was only "
                                     "repeated. "
                                   : "A second method confirms this. ");
    for (size_t i = 0; i < causes.count; i++) {
        add_sentence(to, "", causes.items[i]);
    }
    if (first->found_cause) {
        add_sentence(to, "The probable cause is ", first->found_cause);
    } else if (!*first->cause && !claim_is_test(first) && first->changes_tried > 0) {
        text_printf(to, "We found no cause in %zu changes of the parameters.",
                    first->changes_tried);
    }
    text_add(to, "</p></li>\n");
    list_free(&causes);
}

static bool opens_paragraph(const paper *chapter, const claim *row)
{
    bool is_first = row->verdict == VERDICT_DIFFERS;
    for (const claim *earlier = chapter->claims; earlier < row; earlier++) {
        is_first = is_first && !shares_cause(earlier, row);
    }
    return is_first;
}

/* The weightiest come first. */
static size_t add_differences(text *to, const paper *chapter, const char *heading, bool is_rounding)
{
    size_t count = 0;
    for (erratum_weight weight = 0; weight <= WEIGHT_NONE; weight++) {
        for (size_t i = 0; i < chapter->claim_count; i++) {
            const claim *row = &chapter->claims[i];
            if (row->weight != weight || row->is_rounding != is_rounding ||
                !opens_paragraph(chapter, row)) {
                continue;
            }
            if (count++ == 0) {
                text_printf(to, "<h2>%s</h2>\n<ol class=\"findings\">\n", heading);
            }
            add_paragraph(to, chapter, row);
        }
    }
    text_add(to, count ? "</ol>\n" : "");
    return count;
}

void folder_add_findings(text *to, const paper *chapter)
{
    text_add(to, RAW_HTML_START);
    add_counts(to, chapter);
    add_problems(to, chapter);
    size_t errata = add_differences(to, chapter, "What differs", false);
    add_differences(to, chapter, "What only the rounding of parameters makes differ", true);
    if (errata > 0) {
        text_add(to,
                 "<p>All this is said of the equations and numbers as they were typed into this "
                 "folder, and a probable cause is our inference.</p>\n");
    } else if (paper_count_verdict(chapter, VERDICT_NONE) < chapter->claim_count) {
        text_add(to, "<p>We found no erratum among the claims that were judged.</p>\n");
    }
    text_add(to, RAW_HTML_END);
}
