/* The article and the letters to the authors, as Markdown, from the same run as the report. */
#ifndef REPORT_ARTICLE_H
#define REPORT_ARTICLE_H

#include "report/weave/placeholder.h"

/* `frame` is article.md here, `sections` has each paper's own in order, and `shared` the further
 * blocks that the frame may name. */
PP_CHECKED pp_status article_weave(text *to, const results *all, const char *frame,
                                   const string_list *sections, const named_block *shared);

/* The value of `key` in the text of contact.txt, or else a mark that says what is missing. */
void article_add_contact(text *to, const char *contact, const char *key);

typedef struct {
    const char *frame;  /* letter-LANGUAGE.md here */
    const char *body;   /* the paper's letter/LANGUAGE.md */
    const char *errata; /* its errata.md, or the translation */
    const char
        *glossary; /* lines "english=other" for the weights and the places; NULL in English */
} letter_sources;

/* Fails if the letter would leave an erratum out. */
PP_CHECKED pp_status letter_weave(text *to, const results *all, paper *chapter,
                                  const letter_sources *sources, const named_block *shared);

#endif
