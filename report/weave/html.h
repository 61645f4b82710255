/* The last step: from pandoc's HTML to a page that needs no other file. */
#ifndef REPORT_HTML_H
#define REPORT_HTML_H

#include "core/results/results.h"

/* Pandoc warns of bad TeX between dollars, but passes a lone dollar or a stray command as text.
 * This fails on those, and on a placeholder that was never filled. */
PP_CHECKED pp_status html_check_prose(const char *html);

/* Readies one part, as pandoc gave it, to stand beside the others. */
void html_tidy(text *to, const char *html);

/* Keeps only the words of each link into a paper that this report leaves out. */
void html_unlink_unchosen(text *to, const char *html, const results *all);

/* Fails on a link to an anchor that the page lacks, or on an anchor that it has twice. */
PP_CHECKED pp_status html_check_links(const char *html);

/* Replaces the page's title by plain text. */
void html_set_title(text *html, const char *title);

/* Puts each figure into the page as an image of its own, so that SVG ids cannot collide, and
 * lets each table scroll. */
void html_finish(text *to, const char *html, const results *all);

#endif
