/* How a standard experiment gets its model, its settings and its second method. */
#include "tests/check.h"

#include "core/standard.h"
#include "verification/pipeline/chart.h"
#include "verification/pipeline/settings.h"

#include <string.h>

static const char MODEL[] =
    "par Rate=1.5, tolerance=7, k=2\nPrey'=Rate*Prey*(k-tolerance*y)\ny'=-y\n"
    "init Prey=0.3, y=0.2\n@ total=45\n"
    "set Fig-3 {rate = 2.5; K=3 y(0)=0.5, total=7,xplot=y}\nset odd {rat=1}\nset worse "
    "{k=two,,=}}\nset\n";

/* The branch is called stable up to 1/k. */
static pp_status probe(pp_run *run)
{
    pp_instance *instance = NULL;
    PP_TRY(pp_run_instance(run, &instance));
    double k = *pp_instance_parameter(instance, "k");
    pp_report_value(run, "own", pp_run_parameter(run, "tolerance"), 0);
    pp_report_value(run, "t_end", pp_run_parameter(run, "t_end"), 0);
    pp_report_value(run, "files", *pp_instance_parameter(instance, "tolerance"), 0);
    pp_report_value(run, "rate", *pp_instance_parameter(instance, "rate"), 0);
    pp_report_value(run, "hopf1", 1 / k, 0);
    PP_ROW(pp_report_table(run, "stable", "from,to"), pp_run_varied(run).from, 1 / k);
    pp_report_table(run, "course", pp_run_header(run, "t"));
    return k < 4 ? PP_OK : pp_fail(PP_FAILED, "k is large");
}

static pp_status again(pp_run *run, const pp_run *first, const char *key)
{
    if (strcmp(key, "hopf1") == 0) {
        pp_report_value(run, key, test_value(first, key) + pp_run_varied(run).to, 0);
    }
    return PP_OK;
}

static const pp_parameter OWN[] = {
    {"tolerance", 1e-9, 1e-12, 1e-3, PP_REAL, ""}, {"t_end", 1, 0, 1e6, PP_REAL, ""}, {0}};

typedef struct {
    pp_standard_experiment standard;
    pp_model *model;
    pp_experiment *bound;
    pp_run *run;
    sweep plan;
} trial;

static pp_status start(trial *t, pp_range_use ranges, const char *line)
{
    *t = (trial){{.parameters = OWN, .ranges = ranges, .compute = probe, .confirm = again}};
    PP_TRY(pp_model_read("m.ode", MODEL, strlen(MODEL), &t->model));
    t->bound = pp_standard_bind(&t->standard, t->model);
    t->run = pp_run_alloc(t->bound);
    string_list words = settings_split(line);
    pp_status status = settings_apply(t->run, &words, 0, &t->plan);
    list_free(&words);
    return status == PP_OK && t->plan.count == 0 ? pp_run_execute(t->run) : status;
}

static void finish(trial *t)
{
    sweep_free(&t->plan);
    pp_run_free(t->run);
    pp_standard_free(t->bound);
    pp_model_free(t->model);
}

TEST(a_name_means_the_files_and_with_an_at_sign_the_experiments)
{
    trial t;
    CHECK_OK(start(&t, PP_NO_RANGES, "TOLERANCE=3 @tolerance = 1e-5 rATE=0,25"));
    CHECK_CLOSE(test_value(t.run, "files"), 3, 0);
    CHECK_CLOSE(test_value(t.run, "own"), 1e-5, 0);
    CHECK_CLOSE(test_value(t.run, "rate"), 0.25, 0);
    CHECK_CLOSE(test_value(t.run, "t_end"), 45, 0);
    CHECK_TEXT(pp_run_find_table(t.run, "course")->header, "t,Prey,y");
    finish(&t);
}

TEST(a_range_reaches_the_driver_and_its_second_method)
{
    trial t;
    pp_run *second = NULL;
    CHECK_OK(start(&t, PP_RANGE_OF_ONE_PARAMETER, "Rate=3:-1"));
    CHECK_TEXT(pp_run_varied(t.run).name, "rate");
    CHECK_CLOSE(test_value(t.run, "rate"), 3, 0);
    CHECK_OK(pp_standard_confirm(t.run, "hopf1", &second));
    CHECK_CLOSE(test_value(second, "hopf1"), 0.5 - 1, 0);
    pp_run_free(second);
    CHECK_FAILS(pp_standard_confirm(t.run, "own", &second), PP_NO_ANSWER, "gives no 'own'");
    pp_run_free(second);
    finish(&t);

    CHECK_OK(start(&t, PP_RANGES_OF_VARIABLES, "y=5:2"));
    CHECK(!pp_run_bounds(t.run, 0).name);
    CHECK(pp_run_bounds(t.run, 1).from == 2 && pp_run_bounds(t.run, 1).to == 5);
    finish(&t);
}

