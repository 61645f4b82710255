#include "verification/pipeline/summary.h"

#include "core/results/errata.h"

#include <math.h>
#include <stdlib.h>

void summary_add_rows(text *to, const results *all)
{
    const paper *chapter = all->papers;
    text_printf(to, "%-24s %-14s %-17s %-9s %s", "claim", "published", "computed", "error",
                "verdict");
    for (const claim *row = chapter->claims; row < chapter->claims + chapter->claim_count; row++) {
        const answer *found = row->answer;
        if (!found) { /* the run stopped at its first fault */
            continue;
        }
        text_printf(to, "\n%-24s %-14s ", row->id, row->published);
        if (found->is_absent || isnan(found->value)) {
            text_printf(to, "%-27s", claim_without_value(row));
        } else if (claim_is_test(row)) {
            text_printf(to, "%-27s", found->value == 0 ? "holds" : "fails");
        } else {
            text_printf(to, "%-17.10g %-9.1g", found->value, found->error);
        }
        text_printf(to, " %s%s", verdict_name(row->verdict),
                    row->sign && row->kind == CLAIM_NUMBER ? " (by its sign)" : "");
        text words = {0};
        claim_add_remarks(&words, chapter, row);
        if (row->found_cause) {
            sentence_add(&words, "Probable cause: %s", row->found_cause);
        }
        text_printf(to, "%s%s", words.length ? "\n    " : "", words.bytes);
        free(words.bytes);
    }
    text_add(to, "\n");
}

void summary_add_counts(text *to, const results *all)
{
    errata_add_count(to, all);
    for (const paper *chapter = all->papers; chapter < all->papers + all->paper_count; chapter++) {
        erratum_list list = paper_errata(chapter);
        for (size_t i = 0; i < list.count && list.items[i].weight == WEIGHT_RESULT; i++) {
            text_printf(to, "\n  result: %s/%s (", chapter->name, list.items[i].name);
            erratum_add_places(to, chapter, &list.items[i]);
            text_add(to, ")");
        }
        free(list.items);
    }
    text_printf(to, "\n\n%-16s", "paper");
    for (verdict v = 0; v < VERDICT_NONE; v++) {
        text_printf(to, "%12s", verdict_name(v));
    }
    for (size_t i = 0; i <= all->paper_count; i++) {
        bool total = i == all->paper_count;
        text_printf(to, "\n%-16s", total ? "all" : all->papers[i].name);
        for (verdict v = 0; v < VERDICT_NONE; v++) {
            text_printf(to, "%12zu",
                        total ? results_count_verdict(all, v)
                              : paper_count_verdict(&all->papers[i], v));
        }
    }
    text_add(to, "\n");
}
