#include "tests/check.h"

#include "verification/analyse/analysis.h"
#include "verification/io/files.h"
#include "verification/pipeline/model_paper.h"
#include "verification/pipeline/settings.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXAMPLES "papers/standard/examples"

typedef struct {
    const char *model; /* its text, or the name of an example */
    const char *settings;
    const char *said[9]; /* in this order; one that starts with ! must be nowhere */
    size_t failures;
} story;

static pp_status analyse(const story *s, text *printed, size_t *failures)
{
    text source = {0};
    char *path = pp_format(EXAMPLES "/%s.ode", s->model);
    text_add(&source, strchr(s->model, '=') ? s->model : "");
    pp_status status = source.length ? PP_OK : file_read(path, &source);
    results all = {pp_alloc(1, sizeof(paper)), 1};
    string_list words = settings_split(s->settings);
    analysis told = {0};
    status = status == PP_OK ? model_paper_read(all.papers, "test", "test.ode", &source) : status;
    status = status == PP_OK ? analysis_make(all.papers, &words, 0, &told) : status;
    if (status == PP_OK) {
        analysis_add_text(printed, &told, all.papers, "test.ode");
    }
    *failures = told.failures;
    analysis_release(&told);
    list_free(&words);
    results_free(&all);
    free(source.bytes);
    free(path);
    return status;
}

static void check_stories(const story *stories, size_t count)
{
    for (const story *s = stories; s < stories + count; s++) {
        text printed = {0};
        size_t failures = 0;
        const char *rest = CHECK_OK(analyse(s, &printed, &failures)) ? printed.bytes : NULL;
        for (size_t k = 0; rest && k < PP_COUNT(s->said) && s->said[k]; k++) {
            const char *words = s->said[k];
            rest = *words != '!'                      ? strstr(rest, words)
                   : strstr(printed.bytes, words + 1) ? NULL
                                                      : rest;
            if (!CHECK(rest)) {
                printf("    for '%s' in\n%s\n", words, printed.bytes);
            }
        }
        CHECK(failures == s->failures);
        free(printed.bytes);
    }
}

/* The numbers are closed forms, but for the periods of large cycles, which are left out. */
TEST(analyse_tells_the_examples)
{
    static const story stories[] = {
        {"rosenzweig-macarthur",
         "K=0.2:6 m=0.05:0.45",
         {"N = 3, P = 0", "saddle; P can invade", "settles on a cycle", "P invades at K = 0.6667",
          "Coexistence is stable up to K = 2.3333, where a supercritical Hopf",
          "starts cycles of period 21.46",
          "one curve of Hopf points and one curve of branch points", "Not looked at", "!coexist,"}},
        {"rosenzweig-macarthur",
         "m=0.6:0.1 k=1",
         {"K = 1,", "rest at coexistence", "As m rises from 0.1 to 0.6", "P dies out at m = 0.25"}},
        {"rosenzweig-macarthur",
         "m=0:1",
         {"a cycle of period 21.77 and more", "!none found", "!homoclinic"}},
        {"competition",
         "a12=0.2:2",
         {"two are stable", "N1 dies out", "Two attractors coexist", "only below a12 = 1",
          "N1 alone; N2 alone", "between a12 = 1 and 2"}},
        {"bazykin",
         "alpha=0.05:1 delta=0.0001:0.4",
         {"Two Bogdanov-Takens points lie at (alpha = 0.4536, delta = 0.1751)",
          "One cusp point lies at (alpha = 0.9012, delta = 0.003568)", "coexistence (2)"}},
        {"gestation-delay", "tau=0:8", {"one delay", "Coexistence is stable up to tau = 3.023"}},
        {"host-parasitoid",
         "a=0.05:0.5 r=0.2:3",
         {"discrete time", "three fixed points", "P invades at a = 0.1",
          "supercritical Neimark-Sacker", "curves of flips", "strong resonance"}},
        {"seasons",
         "eps=0:1 d=5:7",
         {"forcing of period 1", "cycle of period 2", "fold of cycles", "period doubling",
          "a cycle of period 1; a cycle of period 2", "this model has none"}},
        {"diffusion",
         "dv=1:40 m=0.8:1.2",
         {"Turing instability", "above the Turing threshold dv = 11.657", "curve of Turing points",
          "(but waves grow)"}},
    };
    check_stories(stories, PP_COUNT(stories));
}

