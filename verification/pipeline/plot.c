#include "verification/pipeline/plot.h"

#include "report/weave/placeholder.h"
#include "verification/io/process.h"
#include "verification/pipeline/sources.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static pp_status about(const paper *chapter, const figure *plot, pp_status status)
{
    return status == PP_OK ? PP_OK
                           : pp_fail(status, "figures/%s/%s.gp: %s", sources_folder(chapter),
                                     plot->name, pp_last_error());
}

pp_status plot_prepare(const results *all, paper *chapter, figure *plot, const char *style)
{
    text script = {0};
    text_printf(
        &script,
        "set terminal svg size %d,%d dynamic enhanced font \"Arial,14\" background \"white\"\n"
        "%s\n",
        plot->width, plot->height, style);
    placeholder_scope scope = {.all = all,
                               .chapter = chapter,
                               .run = plot->run,
                               .in_script = true,
                               .made_from = &plot->made_from};
    pp_status status = placeholder_fill(&script, plot->source, &scope);
    text_add(&script, "\n");
    if (status == PP_OK && plot->is_optional && plot->caption) {
        /* Its caption too may name a value that this model does not have. */
        text caption = {0};
        scope = (placeholder_scope){.all = all, .chapter = chapter, .run = plot->run};
        status = placeholder_fill(&caption, plot->caption, &scope);
        free(caption.bytes);
    }
    plot->script = text_release(&script);
    return about(chapter, plot, status);
}

static bool is_number(const char *from, const char *to)
{
    char *end = NULL;
    return strtod(from, &end) != 0 && end == to;
}

/* Adds what follows "set ", if it fixes an axis by plain numbers, and returns the rest. An end at
 * 0 stays: it is the edge of the model, and no choice of scale. */
static const char *add_loosened(text *to, const char *words)
{
    bool is_axis = *words && strchr("xyz", *words);
    if (is_axis && string_starts(words + 1, "tics ")) {
        const char *step = words + strlen("xtics ");
        const char *end = step + strcspn(step, " ;\n");
        if (is_number(step, end) && (*end != ' ' || isalpha((unsigned char)end[1]))) {
            text_printf(to, "%ctics autofreq", *words);
            return end;
        }
    } else if (is_axis && string_starts(words + 1, "range [")) {
        const char *low = words + strlen("xrange [");
        const char *colon = low + strcspn(low, ":\n");
        const char *end = colon + strcspn(colon, "]\n");
        if (*end == ']' && is_number(colon + 1, end)) {
            text_printf(to, "%crange [%s%.*s<*] noextend", *words,
                        is_number(low, colon) ? "*<" : "", (int)(end - low), low);
            return end + 1;
        }
    }
    return words;
}

void plot_loosen(figure *plot)
{
    text script = {0};
    const char *rest = plot->script;
    for (const char *next = strstr(rest, "set "); next; next = strstr(rest, "set ")) {
        next += strlen("set ");
        text_add_bytes(&script, rest, (size_t)(next - rest));
        rest = add_loosened(&script, next);
    }
    text_add(&script, rest);
    text told = {0};
    text_add_replaced(&told, script.bytes, "\nas_published = 1", "\nas_published = 0");
    free(script.bytes);
    free(plot->script);
    plot->script = text_release(&told);
}

/* Two warnings do no harm: that the range of a flat curve was widened, and that the system has no
 * C.UTF-8 locale for the degree sign. */
static bool only_harmless(const char *messages)
{
    string_list lines = string_split(messages, '\n');
    bool harmless = true;
    for (size_t i = 0; i < lines.count; i++) {
        const char *line = string_trim(lines.items[i]);
        harmless = harmless && (!*line || strstr(line, "degree sign") ||
                                (strstr(line, "empty ") && strstr(line, "adjusting to")));
    }
    list_free(&lines);
    return harmless;
}

pp_status plot_draw(const paper *chapter, figure *plot, const output *out, bool strict)
{
    /* Read as a file, a script stops at its first error. */
    static const char *const gnuplot[] = {"gnuplot", "--default-settings", "/dev/stdin", NULL};
    text svg = {0};
    text messages = {0};
    pp_status status = process_filter(gnuplot, output_folder(out), plot->script, &svg, &messages);
    if (status == PP_OK && strict && !plot->is_optional && !only_harmless(messages.bytes)) {
        status = pp_fail(PP_FAILED, "gnuplot warns: %s", string_trim(messages.bytes));
    }
    const char *end = strstr(svg.bytes, "</svg>");
    if (status == PP_OK && (!end || strstr(end, "<svg"))) {
        status = pp_fail(PP_FAILED, "gnuplot must draw exactly one picture");
    }
    if (status == PP_OK) {
        text portable = {0};
        text_add_replaced(&portable, svg.bytes, "font-family=\"Arial\"",
                          "font-family=\"Arial,sans-serif\"");
        plot->svg = text_release(&portable);
    }
    free(svg.bytes);
    free(messages.bytes);
    return about(chapter, plot, status);
}

pp_status plot_write(const paper *chapter, const figure *plot, output *out, const char *owner)
{
    char *picture = pp_format("figures/%s/%s.svg", chapter->name, plot->name);
    char *path = pp_format("figures/%s/%s.gp", chapter->name, plot->name);
    char *script = pp_format("set output \"%s\"\n%s", picture, plot->script);
    pp_status status = output_write(out, owner, path, script);
    status = status == PP_OK ? output_write(out, owner, picture, plot->svg) : status;
    free(picture);
    free(path);
    free(script);
    return status;
}
