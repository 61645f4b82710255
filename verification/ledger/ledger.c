#include "verification/ledger/ledger.h"

#include "verification/io/csv_writer.h"
#include "verification/io/sheet.h"
#include "verification/ledger/verdict.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    ID,
    WHERE,
    STATEMENT,
    PUBLISHED,
    EXPERIMENT,
    KEY,
    SPENT_ON,
    CONFIRMATION,
    CAUSE,
    RECORDED,
    VERDICT,
    WEIGHT,
    ERRATUM,
    GIVEN,
    COLUMNS
};

static const sheet_column LEDGER_COLUMNS[COLUMNS + 1] = {
    {"id", true},        {"where", true},         {"statement", true},
    {"published", true}, {"experiment", true},    {"key", true, true},
    {"spent_on", false}, {"confirmation", false}, {"cause", false},
    {"recorded", false}, {"verdict", false},      {"weight", false},
    {"erratum", false},  {"given", false, true},  {0}};

static const char BEYOND[] = "beyond the paper";

/* Keeps every printed digit, but spells the number as C does. */
static pp_status respell_number(const sheet *table, sheet_row *row, size_t column)
{
    pp_number number;
    char plain[PP_NUMBER_PLAIN_SIZE];
    pp_status status = sheet_digits(table, row, column, &number, plain);
    free(row->cells.items[column]);
    row->cells.items[column] = pp_format("%s", plain);
    return status;
}

static int sign_named(const char *published)
{
    return (strcasecmp(published, "positive") == 0) - (strcasecmp(published, "negative") == 0);
}

static pp_status read_kind(const sheet *table, sheet_row *row, claim_kind *kind)
{
    char *published = row->cells.items[PUBLISHED];
    bool own = strcasecmp(row->cells.items[WHERE], BEYOND) == 0;
    bool is_remark = own && strcmp(published, "fails") == 0;
    if (is_remark || strcasecmp(published, "holds") == 0 || strcasecmp(published, "shown") == 0) {
        *kind = own                                        ? CLAIM_OWN_STATEMENT
                : strcmp(string_lower(published), "holds") ? CLAIM_SHOWN
                                                           : CLAIM_STATEMENT;
        return PP_OK;
    }
    if (!own && sign_named(published)) {
        *kind = CLAIM_SIGN;
        string_lower(published);
        return PP_OK;
    }
    *kind = own ? CLAIM_OWN_NUMBER : CLAIM_NUMBER;
    if (own == (*published != '\0')) {
        return pp_fail(PP_BAD_INPUT,
                       "line %zu: 'published' must be empty when 'where' is '%s', and only then",
                       row->line, BEYOND);
    }
    bool is_word = !strpbrk(published, "0123456789");
    return own || respell_number(table, row, PUBLISHED) == PP_OK
               ? PP_OK
               : pp_fail(PP_BAD_INPUT, "%s%s", pp_last_error(),
                         is_word ? "; or else holds, positive or negative" : "");
}

static bool is_verdict(const char *word)
{
    verdict v = 0;
    while (v <= VERDICT_NONE && strcmp(verdict_name(v), word) != 0) {
        v++;
    }
    return v <= VERDICT_NONE;
}

static pp_status read_weight(sheet_row *row, const paper *chapter, erratum_weight *found)
{
    const char *word = string_lower(row->cells.items[WEIGHT]);
    const char *erratum = string_lower(row->cells.items[ERRATUM]);
    for (*found = 0; strcmp(weight_name(*found), word) != 0; ++*found) {
        if (*found == WEIGHT_NONE) {
            return pp_fail(
                PP_BAD_INPUT,
                "line %zu: '%s' is not a weight; write result, detail, argument or misprint",
                row->line, word);
        }
    }
    if (*erratum && !string_is_name(erratum)) {
        return pp_fail(PP_BAD_INPUT,
                       "line %zu: the erratum '%s' is not made of letters, digits and '-'",
                       row->line, erratum);
    }
    for (size_t i = 0; *erratum && i < chapter->claim_count; i++) {
        const claim *other = &chapter->claims[i];
        if (strcmp(other->erratum, erratum) == 0 && other->weight != *found) {
            return pp_fail(PP_BAD_INPUT,
                           "line %zu: the erratum '%s' has another weight on line %zu", row->line,
                           erratum, other->line);
        }
    }
    return PP_OK;
}

static pp_status check_row(const sheet *table, sheet_row *row, const paper *chapter)
{
    char **cells = row->cells.items;
    if (!string_is_name(string_lower(cells[ID]))) {
        return pp_fail(PP_BAD_INPUT, "line %zu: the id '%s' is not made of letters, digits and '-'",
                       row->line, cells[ID]);
    }
    const claim *twin = paper_find_claim(chapter, cells[ID]);
    if (twin) {
        return pp_fail(PP_BAD_INPUT, "line %zu: the id '%s' is also on line %zu", row->line,
                       twin->id, twin->line);
    }
    if (!is_verdict(string_lower(cells[VERDICT]))) {
        return pp_fail(PP_BAD_INPUT, "line %zu: '%s' is not a verdict", row->line, cells[VERDICT]);
    }
    bool numeric = *cells[RECORDED] && strcasecmp(cells[RECORDED], "inf") != 0;
    return numeric ? respell_number(table, row, RECORDED) : PP_OK;
}

