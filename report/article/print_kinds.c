#include "report/article/print_kinds.h"

#include "report/weave/claim_tables.h"
#include "report/weave/placeholder_names.h"
#include "report/weave/weave.h"

#include <stdlib.h>

/* Millimetres on the page for one pixel of a figure. */
static const double FIGURE_SCALE = 0.18;
static const double TEXT_WIDTH = 165;

static pp_status fill_verdict(text *to, const placeholder *request)
{
    paper *chapter = NULL;
    const claim *row = NULL;
    PP_TRY(placeholder_find_claim(request, true, &chapter, &row));
    text_add(to, verdict_name(row->verdict));
    return PP_OK;
}

static pp_status fill_compare(text *to, const placeholder *request)
{
    paper *chapter = NULL;
    const claim *row = NULL;
    PP_TRY(placeholder_find_claim(request, true, &chapter, &row));
    claims_add_computed(to, chapter, row);
    text_add(to, " (");
    claims_add_published(to, row);
    text_add(to, ")");
    return PP_OK;
}

static void add_row(const paper *chapter, const claim *row, void *to)
{
    text_add(to, "| *");
    typeset_markdown(to, row->where);
    text_add(to, ":* ");
    typeset_markdown(to, row->statement);
    text_add(to, " | ");
    if (!claim_is_own(row)) {
        claims_add_published(to, row);
    }
    text_add(to, " | ");
    claims_add_computed(to, chapter, row);
    text_printf(to, " | %s |\n", verdict_name(row->verdict));
}

/* Pandoc takes the widths of the columns from the dashes. */
static pp_status fill_claims(text *to, const placeholder *request)
{
    text_add(to, "| claim | published | computed | verdict |\n"
                 "|:-----------------------------------------------|---------:|------------------:|"
                 ":----------|\n");
    return placeholder_each_claim(request, add_row, to);
}

static pp_status find_figure(const placeholder *request, const figure **plot)
{
    paper *chapter = request->scope->chapter;
    *plot = chapter ? paper_find_figure(chapter, request->argument) : NULL;
    return *plot ? PP_OK : pp_fail(PP_FAILED, "there is no such figure");
}

/* What follows a caption in Markdown: the figure's file, its label for \ref, and its width. */
static pp_status fill_picture(text *to, const placeholder *request)
{
    const figure *plot = NULL;
    PP_TRY(find_figure(request, &plot));
    double width = FIGURE_SCALE * plot->width;
    text_printf(to, "(figures/%s-%s.pdf){#%s-%s width=%.0fmm}", request->scope->chapter->name,
                plot->name, request->scope->chapter->name, plot->name,
                width < TEXT_WIDTH ? width : TEXT_WIDTH);
    return PP_OK;
}

static pp_status fill_figure(text *to, const placeholder *request)
{
    const figure *plot = NULL;
    PP_TRY(find_figure(request, &plot));
    placeholder_scope scope = *request->scope;
    scope.run = plot->run;
    text caption = {0};
    pp_status status = request->fill_text(&caption, plot->caption, &scope);
    text_printf(to, "![%s", scope.chapter->label);
    text number = {0};
    if (figure_add_number(&number, plot)) {
        text_printf(to, ", figure %s, rebuilt", number.bytes);
    }
    text_add(to, ". ");
    weave_without_links(to, caption.bytes);
    text_add(to, "]");
    free(number.bytes);
    free(caption.bytes);
    return status == PP_OK ? fill_picture(to, request) : status;
}

const placeholder_kind print_kinds[] = {{"verdict", fill_verdict}, {"compare", fill_compare},
                                        {"claims", fill_claims},   {"figure", fill_figure},
                                        {"picture", fill_picture}, {0}};
