#include "core/results/results.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const char *verdict_name(verdict which)
{
    static const char *const names[] = {"reproduced",  "close", "differs",  "fitted",
                                        "illustrated", "",      "undecided"};
    return names[which];
}

const char *weight_name(erratum_weight which)
{
    static const char *const names[] = {"result", "detail", "argument", "misprint", ""};
    return names[which];
}

answer *answer_alloc(const char *key)
{
    answer *found = pp_alloc(1, sizeof *found);
    *found = (answer){.key = pp_format("%s", key), .value = NAN};
    text_add(&found->remark, "");
    return found;
}

void answer_free(answer *found)
{
    if (found) {
        free(found->key);
        free(found->method);
        free(found->remark.bytes);
        free(found);
    }
}

void sentence_add(text *to, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *words = pp_format_list(format, arguments);
    va_end(arguments);
    for (char *c = words; *c; c++) { /* it may quote a user's file, and go to a terminal */
        *c = (char)((unsigned char)*c < ' ' ? ' ' : *c);
    }
    bool ends = !*words || strchr(".?", words[strlen(words) - 1]);
    text_printf(to, "%s%s%s", to->length && *words ? " " : "", words, ends ? "" : ".");
    free(words);
}

const char *claim_erratum(const claim *row)
{
    return *row->erratum ? row->erratum : row->id;
}

void claim_add_remarks(text *to, const paper *chapter, const claim *row)
{
    const job *work = paper_find_job(chapter, row->experiment);
    if (work && work->chosen) {
        sentence_add(to, "At %s, within the rounding of what is printed%s", work->chosen,
                     row->verdict == VERDICT_REPRODUCED ? "" : "; no better value was found there");
    }
    sentence_add(to, "%s", row->answer->remark.bytes);
    const answer *second = row->second;
    if (second && second->is_repetition) {
        sentence_add(to, "No second method has confirmed this, only %s", second->method);
    } else if (second && second->is_absent) {
        sentence_add(to, "A second method agrees: %s", second->method);
    }
}

const char *claim_without_value(const claim *row)
{
    return !row->answer->is_absent           ? ""
           : row->verdict == VERDICT_DIFFERS ? "does not exist"
                                             : "not found";
}

bool claim_is_own(const claim *row)
{
    return row->kind == CLAIM_OWN_NUMBER || row->kind == CLAIM_OWN_STATEMENT;
}

bool claim_is_theorem(const claim *row)
{
    return row->formula && pp_claim_describe(row->formula)->is_theorem;
}

bool claim_is_test(const claim *row)
{
    return claim_is_theorem(row) ||
           (row->kind != CLAIM_NUMBER && row->kind != CLAIM_OWN_NUMBER && row->kind != CLAIM_SIGN);
}

const char *job_title(const job *work)
{
    return work->words ? work->words : work->name;
}

void origin_free(origin *made_from)
{
    list_free(&made_from->experiments);
    list_free(&made_from->data_files);
}

static void paper_free(paper *chapter)
{
    for (size_t i = 0; i < chapter->job_count; i++) {
        pp_run_free(chapter->jobs[i].run);
        free(chapter->jobs[i].message);
    }
    for (size_t i = 0; i < chapter->figure_count; i++) {
        figure *plot = &chapter->figures[i];
        free(plot->script);
        free(plot->svg);
        free(plot->label);
        origin_free(&plot->made_from);
    }
    for (size_t i = 0; i < chapter->table_count; i++) {
        origin_free(&chapter->tables[i]);
    }
    for (size_t i = 0; i < chapter->claim_count; i++) {
        answer_free(chapter->claims[i].answer);
        answer_free(chapter->claims[i].second);
        pp_claim_free(chapter->claims[i].formula);
        pp_answer_release(&chapter->claims[i].trial);
        free(chapter->claims[i].draws.named);
        free(chapter->claims[i].problem);
    }
    for (size_t i = 0; i < chapter->page_count; i++) {
        pp_standard_free(chapter->pages[i].bound);
    }
    pp_model_free(chapter->model_file);
    free(chapter->tables);
    free(chapter->pages);
    free(chapter->model_pages);
    free(chapter->jobs);
    free(chapter->claims);
    free(chapter->figures);
    free(chapter->parts);
    list_free(&chapter->strings);
}

void results_free(results *all)
{
    for (size_t i = 0; i < all->paper_count + all->unchosen_count; i++) {
        paper_free(&all->papers[i]);
    }
    free(all->papers);
    *all = (results){0};
}

paper *results_find_paper(const results *all, const char *name)
{
    for (size_t i = 0; i < all->paper_count; i++) {
        if (strcasecmp(all->papers[i].name, name) == 0) {
            return &all->papers[i];
        }
    }
    return NULL;
}

paper *results_find_unchosen(const results *all, const char *name)
{
    const results others = {all->papers + all->paper_count, all->unchosen_count};
    return results_find_paper(&others, name);
}

job *paper_find_job(const paper *chapter, const char *name)
{
    job *found = NULL;
    for (size_t i = 0; i < chapter->job_count; i++) {
        const char *other = chapter->jobs[i].name;
        if (strcmp(other, name) == 0 ||
            (!found && strcasecmp(job_title(&chapter->jobs[i]), name) == 0)) {
            found = &chapter->jobs[i];
        }
    }
    return found;
}

claim *paper_find_claim(const paper *chapter, const char *id)
{
    for (size_t i = 0; i < chapter->claim_count; i++) {
        if (strcasecmp(chapter->claims[i].id, id) == 0) {
            return &chapter->claims[i];
        }
    }
    return NULL;
}

figure *paper_find_figure(const paper *chapter, const char *name)
{
    for (size_t i = 0; i < chapter->figure_count; i++) {
        if (strcmp(chapter->figures[i].name, name) == 0) {
            return &chapter->figures[i];
        }
    }
    return NULL;
}

bool figure_add_number(text *to, const figure *plot)
{
    char *end = NULL;
    long number =
        string_starts(plot->name, "fig") ? strtol(plot->name + strlen("fig"), &end, 10) : 0;
    if (number > 0) {
        text_printf(to, "%ld%.*s", number, (int)strcspn(end, "-"), end);
    }
    return number > 0;
}

const pp_result *job_find_result(const job *work, const char *key)
{
    if (!work->done || (work->status != PP_OK && work->status != PP_NO_ANSWER)) {
        return NULL;
    }
    const pp_result *found = pp_run_find_result(work->run, key);
    for (size_t i = 0; i < work->run->result_count && !found; i++) {
        found = strcasecmp(work->run->results[i].key, key) == 0 ? &work->run->results[i] : NULL;
    }
    return found;
}

size_t paper_count_verdict(const paper *chapter, verdict which)
{
    size_t count = 0;
    for (size_t i = 0; i < chapter->claim_count; i++) {
        count += chapter->claims[i].answer && chapter->claims[i].verdict == which;
    }
    return count;
}

size_t results_count_verdict(const results *all, verdict which)
{
    size_t count = 0;
    for (size_t i = 0; i < all->paper_count; i++) {
        count += paper_count_verdict(&all->papers[i], which);
    }
    return count;
}

char *job_data_path(const paper *chapter, const job *work, const char *table)
{
    text path = {0};
    text_printf(&path, "data/%s/", chapter->name);
    text_add_replaced(&path, work->name, ":", "-");
    text_printf(&path, "-%s.csv", table);
    return text_release(&path);
}
