#include "verification/io/sheet.h"

#include "verification/io/encoding.h"
#include "verification/io/sheet_rows.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    HEADER_SEARCH_LINES = 100
};
static const size_t ABSENT = SIZE_MAX;

/* R makes a name of the byte-order mark that stands before the first one. */
static const char *without_mangled_mark(const char *name)
{
    static const char *const marks[] = {"X.U.FEFF.", "X...", "ï.."};
    for (size_t i = 0; i < PP_COUNT(marks); i++) {
        if (string_starts(name, marks[i])) {
            return name + strlen(marks[i]);
        }
    }
    return name;
}

/* How many cells of a row bear this column's name, and where the last of them is. */
static size_t locate(const string_list *cells, const sheet_column *column, size_t *place)
{
    size_t count = 0;
    *place = ABSENT;
    for (size_t i = 0; i < cells->count; i++) {
        const char *name = without_mangled_mark(cells->items[i]);
        if (strcasecmp(name, column->name) == 0 ||
            (column->alias && strcasecmp(name, column->alias) == 0)) {
            *place = i;
            count++;
        }
    }
    return count;
}

/* The line that looks most like the header. */
typedef struct {
    const char *start;
    size_t line, required_found, width;
    char delimiter;
    const char *missing; /* a required column that it lacks; NULL if it is the header */
} header_guess;

/* NumPy and gnuplot write the header as a comment. */
static size_t comment_mark(const char *line)
{
    return *line == '#' && !strchr(",;\t", line[1]) ? strspn(line, "# ") : 0;
}

static pp_status split_header(const header_guess *guess, sheet *raw)
{
    const char *start = guess->start + comment_mark(guess->start);
    char *line = pp_format("%.*s", (int)strcspn(start, "\n"), start);
    pp_status status = sheet_split_rows(line, guess->delimiter, guess->line, raw);
    free(line);
    return status;
}

static void try_header(header_guess guess, const sheet_column *columns, header_guess *best)
{
    sheet raw = {0};
    if (split_header(&guess, &raw) == PP_OK && raw.row_count) {
        guess.width = raw.rows[0].cells.count;
        for (const sheet_column *column = columns; column->name; column++) {
            size_t place = 0;
            if (column->required && locate(&raw.rows[0].cells, column, &place) > 0) {
                guess.required_found++;
            } else if (column->required && !guess.missing) {
                guess.missing = column->name;
            }
        }
    }
    /* A title can hold the columns' names between spaces too, but it has more words. */
    bool is_shorter = guess.width > 0 && !guess.missing && best->delimiter == IN_SPACES &&
                      guess.width < best->width;
    *best = guess.required_found > best->required_found || is_shorter ? guess : *best;
    sheet_free(&raw);
}

static void try_lines(const char *content, const char *delimiters, const sheet_column *columns,
                      header_guess *best)
{
    size_t tried = 0;
    for (size_t line = 1;
         *content && tried < HEADER_SEARCH_LINES && (best->missing || best->delimiter == IN_SPACES);
         line++) {
        for (const char *delimiter = delimiters; *delimiter && *content != '\n'; delimiter++) {
            try_header((header_guess){.start = content, .line = line, .delimiter = *delimiter},
                       columns, best);
        }
        tried += *content != '\n';
        content += strcspn(content, "\n");
        content += *content == '\n';
    }
}

/* The header names the columns, so it also shows which delimiter the file uses. */
static pp_status find_header(const char *content, const sheet_column *columns, header_guess *best)
{
    *best = (header_guess){.line = 1, .missing = ""};
    try_lines(content, (const char[]){',', ';', '\t', IN_MARKDOWN, IN_LATEX, 0}, columns, best);
    try_lines(content, (const char[]){IN_SPACES, 0}, columns, best);
    if (!best->missing) {
        return PP_OK;
    }
    text names = {0};
    for (const sheet_column *column = columns; column->name; column++) {
        if (column->required) {
            text_printf(&names, "%s'%s'", names.length ? ", " : "", column->name);
        }
    }
    if (best->required_found > 0) {
        pp_set_error("line %zu: the header lacks the column '%s'; it needs %s", best->line,
                     best->missing, names.bytes);
    } else {
        pp_set_error("line 1: found no header with the columns %s between commas, semicolons, tabs "
                     "or spaces, or in a Markdown or LaTeX table",
                     names.bytes);
    }
    free(names.bytes);
    return PP_BAD_INPUT;
}

static size_t used_width(const string_list *cells)
{
    size_t width = cells->count;
    while (width > 0 && !*cells->items[width - 1]) {
        width--;
    }
    return width;
}

static bool is_digits(const char *string)
{
    return *string && string[strspn(string, "0123456789")] == '\0';
}

/* "27,03" without quotes, in a file that commas divide, has become the cells "27" and "03". */
static bool has_split_number(const string_list *cells)
{
    for (size_t i = 1; i < cells->count; i++) {
        const char *before = cells->items[i - 1];
        if (is_digits(cells->items[i]) && is_digits(before + (*before == '-'))) {
            return true;
        }
    }
    return false;
}

