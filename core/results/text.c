#include "core/results/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void text_add_bytes(text *to, const char *bytes, size_t count)
{
    to->bytes = pp_grow(to->bytes, &to->capacity, to->length + count + 1, 1);
    memcpy(to->bytes + to->length, bytes, count);
    to->length += count;
    to->bytes[to->length] = '\0';
}

void text_add(text *to, const char *string)
{
    text_add_bytes(to, string, strlen(string));
}

void text_printf(text *to, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);

    size_t added = length > 0 ? (size_t)length : 0;
    to->bytes = pp_grow(to->bytes, &to->capacity, to->length + added + 1, 1);
    va_start(arguments, format);
    vsnprintf(to->bytes + to->length, added + 1, format, arguments);
    va_end(arguments);
    to->length += added;
}

void text_add_replaced(text *to, const char *string, const char *old, const char *replacement)
{
    for (const char *found = strstr(string, old); found; found = strstr(string, old)) {
        text_add_bytes(to, string, (size_t)(found - string));
        text_add(to, replacement);
        string = found + strlen(old);
    }
    text_add(to, string);
}

char *text_release(text *from)
{
    char *string = from->bytes ? from->bytes : pp_alloc(1, 1);
    *from = (text){0};
    return string;
}

char *list_keep(string_list *list, char *string)
{
    list->items = pp_grow(list->items, &list->capacity, list->count + 1, sizeof(char *));
    list->items[list->count++] = string;
    return string;
}

char *list_copy(string_list *list, const char *string)
{
    return list_keep(list, pp_format("%s", string));
}

bool list_has(const string_list *list, const char *string)
{
    for (size_t i = 0; i < list->count; i++) {
        if (strcmp(list->items[i], string) == 0) {
            return true;
        }
    }
    return false;
}

static int by_bytes(const void *first, const void *second)
{
    return strcmp(*(char *const *)first, *(char *const *)second);
}

void list_sort(string_list *list)
{
    if (list->count > 1) {
        qsort(list->items, list->count, sizeof(char *), by_bytes);
    }
}

void list_free(string_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i]);
    }
    free(list->items);
    *list = (string_list){0};
}

string_list string_split(const char *string, char separator)
{
    string_list parts = {0};
    const char *end = strchr(string, separator);
    for (; end; string = end + 1, end = strchr(string, separator)) {
        list_keep(&parts, pp_allocated(strndup(string, (size_t)(end - string))));
    }
    list_copy(&parts, string);
    return parts;
}

bool string_starts(const char *string, const char *prefix)
{
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

bool string_ends(const char *string, const char *suffix)
{
    size_t length = strlen(string);
    return length >= strlen(suffix) && strcmp(string + length - strlen(suffix), suffix) == 0;
}

static size_t space_length(const char *at)
{
    static const char *const wide_spaces[] = {"\u00a0", "\u202f", "\u2009", "\u200b", "\ufeff"};
    for (size_t i = 0; i < PP_COUNT(wide_spaces); i++) {
        if (string_starts(at, wide_spaces[i])) {
            return strlen(wide_spaces[i]);
        }
    }
    return *at && strchr(" \t\r\n", *at) ? 1 : 0;
}

char *string_trim(char *string)
{
    char *start = string;
    while (space_length(start)) {
        start += space_length(start);
    }
    char *end = start;
    for (char *at = start; *at;) {
        size_t space = space_length(at);
        at += space ? space : 1;
        end = space ? end : at;
    }
    *end = '\0';
    return memmove(string, start, (size_t)(end - start) + 1);
}

char *string_lower(char *string)
{
    for (char *c = string; *c; c++) {
        *c = (char)tolower((unsigned char)*c);
    }
    return string;
}

bool string_is_name(const char *string)
{
    static const char letters[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";
    return *string && string[strspn(string, letters)] == '\0';
}
