#include "report/weave/placeholder_kinds.h"

#include "core/number.h"
#include "report/weave/claim_tables.h"
#include "report/weave/placeholder_names.h"
#include "report/weave/thin.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const number_format VALUE_FORMAT = {6, 'g'};
static const number_format ERROR_FORMAT = {0, 'e'};

/* In a gnuplot expression, 1/2 is 0 and -3**2 is -9. */
static void add_operand(text *to, const char *digits, bool whole)
{
    bool negative = *digits == '-';
    text_printf(to, "%s%s%s%s", negative ? "(" : "", digits,
                whole || strpbrk(digits, ".eE") ? "" : ".0", negative ? ")" : "");
}

static pp_status add_number(text *to, const placeholder *request, double value,
                            number_format standard, bool whole)
{
    char digits[PP_NUMBER_TEXT_SIZE];
    if (request->scope->in_script && isinf(value)) {
        return pp_fail(PP_NO_ANSWER, "the value is infinite");
    }
    if (request->format.letter) {
        typeset_number(to, value, request->format, request->where);
    } else if (request->in_expression) {
        add_operand(to, pp_number_format(value, digits), whole);
    } else {
        typeset_number(to, value, standard, request->where);
    }
    return PP_OK;
}

static pp_status add_result(text *to, const placeholder *request, bool error)
{
    reference found;
    pp_status status = placeholder_find_reference(request, &found);
    if (status != PP_OK) {
        return status;
    }
    const pp_result *result = pp_run_find_result(found.work->run, found.name);
    if (!result) {
        return pp_fail(PP_NO_ANSWER, "the run '%s' has no key '%s'", found.work->name, found.name);
    }
    placeholder_note_origin(request->scope, found.work, "values.csv");
    return error ? add_number(to, request, result->error, ERROR_FORMAT, false)
                 : add_number(to, request, result->value, VALUE_FORMAT, false);
}

static pp_status fill_value(text *to, const placeholder *request)
{
    return add_result(to, request, false);
}

static pp_status fill_error(text *to, const placeholder *request)
{
    return add_result(to, request, true);
}

static pp_status fill_parameter(text *to, const placeholder *request)
{
    reference found;
    pp_status status = placeholder_find_reference(request, &found);
    if (status != PP_OK) {
        return status;
    }
    const pp_setting *given = pp_run_find_setting(found.work->run, found.name);
    if (!given) {
        return pp_fail(PP_FAILED, "'%s' has no parameter '%s'", found.work->name, found.name);
    }
    return add_number(to, request, given->value, VALUE_FORMAT,
                      given->parameter->kind == PP_INTEGER);
}

static pp_status fill_computed(text *to, const placeholder *request)
{
    paper *chapter = NULL;
    const claim *row = NULL;
    pp_status status = placeholder_find_claim(request, true, &chapter, &row);
    PP_TRY(status);
    if (row->answer->is_absent || isnan(row->answer->value)) {
        text_add(to, row->answer->is_absent ? "none" : "undecided");
        return PP_OK;
    }
    return add_number(to, request, row->answer->value, VALUE_FORMAT, false);
}

static pp_status fill_published(text *to, const placeholder *request)
{
    paper *chapter = NULL;
    const claim *row = NULL;
    pp_status status = placeholder_find_claim(request, false, &chapter, &row);
    if (status != PP_OK) {
        return status;
    }
    if (row->kind != CLAIM_NUMBER) {
        return pp_fail(PP_FAILED, "the claim is not a published number");
    }
    /* The ledger's reader has made sure that this text is a number and nothing else. */
    if (request->in_expression) {
        add_operand(to, row->published, false);
    } else {
        typeset_digits(to, row->published, request->where);
    }
    return PP_OK;
}

static pp_status fill_verdict(text *to, const placeholder *request)
{
    paper *chapter = NULL;
    const claim *row = NULL;
    pp_status status = placeholder_find_claim(request, true, &chapter, &row);
    if (status == PP_OK && claim_is_own(row)) {
        return pp_fail(PP_FAILED, "a finding of our own has no verdict");
    }
    if (status == PP_OK && request->where == SETTING_PROSE && !request->scope->is_foreign) {
        claims_add_verdict(to, row->verdict);
    } else if (status == PP_OK) {
        text_add(to, verdict_name(row->verdict));
    }
    return status;
}

static pp_status fill_compare(text *to, const placeholder *request)
{
    paper *chapter = NULL;
    const claim *row = NULL;
    pp_status status = placeholder_find_claim(request, true, &chapter, &row);
    if (status == PP_OK) {
        claims_add_comparison(to, chapter, row);
    }
    return status;
}