static pp_status check_width(const sheet_row *header, const sheet_row *row, char delimiter)
{
    size_t width = used_width(&header->cells);
    bool split = delimiter == ',' && has_split_number(&row->cells);
    /* A header that ends in blank names may stand over a column of remarks. */
    size_t used = used_width(&row->cells);
    if (used <= (split ? width : header->cells.count) &&
        !(split && row->cells.count > header->cells.count)) {
        return PP_OK;
    }
    return pp_fail(PP_BAD_INPUT, "line %zu: %zu cells, but the header on line %zu has %zu; %s",
                   row->line, row->cells.count, header->line, width,
                   delimiter == ','
                       ? "a decimal comma needs quotes, or semicolons between the cells"
                       : "a cell that holds the delimiter needs quotes");
}

static bool repeats(const string_list *cells, const string_list *header)
{
    bool same = cells->count == header->count;
    for (size_t i = 0; i < cells->count && same; i++) {
        same = strcmp(cells->items[i], header->items[i]) == 0;
    }
    return same;
}

/* A header again, as on each page of a long table, or a comment. */
static bool holds_no_data(const sheet_row *row, const sheet_row *header)
{
    const char *first = row->cells.items[0];
    return repeats(&row->cells, &header->cells) || string_starts(first, "# ") ||
           strcmp(first, "#") == 0;
}

/* R and pandas put a number or a name before each row, and nothing above it in the header. */
static bool has_row_names(const sheet *raw)
{
    bool named = true;
    for (size_t i = 1; i < raw->row_count && named; i++) {
        const string_list *cells = &raw->rows[i].cells;
        const string_list rest = {.items = cells->items + 1, .count = cells->count - 1};
        const char *first = cells->items[0];
        named = holds_no_data(&raw->rows[i], raw->rows) ||
                (rest.count == raw->rows[0].cells.count && *first &&
                 (is_digits(first) || list_has(&rest, first)));
    }
    return named;
}

bool sheet_is_blank(const char *cell)
{
    static const char *const marks[] = {
        "",     "NA",   "NA_real_", "NaN",    "nan",    "NAN", "-nan",           "NaT",
        "<NA>", "None", "NULL",     "null",   "N/A",    "n/a", "#N/A",           "#NA",
        "#NV",  "#Н/Д", "#N/D",     "#N/B",   "[]",     "\\N", "<missing>",      "<undefined>",
        "-",    "--",   "---",      "\u2013", "\u2014", ".",   "np.float64(nan)"};
    bool blank = false;
    for (size_t i = 0; i < PP_COUNT(marks); i++) {
        blank = blank || strcmp(cell, marks[i]) == 0;
    }
    return blank;
}

static void add_row(sheet *table, const sheet_row *raw, const sheet_column *columns,
                    const size_t *places)
{
    sheet_row row = {.line = raw->line};
    for (size_t j = 0; columns[j].name; j++) {
        const char *cell = places[j] < raw->cells.count ? raw->cells.items[places[j]] : "";
        list_copy(&row.cells, !columns[j].required && sheet_is_blank(cell) ? "" : cell);
        pp_number number;
        char plain[PP_NUMBER_PLAIN_SIZE];
        if (!table->decimal_point_line[j] && strchr(cell, '.') &&
            pp_number_parse_printed(cell, &number, plain) == PP_OK) {
            table->decimal_point_line[j] = row.line;
        }
    }
    table->rows = pp_grow(table->rows, &table->row_capacity, table->row_count + 1, sizeof row);
    table->rows[table->row_count++] = row;
}

/* Joins the cells into which only(x,y) has fallen, if their brackets then close. */
static void rejoin_formula(string_list *cells, size_t first)
{
    long open = 0;
    size_t last = first;
    for (; last < cells->count; last++) {
        for (const char *c = cells->items[last]; *c; c++) {
            open += (*c == '(') - (*c == ')');
        }
        if (open <= 0) {
            break;
        }
    }
    if (last == first || last >= cells->count) {
        return;
    }
    text whole = {0};
    for (size_t i = first; i <= last; i++) {
        text_printf(&whole, "%s%s", i > first ? "," : "", cells->items[i]);
        free(cells->items[i]);
    }
    cells->items[first] = text_release(&whole);
    memmove(cells->items + first + 1, cells->items + last + 1,
            (cells->count - last - 1) * sizeof(char *));
    cells->count -= last - first;
}

static void rejoin_formulas(sheet *raw, const sheet_column *columns, const size_t *places)
{
    for (size_t place = 0; place < raw->rows[0].cells.count; place++) {
        for (size_t j = 0; columns[j].name; j++) {
            for (size_t i = 1;
                 columns[j].holds_formulas && places[j] == place && i < raw->row_count; i++) {
                rejoin_formula(&raw->rows[i].cells, place);
            }
        }
    }
}

