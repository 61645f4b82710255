#include "verification/pipeline/user_values.h"

#include "core/analysis/keys.h"
#include "verification/io/csv_writer.h"
#include "verification/io/sheet.h"
#include "verification/io/suggest.h"
#include "verification/ledger/ledger.h"
#include "verification/ledger/verdict.h"
#include "verification/pipeline/catalogue.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    PAPER,
    NAME,
    VALUE,
    RUN,
    COLUMNS
};

/* The kinds of table, in the order in which they are tried. */
enum {
    BY_CLAIM,
    AS_VERDICTS,
    BY_KEY,
    LAYOUTS
};
static const sheet_column LAYOUT_COLUMNS[LAYOUTS][COLUMNS + 1] = {
    [BY_CLAIM] = {{"paper", false}, {"claim", true, .alias = "id"}, {"value", true}},
    [AS_VERDICTS] = {{"paper", false}, {"claim", true}, {"computed", true}},
    [BY_KEY] = {
        {"paper", false}, {"key", true}, {"value", true}, {"experiment", false, .alias = "run"}}};

/* For the statement that something vanishes, a table may give what is left of it. */
static const double NUMERICAL_ZERO = 1e-6;

typedef struct {
    const results *all;
    sheet table;
    const char *paper_name, *run; /* for the rows that name none */
    text rows;
    size_t against_published[VERDICT_NONE + 1], against_ours[VERDICT_NONE + 1];
    size_t values, blanks, unclaimed;
} comparison;

void user_values_add_template(text *to, const results *all)
{
    text_add(to, "paper,claim,where,statement,published,value\n");
    for (size_t i = 0; i < all->paper_count; i++) {
        const paper *chapter = &all->papers[i];
        for (const claim *row = chapter->claims; row < chapter->claims + chapter->claim_count;
             row++) {
            const char *cells[] = {chapter->name, row->id, row->where, row->statement,
                                   row->published};
            for (size_t j = 0; j < PP_COUNT(cells) && row->kind == CLAIM_NUMBER; j++) {
                csv_add_text(to, cells[j], j + 1 < PP_COUNT(cells) ? "," : ",\n");
            }
        }
    }
}

static void suggest_claim(const results *all, const char *paper_name, const char *id)
{
    string_list known = {0};
    bool bad_paper = *paper_name && !results_find_paper(all, paper_name);
    for (size_t i = 0; i < all->paper_count; i++) {
        const paper *chapter = &all->papers[i];
        if (bad_paper) {
            list_copy(&known, chapter->name);
        } else if (!*paper_name || strcasecmp(paper_name, chapter->name) == 0) {
            for (size_t j = 0; j < chapter->claim_count; j++) {
                list_copy(&known, chapter->claims[j].id);
            }
        }
    }
    suggest_for_unknown(bad_paper ? "paper" : "claim", bad_paper ? paper_name : id, &known,
                        "`predprey check --template` lists them");
}

/* The paper may stand in its column, or before the id as PAPER/ID, or nowhere if the id is unique. */
static pp_status find_claim(const results *all, const char *paper_name, char *id,
                            const paper **chapter, const claim **found)
{
    char *slash = strchr(id, '/');
    if (slash) {
        *slash = '\0';
        if (*paper_name && strcasecmp(paper_name, id) != 0) {
            return pp_fail(PP_BAD_INPUT, "the row names two papers, '%s' and '%s'", paper_name, id);
        }
        paper_name = id;
        id = slash + 1;
    }
    *found = NULL;
    for (const paper *next = all->papers; next < all->papers + all->paper_count; next++) {
        const claim *row = !*paper_name || strcasecmp(paper_name, next->name) == 0
                               ? paper_find_claim(next, id)
                               : NULL;
        if (row && *found) {
            return pp_fail(PP_BAD_INPUT, "'%s' is ambiguous: write %s/%s or %s/%s", id,
                           (*chapter)->name, row->id, next->name, row->id);
        }
        if (row) {
            *chapter = next;
            *found = row;
        }
    }
    if (!*found) {
        suggest_claim(all, paper_name, id);
        return PP_BAD_INPUT;
    }
    return PP_OK;
}

static bool is_infinity(const char *cell)
{
    static const char *const spellings[] = {"inf", "+inf", "infinity", "∞", "\\infty", "$\\infty$"};
    bool found = false;
    for (size_t i = 0; i < PP_COUNT(spellings); i++) {
        found = found || strcasecmp(cell, spellings[i]) == 0;
    }
    return found;
}