TEST(settings_that_do_not_suit_the_experiment_are_refused)
{
    static const struct {
        pp_range_use ranges;
        const char *line, *message;
    } examples[] = {{PP_NO_RANGES, "k=1:2", "takes no range"},
                    {PP_NO_RANGES, "k=1 K=2", "k is given twice"},
                    {PP_NO_RANGES, "rtae=1", "did you mean 'rate'"},
                    {PP_NO_RANGES, "@k=1", "unknown parameter '@k'"},
                    {PP_NO_RANGES, "@tolerance=3", "outside its range"},
                    {PP_RANGES_OF_VARIABLES, "k=1:2", "only a variable"},
                    {PP_RANGE_OF_ONE_PARAMETER, "", "as in rate=FROM:TO"},
                    {PP_RANGE_OF_ONE_PARAMETER, "y=1:2", "only a parameter"},
                    {PP_RANGE_OF_ONE_PARAMETER, "t_end=1:2", "only a parameter"},
                    {PP_RANGE_OF_ONE_PARAMETER, "k=1:1", "two different ends"},
                    {PP_RANGE_OF_ONE_PARAMETER, "k=1:2 rate=1:2", "k varies already"}};
    for (size_t i = 0; i < PP_COUNT(examples); i++) {
        trial t;
        CHECK_FAILS(start(&t, examples[i].ranges, examples[i].line), PP_BAD_INPUT,
                    examples[i].message);
        finish(&t);
    }
}

static bool has_cells(const pp_run *run, const char *name, const double *cells, size_t count)
{
    const pp_table *table = pp_run_find_table(run, name);
    bool same = table && table->cell_count == count;
    for (size_t i = 0; same && i < count; i++) {
        same = table->cells[i] == cells[i];
    }
    return same;
}

TEST(the_chart_joins_its_points_and_shades_none_that_failed)
{
    static const double stable[] = {1, 0, 1, 2.5, 0, 0.4, 2.5, 0, 0.4, 3.25, 0, 0.4};
    static const double unknown[] = {4, 0, 3, 3.25, 0, 3};
    static const double hopf[] = {1, 1, 2.5, 0.4};
    trial t;
    CHECK_OK(start(&t, PP_RANGE_OF_ONE_PARAMETER, "rate=0:3 k=1:4:3"));
    sweep_execute(&t.plan, t.run);
    CHECK(chart_add_tables(&t.plan, t.run));
    CHECK(has_cells(t.run, "chart-stable", stable, PP_COUNT(stable)));
    CHECK(has_cells(t.run, "chart-unknown", unknown, PP_COUNT(unknown)));
    CHECK(has_cells(t.run, "chart-hopf", hopf, PP_COUNT(hopf)));
    finish(&t);
}

TEST(a_set_gives_its_values_unless_the_run_has_its_own)
{
    static const char *const lines[] = {"set=fig-3 k=2", "k=2 SET = FIG-3", "k=2 @set=Fig-3"};
    trial t;
    for (size_t i = 0; i < PP_COUNT(lines); i++) {
        if (CHECK_OK(start(&t, PP_NO_RANGES, lines[i]))) {
            CHECK(test_value(t.run, "rate") == 2.5 && test_value(t.run, "hopf1") == 0.5);
            CHECK(test_value(t.run, "t_end") == 7 &&
                  pp_standard_find_setting(t.run, "y")->value == 0.5);
            CHECK_TEXT(t.run->set, "Fig-3");
            CHECK(t.model->warning_count == 0);
        }
        finish(&t);
    }
    static const char *const faults[][2] = {{"set=fig3", "'Fig-3'"},
                                            {"set=odd", "line 7, 'rat' is no parameter"},
                                            {"set=worse", "'two' is not a number"},
                                            {"set=odd set=worse", "one set"}};
    for (size_t i = 0; i < PP_COUNT(faults); i++) {
        CHECK_FAILS(start(&t, PP_NO_RANGES, faults[i][0]), PP_BAD_INPUT, faults[i][1]);
        finish(&t);
    }
}