static pp_status pick_columns(sheet *raw, char delimiter, const sheet_column *columns, sheet *table)
{
    const sheet_row *header = &raw->rows[0];
    size_t column_count = 0;
    while (columns[column_count].name) {
        column_count++;
    }
    table->decimal_point_line = pp_alloc(column_count, sizeof(size_t));
    size_t *places = pp_alloc(column_count, sizeof(size_t));
    pp_status status = PP_OK;
    for (size_t j = 0; j < column_count; j++) {
        if (locate(&header->cells, &columns[j], &places[j]) > 1) {
            status = pp_fail(PP_BAD_INPUT, "line %zu: two columns could be '%s'", header->line,
                             columns[j].name);
        }
    }
    for (size_t i = 0; i < header->cells.count; i++) {
        table->other_columns += *header->cells.items[i] != '\0';
    }
    for (size_t j = 0; j < column_count; j++) {
        table->other_columns -= places[j] != ABSENT;
    }
    if (delimiter == ',') {
        rejoin_formulas(raw, columns, places);
    }
    size_t names = has_row_names(raw);
    for (size_t i = 1; i < raw->row_count && status == PP_OK; i++) {
        sheet_row row = raw->rows[i];
        if (!holds_no_data(&row, header)) {
            row.cells =
                (string_list){.items = row.cells.items + names, .count = row.cells.count - names};
            add_row(table, &row, columns, places);
            status = check_width(header, &row, delimiter);
        }
    }
    free(places);
    return status;
}

/* NumPy takes the header as free text, so the rows may be divided in another way. */
static char delimiter_of_rows(const header_guess *header, const char *rows)
{
    size_t length = strcspn(rows, "\n");
    if (!comment_mark(header->start) || memchr(rows, header->delimiter, length) || !length) {
        return header->delimiter;
    }
    size_t before = strcspn(rows, ",;\t");
    return (char)(before < length ? rows[before] : IN_SPACES);
}

/* The header is the first row. */
static pp_status split_table(header_guess *header, sheet *raw)
{
    const char *start = header->start + comment_mark(header->start);
    const char *rows = start + strcspn(start, "\n");
    char delimiter = delimiter_of_rows(header, rows + (*rows == '\n'));
    text content = {0};
    char *names = pp_format("%.*s", (int)(rows - start), start);
    text_add_replaced(&content, names, (char[]){header->delimiter, 0}, (char[]){delimiter, 0});
    text_add(&content, rows);
    header->delimiter = delimiter;
    pp_status status = sheet_split_rows(content.bytes, delimiter, header->line, raw);
    if (status != PP_OK && strstr(content.bytes, "\\\"")) {
        /* R's write.table escapes a quotation mark where CSV doubles it. */
        text doubled = {0};
        text_add_replaced(&doubled, content.bytes, "\\\"", "\"\"");
        sheet_free(raw);
        status = sheet_split_rows(doubled.bytes, delimiter, header->line, raw);
        free(doubled.bytes);
    }
    free(names);
    free(content.bytes);
    return status;
}

pp_status sheet_parse(const char *bytes, size_t count, const sheet_column *columns, sheet *table)
{
    text content = {0};
    header_guess header = {0};
    sheet raw = {0};
    *table = (sheet){0};
    pp_status status = encoding_decode(bytes, count, &content);
    if (status == PP_OK) {
        status = find_header(content.bytes, columns, &header);
    }
    if (status == PP_OK) {
        table->header_line = header.line;
        status = split_table(&header, &raw);
    }
    if (status == PP_OK && raw.row_count > 0) {
        status = pick_columns(&raw, header.delimiter, columns, table);
    }
    sheet_free(&raw);
    free(content.bytes);
    return status;
}

void sheet_free(sheet *table)
{
    for (size_t i = 0; i < table->row_count; i++) {
        list_free(&table->rows[i].cells);
    }
    free(table->rows);
    free(table->decimal_point_line);
    *table = (sheet){0};
}

static bool could_be_thousands(const char *cell)
{
    const char *digits = cell + strcspn(cell, "0123456789,");
    size_t leading = strspn(digits, "0123456789");
    return leading >= 1 && leading <= 3 && *digits != '0' && digits[leading] == ',' &&
           strspn(digits + leading + 1, "0123456789") == 3 && !strpbrk(digits, "eEdD^");
}

pp_status sheet_number(const sheet *table, const sheet_row *row, size_t column, pp_number *number)
{
    char plain[PP_NUMBER_PLAIN_SIZE];
    return sheet_digits(table, row, column, number, plain);
}

pp_status sheet_digits(const sheet *table, const sheet_row *row, size_t column, pp_number *number,
                       char plain[PP_NUMBER_PLAIN_SIZE])
{
    const char *cell = row->cells.items[column];
    if (pp_number_parse_printed(cell, number, plain) != PP_OK) {
        return pp_fail(PP_BAD_INPUT, "line %zu: %s", row->line, pp_last_error());
    }
    if (table->decimal_point_line[column] && could_be_thousands(cell)) {
        return pp_fail(PP_BAD_INPUT,
                       "line %zu: '%s' is ambiguous: line %zu has a decimal point, so this comma "
                       "may mark thousands; use one decimal mark throughout",
                       row->line, cell, table->decimal_point_line[column]);
    }
    return PP_OK;
}
