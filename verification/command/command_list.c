#include "verification/command/command.h"

#include "verification/pipeline/catalogue.h"
#include "verification/pipeline/folder.h"

#include <stdlib.h>
#include <string.h>

static bool is_case(const job *work)
{
    return strchr(work->name, ':');
}

/* The first `count` settings. */
static void add_parameters(text *to, const pp_run *run, size_t count)
{
    if (count > 0) {
        text_printf(to, "  %-12s %-14s %-26s %s\n", "parameter", "default", "range", "meaning");
    }
    for (const pp_setting *setting = run->settings; setting < run->settings + count; setting++) {
        const pp_parameter *p = setting->parameter;
        bool is_hidden = pp_standard_of(run) && pp_standard_find_setting(run, p->name) != setting;
        char *range =
            pp_format("%g to %g%s", p->low, p->high, p->kind == PP_INTEGER ? ", whole" : "");
        text_printf(to, "  %s%-*s %-14.12g %-26s %s\n", is_hidden ? "@" : "", 12 - is_hidden,
                    p->name, setting->value, range, p->meaning ? p->meaning : "");
        free(range);
    }
}

static void add_experiment(text *to, const paper *chapter, const job *work)
{
    const pp_experiment *experiment = work->run->experiment;
    text_printf(to, "%s%s/%s\n  %s\n\n", to->length ? "\n" : "", chapter->name, work->name,
                experiment->summary);
    add_parameters(to, work->run, work->run->setting_count);
    for (const pp_case *c = experiment->cases; c && c->name && !is_case(work); c++) {
        text_printf(to, "%s  case :%-14s %s\n", c == experiment->cases ? "\n" : "", c->name,
                    c->settings);
    }
}

static void add_names(text *to, const char *kind, const char *value, const pp_model_name *names,
                      size_t count)
{
    if (count > 0) {
        text_printf(to, "\n  %-12s %s\n", kind, value);
    }
    for (size_t i = 0; i < count; i++) {
        text_printf(to, "  %-12s %.12g\n", names[i].name, names[i].value);
    }
}

static void add_standard(text *to, const char *path, const job *work)
{
    static const char *const ranges[] = {
        [PP_NO_RANGES] = "",
        [PP_RANGES_OF_VARIABLES] = "  NAME=FROM:TO bounds a variable\n",
        [PP_RANGE_OF_ONE_PARAMETER] = "  NAME=FROM:TO is needed, for the parameter that varies\n",
        [PP_RANGES_OF_TWO_PARAMETERS] = "  NAME=FROM:TO is needed for each of two parameters\n",
        [PP_RANGE_OF_ONE_OR_NONE] = "  NAME=FROM:TO may vary one parameter\n"};
    size_t count = pp_standard_own_count(work->run);
    text_printf(to, "\n%s/%s\n  %s\n%s%s", path, work->name, work->run->experiment->summary,
                ranges[pp_standard_of(work->run)->ranges], count ? "\n" : "");
    add_parameters(to, work->run, count);
}

/* The file's own names are shown once, since every experiment takes them. */
static pp_status add_model_file(text *to, const char *name)
{
    results one = {0};
    job *chosen = NULL;
    char *path = pp_format("%.*s", (int)model_path_length(name), name);
    pp_status status = model_file_load(&one, name, &chosen);
    if (status == PP_OK) {
        const paper *chapter = one.papers;
        const pp_model *model = chapter->model_file;
        text_printf(to, "%s%s\n", to->length ? "\n" : "", path);
        add_names(to, "parameter", "default", model->parameters, model->parameter_count);
        add_names(to, "variable", "start", model->variables, model->variable_count);
        for (size_t i = 0; i < model->set_count; i++) {
            text_printf(to, "%s  set=%s\n", i ? "" : "\n", model->sets[i].name);
        }
        for (size_t i = 0; i < chapter->page_count; i++) {
            add_standard(to, path, paper_find_job(chapter, chapter->pages[i].experiment));
        }
    }
    results_free(&one);
    free(path);
    return status;
}

static void add_overview(text *to, const results *all)
{
    for (size_t i = 0; i < all->paper_count; i++) {
        const paper *chapter = &all->papers[i];
        for (size_t j = 0; j < chapter->job_count; j++) {
            if (!is_case(&chapter->jobs[j])) {
                char *name = pp_format("%s/%s", chapter->name, chapter->jobs[j].name);
                text_printf(to, "%-34s %s\n", name, chapter->jobs[j].run->experiment->summary);
                free(name);
            }
        }
    }
}

pp_status command_list(command *call)
{
    if (call->words.count == 0) {
        add_overview(&call->printed, &call->all);
    }
    for (size_t i = 0; i < call->words.count; i++) {
        if (model_path_length(call->words.items[i]) > 0) {
            PP_TRY(add_model_file(&call->printed, call->words.items[i]));
            continue;
        }
        paper *chapter = NULL;
        job *chosen = NULL;
        if (catalogue_find(&call->all, call->words.items[i], &chapter, &chosen) != PP_OK) {
            return PP_BAD_INPUT;
        }
        for (const job *work = chapter->jobs; work < chapter->jobs + chapter->job_count; work++) {
            if (chosen ? work == chosen : !is_case(work)) {
                add_experiment(&call->printed, chapter, work);
            }
        }
    }
    return PP_OK;
}
