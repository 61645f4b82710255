#include "tests/verification/hostile_input.h"

#include "core/number.h"
#include "report/weave/claim_tables.h"
#include "report/weave/confine.h"
#include "report/weave/html.h"
#include "report/weave/literate.h"
#include "report/weave/weave.h"
#include "tests/core/formula/hostile_model.h"
#include "tests/verification/fixture.h"
#include "verification/ledger/judge.h"
#include "verification/ledger/ledger.h"
#include "verification/pipeline/model_paper.h"
#include "verification/pipeline/settings.h"
#include "verification/pipeline/user_values.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool accepted_or_refused_by_line(pp_status status)
{
    return status == PP_OK || (status == PP_BAD_INPUT && string_starts(pp_last_error(), "line "));
}

static bool number_reads_back(const char *string)
{
    pp_number first;
    pp_number second;
    char digits[PP_NUMBER_TEXT_SIZE];
    return pp_number_parse(string, &first) != PP_OK ||
           (isfinite(first.value) &&
            pp_number_parse(pp_number_format(first.value, digits), &second) == PP_OK &&
            second.value == first.value);
}

static bool printed_number_reads_back(const char *string)
{
    pp_number first;
    pp_number second;
    char plain[PP_NUMBER_PLAIN_SIZE];
    return pp_number_parse_printed(string, &first, plain) != PP_OK ||
           (plain[strspn(plain, "0123456789+-.e/")] == '\0' &&
            pp_number_parse(plain, &second) == PP_OK && second.value == first.value);
}

static bool prose_is_confined(const char *html)
{
    text kept = {0};
    html_confine(&kept, html);
    bool inert = !strpbrk(kept.bytes, "`$\\{}");
    free(kept.bytes);
    return inert;
}

/* A ledger that is accepted is judged and shown, and its text must come out as text. */
static bool ledger_survives(const char *bytes, size_t count)
{
    results all = fixture_without_claims();
    paper *chapter = all.papers;
    pp_status status = ledger_parse(bytes, count, chapter);
    bool sound = accepted_or_refused_by_line(status);
    for (size_t i = 0; i < chapter->claim_count && status == PP_OK; i++) {
        claim *row = &chapter->claims[i];
        if (judge_answer(chapter, row) == PP_OK && judge_confirmation(chapter, row) == PP_OK) {
            text html = {0};
            claims_add_row(&html, chapter, row, true);
            sound =
                sound && html_check_prose(html.bytes) == PP_OK && !strstr(html.bytes, "<script");
            free(html.bytes);
        }
    }
    results_free(&all);
    return sound;
}

/* A formula that is accepted has sound TeX, and is answered. */
static bool claim_survives(const char *string)
{
    static const char MODEL[] =
        "par k=4,d=0.7\n!q=k/d\nx'=x*(1-x/k-y)\ny'=y*(x-d)\naux s=x+y\ninit x=1,y=1";
    results all = {pp_alloc(1, sizeof(paper)), 1};
    job *work = NULL;
    pp_claim *formula = NULL;
    bool sound =
        model_paper_read(all.papers, "m", "m", &(text){(char *)MODEL, strlen(MODEL)}) == PP_OK &&
        model_paper_add_run(all.papers, "equilibria", &work) == PP_OK;
    if (sound && pp_claim_read(work->run, string, "", &formula) == PP_OK) {
        sound = tex_is_sound(pp_claim_describe(formula)->tex);
        pp_answer found = pp_claim_answer(&(pp_question){formula}, 1, 0, work->run, PP_OK, false);
        pp_answer_release(&found);
    }
    pp_claim_free(formula);
    results_free(&all);
    return sound;
}

/* These may refuse anything; they only have to return. */
static size_t count_accepted(results *all, const char *string)
{
    text out = {0};
    sweep plan = {0};
    pp_run *run = all->papers->jobs->run;
    placeholder_scope scope = {.all = all, .chapter = all->papers, .run = "probe"};
    size_t accepted = literate_weave(&out, string, "probe.c", &scope) == PP_OK;
    scope.in_script = true;
    accepted += placeholder_fill(&out, string, &scope) == PP_OK;
    all->papers->findings = string;
    accepted += weave_summary(all, &out) == PP_OK;
    accepted += html_check_prose(string) == PP_OK;
    accepted += html_check_links(string) == PP_OK;
    html_tidy(&out, string);
    html_finish(&out, string, all);
    accepted += pp_run_assign(run, string) == PP_OK;
    string_list words = settings_split(string);
    accepted += settings_apply(run, &words, 0, &plan) == PP_OK;
    list_free(&words);
    sweep_free(&plan);
    free(out.bytes);
    return accepted;
}

bool parsers_survive(const char *bytes, size_t count)
{
    results all = fixture_judged();
    char *string = pp_allocated(strndup(count ? bytes : "", count));
    text compared = {0};
    text table = {0};
    text_add_bytes(&table, count ? bytes : "", count);
    bool sound = accepted_or_refused_by_line(
                     user_values_compare(&compared, &compared, &table, &all, "toy/probe")) &&
                 number_reads_back(string) && printed_number_reads_back(string) &&
                 prose_is_confined(string) && ledger_survives(bytes, count);
    sound = sound && model_reader_survives(bytes, count) && claim_survives(string);
    count_accepted(&all, string);
    free(compared.bytes);
    free(table.bytes);
    free(string);
    results_free(&all);
    return sound;
}
