#include "tests/verification/check_folder.h"

#include "tests/check.h"
#include "tests/verification/fixture.h"

#include <stdlib.h>
#include <string.h>

void check_folder(const char *model, const char *rows, const char *verdicts, const char *words)
{
    results all;
    pp_status status = fixture_folder(model, rows, &all);
    text found = {0};
    text said = {0};
    for (size_t i = 0; i < all.papers->claim_count; i++) {
        const claim *row = &all.papers->claims[i];
        text_add_bytes(&found, verdict_name(row->verdict), 1);
        claim_add_remarks(&said, all.papers, row);
        sentence_add(&said, "%s", row->problem ? row->problem : "");
    }
    CHECK_TEXT(found.bytes, verdicts);
    CHECK((status == PP_OK) == !strchr(verdicts, 'u'));
    CHECK_TEXT(said.bytes && strstr(said.bytes, words) ? words : said.bytes, words);
    free(found.bytes);
    free(said.bytes);
    results_free(&all);
}
