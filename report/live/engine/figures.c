#include "report/live/engine/figures.h"

#include "report/live/engine/host.h"
#include "report/weave/weave.h"
#include "verification/pipeline/plot.h"
#include "verification/pipeline/sources.h"

#include <stdlib.h>
#include <string.h>

enum {
    HEADLINE_HEIGHT = 320
};

static pp_status draw(session *visit, figure *plot, bool may_run_others)
{
    paper *chapter = visit->chapter;
    const char *style = NULL;
    PP_TRY(sources_read(visit->call.home, "figures/style.gp", &chapter->strings, &style));
    pp_status status = PP_OK;
    do {
        free(plot->script);
        status = plot_prepare(&visit->call.all, chapter, plot, style);
    } while (status == PP_NO_ANSWER && may_run_others && session_supply(visit));
    PP_TRY(status);
    if (visit->is_changed && !chapter->model_file && plot->caption) {
        plot_loosen(plot);
    }
    PP_TRY(plot_draw(chapter, plot, visit->out, false));
    return plot_write(chapter, plot, visit->out, "");
}

/* A caption that quotes a value which these parameters do not give is left out. */
static void tell_caption(session *visit, const figure *plot)
{
    const placeholder_scope scope = {
        .all = &visit->call.all, .chapter = visit->chapter, .run = plot->run};
    text filled = {0};
    text caption = {0};
    text number = {0};
    pp_status status = PP_OK;
    do {
        free(text_release(&filled));
        status = placeholder_fill(&filled, plot->caption, &scope);
    } while (status == PP_NO_ANSWER && session_supply(visit));
    weave_without_links(&caption, status == PP_OK ? filled.bytes : "");
    HOST_TELL("caption", plot->name, figure_add_number(&number, plot) ? number.bytes : "",
              caption.bytes, plot->run);
    free(filled.bytes);
    free(caption.bytes);
    free(number.bytes);
}

void figures_tell_captions(session *visit)
{
    for (size_t i = 0; i < visit->chapter->figure_count; i++) {
        if (visit->chapter->figures[i].svg) {
            tell_caption(visit, &visit->chapter->figures[i]);
        }
    }
}

/* The first script of the same experiment that needs no other run. Its caption would not fit. */
static bool borrow(session *visit)
{
    const paper *chapter = visit->chapter;
    for (size_t i = 0; i < chapter->figure_count; i++) {
        figure *plot = &chapter->figures[i];
        const job *owner = paper_find_job(chapter, plot->run);
        if (owner != visit->work && owner->run->experiment == visit->work->run->experiment) {
            plot->run = visit->work->name;
            if (draw(visit, plot, false) == PP_OK) {
                HOST_TELL("borrowed", plot->name, owner->name);
                return true;
            }
        }
    }
    return false;
}

pp_status figures_draw_all(session *visit)
{
    paper *chapter = visit->chapter;
    PP_TRY(sources_load_figures(visit->call.home, chapter));
    figure *end = chapter->figures + chapter->figure_count;
    bool has_figure = false;
    for (figure *plot = chapter->figures; plot < end; plot++) {
        if (paper_find_job(chapter, plot->run) != visit->work) {
            continue;
        }
        pp_status status = draw(visit, plot, true);
        has_figure = has_figure || status == PP_OK;
        /* Not every standard figure suits every model, and that is no news. */
        if (status != PP_OK && (status != PP_NO_ANSWER || !chapter->model_file)) {
            HOST_TELL("left out", plot->name, pp_last_error());
        }
    }
    if (has_figure || !borrow(visit)) {
        figures_tell_captions(visit);
    }
    return PP_OK;
}

pp_status figures_draw_headline(session *visit, const char *path)
{
    figure plot = {.name = "headline",
                   .run = visit->work->name,
                   .width = visit->call.figure_width,
                   .height = HEADLINE_HEIGHT};
    PP_TRY(sources_read(visit->call.home, path, &visit->chapter->strings, &plot.source));
    pp_status status = draw(visit, &plot, false);
    free(plot.script);
    free(plot.svg);
    origin_free(&plot.made_from);
    return status;
}
