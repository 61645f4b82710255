#include "report/weave/claim_tables.h"

#include "core/number.h"
#include "report/weave/typeset.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Our value is shown with this many more digits than the paper prints. */
enum {
    EXTRA_DIGITS = 2,
    OWN_DIGITS = 8,
    MOST_DECIMALS = 15
};

void claims_add_verdict(text *to, verdict which)
{
    text_printf(to, "<span class=\"verdict %s\">%s</span>", verdict_name(which),
                verdict_name(which));
}

static number_format format_beside(const claim *row)
{
    pp_number printed = {0};
    if (row->answer->is_count) {
        return (number_format){0, 'f'};
    }
    if (row->kind != CLAIM_NUMBER || row->sign ||
        pp_number_parse(row->published, &printed) != PP_OK || printed.last_place <= 0 ||
        (printed.value == 0 && row->answer->scale > 0)) {
        return (number_format){OWN_DIGITS, 'g'};
    }
    if (strpbrk(row->published, "eE")) {
        return (number_format){(int)strcspn(row->published, "eE"), 'g'};
    }
    int decimals = EXTRA_DIGITS - (int)lround(log10(printed.last_place));
    return (number_format){decimals < MOST_DECIMALS ? decimals : MOST_DECIMALS, 'f'};
}

static double trials_of(const paper *chapter, const claim *row, const answer *failures)
{
    if (!string_ends(failures->key, "_failures")) {
        return 1;
    }
    char *key =
        pp_format("%.*strials", (int)(strlen(failures->key) - strlen("failures")), failures->key);
    const pp_result *trials = job_find_result(paper_find_job(chapter, row->experiment), key);
    free(key);
    return trials ? trials->value : 1;
}

void claims_add_computed(text *to, const paper *chapter, const claim *row)
{
    if (row->answer->is_absent || isnan(row->answer->value)) {
        text_add(to, claim_without_value(row));
        return;
    }
    if (!claim_is_test(row)) {
        typeset_number(to, row->answer->value, format_beside(row), SETTING_PROSE);
        return;
    }
    if (claim_is_theorem(row) && row->answer->value == 0) {
        text_printf(to, "holds <small>in %zu draws</small>",
                    row->trial.draws - row->trial.undecided);
        return;
    }
    double trials = trials_of(chapter, row, row->answer);
    double failures = row->answer->value;
    text_add(to, failures > 0 ? "fails" : row->kind == CLAIM_SHOWN ? "shown" : "holds");
    if (trials > 1 && failures > 0) {
        text_printf(to, " <small>in %.0f of %.0f trials</small>", failures, trials);
    } else if (trials > 1) {
        text_printf(to, " <small>in %.0f trials</small>", trials);
    }
}

void claims_add_published(text *to, const claim *row)
{
    if (row->kind == CLAIM_NUMBER) {
        typeset_digits(to, row->published, SETTING_PROSE);
    } else {
        text_add(to, row->published);
    }
}

void claims_add_comparison(text *to, const paper *chapter, const claim *row)
{
    text_printf(to, "<span class=\"compare %s\"><span>", verdict_name(row->verdict));
    claims_add_computed(to, chapter, row);
    text_add(to, "</span>");
    if (!claim_is_own(row)) {
        text_printf(to, " <a href=\"#claim-%s-%s\" title=\"published value; verdict: %s\">",
                    chapter->name, row->id, verdict_name(row->verdict));
        claims_add_published(to, row);
        text_add(to, "</a>");
    }
    text_add(to, "</span>");
}

void claims_add_head(text *to, bool own)
{
    text_printf(to, "<table class=\"claims\">\n<thead><tr><th>%s</th>%s<th>computed</th>%s</tr>",
                own ? "finding" : "claim", own ? "" : "<th>published</th>",
                own ? "" : "<th>verdict</th>");
    text_add(to, "</thead>\n<tbody>\n");
}

void claims_add_foot(text *to)
{
    text_add(to, "</tbody>\n</table>\n");
}

static void add_tex(text *to, const char *opening, const char *tex)
{
    text_printf(to, "%s" RAW_HTML_END "$%s$" RAW_HTML_START, opening, tex);
}

/* Pandoc typesets it, between two raw blocks. */
static void add_formula(text *to, const claim *row)
{
    const pp_claim_facts *facts = pp_claim_describe(row->formula);
    add_tex(to, "<div class=\"formula\">", facts->tex);
    if (facts->given_tex) {
        add_tex(to, "given", facts->given_tex);
    }
    text_add(to, "</div>");
}

static void add_details(text *to, const paper *chapter, const claim *row)
{
    text_add(to, "<small>");
    typeset_html(to, row->cause);
    text_add(to, !*row->cause || string_ends(row->cause, ".") ? " " : ". ");
    if (row->sign && row->kind == CLAIM_NUMBER) {
        text_add(to, "Judged by its sign, since the claim names no scaling. ");
    }
    text remarks = {0};
    claim_add_remarks(&remarks, chapter, row);
    if (row->found_cause) {
        sentence_add(&remarks, "Probable cause: %s", row->found_cause);
    }
    if (row->problem) {
        sentence_add(&remarks, "This row fails the run: %s", row->problem);
    }
    typeset_html(to, remarks.bytes);
    text_add(to, remarks.length ? " " : "");
    free(remarks.bytes);
    const answer *second = row->second;
    if (second && !second->is_repetition && !second->is_absent) {
        text_add(to, second->method ? "A second method (" : "A second method ");
        typeset_html(to, second->method ? second->method : "");
        text_printf(to, "%s%s", second->method ? ") " : "",
                    claim_is_test(row) ? "confirms it" : "gives ");
        if (!claim_is_test(row)) {
            typeset_number(to, second->value, format_beside(row), SETTING_PROSE);
        }
        text_add(to, ". ");
    }
    const job *work = paper_find_job(chapter, row->experiment);
    if (!work) {
        text_printf(to, "<code>%s</code></small>", row->id);
        return;
    }
    if (work->words) {
        text_printf(to, "<a href=\"#%s-run-%td\">", chapter->name, work - chapter->jobs + 1);
    } else {
        text_printf(to, "<a href=\"#%s-%s\">", chapter->name, work->experiment);
    }
    text_printf(to, "<code>%s</code></a></small>", row->id);
}

