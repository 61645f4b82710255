#include "report/live/engine/describe.h"

#include "core/number.h"
#include "report/live/engine/host.h"
#include "report/weave/claim_tables.h"
#include "report/weave/typeset.h"
#include "verification/build/build_facts.h"
#include "verification/build/registry.h"
#include "verification/ledger/ledger.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const number_format VALUE_FORMAT = {8, 'g'};
static const number_format ERROR_FORMAT = {0, 'e'};

static const char *exact(string_list *keeper, double value)
{
    char digits[PP_NUMBER_TEXT_SIZE];
    return list_copy(keeper, pp_number_format(value, digits));
}

static const char *rounded(string_list *keeper, double value, number_format format)
{
    text digits = {0};
    typeset_number(&digits, value, format, SETTING_PROSE);
    return list_keep(keeper, text_release(&digits));
}

void describe_catalogue(const results *all)
{
    string_list keeper = {0};
    HOST_TELL("build", build_version, build_commit);
    for (const paper *chapter = all->papers; chapter < all->papers + all->paper_count; chapter++) {
        HOST_TELL("paper", chapter->name, chapter->label, chapter->topic, chapter->reference);
        for (const job *work = chapter->jobs; work < chapter->jobs + chapter->job_count; work++) {
            double claims = 0;
            for (size_t i = 0; i < chapter->claim_count; i++) {
                const claim *row = &chapter->claims[i];
                claims += !claim_is_own(row) && paper_find_job(chapter, row->experiment) == work;
            }
            HOST_TELL("run", chapter->name, work->name, work->run->experiment->summary,
                      exact(&keeper, claims));
        }
    }
    HOST_TELL("standard", "analyse", "what the model does, in words", "-1", "0", "2", "1");
    for (const standard_entry *entry = standard_registry; entry->name; entry++) {
        const pp_standard_experiment *standard = entry->experiment;
        pp_range_use ranges = standard->ranges;
        bool takes_one = ranges == PP_RANGE_OF_ONE_PARAMETER || ranges == PP_RANGE_OF_ONE_OR_NONE;
        double most = ranges == PP_RANGES_OF_TWO_PARAMETERS ? 2 : takes_one;
        bool takes_bounds = standard->takes_bounds || ranges == PP_RANGES_OF_VARIABLES || most == 2;
        HOST_TELL("standard", entry->name, standard->summary, exact(&keeper, standard->order),
                  exact(&keeper, ranges == PP_RANGE_OF_ONE_OR_NONE ? 0 : most),
                  exact(&keeper, most), takes_bounds ? "1" : "0");
    }
    list_free(&keeper);
}

/* A model file may hide a parameter of the experiment, which is then called @NAME. */
static const char *setting_name(string_list *keeper, const pp_run *run, const pp_setting *setting)
{
    const char *name = setting->parameter->name;
    bool is_hidden = pp_standard_of(run) && pp_standard_find_setting(run, name) != setting;
    return is_hidden ? list_keep(keeper, pp_format("@%s", name)) : name;
}

static const char *setting_role(const pp_run *run, size_t index)
{
    if (!pp_standard_of(run) || index < pp_standard_own_count(run)) {
        return "own";
    }
    index -= pp_standard_own_count(run);
    return index < pp_run_model(run)->parameter_count ? "parameter" : "variable";
}

static const char *spelling_of(const pp_model *model, const char *key)
{
    const pp_model_name *found = model ? pp_model_parameter(model, key) : NULL;
    found = model && !found ? pp_model_variable(model, key) : found;
    return found ? found->name : key;
}

/* The largest size that a setting has in any case of its experiment, for the span of its slider. */
static double largest_in_cases(const paper *chapter, const job *work, size_t index)
{
    double largest = 0;
    for (const job *other = chapter->jobs; other < chapter->jobs + chapter->job_count; other++) {
        if (other->run->experiment == work->run->experiment) {
            largest = fmax(largest, fabs(other->run->settings[index].value));
        }
    }
    return largest;
}

void describe_model(const paper *chapter)
{
    const pp_model *model = chapter->model_file;
    for (size_t i = 0; i < model->set_count; i++) {
        HOST_TELL("set", model->sets[i].name);
    }
    char *tex = pp_model_tex(model);
    HOST_TELL("model", tex);
    free(tex);
}

void describe_settings(const paper *chapter, const job *work)
{
    const pp_run *run = work->run;
    string_list keeper = {0};
    for (size_t i = 0; i < run->setting_count; i++) {
        const pp_parameter *p = run->settings[i].parameter;
        const char *name = setting_name(&keeper, run, &run->settings[i]);
        HOST_TELL("setting", name, spelling_of(chapter->model_file, name),
                  p->meaning ? p->meaning : "", setting_role(run, i),
                  p->kind == PP_INTEGER ? "whole" : "real", exact(&keeper, run->settings[i].value),
                  exact(&keeper, p->low), exact(&keeper, p->high),
                  exact(&keeper, largest_in_cases(chapter, work, i)));
    }
    if (chapter->model_file) {
        describe_model(chapter);
    }
    HOST_TELL("settings");
    list_free(&keeper);
}

void describe_used(const pp_run *run)
{
    string_list keeper = {0};
    for (const pp_setting *at = run->settings; at < run->settings + run->setting_count; at++) {
        HOST_TELL("used", setting_name(&keeper, run, at), exact(&keeper, at->value));
    }
    list_free(&keeper);
}

/* The ledger's row for a value; one of the paper's, if there are several. */
static const claim *claim_of(const paper *chapter, const job *work, const pp_result *result)
{
    const claim *found = NULL;
    for (const claim *row = chapter->claims; row < chapter->claims + chapter->claim_count; row++) {
        if ((!found || claim_is_own(found)) && strcmp(row->key, result->key) == 0 &&
            paper_find_job(chapter, row->experiment) == work) {
            found = row;
        }
    }
    return found;
}

static void describe_value(const paper *chapter, const job *work, const pp_result *result)
{
    string_list keeper = {0};
    const claim *row = claim_of(chapter, work, result);
    double recorded = 0;
    bool is_recorded = row && ledger_recorded(row, &recorded);
    HOST_TELL("value", result->key, exact(&keeper, result->value),
              rounded(&keeper, result->value, VALUE_FORMAT),
              result->error > 0 ? rounded(&keeper, result->error, ERROR_FORMAT) : "",
              row ? row->statement : "",
              !is_recorded          ? ""
              : !claim_is_test(row) ? rounded(&keeper, recorded, VALUE_FORMAT)
              : recorded > 0        ? "fails"
                                    : "holds",
              is_recorded && !claim_is_test(row) ? row->published : "");
    list_free(&keeper);
}

static void describe_claims(const paper *chapter)
{
    for (const claim *row = chapter->claims; row < chapter->claims + chapter->claim_count; row++) {
        if (row->answer && !claim_is_own(row)) {
            text html = {0};
            claims_add_row(&html, chapter, row, true);
            HOST_TELL("claim", row->id, row->published, row->answer->key, html.bytes);
            free(html.bytes);
        }
    }
}

void describe_values(const paper *chapter, const job *work)
{
    for (size_t i = 0; i < work->run->result_count; i++) {
        describe_value(chapter, work, &work->run->results[i]);
    }
}

void describe_outcome(const paper *chapter, const job *work)
{
    describe_used(work->run);
    describe_values(chapter, work);
    describe_claims(chapter);
    HOST_TELL("values");
}