TEST(analyse_tells_other_kinds_of_model)
{
    static const story stories[] = {
        {"par r=.5,q=10\nu'=r*u*(1-u/q)-u^2/(1+u^2)\ninit u=1",
         "r=0.1:1",
         {"Two attractors coexist", "appears at r = 0.384", "a tipping point",
          "low u; survival with high u"}},
        {"par r=10\nx'=10*(y-x)\ny'=r*x-y-x*z\nz'=x*y-8*z/3\ninit x=1,y=1,z=1",
         "r=0.5:12",
         {"three variables", "saddle", "stable up to r = 1, where a supercritical pitchfork",
          "!coexistence"}},
        {"par a=1\nx'=x*(a-y)\ny'=y*(x-1)\ninit x=2,y=1",
         "",
         {"a centre", "one of a family", "!attractors coexist"}},
        {"par b=2\ns'=-b*s*i+i\ni'=b*s*i-i\ninit s=.9,i=.1",
         "b=0.5:3",
         {"conserved sum", "i invades at b = 1"}},
        {"par a=1\nx'=a*x\ninit x=1", "", {"grows without bound"}},
        {"par r=2.5\nx(t+1)=r*x*(1-x)\ninit x=.3",
         "r=2:4",
         {"supercritical flip",
          "doubles its period, from 2, at r = 3.4495, 3.5441 and 3.5644, in a cascade", "chaos at",
          "!halves"}},
        {"par H=10\nX'=X*(1-X/100)-H\ninit X=80",
         "H=0:40",
         {"one population", "X collapses", "up to H = 25", "the collapse of X at"}},
        {"par a=1\nx'=x*(a-t/100-x)\ninit x=1", "a=0:1", {"not periodic", "at t = 20", "!As a"}},
        {"par K=3\nx'=x*(1-x/K-y/(1+x))\ny'=y*(x/(1+x)-.4)\nz'=z*(y/9-1)",
         "K=1:4",
         {"nothing moves", "a cycle without z, of period"}},
        {"par h=.2\nx'=x*(1-x-y)-h\ny'=y*(1-y/x)/2\ninit x=.5,y=.3", "", {"x collapses"}},
        /* A subcritical bifurcation hides a cycle, which only other starts show. */
        {"par a=-.1\ng=a+x^2+y^2-(x^2+y^2)^2\nx'=g*x-y\ny'=x+g*y\ninit x=.9",
         "a=-1:1",
         {"Two attractors coexist", "At a = -0.25 a stable cycle of period 6.283 appears",
          "subcritical"}},
    };
    check_stories(stories, PP_COUNT(stories));
}

TEST(analyse_goes_on_after_a_run_fails_and_says_so)
{
    static const story many = {
        "par a=1,b=1\nx[1..31]'=a-b*x[j]",
        "a=1:2 b=1:2",
        {"one equilibrium, and it is stable", "As a rises",
         "The run `chart a=1:2 b=1:2` is refused: a chart is drawn for at most", "Not looked at",
         "Whatever `chart"},
        1};
    check_stories(&many, 1);
}

TEST(analyse_refuses_wrong_settings_before_it_computes)
{
    static const char *const refusals[][2] = {{"KK=2", "unknown parameter 'KK'"},
                                              {"K=1:2:5", "needs no count"},
                                              {"K=1:2 m=1:2 r=1:2", "vary already"},
                                              {"K=1:1", "two different ends"},
                                              {"K=1 K=1:2", "given twice"}};
    for (size_t k = 0; k < PP_COUNT(refusals); k++) {
        text printed = {0};
        CHECK_FAILS(
            analyse(&(story){"rosenzweig-macarthur", refusals[k][0]}, &printed, &(size_t){0}),
            PP_BAD_INPUT, refusals[k][1]);
    }
}

TEST(each_example_has_a_title_and_ranges_to_try)
{
    string_list files = folder_list(EXAMPLES, ".ode");
    CHECK(files.count > 0);
    for (size_t k = 0; k < files.count; k++) {
        text source = {0};
        pp_model *model = NULL;
        char *path = pp_format(EXAMPLES "/%s", files.items[k]);
        if (CHECK_OK(file_read(path, &source)) &&
            CHECK_OK(pp_model_read(path, source.bytes, source.length, &model))) {
            CHECK(*model->title && model->warning_count == 0 && strstr(source.bytes, "Try: "));
        }
        pp_model_free(model);
        free(source.bytes);
        free(path);
    }
    list_free(&files);
}
