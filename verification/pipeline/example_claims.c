#include "verification/pipeline/example_claims.h"

#include "core/progress.h"
#include "verification/io/csv_writer.h"
#include "verification/ledger/ledger.h"
#include "verification/pipeline/model_claims.h"
#include "verification/pipeline/model_paper.h"
#include "verification/pipeline/runner.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_VARIABLES = 12, /* with more, only a trajectory is sure to be quick */
    MOST_PARAMETERS = 12,
    SHORTER_RUNS = 6
};

static const char HEADER[] =
    "id,where,statement,published,experiment,key,given,cause,recorded,verdict\n";
static const char BEYOND[] = "beyond the paper";

typedef struct {
    const char *id, *statement, *experiment, *key, *given;
} example;

typedef struct {
    text *ledger;
    const text *source;
    const pp_model *model;
    string_list strings;
    double value, error; /* of the latest row that was tried */
    bool is_count;
} examples;

#define WORDS(all, ...) list_keep(&(all)->strings, pp_format(__VA_ARGS__))

static void add_row(text *to, example row, const char *where, const char *published)
{
    const char *cells[] = {row.id,
                           where,
                           row.statement,
                           published,
                           row.experiment,
                           row.key,
                           row.given ? row.given : ""};
    for (size_t i = 0; i < PP_COUNT(cells); i++) {
        csv_add_text(to, cells[i], ",");
    }
    text_add(to, ",,\n");
}

/* Judges the row in a folder of its own. As a finding beyond the paper, it needs no published value. */
static bool passes(examples *all, example row, const char *where, const char *published)
{
    pp_progress_stage("trying %s", row.experiment);
    results one = {pp_alloc(1, sizeof(paper)), 1};
    text ledger = {0};
    text_add(&ledger, HEADER);
    add_row(&ledger, row, where, published);
    bool passed = model_paper_read(one.papers, "new", "model.ode", all->source) == PP_OK &&
                  ledger_parse(ledger.bytes, ledger.length, one.papers) == PP_OK;
    if (passed) {
        const claim *tried = one.papers->claims;
        model_claims_read(one.papers);
        passed = runner_run_and_judge(
                     &one, (runner_options){.quiet = true, .without_causes = true}) == PP_OK &&
                 isfinite(tried->answer->value);
        all->value = tried->answer->value;
        all->error = tried->answer->error;
        all->is_count = tried->answer->is_count;
        pp_set_error("%s", tried->problem ? tried->problem : "it gives no value");
    }
    results_free(&one);
    free(ledger.bytes);
    return passed;
}

static bool add_statement(examples *all, example row)
{
    bool holds = passes(all, row, BEYOND, "holds");
    if (holds) {
        add_row(all->ledger, row, "example", "holds");
    }
    return holds;
}

/* Only a value that is known to four digits makes a good example. */
static bool has_digits(examples *all, example row)
{
    return passes(all, row, BEYOND, "") && (all->is_count || all->error < 1e-6 * fabs(all->value));
}

static bool add_number(examples *all, example row)
{
    bool is_known = has_digits(all, row);
    if (is_known) {
        char *digits = WORDS(all, all->is_count ? "%.0f" : "%#.4g", all->value);
        digits[strlen(digits) - string_ends(digits, ".")] = '\0';
        add_row(all->ledger, row, "example", digits);
    }
    return is_known;
}

/* A solution may blow up before the file's end, so ever shorter runs are tried. */
static pp_status add_finding(examples *all)
{
    const pp_model *model = all->model;
    example row = {"end", "A value at the end of a trajectory", "trajectory",
                   WORDS(all, "final_%s", model->variables->key)};
    bool is_taken = pp_model_parameter(model, "t_end") || pp_model_variable(model, "t_end");
    double span = model->t_end - model->t_start;
    for (int attempt = 0; attempt < SHORTER_RUNS; attempt++) {
        if (passes(all, row, BEYOND, "")) {
            add_row(all->ledger, row, BEYOND, "");
            return PP_OK;
        }
        span = model->is_map ? floor(span / 10) : span / 10;
        row.experiment =
            WORDS(all, "trajectory %st_end=%.12g", is_taken ? "@" : "", model->t_start + span);
    }
    return pp_fail(PP_FAILED, "the model does not run: %s", pp_last_error());
}