/* For a statement the value is a count of counterexamples, or a word. */
static pp_status read_value(const sheet *table, const sheet_row *given, const claim *row,
                            pp_number *value, char digits[PP_NUMBER_PLAIN_SIZE])
{
    const char *cell = given->cells.items[VALUE];
    bool holds = strcasecmp(cell, "holds") == 0 || strcasecmp(cell, "shown") == 0;
    if (claim_is_test(row) && (holds || strcasecmp(cell, "fails") == 0)) {
        *value = (pp_number){.value = !holds};
        return PP_OK;
    }
    if (is_infinity(cell)) {
        *value = (pp_number){.value = INFINITY};
        pp_number_format(INFINITY, digits);
        return PP_OK;
    }
    pp_status status = sheet_digits(table, given, VALUE, value, digits);
    if (status == PP_OK && claim_is_test(row) && fabs(value->value) < NUMERICAL_ZERO) {
        value->value = 0;
    }
    return status != PP_OK && claim_is_test(row)
               ? pp_fail(status, "line %zu: %s is a statement, so its value is 'holds' or 'fails'",
                         given->line, row->id)
               : status;
}

static verdict against_published(const claim *row, double value)
{
    if (claim_is_own(row)) {
        return VERDICT_NONE;
    }
    if (claim_is_test(row)) {
        return value == 0 ? VERDICT_REPRODUCED : VERDICT_DIFFERS;
    }
    return verdict_of_claim(row, &(answer){.is_count = pp_key_is_count(row->key)}, value);
}

/* The rule for papers, with the user's digits as the printed ones. Digits beyond the drift
 * tolerance are not held against anybody. */
static verdict against_ours(const claim *row, double ours, pp_number value)
{
    if (claim_is_test(row)) {
        return (ours == 0) == (value.value == 0) ? VERDICT_REPRODUCED : VERDICT_DIFFERS;
    }
    if (isinf(ours) || isinf(value.value)) {
        return ours == value.value ? VERDICT_REPRODUCED : VERDICT_DIFFERS;
    }
    value.last_place = fmax(value.last_place, 2 * drift_tolerance(ours, 0));
    return verdict_against(ours, value);
}

static const char *outcome(double counterexamples)
{
    return counterexamples == 0 ? "holds" : "fails";
}

/* Left empty where it means nothing. */
static void add_relative_difference(text *to, const claim *row, double value, double ours)
{
    double difference = value == ours ? 0 : (value - ours) / fabs(ours);
    if (!claim_is_test(row) && isfinite(difference)) {
        text_printf(to, "%.3g", difference);
    }
    text_add(to, "\n");
}

static pp_status compare_claim(comparison *work, const sheet_row *given, const paper *chapter,
                               const claim *row)
{
    pp_number value;
    double ours = 0;
    char digits[PP_NUMBER_PLAIN_SIZE];
    if (read_value(&work->table, given, row, &value, digits) != PP_OK) {
        return PP_BAD_INPUT;
    }
    if (!ledger_recorded(row, &ours)) {
        return pp_fail(PP_FAILED, "line %zu: the ledger has no recorded value for %s", given->line,
                       row->id);
    }
    verdict first = against_published(row, value.value);
    verdict second = against_ours(row, ours, value);
    work->against_published[first]++;
    work->against_ours[second]++;
    work->values++;

    char our_digits[PP_NUMBER_TEXT_SIZE];
    const char *cells[] = {chapter->name,
                           row->id,
                           claim_is_test(row) ? outcome(value.value) : digits,
                           row->published,
                           verdict_name(first),
                           claim_is_test(row) ? outcome(ours) : pp_number_format(ours, our_digits),
                           verdict_name(second)};
    for (size_t i = 0; i < PP_COUNT(cells); i++) {
        csv_add_text(&work->rows, cells[i], ",");
    }
    add_relative_difference(&work->rows, row, value.value, ours);
    return PP_OK;
}

static const char *paper_of(const comparison *work, const sheet_row *given, const char *name)
{
    const char *cell = given->cells.items[PAPER];
    return *cell || strchr(name, '/') ? cell : work->paper_name;
}

static pp_status compare_by_claim(comparison *work, const sheet_row *given)
{
    const paper *chapter = NULL;
    const claim *row = NULL;
    char *id = given->cells.items[NAME];
    if (find_claim(work->all, paper_of(work, given, id), id, &chapter, &row) != PP_OK) {
        return pp_fail(PP_BAD_INPUT, "line %zu: %s", given->line, pp_last_error());
    }
    return compare_claim(work, given, chapter, row);
}

