/* The section on two parameters, from `chart`. */
#include "verification/analyse/teller.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <string.h>

enum {
    POINTS_TOLD = 6 /* of one kind */
};

static const char *place(teller *t, double first, double second)
{
    return phrase(t, "%s = %s, %s = %s", t->ranges[0].name, number(t, first), t->ranges[1].name,
                  number(t, second));
}

/* To about a hundredth of the range, or of the value if that is less. */
static double rounded(pp_range range, double value)
{
    double unit = pow(10, floor(log10(fmin(range.to - range.from, fabs(value) + DBL_MIN) / 50)));
    return unit * round(value / unit);
}

static void tell_regions(teller *t, const pp_run *run)
{
    const pp_table *legend = table_of(run, "legend");
    tell(t, PASSAGE_ROW, "stable %s\tshare of the chart\tfor example at", rest_word(t, true));
    size_t shared = 0;
    for (size_t row = 0; row < legend->row_count; row++) {
        const char *stable = legend->rows[row].label;
        const double *at = legend->cells + legend->rows[row].first + 2;
        double percent = 100 * cell(legend, row, "area");
        shared += strchr(stable, ';') ||
                  (string_ends(stable, ")") && isdigit((unsigned char)stable[strlen(stable) - 2]));
        tell(t, PASSAGE_ROW, "%s\t%s\t%s", stable,
             percent < 1 ? "under 1%" : phrase(t, "%.0f%%", percent),
             percent < 1 ? place(t, at[0], at[1])
                         : place(t, rounded(t->ranges[0], at[0]), rounded(t->ranges[1], at[1])));
    }
    if (shared > 0) {
        tell(t, PASSAGE_SENTENCE,
             "Where a row names several, those attractors coexist, and the start decides between "
             "them.");
    }
}

static void tell_curves(teller *t, const pp_run *run)
{
    const char *hopf = t->model->is_map ? "Neimark-Sacker" : "Hopf";
    const struct {
        const char *key, *points;
    } kinds[] = {{t->model->is_map ? "torus" : "hopf", phrase(t, "%s points", hopf)},
                 {"doubling", "flips"},
                 {"fold", "folds"},
                 {"branch", "branch points"},
                 {"switch", "equilibria on a switch"},
                 {"turing", "Turing points"}};
    string_list found = {0};
    for (size_t k = 0; k < PP_COUNT(kinds); k++) {
        double count = value_of(run, "%s_curves", kinds[k].key);
        if (count > 0) {
            list_keep(&found, pp_format("%s of %s", counted(t, (size_t)count, "curve", "curves"),
                                        kinds[k].points));
        }
    }
    tell(t, PASSAGE_SENTENCE, "The chart has %s.",
         found.count ? enumeration(t, &found) : "no curve of bifurcations");
    const pp_table *curves = table_of(run, "curves");
    bool directions[2] = {false, false};
    for (size_t row = 0; row < curves->row_count; row++) {
        const double *cells = curves->cells + curves->rows[row].first;
        directions[cells[4] > 0] |= cells[3] == 1 && cells[4] != 0 && cells[5] == 0;
    }
    if (directions[0] || directions[1]) {
        tell(t, PASSAGE_SENTENCE, "Where a %s bifurcation ends stability, it is %s.", hopf,
             !directions[1]   ? "supercritical throughout"
             : !directions[0] ? "subcritical throughout"
                              : "supercritical on some stretches and subcritical on others");
    }
}

static void tell_points(teller *t, const pp_run *run)
{
    static const struct {
        const char *key, *name, *meaning;
    } kinds[] = {
        {"bogdanov_takens", "Bogdanov-Takens",
         "a Hopf curve ends on a curve of folds, and cycles nearby end in a homoclinic orbit"},
        {"cusp", "cusp", "two curves of folds meet, and hysteresis begins"},
        {"bautin", "Bautin",
         "the bifurcation changes between supercritical and subcritical, and two cycles lie "
         "nearby"},
        {"double_hopf", "double Hopf", "two frequencies meet, and a torus may lie nearby"},
        {"zero_hopf", "zero-Hopf",
         "a Hopf curve meets a fold or an invasion, and a torus may lie nearby"},
        {"turing_hopf", "Turing-Hopf",
         "patterns in space and oscillations in time set in together"},
        {"resonance", "strong resonance",
         "the oscillation locks to a period of two, three or four steps"},
    };
    const char *keys[] = {pp_model_parameter(t->model, t->ranges[0].name)->key,
                          pp_model_parameter(t->model, t->ranges[1].name)->key};
    for (size_t k = 0; k < PP_COUNT(kinds); k++) {
        size_t count = (size_t)fmax(0, value_of(run, "%s_count", kinds[k].key));
        string_list places = {0};
        for (size_t i = 1; i <= count && i <= POINTS_TOLD; i++) {
            list_keep(
                &places,
                pp_format("(%s)", place(t, value_of(run, "%s%zu_%s", kinds[k].key, i, keys[0]),
                                        value_of(run, "%s%zu_%s", kinds[k].key, i, keys[1]))));
        }
        if (count > POINTS_TOLD) {
            list_keep(&places, pp_format("%zu more", count - POINTS_TOLD));
        }
        if (count > 0) {
            tell(t, PASSAGE_SENTENCE, "%s at %s: there %s.",
                 capitalised(t, counted(t, count, phrase(t, "%s point lies", kinds[k].name),
                                        phrase(t, "%s points lie", kinds[k].name))),
                 enumeration(t, &places), kinds[k].meaning);
        }
    }
}

void tell_plane(teller *t)
{
    tell(t, PASSAGE_HEADING, "In the plane of %s and %s", t->ranges[0].name, t->ranges[1].name);
    if (t->forcing != 0) {
        tell(t, PASSAGE_SENTENCE,
             "A chart shows the bifurcations of equilibria, and this model has none.");
        tell_caveat(t, "Other values of %s.", t->ranges[1].name);
        return;
    }
    const job *work = perform(t, "chart", 2, "");
    if (!work) {
        return;
    }
    tell_curves(t, work->run);
    tell_points(t, work->run);
    tell_regions(t, work->run);
    tell(t, PASSAGE_RUN, "%s", work->name);
    tell_caveat(t, "Cycles in the plane of %s and %s: the chart knows only %s.", t->ranges[0].name,
                t->ranges[1].name, rest_word(t, true));
    for (size_t i = 0; i < work->run->note_count; i++) {
        const char *note = work->run->notes[i];
        if (strstr(note, "is lost") || strstr(note, "is incomplete")) {
            tell_caveat(t, "A part of the chart: %s.", note);
        }
    }
}