static void add_claim_row(const paper *chapter, const claim *row, void *rows)
{
    claims_add_row((text *)rows + claim_is_own(row), chapter, row, false);
}

static pp_status fill_claims(text *to, const placeholder *request)
{
    text rows[2] = {{0}, {0}}; /* published claims, and our own findings */
    pp_status status = placeholder_each_claim(request, add_claim_row, rows);
    for (size_t own = 0; own < PP_COUNT(rows); own++) {
        if (rows[own].bytes) {
            text_add(to, RAW_HTML_START);
            claims_add_head(to, own);
            text_add(to, rows[own].bytes);
            claims_add_foot(to);
            text_add(to, RAW_HTML_END);
        }
        free(rows[own].bytes);
    }
    return status;
}

static void add_table_head(text *to, const pp_table *table)
{
    string_list names = string_split(table->header, ',');
    text_add(to, "\n|");
    for (size_t i = 0; i < names.count; i++) {
        text_add_replaced(to, names.items[i], "_", strchr(names.items[i], '$') ? "_" : " ");
        text_add(to, " | ");
    }
    text_add(to, "\n|");
    for (size_t i = 0; i < names.count; i++) {
        text_add(to, i == 0 && table->rows[0].label ? ":--|" : "--:|");
    }
    list_free(&names);
}

static pp_status fill_table(text *to, const placeholder *request)
{
    reference found;
    const pp_table *table = NULL;
    pp_status status = placeholder_find_table(request, &found, &table);
    if (status != PP_OK) {
        return status;
    }
    add_table_head(to, table);
    for (size_t i = 0; i < table->row_count; i++) {
        const pp_row *row = &table->rows[i];
        text_printf(to, "\n| %s%s", row->label ? row->label : "", row->label ? " | " : "");
        for (size_t j = 0; j < row->count; j++) {
            double cell = table->cells[row->first + j];
            if (!pp_is_blank(cell)) {
                typeset_number(to, cell, request->format.letter ? request->format : VALUE_FORMAT,
                               SETTING_PROSE);
            }
            text_add(to, " | ");
        }
    }
    text_add(to, "\n");
    return PP_OK;
}

static pp_status fill_data(text *to, const placeholder *request)
{
    reference found;
    const pp_table *table = NULL;
    pp_status status = placeholder_find_table(request, &found, &table);
    if (status != PP_OK) {
        return status;
    }
    char *path = job_data_path(found.chapter, found.work, table->name);
    text_printf(to, "\"%s\"", path);
    free(path);
    return PP_OK;
}

/* A statement that sets `thinned` to the table's file, or to a short copy inside the script. */
static pp_status fill_thin(text *to, const placeholder *request)
{
    reference found;
    const pp_table *table = NULL;
    PP_TRY(placeholder_find_table(request, &found, &table));
    if (!thin_is_needed(table) || table->rows->label) {
        text_add(to, "thinned = ");
        return fill_data(to, request);
    }
    text_add(to, "$thinned << END_OF_TABLE\n");
    thin_add_curves(to, table);
    text_add(to, "END_OF_TABLE\nthinned = \"$thinned\"");
    return PP_OK;
}

/* These three let one script draw tables whose columns are known only at run time. A table that is
 * absent counts as empty. */
static pp_status find_any_table(const placeholder *request, reference *found,
                                const pp_table **table)
{
    PP_TRY(placeholder_find_reference(request, found));
    *table = pp_run_find_table(found->work->run, found->name);
    return request->scope->in_script ? PP_OK : pp_fail(PP_FAILED, "it is for plot scripts");
}

static pp_status fill_rows(text *to, const placeholder *request)
{
    reference found;
    const pp_table *table = NULL;
    PP_TRY(find_any_table(request, &found, &table));
    text_printf(to, "%zu", table ? table->row_count : 0);
    return PP_OK;
}

static pp_status fill_file(text *to, const placeholder *request)
{
    reference found;
    const pp_table *table = NULL;
    PP_TRY(find_any_table(request, &found, &table));
    if (table && table->row_count > 0) {
        return fill_data(to, request);
    }
    text_add(to, "\"/dev/null\"");
    return PP_OK;
}