/* Gives the name of the equilibrium that the rows are about, or NULL if none has a name. */
static const char *add_equilibrium(examples *all)
{
    const pp_model *model = all->model;
    const char *x = model->variables->name;
    const char *run =
        model->set_count ? WORDS(all, "equilibria set=%s", model->sets->name) : "equilibria";
    const char *const names[][2] = {
        {"coexistence", "the equilibrium with every population"},
        {WORDS(all, "only(%s)", x), "the equilibrium with nothing else"}};
    for (size_t i = 0; i < PP_COUNT(names); i++) {
        const char *name = names[i][0];
        if (add_number(all, (example){"equilibrium", WORDS(all, "%s at %s", x, names[i][1]), run,
                                      WORDS(all, "%s.%s", name, x)})) {
            add_number(all, (example){"count", "The number of such equilibria", run,
                                      WORDS(all, "%s.count", name)});
            example growth = {"growth", "The growth rate of a small disturbance", run,
                              WORDS(all, "%s.growth", name)};
            if (has_digits(all, growth)) {
                bool grows = all->value > 0;
                add_row(all->ledger, growth, "example", grows ? "positive" : "negative");
                add_statement(all,
                              (example){"stability", grows ? "It is unstable" : "It is stable", run,
                                        WORDS(all, "%sstable(%s)", grows ? "not " : "", name)});
            }
            return name;
        }
    }
    add_number(all, (example){"count", "The number of equilibria", run, "count"});
    return NULL;
}

/* These hold for any model, so the user has only their form to learn from. */
static void add_formula_and_theorem(examples *all, const char *e)
{
    const pp_model *model = all->model;
    bool is_quick = model->variable_count <= 3 && !model->has_switches && !model->has_resets;
    const char *draws = is_quick ? "equilibria" : "equilibria draws=10";
    if (!e) {
        add_statement(all, (example){"theorem", "There is always an equilibrium", draws, "count>=1",
                                     "always"});
        return;
    }
    const char *stable = WORDS(all, "stable(%s)", e);
    if (model->delay_count == 0) {
        add_statement(all,
                      (example){"formula", "The first coefficient of the characteristic polynomial",
                                "equilibria", WORDS(all, "%s.a1==-%s.trace", e, e)});
    } else {
        add_statement(all, (example){"formula", "The growth rate is that of the rightmost root",
                                     "equilibria", WORDS(all, "%s.growth==%s.root1_re", e, e)});
    }
    const example theorems[] = {{"theorem", "Where it is stable, the Jacobian has a negative trace",
                                 draws, WORDS(all, "%s.trace<0", e), stable},
                                {"theorem", "Where it is stable, a small disturbance decays", draws,
                                 WORDS(all, "%s.growth<0", e), stable}};
    add_statement(all, theorems[model->delay_count > 0 || model->is_map]);
}

static void add_cycle(examples *all, const char *parameter, double onset)
{
    example row = {"period", "The period of the cycle", "cycle", "period"};
    for (int side = 0; !add_number(all, row) && parameter && side < 2; side++) {
        row.experiment = WORDS(all, "cycle %s=%.2g", parameter, side ? onset / 1.2 : onset * 1.2);
    }
}

/* The first parameter that has such a point near its value. */
static void add_point_and_cycle(examples *all)
{
    const char *const kinds[][2] = {
        {all->model->is_map ? "doubling" : "hopf", "Oscillations set in or end"},
        {"fold", "Two equilibria meet and vanish"},
        {"branch", "Two branches of equilibria cross"}};
    for (size_t i = 0; i < PP_COUNT(kinds); i++) {
        for (size_t k = 0; k < all->model->parameter_count && k < MOST_PARAMETERS; k++) {
            const pp_model_name *p = &all->model->parameters[k];
            const char *run = WORDS(all, "branch %s=%.2g:%.2g", p->name, p->value / 4,
                                    p->value != 0 ? 4 * p->value : 1);
            const char *statement = WORDS(all, "%s at this %s", kinds[i][1], p->name);
            if (add_number(all, (example){"threshold", statement, run, kinds[i][0]})) {
                add_cycle(all, i == 0 ? p->name : NULL, all->value);
                return;
            }
        }
    }
    add_cycle(all, NULL, 0);
}

pp_status example_claims_write(text *ledger, const char *path, const text *source)
{
    pp_model *model = NULL;
    PP_TRY(pp_model_read(path, source->bytes, source->length, &model));
    text finding = {0};
    examples all = {&finding, source, model};
    pp_status status = add_finding(&all);
    all.ledger = ledger;
    text_add(ledger, HEADER);
    if (status == PP_OK && model->variable_count <= MOST_VARIABLES) {
        const char *equilibrium = add_equilibrium(&all);
        add_point_and_cycle(&all);
        add_formula_and_theorem(&all, equilibrium);
    }
    text_add(ledger, status == PP_OK ? finding.bytes : "");
    free(finding.bytes);
    list_free(&all.strings);
    pp_model_free(model);
    return status;
}
