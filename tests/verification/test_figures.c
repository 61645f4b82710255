/* What is done to a figure's data and script before gnuplot sees them. */
#include "tests/check.h"

#include "report/weave/thin.h"
#include "verification/pipeline/plot.h"
#include "verification/pipeline/sweep.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

TEST(thinning_keeps_a_lone_spike_and_both_ends)
{
    pp_table *table = pp_table_alloc("series", "t,x,never");
    for (int i = 0; i <= 100000; i++) {
        PP_ROW(table, 0.01 * i, i == 31415 ? 7.25 : i == 31416 ? -3.5 : sin(i), pp_blank());
    }
    text thinned = {0};
    CHECK(thin_is_needed(table));
    thin_add_curves(&thinned, table);
    string_list rows = string_split(thinned.bytes, '\n');
    CHECK(rows.count > 1000 && rows.count < 3010);
    const char *peak = strstr(thinned.bytes, ",7.25,\n");
    CHECK(peak && strstr(peak, ",-3.5,\n"));
    CHECK(string_starts(thinned.bytes, "t,x,never\n0,"));
    CHECK(string_starts(rows.items[rows.count - 2], "1000,"));
    list_free(&rows);
    free(thinned.bytes);
    pp_table_free(table);
}

TEST(fixed_axes_give_way)
{
    figure plot = {.script = pp_format("#\nas_published = 1\nset yrange [0:0.8]; set xtics 500\n"
                                       "set xrange [-2:3]; set ytics 2 * a; set zrange [0:top]\n")};
    plot_loosen(&plot);
    CHECK_TEXT(plot.script,
               "#\nas_published = 0\nset yrange [0:0.8<*] noextend; set xtics autofreq\n"
               "set xrange [*<-2:3<*] noextend; set ytics 2 * a; set zrange [0:top]\n");
    free(plot.script);
}

static pp_status report_four_kinds(pp_run *run)
{
    double a = pp_run_parameter(run, "a");
    pp_report_estimate(run, "constant", (pp_estimate){14.5, 0});
    pp_report_estimate(run, "rounded", (pp_estimate){(a + 0.1) - a, 0});
    pp_report_estimate(run, "noise", (pp_estimate){1e-15 * sin(1e9 * a), 1e-15});
    pp_report_estimate(run, "tiny", (pp_estimate){1e-30 * a, 1e-44});
    return PP_OK;
}

TEST(a_sweep_plots_only_what_varies)
{
    static const pp_parameter parameters[] = {{"a", 1, 0, 9, PP_REAL, "a rate"}, {0}};
    const pp_experiment experiment = {.parameters = {parameters}, .compute = report_four_kinds};
    pp_run *run = pp_run_alloc(&experiment);
    sweep plan = {0};
    CHECK_OK(sweep_plan(&plan, run, run->settings, 2.0000001, 2.0000009, 9));
    sweep_execute(&plan, run);
    figure plot = {0};
    text script = {0};
    if (CHECK(sweep_describe_plot(&plan, "data.csv", &plot, &script))) {
        CHECK(strstr(script.bytes, "layout 1,1") && strstr(script.bytes, "ylabel 'tiny'"));
        CHECK(strstr(script.bytes, "); set format x '%.9g'") != NULL);
    }
    free(script.bytes);
    sweep_free(&plan);
    pp_run_free(run);
}
