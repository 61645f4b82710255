/* Growing strings, lists of strings, and a few operations on them. */
#ifndef CORE_RESULTS_TEXT_H
#define CORE_RESULTS_TEXT_H

#include "core/memory.h"

#include <stdbool.h>
#include <stddef.h>

/* Starts as {0}. Release `bytes` with free. */
typedef struct {
    char *bytes; /* always followed by a zero byte */
    size_t length, capacity;
} text;

void text_add_bytes(text *to, const char *bytes, size_t count);
void text_add(text *to, const char *string);
void text_printf(text *to, const char *format, ...) PP_PRINTF(2);

/* Adds `string` with every `old` in it replaced. */
void text_add_replaced(text *to, const char *string, const char *old, const char *replacement);

/* Gives up the string, never NULL, and leaves the text empty. */
char *text_release(text *from) PP_NEVER_NULL;

/* Owns its strings. Starts as {0}. */
typedef struct {
    char **items;
    size_t count, capacity;
} string_list;

/* Takes over an allocated string, and returns it. */
char *list_keep(string_list *list, char *string) PP_NEVER_NULL;
char *list_copy(string_list *list, const char *string) PP_NEVER_NULL;
bool list_has(const string_list *list, const char *string);
void list_sort(string_list *list);
void list_free(string_list *list);

/* The parts of `string` between separators; empty parts too. */
string_list string_split(const char *string, char separator);

bool string_starts(const char *string, const char *prefix);
bool string_ends(const char *string, const char *suffix);

/* Cuts white space, no-break spaces too, from both ends, in place. */
char *string_trim(char *string);

/* In place; only ASCII letters change. */
char *string_lower(char *string);

/* True for a name made of ASCII letters, digits, '-' and '_'. */
bool string_is_name(const char *string);

#endif
