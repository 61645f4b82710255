/* Makes report.html: weaves it, has pandoc convert it, and checks what comes back. */
#ifndef VERIFICATION_PUBLISH_H
#define VERIFICATION_PUBLISH_H

#include "core/results/results.h"

/* `provenance` is lines of "name: value". The figures must be drawn already. */
PP_CHECKED pp_status publish_suite(text *html, const results *all, const char *home,
                                   const char *out_folder, const char *provenance);
PP_CHECKED pp_status publish_folder(text *html, const results *all, const char *home,
                                    const char *out_folder, const char *provenance);

/* The same for any Markdown of ours about a model file. */
PP_CHECKED pp_status publish_page(text *html, const results *all, const char *home,
                                  const char *markdown);

#endif
