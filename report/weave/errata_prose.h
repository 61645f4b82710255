/* The errata as Markdown. Their words come from each paper's errata.md; without that file, from the
 * ledger. */
#ifndef REPORT_ERRATA_PROSE_H
#define REPORT_ERRATA_PROSE_H

#include "core/results/errata.h"
#include "report/weave/placeholder.h"

/* The title, without its full stop, and unless it is NULL the body, with their placeholders filled.
 * `source` is the text of errata.md or of a translation, or NULL. */
PP_CHECKED pp_status erratum_add_words(text *title, text *body, const char *source,
                                       const placeholder_scope *scope, const erratum *one);

/* A list of the titles of one weight in all papers, each linked to its place in the report. */
PP_CHECKED pp_status errata_add_titles(text *to, const results *all, erratum_weight which);

/* Those lists for every weight, under their headings. */
PP_CHECKED pp_status errata_add_by_weight(text *to, const results *all);

/* A chapter's section, with each erratum in full; nothing if it has none. */
PP_CHECKED pp_status errata_add_section(text *to, const results *all, paper *chapter);

#endif