static pp_status find_run(const comparison *work, const sheet_row *given, paper **chapter,
                          job **run)
{
    const char *name = *given->cells.items[RUN] ? given->cells.items[RUN] : work->run;
    const char *paper_name = paper_of(work, given, name);
    char *full = strchr(name, '/') ? pp_format("%s", name) : pp_format("%s/%s", paper_name, name);
    pp_status status = PP_OK;
    if (!*name || *full == '/') {
        status = pp_fail(PP_BAD_INPUT, "these are keys, so say which run gave them: "
                                       "predprey check FILE PAPER/EXPERIMENT[:CASE]");
    } else {
        status = catalogue_find(work->all, full, chapter, run);
    }
    free(full);
    return status == PP_OK ? PP_OK : pp_fail(status, "line %zu: %s", given->line, pp_last_error());
}

/* A key may answer several claims, or none. */
static pp_status compare_by_key(comparison *work, const sheet_row *given)
{
    paper *chapter = NULL;
    job *run = NULL;
    size_t before = work->values;
    pp_status status = find_run(work, given, &chapter, &run);
    for (size_t i = 0; status == PP_OK && i < chapter->claim_count; i++) {
        const claim *row = &chapter->claims[i];
        if (strcasecmp(row->key, given->cells.items[NAME]) == 0 &&
            paper_find_job(chapter, row->experiment) == run) {
            status = compare_claim(work, given, chapter, row);
        }
    }
    work->unclaimed += work->values == before;
    return status;
}

static pp_status read_table(const text *bytes, sheet *table, size_t *layout)
{
    for (*layout = 0; *layout < LAYOUTS; ++*layout) {
        pp_status status = sheet_parse(bytes->bytes, bytes->length, LAYOUT_COLUMNS[*layout], table);
        if (table->header_line > 0) {
            return status;
        }
    }
    /* It is none of them: say what the usual one needs. */
    return sheet_parse(bytes->bytes, bytes->length, LAYOUT_COLUMNS[BY_CLAIM], table);
}

static void add_counts(text *to, const char *against, const size_t *counts)
{
    text_printf(to, "; against %s", against);
    for (verdict v = VERDICT_REPRODUCED; v <= VERDICT_DIFFERS; v++) {
        text_printf(to, "%s %zu %s", v == VERDICT_REPRODUCED ? "" : ",", counts[v],
                    v == VERDICT_DIFFERS ? "differ" : verdict_name(v));
    }
}

static void add_summary(text *to, const comparison *work)
{
    if (work->values == 0) {
        text_printf(to, "nothing to check%s",
                    work->unclaimed ? "" : ": the column 'value' is empty");
    } else {
        text_printf(to, "%zu value%s checked", work->values, work->values == 1 ? "" : "s");
        add_counts(to, "the published", work->against_published);
        add_counts(to, "ours", work->against_ours);
    }
    if (work->blanks > 0 && work->values > 0) {
        text_printf(to, "; %zu blank", work->blanks);
    }
    if (work->unclaimed > 0) {
        text_printf(to, "; no claim uses %zu of the keys", work->unclaimed);
    }
}

pp_status user_values_compare(text *to, text *summary, const text *table, const results *all,
                              const char *scope)
{
    size_t length = strcspn(scope, "/");
    char *paper_name = pp_format("%.*s", (int)length, scope);
    comparison work = {
        .all = all, .paper_name = paper_name, .run = scope + length + (scope[length] == '/')};
    size_t layout = 0;
    pp_status status = read_table(table, &work.table, &layout);
    text_add(&work.rows, "paper,claim,value,published,against_published,ours,against_ours,"
                         "relative_difference\n");
    for (size_t i = 0; i < work.table.row_count && status == PP_OK; i++) {
        const sheet_row *given = &work.table.rows[i];
        if (sheet_is_blank(given->cells.items[VALUE])) {
            work.blanks++;
        } else {
            status =
                layout == BY_KEY ? compare_by_key(&work, given) : compare_by_claim(&work, given);
        }
    }
    text_add(to, status == PP_OK ? work.rows.bytes : "");
    add_summary(summary, &work);
    free(work.rows.bytes);
    free(paper_name);
    sheet_free(&work.table);
    return status;
}