void claims_add_row(text *to, const paper *chapter, const claim *row, bool full)
{
    text_printf(to, "<tr class=\"%s\"", verdict_name(row->verdict));
    if (full) {
        text_printf(to, " id=\"claim-%s-%s\"", chapter->name, row->id);
    }
    text_add(to, "><td>");
    if (!claim_is_own(row)) {
        text_add(to, "<span class=\"where\">");
        typeset_html(to, row->where);
        text_add(to, "</span> ");
    }
    typeset_html(to, row->statement);
    if (full && row->formula) {
        add_formula(to, row);
    }
    if (full) {
        add_details(to, chapter, row);
    }
    if (!claim_is_own(row)) {
        text_add(to, "</td><td data-label=\"published\">");
        claims_add_published(to, row);
    }
    text_add(to, "</td><td data-label=\"computed\">");
    claims_add_computed(to, chapter, row);
    if (row->answer->error > 0) {
        text_add(to, " <small>± ");
        typeset_number(to, row->answer->error, (number_format){0, 'e'}, SETTING_PROSE);
        text_add(to, "</small>");
    }
    if (!claim_is_own(row)) {
        text_add(to, "</td><td>");
        claims_add_verdict(to, row->verdict);
    }
    if (row->verdict == VERDICT_DIFFERS && row->weight != WEIGHT_NONE && !row->is_rounding) {
        text_printf(to, "<small><a href=\"#erratum-%s-%s\">%s</a></small>", chapter->name,
                    claim_erratum(row), weight_name(row->weight));
    }
    text_add(to, "</td></tr>\n");
}

void claims_add_table(text *to, const paper *chapter, bool own)
{
    claims_add_head(to, own);
    for (size_t i = 0; i < chapter->claim_count; i++) {
        if (claim_is_own(&chapter->claims[i]) == own) {
            claims_add_row(to, chapter, &chapter->claims[i], true);
        }
    }
    claims_add_foot(to);
}

/* Radio buttons and the style sheet do the filtering, so it works without scripts. */
static void add_filter(text *to, const results *all)
{
    text_add(to, "<input type=\"radio\" name=\"filter\" id=\"show-all\" checked>"
                 "<label for=\"show-all\">all</label>\n");
    for (verdict v = 0; v < VERDICT_NONE; v++) {
        text_printf(to,
                    "<input type=\"radio\" name=\"filter\" id=\"show-%s\">"
                    "<label for=\"show-%s\">%s (%zu)</label>\n",
                    verdict_name(v), verdict_name(v), verdict_name(v),
                    results_count_verdict(all, v));
    }
}

void claims_add_ledger(text *to, const results *all)
{
    text_add(to, RAW_HTML_START "<div class=\"ledger\">\n");
    add_filter(to, all);
    for (size_t i = 0; i < all->paper_count; i++) {
        const paper *chapter = &all->papers[i];
        text_add(to, "<section class=\"");
        for (verdict v = 0; v < VERDICT_NONE; v++) {
            text_printf(to, "%s-%s ", paper_count_verdict(chapter, v) ? "has" : "lacks",
                        verdict_name(v));
        }
        text_printf(to, "\">\n<h2 id=\"claims-of-%s\">", chapter->name);
        typeset_html(to, chapter->label);
        text_add(to, "</h2>\n");
        claims_add_table(to, chapter, false);
        text_add(to, "</section>\n");
    }
    text_add(to, "</div>\n");
    for (size_t i = 0; i < all->paper_count; i++) {
        const paper *chapter = &all->papers[i];
        size_t count = paper_count_verdict(chapter, VERDICT_NONE);
        if (count > 0) {
            text_printf(to, "<details class=\"own\" id=\"findings-of-%s\">", chapter->name);
            text_printf(to, "<summary>%zu values of our own, beyond ", count);
            typeset_html(to, chapter->label);
            text_add(to, "</summary>\n");
            claims_add_table(to, chapter, true);
            text_add(to, "</details>\n");
        }
    }
    text_add(to, RAW_HTML_END);
}

void claims_add_counts(text *to, const results *all, bool with_links)
{
    text_add(to, "| paper |");
    for (verdict v = 0; v < VERDICT_NONE; v++) {
        text_printf(to, " %s |", verdict_name(v));
    }
    text_add(to, "\n|---|--:|--:|--:|--:|--:|\n");
    for (size_t i = 0; i < all->paper_count; i++) {
        const paper *chapter = &all->papers[i];
        if (with_links) {
            text_printf(to, "| [%s](#%s) |", chapter->label, chapter->name);
        } else {
            text_printf(to, "| %s |", chapter->label);
        }
        for (verdict v = 0; v < VERDICT_NONE; v++) {
            text_printf(to, " %zu |", paper_count_verdict(chapter, v));
        }
        text_add(to, "\n");
    }
    text_add(to, "| **all** |");
    for (verdict v = 0; v < VERDICT_NONE; v++) {
        text_printf(to, " **%zu** |", results_count_verdict(all, v));
    }
    text_add(to, "\n");
}