/* A name comes from a model file, so nothing of it may mean anything to gnuplot. */
static pp_status fill_names(text *to, const placeholder *request)
{
    reference found;
    const pp_table *table = NULL;
    PP_TRY(find_any_table(request, &found, &table));
    text_add(to, "\"");
    for (const char *c = table ? table->header : ""; *c; c++) {
        bool is_plain = isalnum((unsigned char)*c) || strchr("-+.()[]", *c);
        text_add_bytes(to, *c == ',' ? " " : is_plain ? c : "_", 1);
    }
    text_add(to, "\"");
    return PP_OK;
}

/* The paper's figures keep its numbers; ours count S1, S2, ... through the chapter. */
static char *next_label(const paper *chapter, const figure *plot)
{
    text label = {0};
    text_add(&label, "Figure ");
    if (figure_add_number(&label, plot)) {
        return text_release(&label);
    }
    free(label.bytes);
    size_t earlier = 0;
    for (size_t i = 0; i < chapter->figure_count; i++) {
        earlier +=
            chapter->figures[i].label && string_starts(chapter->figures[i].label, "Figure S");
    }
    return pp_format("Figure S%zu", earlier + 1);
}

static pp_status fill_figure(text *to, const placeholder *request)
{
    paper *chapter = request->scope->chapter;
    figure *plot = chapter ? paper_find_figure(chapter, request->argument) : NULL;
    if (!plot || plot->label) {
        return pp_fail(PP_FAILED, plot ? "the figure appears twice" : "there is no such figure");
    }
    plot->label = next_label(chapter, plot);
    text_printf(to,
                RAW_HTML_START
                "<figure id=\"%s-%s\"><img src=\"figures/%s/%s.svg\" width=\"%d\" "
                "height=\"%d\" alt=\"%s, described in its caption\"><figcaption>" RAW_HTML_END
                "**%s.** ",
                chapter->name, plot->name, chapter->name, plot->name, plot->width, plot->height,
                plot->label, plot->label);
    placeholder_scope scope = {.all = request->scope->all, .chapter = chapter, .run = plot->run};
    pp_status status = request->fill_text(to, plot->caption, &scope);
    text_add(to, RAW_HTML_START "<p class=\"data\">");
    origin_add_links(to, chapter, &plot->made_from);
    text_add(to, "</p></figcaption></figure>" RAW_HTML_END);
    return status;
}

static pp_status fill_include(text *to, const placeholder *request)
{
    static _Thread_local int depth;
    enum {
        DEEPEST = 8
    };
    const paper *chapter = request->scope->chapter;
    for (size_t i = 0; chapter && i < chapter->part_count; i++) {
        if (strcmp(chapter->parts[i].name, request->argument) == 0) {
            pp_status status = ++depth > DEEPEST ? pp_fail(PP_FAILED, "the file includes itself")
                                                 : request->fill_text(to, chapter->parts[i].source,
                                                                      request->scope);
            depth--;
            return status;
        }
    }
    return pp_fail(PP_FAILED, "the paper's figure folder has no such file");
}

static pp_status fill_block(text *to, const placeholder *request)
{
    for (const named_block *block = request->scope->blocks; block && block->name; block++) {
        if (strcmp(block->name, request->argument) == 0) {
            text_add(to, block->content);
            return PP_OK;
        }
    }
    return pp_fail(PP_FAILED, "there is no such block");
}

pp_status placeholder_fill_one(text *to, const char *kind, const placeholder *request)
{
    static const placeholder_kind kinds[] = {
        {"", fill_value},
        {"error", fill_error},
        {"parameter", fill_parameter},
        {"computed", fill_computed},
        {"published", fill_published},
        {"verdict", fill_verdict},
        {"compare", fill_compare},
        {"claims", fill_claims},
        {"table", fill_table},
        {"data", fill_data},
        {"file", fill_file},
        {"rows", fill_rows},
        {"thin", fill_thin},
        {"names", fill_names},
        {"figure", fill_figure},
        {"include", fill_include},
        {"block", fill_block},
    };
    if (request->scope->is_foreign && strcmp(kind, "computed") != 0 &&
        strcmp(kind, "published") != 0 && strcmp(kind, "verdict") != 0) {
        return pp_fail(PP_FAILED, "a folder's prose has only computed, published and verdict");
    }
    for (const placeholder_kind *own = request->scope->own_kinds; own && own->name; own++) {
        if (strcmp(own->name, kind) == 0) {
            return own->fill(to, request);
        }
    }
    for (size_t i = 0; i < PP_COUNT(kinds); i++) {
        if (strcmp(kinds[i].name, kind) == 0) {
            return kinds[i].fill(to, request);
        }
    }
    return pp_fail(PP_FAILED, "there is no kind '%s'", kind);
}
