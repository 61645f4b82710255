/* The opening of a folder's report: what differs and why, in sentences that a referee can paste. */
#ifndef REPORT_FOLDER_FINDINGS_H
#define REPORT_FOLDER_FINDINGS_H

#include "core/results/results.h"

/* Adds Markdown: the counts, the rows that fail the run, and a paragraph for each difference. */
void folder_add_findings(text *to, const paper *chapter);

#endif
