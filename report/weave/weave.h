/* The report as Markdown, in parts that pandoc can convert side by side. */
#ifndef REPORT_WEAVE_H
#define REPORT_WEAVE_H

#include "report/weave/placeholder.h"

/* The report's own prose, and what the harness knows beyond the results. */
typedef struct {
    const char *front, *back;                      /* front.md and back.md */
    const char *proofs, *crosschecks, *provenance; /* Markdown */
    const char *rules, *notice; /* rules.md and notice.md, which the article shares */
} weave_sources;

/* The front matter, a part for each paper in order, then the back matter. */
PP_CHECKED pp_status weave_report(const results *all, const weave_sources *sources,
                                  string_list *parts);

/* The counts and the main findings as Markdown that stands alone, as in the README. */
PP_CHECKED pp_status weave_summary(const results *all, text *summary);

/* [words](#anchor) leads nowhere outside the report, so only the words are kept. */
void weave_without_links(text *to, const char *markdown);

#endif
