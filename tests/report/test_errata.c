#include "tests/check.h"

#include "core/results/errata.h"
#include "report/article/article.h"
#include "tests/verification/fixture.h"
#include "verification/ledger/judge.h"
#include "verification/ledger/ledger.h"

#include <stdlib.h>
#include <string.h>

#define HEADER "id,where,statement,published,experiment,key,recorded,verdict,weight,erratum\n"

static const char LEDGER[] = HEADER "typo,Theorem 2,s,holds,probe,false_failures,,,misprint,slip\n"
                                    "low,table 1,s,7.1,probe,twice,,,Result,factor\n"
                                    "lower,table 1; figure 3,s,9.4,probe,twice,,,result,factor\n"
                                    "right,table 2,s,5.0,probe,twice,,,result,stale\n";
static const char WORDS[] = "## slip: A slip.\n\nOf one sign.\n\n"
                            "## factor: Too high\n\nWe find {{computed low}}.\n\n"
                            "Figures: for-the-report-alone\n";

static results judged(const char *ledger)
{
    results all = fixture_without_claims();
    CHECK_OK(ledger_parse(ledger, strlen(ledger), all.papers));
    for (size_t i = 0; i < all.papers->claim_count; i++) {
        CHECK_OK(judge_answer(all.papers, &all.papers->claims[i]));
    }
    return all;
}

static void check_count(const char *ledger, const char *expected)
{
    results all = judged(ledger);
    text count = {0};
    errata_add_count(&count, &all);
    CHECK_TEXT(count.bytes, expected);
    free(count.bytes);
    results_free(&all);
}

TEST(rows_of_one_cause_count_once_and_only_if_they_differ)
{
    check_count(LEDGER, "1 erratum changes a result; 1 is a misprint.");
    check_count(HEADER "a,p,s,7.1,probe,twice,,,,\nb,p,s,9.4,probe,twice,,,,\n",
                "No erratum is known to change a result; 2 have not been weighed.");
    check_count(HEADER "a,p,s,5.0,probe,twice,,,,\n", "We found no erratum.");
    check_count(HEADER "a,p,s,7.1,probe,twice,,,Detail,\n",
                "No erratum changes a result; 1 is a computed detail on which nothing rests.");
}

TEST(a_ledger_with_a_wrong_weight_is_refused)
{
    static const char *const ledgers[][2] = {
        {HEADER "a,p,s,7.1,probe,twice,,,grave,\n", "not a weight"},
        {HEADER "a,p,s,7.1,probe,twice,,,result,x\nb,p,s,9,probe,twice,,,misprint,x\n",
         "another weight on line 2"}};
    for (size_t i = 0; i < PP_COUNT(ledgers); i++) {
        results all = fixture_without_claims();
        CHECK_FAILS(ledger_parse(ledgers[i][0], strlen(ledgers[i][0]), all.papers), PP_BAD_INPUT,
                    ledgers[i][1]);
        results_free(&all);
    }
}

static pp_status write_letter(const char *body, const char *errata, const char *glossary,
                              const char *expected)
{
    results all = judged(LEDGER);
    letter_sources sources = {"{{block body}}", body, errata, glossary};
    text letter = {0};
    pp_status status = letter_weave(&letter, &all, all.papers, &sources, (named_block[]){{0}});
    if (status == PP_OK) {
        CHECK_TEXT(letter.bytes, expected);
    }
    free(letter.bytes);
    results_free(&all);
    return status;
}

TEST(a_letter_has_every_erratum_by_weight_or_fails)
{
    CHECK_OK(write_letter("{{block errata}}", WORDS,
                          "result=R\nmisprint=M\ntable=T\nfigure=F\ntheorem=Th\n",
                          "**1. Too high** \\[R; T 1; F 3\\]. We find 5.\n\n"
                          "**2. A slip** \\[M; Th 2\\]. Of one sign.\n\n"));
    CHECK_FAILS(write_letter("Dear authors", WORDS, NULL, ""), PP_FAILED, "errata are missing");
    CHECK_FAILS(write_letter("{{block errata}}", "## slip: A slip.\n", NULL, ""), PP_FAILED,
                "'factor' is missing");
    CHECK_FAILS(write_letter("{{block errata}}", WORDS, "result=R\n", ""), PP_FAILED,
                "glossary lacks");
}

TEST(a_draft_marks_what_the_contact_file_lacks)
{
    static const char contact[] = "# name: not this\nname:\nemail:  a_b@example.org \r\n";
    text draft = {0};
    article_add_contact(&draft, contact, "name");
    article_add_contact(&draft, contact, "email");
    article_add_contact(&draft, contact, "code");
    CHECK_TEXT(draft.bytes, "**\\[missing: name\\]**a\\_b\\@example.org**\\[missing: code\\]**");
    free(draft.bytes);
}
