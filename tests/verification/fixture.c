#include "tests/verification/fixture.h"

#include "verification/ledger/judge.h"
#include "verification/ledger/ledger.h"
#include "verification/pipeline/model_claims.h"
#include "verification/pipeline/model_paper.h"
#include "verification/pipeline/runner.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static pp_status probe(pp_run *run)
{
    double a = pp_run_parameter(run, "a");
    pp_report_value(run, "twice", 2 * a, 1e-12);
    pp_report_value(run, "twice_again", 2 * a + 1e-6, 1e-5);
    pp_report_value(run, "small", -a / 1e5, 0);
    pp_report_value(run, "rough", a, 0.1);
    pp_report_value(run, "never", INFINITY, 0);
    pp_report_tally(run, "true", (pp_tally){.trials = 7});
    pp_report_tally(run, "false", (pp_tally){.trials = 7, .failures = 2});
    pp_table *line = pp_report_table(run, "line", "x,y_value");
    PP_ROW(line, 0.5, a);
    pp_table_break(line);
    PP_ROW(line, 1.5, pp_blank());
    return PP_OK;
}

static const pp_parameter PARAMETERS[] = {
    {"a", 2.5, -100, 100, PP_REAL, ""}, {"n", 3, 1, 9, PP_INTEGER, ""}, {0}};
static const pp_experiment PROBE = {.parameters = {PARAMETERS}, .compute = probe};

results fixture_without_claims(void)
{
    paper *toy = pp_alloc(1, sizeof *toy);
    *toy = (paper){.name = "toy", .label = "Toy", .job_count = 2, .jobs = pp_alloc(2, sizeof(job))};
    for (size_t i = 0; i < toy->job_count; i++) {
        toy->jobs[i] = (job){
            .name = i ? "probe:big" : "probe", .experiment = "probe", .run = pp_run_alloc(&PROBE)};
        toy->jobs[i].run->settings[0].value = i ? 40 : 2.5;
        runner_execute(&toy->jobs[i]);
    }
    return (results){toy, 1};
}

results fixture_judged(void)
{
    static const char ledger[] =
        LEDGER_HEADER "twice,p. 1,Twice a,5.05,probe,twice,,,,5,close\n"
                      "small,p. 2,Small,-2.5e-5,probe,small,,,,-2.5e-5,reproduced\n"
                      "true,lemma,True,holds,probe,true_failures,,,,0,reproduced\n"
                      "ours,beyond the paper,Ours,,probe:big,twice,,,,80,\n";
    results all = fixture_without_claims();
    pp_status status = ledger_parse(ledger, strlen(ledger), all.papers);
    for (size_t i = 0; i < all.papers->claim_count && status == PP_OK; i++) {
        status = judge_answer(all.papers, &all.papers->claims[i]);
    }
    if (status != PP_OK) {
        abort();
    }
    return all;
}

pp_status fixture_folder(const char *model, const char *rows, results *all)
{
    *all = (results){pp_alloc(1, sizeof(paper)), 1};
    string_list *keeper = &all->papers->strings;
    PP_TRY(model_paper_read(all->papers, "folder", "model.ode",
                            &(text){(char *)model, strlen(model)}));
    all->papers->model = list_copy(keeper, model);
    const char *ledger = list_keep(
        keeper,
        pp_format("id,published,experiment,key,confirmation,given,where,statement\n%s", rows));
    PP_TRY(ledger_parse(ledger, strlen(ledger), all->papers));
    model_claims_read(all->papers);
    return runner_run_and_judge(all, (runner_options){.quiet = true, .without_causes = true});
}