static pp_status add_claim(const sheet *table, sheet_row *row, paper *chapter)
{
    static const size_t may_be_blank[] = {WHERE, STATEMENT, PUBLISHED, GIVEN};
    for (size_t i = 0; i < PP_COUNT(may_be_blank); i++) {
        char *cell = row->cells.items[may_be_blank[i]];
        cell[sheet_is_blank(cell) ? 0 : strlen(cell)] = '\0';
    }
    claim_kind kind = CLAIM_NUMBER;
    erratum_weight heaviness = WEIGHT_NONE;
    if (check_row(table, row, chapter) != PP_OK || read_kind(table, row, &kind) != PP_OK ||
        read_weight(row, chapter, &heaviness) != PP_OK) {
        return PP_BAD_INPUT;
    }
    const char *kept[COLUMNS];
    for (size_t j = 0; j < COLUMNS; j++) {
        kept[j] = list_copy(&chapter->strings, row->cells.items[j]);
    }
    chapter->claims[chapter->claim_count++] = (claim){.id = kept[ID],
                                                      .where = kept[WHERE],
                                                      .statement = kept[STATEMENT],
                                                      .published = kept[PUBLISHED],
                                                      .experiment = kept[EXPERIMENT],
                                                      .key = kept[KEY],
                                                      .spent_on = kept[SPENT_ON],
                                                      .confirmation = kept[CONFIRMATION],
                                                      .cause = kept[CAUSE],
                                                      .recorded = kept[RECORDED],
                                                      .recorded_verdict = kept[VERDICT],
                                                      .erratum = kept[ERRATUM],
                                                      .given = kept[GIVEN],
                                                      .weight = heaviness,
                                                      .line = row->line,
                                                      .kind = kind,
                                                      .sign = sign_named(kept[PUBLISHED]),
                                                      .verdict = VERDICT_NONE};
    return PP_OK;
}

pp_status ledger_parse(const char *bytes, size_t count, paper *chapter)
{
    sheet table;
    pp_status status = sheet_parse(bytes, count, LEDGER_COLUMNS, &table);
    if (status == PP_OK && table.row_count == 0) {
        status = pp_fail(PP_BAD_INPUT, "line 1: the ledger has no claims");
    }
    chapter->has_other_columns = table.other_columns > 0;
    chapter->claims = pp_alloc(table.row_count, sizeof(claim));
    for (size_t i = 0; i < table.row_count && status == PP_OK; i++) {
        status = add_claim(&table, &table.rows[i], chapter);
    }
    sheet_free(&table);
    return status;
}

bool ledger_recorded(const claim *row, double *value)
{
    pp_number number = {.value = INFINITY};
    bool found =
        strcasecmp(row->recorded, "inf") == 0 || pp_number_parse(row->recorded, &number) == PP_OK;
    *value = number.value;
    return found;
}

void ledger_add_recorded(text *to, const paper *chapter)
{
    size_t columns = GIVEN; /* which is left out unless a row uses it */
    for (size_t i = 0; i < chapter->claim_count; i++) {
        columns = *chapter->claims[i].given ? COLUMNS : columns;
    }
    for (size_t j = 0; j < columns; j++) {
        csv_add_text(to, LEDGER_COLUMNS[j].name, j + 1 < columns ? "," : "\n");
    }
    for (size_t i = 0; i < chapter->claim_count; i++) {
        const claim *row = &chapter->claims[i];
        const char *cells[] = {row->id,
                               row->where,
                               row->statement,
                               row->published,
                               row->typed_run ? row->typed_run : row->experiment,
                               row->key,
                               row->spent_on,
                               row->confirmation,
                               row->cause};
        for (size_t j = 0; j < PP_COUNT(cells); j++) {
            csv_add_text(to, cells[j], ",");
        }
        double old = 0;
        if (ledger_recorded(row, &old) &&
            fabs(row->answer->value - old) < drift_tolerance(old, 0) / 10) {
            csv_add_text(to, row->recorded, ",");
        } else {
            text_printf(to, "%.12g,", row->answer->value + 0.0);
        }
        csv_add_text(to, verdict_name(row->verdict), ",");
        csv_add_text(to, weight_name(row->weight), ",");
        csv_add_text(to, row->erratum, columns > GIVEN ? "," : "\n");
        if (columns > GIVEN) {
            csv_add_text(to, row->given, "\n");
        }
    }
}
