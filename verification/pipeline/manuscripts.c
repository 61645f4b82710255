#include "verification/pipeline/manuscripts.h"

#include "report/article/article.h"
#include "verification/build/build_facts.h"
#include "verification/pipeline/sources.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    output *out;
    const char *owner, *home;
    const results *all;
    const named_block *shared;
    string_list keeper;
} desk;

/* Takes over the path. */
static pp_status read_file(desk *d, char *path, const char **content)
{
    return sources_read(d->home, list_keep(&d->keeper, path), &d->keeper, content);
}

/* Takes over the path and the text. `woven` is the status of making that text. */
static pp_status write_file(desk *d, char *path, text *markdown, pp_status woven)
{
    list_keep(&d->keeper, path);
    const char *content = list_keep(&d->keeper, text_release(markdown));
    return woven == PP_OK ? output_write(d->out, d->owner, path, content)
                          : pp_fail(PP_FAILED, "%s: %s", path, pp_last_error());
}

static pp_status write_letter(desk *d, paper *chapter, const char *language)
{
    const char *name = chapter->name;
    letter_sources sources = {.errata = chapter->errata ? chapter->errata : ""};
    PP_TRY(read_file(d, pp_format("report/article/letter-%s.md", language), &sources.frame));
    PP_TRY(read_file(d, pp_format("papers/%s/letter/%s.md", name, language), &sources.body));
    if (strcmp(language, "en") != 0) {
        PP_TRY(read_file(d, pp_format("papers/%s/letter/errata-%s.md", name, language),
                         &sources.errata));
        PP_TRY(
            read_file(d, pp_format("report/article/glossary-%s.txt", language), &sources.glossary));
    }
    text letter = {0};
    pp_status woven = letter_weave(&letter, d->all, chapter, &sources, d->shared);
    return write_file(d, pp_format("letters/%s-%s.md", name, language), &letter, woven);
}

static pp_status write_all(desk *d, named_block *rules, named_block *notice, string_list *sections)
{
    const char *frame = NULL;
    PP_TRY(read_file(d, pp_format("report/rules.md"), &rules->content));
    PP_TRY(read_file(d, pp_format("report/notice.md"), &notice->content));
    PP_TRY(read_file(d, pp_format("report/article/article.md"), &frame));
    for (paper *chapter = d->all->papers; chapter < d->all->papers + d->all->paper_count;
         chapter++) {
        const char *section = NULL;
        PP_TRY(read_file(d, pp_format("papers/%s/article.md", chapter->name), &section));
        list_copy(sections, section);
        PP_TRY(write_letter(d, chapter, "en"));
        PP_TRY(write_letter(d, chapter, "ru"));
    }
    text article = {0};
    pp_status woven = article_weave(&article, d->all, frame, sections, d->shared);
    return write_file(d, pp_format("article/article.md"), &article, woven);
}

static const char *const CONTACT_KEYS[] = {"name", "affiliation", "email",
                                           "code", "report",      "keywords"};

static pp_status read_contact(desk *d, named_block *blocks)
{
    const char *contact = NULL;
    PP_TRY(read_file(d, pp_format("report/article/contact.txt"), &contact));
    for (size_t i = 0; i < PP_COUNT(CONTACT_KEYS); i++) {
        text value = {0};
        article_add_contact(&value, contact, CONTACT_KEYS[i]);
        blocks[i] = (named_block){CONTACT_KEYS[i], list_keep(&d->keeper, text_release(&value))};
    }
    return PP_OK;
}

pp_status manuscripts_write(output *out, const char *owner, const results *all, const char *home)
{
    enum {
        RULES,
        NOTICE,
        VERSION,
        COMMIT,
        CONTACT
    };
    named_block shared[CONTACT + PP_COUNT(CONTACT_KEYS) + 1] = {
        [RULES] = {"rules", NULL},
        [NOTICE] = {"notice", NULL},
        [VERSION] = {"version", build_version},
        [COMMIT] = {"commit", build_commit}};
    desk d = {out, owner, home, all, shared, {0}};
    string_list sections = {0};
    pp_status status = read_contact(&d, &shared[CONTACT]);
    status = status == PP_OK ? write_all(&d, &shared[RULES], &shared[NOTICE], &sections) : status;
    list_free(&sections);
    list_free(&d.keeper);
    return status;
}
