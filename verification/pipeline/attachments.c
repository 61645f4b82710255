#include "verification/pipeline/attachments.h"

#include "core/memory.h"
#include "verification/io/files.h"

#include <stdlib.h>
#include <string.h>

static const char LINK[] = "<a href=\"data/";

/* The attributes of a link that saves the file. One that is too large, or that was not written since
 * its paper is only quoted, keeps its address. */
static void add_download(text *to, const char *folder, const char *path, size_t largest)
{
    char *whole = pp_format("%s/data/%s", folder, path);
    text content = {0};
    pp_status status = file_read(whole, &content);
    if (status != PP_OK || (largest && content.length > largest)) {
        text_printf(to, "href=\"data/%s\"", path);
        free(content.bytes);
        free(whole);
        return;
    }
    text_printf(to, "download=\"%s\" href=\"data:text/csv;charset=utf-8,", strrchr(whole, '/') + 1);
    for (const char *c = content.bytes; c && *c; c++) {
        if ((unsigned char)*c < ' ' || strchr("\"#%&<>", *c)) {
            text_printf(to, "%%%02X", (unsigned)*c);
        } else {
            text_add_bytes(to, c, 1);
        }
    }
    text_add(to, "\"");
    free(content.bytes);
    free(whole);
}

static char *path_at(const char *link)
{
    const char *path = link + strlen(LINK);
    return pp_format("%.*s", (int)strcspn(path, "\""), path);
}

static string_list paths_linked_twice(const char *html)
{
    string_list seen = {0};
    string_list twice = {0};
    for (const char *at = strstr(html, LINK); at; at = strstr(at + 1, LINK)) {
        char *path = path_at(at);
        if (list_has(&seen, path) && !list_has(&twice, path)) {
            list_copy(&twice, path);
        }
        list_keep(&seen, path);
    }
    list_free(&seen);
    list_sort(&twice);
    return twice;
}

void attachments_embed(text *html, const char *folder, size_t largest)
{
    char *linked = text_release(html);
    string_list shared = paths_linked_twice(linked);
    const char *rest = linked;
    for (const char *at = strstr(rest, LINK); at; at = strstr(rest, LINK)) {
        char *path = path_at(at);
        text_add_bytes(html, rest, (size_t)(at - rest));
        text_add(html, "<a ");
        if (list_has(&shared, path)) {
            text_printf(html, "href=\"#data/%s\"", path);
        } else {
            add_download(html, folder, path, largest);
        }
        rest = at + strlen(LINK) + strlen(path) + 1;
        free(path);
    }
    const char *end = strstr(rest, "</main>");
    end = end ? end : strchr(rest, '\0');
    text_add_bytes(html, rest, (size_t)(end - rest));
    for (size_t i = 0; i < shared.count; i++) {
        text_add(html,
                 i ? "" : "<div class=\"files\"><h1>Shared data files, to download</h1><ul>\n");
        text_printf(html, "<li><a id=\"data/%s\" ", shared.items[i]);
        add_download(html, folder, shared.items[i], largest);
        text_printf(html, ">%s</a></li>\n", shared.items[i]);
    }
    text_printf(html, "%s%s", shared.count > 0 ? "</ul></div>\n" : "", end);
    list_free(&shared);
    free(linked);
}
