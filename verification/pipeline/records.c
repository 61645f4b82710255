#include "verification/pipeline/records.h"

#include "verification/io/csv_writer.h"

#include <math.h>
#include <stdlib.h>

void records_add_values(text *to, const pp_run *run, const char *prefix)
{
    for (size_t i = 0; i < run->result_count; i++) {
        text_add(to, prefix);
        csv_add_text(to, run->results[i].key, ",");
        csv_add_number(to, run->results[i].value, ",");
        csv_add_error(to, run->results[i].error, "\n");
    }
}

pp_status records_write_tables(output *out, const char *owner, const paper *chapter,
                               const job *work)
{
    pp_status status = PP_OK;
    for (size_t i = 0; i < work->run->table_count && status == PP_OK; i++) {
        const pp_table *table = work->run->tables[i];
        char *path = job_data_path(chapter, work, table->name);
        text content = {0};
        csv_add_table(&content, table);
        status = output_write(out, owner, path, content.bytes);
        free(content.bytes);
        free(path);
    }
    return status;
}

pp_status records_write_paper(output *out, const paper *chapter)
{
    text values = {0};
    text_add(&values, "run,key,value,error\n");
    pp_status status = PP_OK;
    for (size_t i = 0; i < chapter->job_count && status == PP_OK; i++) {
        char *prefix = pp_format("%s,", chapter->jobs[i].name);
        records_add_values(&values, chapter->jobs[i].run, prefix);
        free(prefix);
        status = records_write_tables(out, chapter->name, chapter, &chapter->jobs[i]);
    }
    char *path = pp_format("data/%s/values.csv", chapter->name);
    status = status == PP_OK ? output_write(out, chapter->name, path, values.bytes) : status;
    free(path);
    free(values.bytes);
    return status;
}

static void add_claim(text *to, const paper *chapter, const claim *row)
{
    bool own = claim_is_own(row);
    csv_add_text(to, chapter->name, ",");
    csv_add_text(to, row->id, ",");
    if (!own) {
        csv_add_text(to, row->where, ",");
        csv_add_text(to, row->published, ",");
    }
    if (row->answer->is_absent || isnan(row->answer->value)) {
        text_add(to, ",,");
    } else {
        csv_add_number(to, row->answer->value, ",");
        csv_add_error(to, row->answer->error, ",");
    }
    if (!own) {
        csv_add_text(to, verdict_name(row->verdict), ",");
        if (row->second && !row->second->is_absent) {
            csv_add_number(to, row->second->value, "");
        }
        text_add(to, ",");
    }
    const job *work = paper_find_job(chapter, row->experiment);
    csv_add_text(to, work ? job_title(work) : row->experiment, ",");
    csv_add_text(to, row->answer->key, ",");
    csv_add_text(to, row->statement, ",");
    csv_add_text(to, row->found_cause ? row->found_cause : row->cause, own ? "\n" : ",");
    if (!own) {
        bool differs = row->verdict == VERDICT_DIFFERS && !row->is_rounding;
        csv_add_text(to, differs ? weight_name(row->weight) : "", ",");
        csv_add_text(to, differs ? row->erratum : "", ",");
        text remarks = {0};
        claim_add_remarks(&remarks, chapter, row);
        sentence_add(&remarks, "%s", row->problem ? row->problem : "");
        csv_add_text(to, remarks.bytes, "\n");
        free(remarks.bytes);
    }
}

void records_add_claims(text *to, const results *all, bool own)
{
    text_add(to, own ? "paper,claim,computed,error,"
                     : "paper,claim,where,published,computed,error,verdict,second_method,");
    text_printf(to, "experiment,key,statement,cause%s\n", own ? "" : ",weight,erratum,remark");
    for (size_t i = 0; i < all->paper_count; i++) {
        const paper *chapter = &all->papers[i];
        for (size_t j = 0; j < chapter->claim_count; j++) {
            if (claim_is_own(&chapter->claims[j]) == own) {
                add_claim(to, chapter, &chapter->claims[j]);
            }
        }
    }
}
