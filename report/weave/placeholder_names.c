#include "report/weave/placeholder_names.h"

#include <stdlib.h>
#include <string.h>

/* Takes "PAPER/" off the front of *name, if it is there. */
static pp_status find_paper(const placeholder_scope *scope, const char **name, paper **chapter)
{
    const char *slash = strchr(*name, '/');
    *chapter = scope->chapter;
    if (slash) {
        char *paper_name = pp_format("%.*s", (int)(slash - *name), *name);
        *chapter = results_find_paper(scope->all, paper_name);
        *chapter = *chapter ? *chapter : results_find_unchosen(scope->all, paper_name);
        free(paper_name);
        *name = slash + 1;
    }
    return *chapter ? PP_OK : pp_fail(PP_FAILED, "it names no paper of this run");
}

void placeholder_note_origin(const placeholder_scope *scope, const job *work, const char *data_file)
{
    origin *made_from = scope->made_from;
    if (made_from && !list_has(&made_from->experiments, work->experiment)) {
        list_copy(&made_from->experiments, work->experiment);
    }
    if (made_from && data_file && !list_has(&made_from->data_files, data_file)) {
        list_copy(&made_from->data_files, data_file);
    }
}

void placeholder_note_claim(const placeholder_scope *scope, const paper *chapter, const claim *row)
{
    placeholder_note_origin(scope, paper_find_job(chapter, row->experiment),
                            claim_is_own(row) ? "findings.csv" : "verdicts.csv");
}

pp_status placeholder_find_reference(const placeholder *request, reference *found)
{
    const char *name = request->argument;
    if (find_paper(request->scope, &name, &found->chapter) != PP_OK) {
        return PP_FAILED;
    }
    const char *own = request->scope->run ? request->scope->run : "";
    const char *dot = strchr(name, '.');
    char *run = dot ? pp_format("%.*s%.*s", *name == ':' ? (int)strcspn(own, ":") : 0, own,
                                (int)(dot - name), name)
                    : pp_format("%s", own);
    found->name = dot ? dot + 1 : name;
    found->work = paper_find_job(found->chapter, run);
    pp_status status = PP_OK;
    if (!found->work) {
        status = pp_fail(PP_FAILED, "there is no run '%s'", run);
    } else if (!found->work->done) {
        found->work->wanted = true;
        status = pp_fail(PP_NO_ANSWER, "it needs the run '%s'", run);
    }
    free(run);
    return status;
}

pp_status placeholder_find_claim(const placeholder *request, bool answered, paper **chapter,
                                 const claim **row)
{
    const char *id = request->argument;
    if (find_paper(request->scope, &id, chapter) != PP_OK) {
        return PP_FAILED;
    }
    *row = paper_find_claim(*chapter, id);
    if (!*row) {
        return pp_fail(PP_FAILED, "the ledger has no claim '%s'", id);
    }
    job *work = paper_find_job(*chapter, (*row)->experiment);
    if (answered && (*row)->answer) {
        placeholder_note_claim(request->scope, *chapter, *row);
    } else if (answered && work) {
        work->wanted = true;
    }
    return answered && !(*row)->answer ? pp_fail(PP_NO_ANSWER, "this run judges no claims") : PP_OK;
}

pp_status placeholder_find_table(const placeholder *request, reference *found,
                                 const pp_table **table)
{
    pp_status status = placeholder_find_reference(request, found);
    if (status != PP_OK) {
        return status;
    }
    *table = pp_run_find_table(found->work->run, found->name);
    if (!*table || (*table)->row_count == 0) {
        return pp_fail(PP_NO_ANSWER, "the run '%s' gave no data for the table '%s'",
                       found->work->name, found->name);
    }
    char *path = job_data_path(found->chapter, found->work, found->name);
    placeholder_note_origin(request->scope, found->work, path);
    free(path);
    return PP_OK;
}

static bool id_matches(const char *id, const char *pattern)
{
    return string_ends(pattern, "*") ? strncmp(id, pattern, strlen(pattern) - 1) == 0
                                     : strcmp(id, pattern) == 0;
}

pp_status placeholder_each_claim(const placeholder *request,
                                 void (*visit)(const paper *, const claim *, void *), void *context)
{
    const paper *chapter = request->scope->chapter;
    char *patterns = pp_format("%s", request->argument);
    char *rest = NULL;
    pp_status status = PP_OK;
    for (char *pattern = strtok_r(patterns, " \n", &rest); pattern && status == PP_OK;
         pattern = strtok_r(NULL, " \n", &rest)) {
        status = pp_fail(PP_FAILED, "the ledger has no claim '%s'", pattern);
        for (size_t i = 0; chapter && i < chapter->claim_count; i++) {
            const claim *row = &chapter->claims[i];
            if (row->answer && id_matches(row->id, pattern)) {
                visit(chapter, row, context);
                placeholder_note_claim(request->scope, chapter, row);
                status = PP_OK;
            }
        }
    }
    free(patterns);
    return status;
}

void origin_add_links(text *to, const paper *chapter, const origin *made_from)
{
    for (size_t i = 0; i < made_from->data_files.count; i++) {
        const char *path = made_from->data_files.items[i];
        const char *slash = strrchr(path, '/');
        text_add(to, i == 0 ? "Data: " : ", ");
        if (slash) {
            text_printf(to, "<a href=\"%s\">%s</a>", path, slash + 1);
        } else if (strcmp(path, "values.csv") == 0) {
            text_printf(to, "<a href=\"data/%s/%s\">%s</a>", chapter->name, path, path);
        } else { /* the report has the rows of verdicts.csv and findings.csv as tables */
            text_printf(to, "<a href=\"#%s-of-%s\">%s</a>",
                        strcmp(path, "verdicts.csv") == 0 ? "claims" : "findings", chapter->name,
                        path);
        }
    }
}
