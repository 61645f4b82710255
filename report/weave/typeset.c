#include "report/weave/typeset.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

pp_status number_format_parse(const char *source, number_format *format)
{
    char *end = NULL;
    long digits = strtol(source, &end, 10);
    if (end == source || digits < 0 || digits > DBL_DECIMAL_DIG || !*end || !strchr("fge", *end) ||
        end[1]) {
        return pp_fail(PP_FAILED, "'%s' is not a format like 4f, 3g or 1e", source);
    }
    *format = (number_format){(int)digits, *end};
    return PP_OK;
}

static void add_superscript(text *to, long exponent)
{
    static const char *const digits[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    char *plain = pp_format("%ld", exponent);
    for (const char *c = plain; *c; c++) {
        text_add(to, *c == '-' ? "⁻" : digits[*c - '0']);
    }
    free(plain);
}

void typeset_digits(text *to, const char *digits, setting where)
{
    if (where == SETTING_PLAIN) {
        text_add(to, digits);
        return;
    }
    if (*digits == '-') {
        text_add(to, where == SETTING_TEX ? "-" : "−");
        digits++;
    }
    if (strcmp(digits, "inf") == 0) {
        text_add(to, where == SETTING_TEX ? "\\infty " : "∞");
        return;
    }
    size_t mantissa = strcspn(digits, "eE");
    text_add_bytes(to, digits, mantissa);
    long exponent = digits[mantissa] ? strtol(digits + mantissa + 1, NULL, 10) : 0;
    if (exponent != 0 && where == SETTING_TEX) {
        text_printf(to, "\\times 10^{%ld}", exponent);
    } else if (exponent != 0) {
        text_add(to, "×10");
        add_superscript(to, exponent);
    }
}

void typeset_number(text *to, double value, number_format format, setting where)
{
    char *digits = format.letter == 'f'   ? pp_format("%.*f", format.digits, value)
                   : format.letter == 'e' ? pp_format("%.*e", format.digits, value)
                                          : pp_format("%.*g", format.digits, value);
    bool minus_zero = digits[0] == '-' && strtod(digits, NULL) == 0;
    bool zero_with_exponent = value == 0 && format.letter == 'e';
    typeset_digits(to, zero_with_exponent ? "0" : digits + minus_zero, where);
    free(digits);
}

void typeset_html(text *to, const char *plain)
{
    for (const char *c = plain; *c; c++) {
        /* Beyond HTML's own: what would end a raw block, or pass for TeX or a placeholder. */
        if (strchr("&<>\"'`$\\{}", *c)) {
            text_printf(to, "&#%d;", *c);
        } else {
            text_add_bytes(to, (unsigned char)*c < ' ' ? " " : c, 1);
        }
    }
}

void typeset_html_lines(text *to, const char *plain)
{
    string_list lines = string_split(plain, '\n');
    for (size_t i = 0; i < lines.count; i++) {
        typeset_html(to, lines.items[i]);
        text_add(to, i + 1 < lines.count ? "\n" : "");
    }
    list_free(&lines);
}

/* What a later check would take for stray TeX or a placeholder becomes a character reference. */
void typeset_markdown(text *to, const char *plain)
{
    text_add(to, "");
    for (const char *c = plain; *c; c++) {
        if (strchr("\\${}", *c)) {
            text_printf(to, "`&#%d;`{=html}", *c);
        } else if (strchr("`*_[]<>#|!&~^@:", *c)) {
            text_printf(to, "\\%c", *c);
        } else {
            text_add_bytes(to, (unsigned char)*c < ' ' ? " " : c, 1);
        }
    }
}
