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

/* Two of its parts: the equations as Markdown, and a run's values as HTML that is folded away. */
void folder_report_add_equations(text *to, const pp_model *model);
void folder_report_add_values(text *to, const pp_run *run);

/* As plain text. */
const char *folder_report_title(const paper *chapter);

#endif
