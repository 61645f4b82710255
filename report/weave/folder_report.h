/* The report on a folder that holds a model file and its claims. */
#ifndef REPORT_FOLDER_REPORT_H
#define REPORT_FOLDER_REPORT_H

#include "core/results/results.h"

typedef struct {
    const char *layout;            /* folder.md */
    const char *opening, *closing; /* the folder's prose, as html_confine gives it */
    const char *provenance;        /* Markdown */
} folder_sources;

/* Adds it as Markdown. A figure that was not drawn is left out. */
PP_CHECKED pp_status folder_report_weave(text *to, const results *all,
                                         const folder_sources *sources);

/* As plain text. */
const char *folder_report_title(const paper *chapter);

#endif
