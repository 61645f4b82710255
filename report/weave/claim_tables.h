/* The ledger as HTML. */
#ifndef REPORT_CLAIM_TABLES_H
#define REPORT_CLAIM_TABLES_H

#include "core/results/results.h"

/* Between these two, pandoc passes text through untouched. */
#define RAW_HTML_START "\n\n```{=html}\n"
#define RAW_HTML_END "\n```\n\n"

void claims_add_verdict(text *to, verdict which);

/* The two values as the tables show them. The only markup is <small>, around a count of trials. */
void claims_add_computed(text *to, const paper *chapter, const claim *row);
void claims_add_published(text *to, const claim *row);

/* Our value above the printed one, for a cell of a table in the paper's shape. */
void claims_add_comparison(text *to, const paper *chapter, const claim *row);

/* A table is its head, its rows and its foot. A `full` row also gives the cause, the confirmation
 * and the experiment, and is the target of links to the claim. */
void claims_add_head(text *to, bool own);
void claims_add_row(text *to, const paper *chapter, const claim *row, bool full);
void claims_add_foot(text *to);

/* The paper's published claims in full rows; or, with `own`, our findings. */
void claims_add_table(text *to, const paper *chapter, bool own);

/* Every published claim under one filter by verdict, then our own findings. */
void claims_add_ledger(text *to, const results *all);

/* The counts by paper and verdict, as a Markdown table. */
void claims_add_counts(text *to, const results *all, bool with_links);

#endif
