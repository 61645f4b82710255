#include "verification/certify/formula.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *next;
    const constants *p;
    const variables *x;
    bool malformed;
} reader;

static bool is_digit(char character)
{
    return isdigit((unsigned char)character);
}

static ball read_decimal(const char **next)
{
    const ball ten = ball_exact(10);
    ball digits = is_digit(**next) ? ball_exact(0) : ball_unknown();
    ball scale = ball_exact(1);
    bool past_point = false;
    for (; is_digit(**next) || (**next == '.' && !past_point); ++*next) {
        if (**next == '.') {
            past_point = true;
        } else {
            digits = ball_add(ball_mul(digits, ten), ball_exact(**next - '0'));
            scale = past_point ? ball_mul(scale, ten) : scale;
        }
    }
    return ball_div(digits, scale);
}

static bool take(reader *in, char symbol)
{
    in->next += strspn(in->next, " ");
    bool present = *in->next == symbol;
    in->next += present;
    return present;
}

/* True if the text starts with `name` and that is the longest match so far. */
static bool matches_longer(const char *text, const char *name, size_t *longest)
{
    size_t length = strlen(name);
    bool matches = length > *longest && *text == *name && strncmp(text, name, length) == 0;
    *longest = matches ? length : *longest;
    return matches;
}

static jet read_name(reader *in)
{
    const jet *variable = NULL;
    const constant *fixed = NULL;
    size_t longest = 0;
    for (size_t i = 0; i < in->x->count; i++) {
        variable = matches_longer(in->next, in->x->names[i], &longest) ? &in->x->jets[i] : variable;
    }
    for (size_t i = 0; i < in->p->count; i++) {
        fixed = matches_longer(in->next, in->p->at[i].name, &longest) ? &in->p->at[i] : fixed;
    }
    in->malformed |= longest == 0;
    in->next += longest;
    if (fixed) {
        return (jet){{fixed->value}, {fixed->slope}};
    }
    return variable ? *variable : (jet){0};
}

static jet read_sum(reader *in);

static jet read_factor(reader *in)
{
    if (take(in, '(')) {
        jet inner = read_sum(in);
        in->malformed |= !take(in, ')');
        return inner;
    }
    return is_digit(*in->next) ? (jet){.value = {read_decimal(&in->next)}} : read_name(in);
}

static jet read_product(reader *in)
{
    jet product = read_factor(in);
    for (bool times; (times = take(in, '*')) || take(in, '/');) {
        jet factor = read_factor(in);
        (times ? jet_mul : jet_div)(&product, &factor, in->x->terms);
    }
    return product;
}

static jet read_sum(reader *in)
{
    in->next += strspn(in->next, " ");
    jet sum = *in->next == '-' ? (jet){0} : read_product(in);
    for (bool plus; (plus = take(in, '+')) || take(in, '-');) {
        jet term = read_product(in);
        (plus ? jet_add : jet_sub)(&sum, &term, in->x->terms);
    }
    return sum;
}

jet formula_jet(const char *formula, const constants *p, const variables *x)
{
    reader in = {formula, p, x, false};
    jet result = read_sum(&in);
    bool understood = !in.malformed && *in.next == '\0';
    for (size_t k = understood ? x->terms : 0; k < JET_TERMS; k++) {
        result.value[k] = result.slope[k] = ball_unknown();
    }
    return result;
}

ball formula_value(const char *formula, const constants *p)
{
    return formula_jet(formula, p, &(variables){.terms = 1}).value[0];
}

constant *constants_set(constants *p, const char *name, ball value)
{
    size_t i = 0;
    while (i < p->count && strcmp(p->at[i].name, name) != 0) {
        i++;
    }
    if (i == MAX_CONSTANTS || strlen(name) >= MAX_NAME) {
        fprintf(stderr, "certify: no room for the constant '%s'\n", name);
        abort();
    }
    p->count += i == p->count;
    p->at[i] = (constant){.value = value};
    snprintf(p->at[i].name, MAX_NAME, "%s", name);
    return &p->at[i];
}

static bool read_settings(constants *p, const char *next, bool may_define)
{
    while (*(next += strspn(next, " ")) != '\0') {
        size_t length = strcspn(next, "= ");
        if (length >= MAX_NAME || next[length] != '=') {
            return false;
        }
        char name[MAX_NAME] = "";
        memcpy(name, next, length);
        next += length + 1;
        size_t count_before = p->count;
        ball value = constants_set(p, name, read_decimal(&next))->value;
        if (!ball_is_real(value) || (*next != ' ' && *next != '\0') ||
            (p->count > count_before && !may_define)) {
            return false;
        }
    }
    return true;
}

constants constants_read(const char *settings)
{
    constants p = {0};
    return read_settings(&p, settings, true) ? p : (constants){0};
}

bool constants_change(constants *p, const char *settings)
{
    return read_settings(p, settings, false);
}
