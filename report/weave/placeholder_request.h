/* One placeholder, as the scanner hands it to the code that fills its kind. */
#ifndef REPORT_PLACEHOLDER_REQUEST_H
#define REPORT_PLACEHOLDER_REQUEST_H

#include "core/results/results.h"
#include "report/weave/typeset.h"

/* What {{block NAME}} stands for. */
typedef struct {
    const char *name, *content;
} named_block;

typedef struct {
    const results *all;
    paper *chapter;            /* NULL outside a chapter */
    const char *run;           /* what a bare name refers to; NULL outside a page or figure */
    bool in_script;            /* gnuplot, not Markdown */
    origin *made_from;         /* optional; collects what the placeholders draw on */
    const named_block *blocks; /* optional; ends with {0} */
    bool is_foreign;           /* the text is someone else's, and may give no HTML */
    const struct placeholder_kind *own_kinds; /* optional; they come before the usual ones */
} placeholder_scope;

typedef struct {
    const placeholder_scope *scope;
    const char *argument;
    number_format format; /* letter 0 when none is given */
    setting where;
    bool in_expression; /* in a plot script, outside quotes */
    /* The scanner, for a kind whose text has placeholders of its own. */
    pp_status (*fill_text)(text *to, const char *source, const placeholder_scope *scope);
} placeholder;

/* A list of these ends with {0}. */
typedef struct placeholder_kind {
    const char *name;
    pp_status (*fill)(text *to, const placeholder *request);
} placeholder_kind;

#endif
