#include "core/progress.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    WORDS_SIZE = 128
};

static pp_progress_listener listening;

void pp_progress_listen(pp_progress_listener listener)
{
    listening = listener;
}

static void tell(bool is_stage, const char *format, va_list arguments)
{
    if (listening) {
        char words[WORDS_SIZE];
        vsnprintf(words, sizeof words, format, arguments);
        listening(words, is_stage);
    }
}

void pp_progress(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    tell(false, format, arguments);
    va_end(arguments);
}

void pp_progress_stage(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    tell(true, format, arguments);
    va_end(arguments);
}
