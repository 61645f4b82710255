#include "verification/pipeline/evidence.h"

#include "verification/build/build_facts.h"
#include "verification/io/files.h"
#include "verification/io/sheet.h"
#include "verification/ledger/verdict.h"

#include <stdlib.h>
#include <string.h>

static pp_status check_proof(const sheet *table, const sheet_row *row, const results *all)
{
    const paper *chapter = results_find_paper(all, row->cells.items[0]);
    if (!chapter) {
        return PP_OK;
    }
    pp_number lower;
    pp_number upper;
    PP_TRY(sheet_number(table, row, PROOF_LOWER, &lower));
    PP_TRY(sheet_number(table, row, PROOF_UPPER, &upper));
    const claim *ours = evidence_proved_claim(chapter, &row->cells);
    if (ours) {
        double value = ours->answer->value;
        double slack = drift_tolerance(value, ours->answer->error);
        PP_FAIL_IF(!(value + slack >= lower.value && value - slack <= upper.value), PP_FAILED,
                   "line %zu: the suite's %.15g for %s is outside the enclosure", row->line, value,
                   ours->id);
    }
    return PP_OK;
}

static bool is_current(const char *folder, const char *name)
{
    char *path = pp_format("%s/%s.stamp", folder, name);
    text stamp = {0};
    bool current =
        file_read(path, &stamp) == PP_OK && strcmp(string_trim(stamp.bytes), build_digest) == 0;
    free(stamp.bytes);
    free(path);
    return current;
}

/* The rows are proofs if there are results to hold against them. */
static pp_status read_table(const char *folder, const char *name, const sheet_column *columns,
                            const results *proved, evidence *found)
{
    char *path = pp_format("%s/%s.csv", folder, name);
    text bytes = {0};
    sheet table = {0};
    *found = (evidence){is_current(folder, name) && file_read(path, &bytes) == PP_OK};
    pp_status status =
        found->is_present ? sheet_parse(bytes.bytes, bytes.length, columns, &table) : PP_OK;
    found->rows = pp_alloc(table.row_count, sizeof *found->rows);
    for (size_t i = 0; i < table.row_count && status == PP_OK; i++) {
        status = proved ? check_proof(&table, &table.rows[i], proved) : PP_OK;
        found->rows[found->row_count++] = table.rows[i].cells;
        table.rows[i].cells = (string_list){0};
    }
    status = status == PP_OK ? PP_OK : pp_fail(PP_FAILED, "%s, %s", path, pp_last_error());
    sheet_free(&table);
    free(bytes.bytes);
    free(path);
    return status;
}

pp_status evidence_read_proofs(const char *folder, const results *all, evidence *found)
{
    static const sheet_column columns[] = {{"paper", true},
                                           {"claim", true},
                                           {"lower", true},
                                           {"upper", true},
                                           {"outcome", true},
                                           {"statement", true},
                                           {0}};
    return read_table(folder, "certificates", columns, all, found);
}

pp_status evidence_read_crosschecks(const char *folder, evidence *found)
{
    static const sheet_column columns[] = {{"paper", true},      {"quantity", true},
                                           {"program", true},    {"version", true},
                                           {"ours", true},       {"theirs", true},
                                           {"difference", true}, {"tolerance", true},
                                           {"outcome", true},    {0}};
    return read_table(folder, "crosscheck", columns, NULL, found);
}

void evidence_free(evidence *found)
{
    for (size_t i = 0; i < found->row_count; i++) {
        list_free(&found->rows[i]);
    }
    free(found->rows);
}
