/* Loads a paper's files from the home folder. */
#ifndef VERIFICATION_SOURCES_H
#define VERIFICATION_SOURCES_H

#include "core/results/results.h"

/* Of a figure whose script names no size. */
enum {
    FIGURE_WIDTH = 720,
    FIGURE_HEIGHT = 440
};

/* Reads a text file of the home folder. `keeper` owns the string. */
PP_CHECKED pp_status sources_read(const char *home, const char *path, string_list *keeper,
                                  const char **content);

/* The value of the line "MARGINname: value", with the indented lines after it; or "". */
const char *sources_field(paper *chapter, const char *source, const char *margin, const char *name);

/* Under papers/ and figures/. A model file has the drivers and scripts that all of them share. */
const char *sources_folder(const paper *chapter);

/* The claims. Each fitted number is handed to the run that spends it. */
PP_CHECKED pp_status sources_load_ledger(const char *home, paper *chapter);

/* The plot scripts, and the parts that they include. Until a figure is prepared, a second call
 * starts afresh. */
PP_CHECKED pp_status sources_load_figures(const char *home, paper *chapter);

/* about.txt, for every paper; then puts the papers in their order. */
PP_CHECKED pp_status sources_load_about(const char *home, results *all);

/* The prose, and the source of the model and the drivers. */
PP_CHECKED pp_status sources_load_prose(const char *home, paper *chapter);

/* The source of the drivers alone. */
PP_CHECKED pp_status sources_load_drivers(const char *home, paper *chapter);

/* Whether a placeholder in the paper's loaded files takes something from the paper `other`. */
bool sources_draw_on(const paper *chapter, const char *other);

#endif
