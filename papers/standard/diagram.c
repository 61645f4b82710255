/**
 * ## The diagram of equilibria and cycles
 *
 * The branch of equilibria comes first. From each of its Hopf points in turn, the cycles born there
 * are followed, stable or not. A cycle of period $T$ is a solution of $u' = T f(u)$ with $u(1) = u(0)$.
 * It is sought as a polynomial on each interval of a mesh, which meets the equation at the interval's
 * Gauss points. The mesh moves with the cycle's spikes, and populations are held as logarithms.
 *
 * The Floquet multipliers are watched as the roots were. At a *fold of cycles* one passes $1$ and the
 * family turns back, at a *branch point* one passes $1$ and another family crosses, at a *period
 * doubling* one passes $-1$, and at a *torus point* a complex pair leaves the unit circle. Each point
 * is located again on finer meshes, which gives its error.
 *
 * A family ends where it leaves the range, shrinks into a Hopf point, or merges into another family.
 * Or its period grows without bound, as the cycle comes to pass through an equilibrium: that is a
 * *homoclinic* end. A note names each end, and says so where the cycles meet a switch or are lost.
 */
#include "core/forcing.h"
#include "core/linalg.h"
#include "core/population.h"
#include "support/families.h"

#include <math.h>
#include <string.h>

enum {
    GENERATIONS = 3,
    MOST_SWITCHES = 100,
    BUDGETS =
        2, /* of one family, for all offspring: near a homoclinic end there is no end of them */
    SECOND_DEGREE = 8
};

static const double SAME_PHASE = 1e-12;
static const double WHOLE = 1e-9; /* relative: 2 pi / (2 pi / 12) is 12 only to rounding */

static const char *const STEMS[STANDARD_CYCLE_KINDS] = {"doubling", "cycle_fold", "torus",
                                                        "cycle_branch", "homoclinic"};

/**
 * With `all=1` the families that are born at doublings and branch points follow too, for three
 * generations, and so do those through any cycle that the start approaches. A point that a family has
 * reached from its other end starts no second one.
 */
static bool follow_offspring(standard_diagram_found *found)
{
    for (standard_cycle_point *point = found->points; point; point = point->next) {
        size_t sides = point->kind == STANDARD_DOUBLING       ? 1
                       : point->kind == STANDARD_CYCLE_BRANCH ? 2
                                                              : 0;
        while (point->arrivals < sides && point->generation < GENERATIONS) {
            if (found->spent > BUDGETS) {
                return false;
            }
            standard_follow_family(found, (standard_family){.parent = point,
                                                            .place = point->place,
                                                            .other_side = point->arrivals++ > 0});
        }
    }
    return true;
}

static void follow_both_ways(standard_diagram_found *found, size_t start)
{
    standard_family request = {.through = found->starts[start],
                               .place = found->start_places[start]};
    const standard_family *last = NULL;
    for (int side = 0; side < 2 && !(last && strcmp(last->end, "closed") == 0); side++) {
        request.other_side = side != found->continuation.downward;
        if (request.place !=
            (request.other_side ? found->continuation.low : found->continuation.high)) {
            standard_follow_family(found, request);
            for (last = found->families; last && last->next;) {
                last = last->next;
            }
        }
    }
}

/**
 * The cycles of a map are born at the flips of its fixed points, in place of Hopf points. One of period
 * $k$ is followed as a fixed point of the $k$-th iterate. The points on the cycles are numbered after
 * those of the branch.
 */
static void follow_flips(standard_diagram_found *found)
{
    pp_run *run = found->run;
    const pp_branches *branches = found->branch->branches;
    standard_cycle_point **end = &found->points;
    for (size_t k = 0; branches && k < branches->point_count; k++) {
        const pp_branch_node *node = branches->points[k];
        if (node->point.kind == PP_POINT_DOUBLING || node->point.kind == PP_POINT_TORUS) {
            *end = pp_run_array(run, 1, sizeof **end);
            **end = (standard_cycle_point){
                node->point.kind == PP_POINT_TORUS ? STANDARD_TORUS : STANDARD_DOUBLING,
                node->parameter, node->point.parameter.value,
                PP_OWN(run, pp_map_orbit(found->map.instance, node->rest.state, 1), pp_orbit_free),
                .key = standard_point_key(run, node)};
            end = &(*end)->next;
        }
    }
    for (standard_cycle_point *point = found->points; point && point->key; point = point->next) {
        if (point->kind == STANDARD_DOUBLING && point->arrivals++ == 0) {
            standard_follow_family(found,
                                   (standard_family){.parent = point, .place = point->place});
        }
    }
}

/* Returns whether the budget sufficed. */
static bool follow_families(standard_diagram_found *found, bool all)
{
    follow_flips(found);
    for (const standard_hopf *hopf = found->branch->hopf_points; hopf; hopf = hopf->next) {
        if (!hopf->is_reached) {
            standard_follow_family(found,
                                   (standard_family){hopf, .place = hopf->point.parameter.value});
        }
    }
    bool suffices = !all || follow_offspring(found);
    for (size_t k = 0; k < found->start_count; k++) {
        if (found->starts[k]) {
            follow_both_ways(found, k);
            suffices &= !all || follow_offspring(found);
        }
    }
    return suffices;
}

/** The points of each kind are numbered in the order met, or with `all=1` by rising parameter. */
static void report_points(const standard_diagram_found *found, bool all)
{
    pp_run *run = found->run;
    size_t n = pp_run_model(run)->variable_count;
    double *peaks = pp_run_array(run, n, sizeof *peaks);
    size_t counts[STANDARD_CYCLE_KINDS] = {0};
    for (const standard_cycle_point *point = found->points; point; point = point->next) {
        counts[point->kind] += point->key != NULL;
    }
    for (;;) {
        standard_cycle_point *first = NULL;
        for (standard_cycle_point *point = found->points; point; point = point->next) {
            if (!point->key && (!first || (all && point->place < first->place))) {
                first = point;
            }
        }
        if (!first) {
            return;
        }
        first->key = pp_key(run, "%s%zu", STEMS[first->kind], ++counts[first->kind]);
        pp_report_estimate(run, first->key, first->parameter);
        for (size_t i = 0; i < n; i++) {
            peaks[i] = first->orbit->highest[i].value;
        }
        standard_mark(run, found->branch->marks, first->key, first->parameter.value, peaks);
    }
}

static void note_end(pp_run *run, const standard_family *family, const char *origin,
                     const char *end)
{
    const char *cycles = pp_key(run, "the cycles of %s", family->through ? "the start" : origin);
    const char *where = pp_key(run, "%s = %.9g", standard_varied(run).name, family->parameter);
    if (strcmp(family->end, "homoclinic") == 0) {
        pp_report_note(run, "%s end in %s: their period grows without bound", cycles, end);
    } else if (family->end_hopf || family->end_point) {
        pp_report_note(run, "%s end in %s", cycles, end);
    } else if (strcmp(end, "hopf") == 0) {
        pp_report_note(run, "%s end in a Hopf point of another branch, near %s", cycles, where);
    } else if (strcmp(end, "doubling") == 0) {
        pp_report_note(run, "%s merge into a cycle of half their period, near %s", cycles, where);
    } else if (strcmp(end, "extinction") == 0) {
        pp_report_note(run, "%s merge into a cycle without %s, near %s", cycles, family->detail,
                       where);
    } else if (strcmp(end, "closed") == 0 || strcmp(end, "joined") == 0) {
        pp_report_note(run, "%s come back to cycles that are listed, at %s", cycles, where);
    } else if (strcmp(end, "range") == 0) {
        pp_report_note(run, "%s leave the range at %s", cycles, where);
    } else {
        pp_report_note(run, "%s were followed only to %s: %s", cycles, where,
                       family->detail ? family->detail : "then they meet a switch or a reset");
    }
}

/* Returns whether every family was followed to its end. */
static bool report_families(const standard_diagram_found *found)
{
    pp_run *run = found->run;
    pp_table *stretches =
        pp_report_table(run, "families", "origin,family,from,to,stable,period_from,period_to");
    pp_table *ends = pp_report_table(run, "ends", "end,family,parameter,period");
    double number = 0;
    bool is_complete = true;
    for (const standard_family *family = found->families; family; family = family->next) {
        const char *origin = family->hopf     ? pp_key(run, "hopf%zu", family->hopf->number)
                             : family->parent ? family->parent->key
                                              : "start";
        const char *end = family->end_hopf    ? pp_key(run, "hopf%zu", family->end_hopf->number)
                          : family->end_point ? family->end_point->key
                                              : family->end;
        number++;
        for (const standard_stretch *s = family->stretches; s; s = s->next) {
            PP_LABELLED_ROW(stretches, origin, number, s->from, s->to, s->is_stable, s->period_from,
                            s->period_to);
        }
        PP_LABELLED_ROW(ends, end, number, family->parameter, family->period);
        note_end(run, family, origin, end);
        is_complete &= strcmp(end, "lost") != 0 && strcmp(end, "switch") != 0;
    }
    return is_complete;
}

/**
 * A model that is periodic in the time has no equilibria. Its cycles last a whole number of the
 * forcing's periods, and the diagram starts from the one that the start approaches.
 */
typedef struct {
    pp_instance *instance;
    double period; /* the setting, or 0 */
} forcing;

static double period_of_forcing(void *context)
{
    const forcing *seasons = context;
    return seasons->period > 0 ? seasons->period : pp_instance_nominal_period(seasons->instance);
}

/** Seasons that start and end abruptly are borders of the mesh. They must stay where they are. */
static pp_status find_switches(standard_diagram_found *found, forcing *seasons)
{
    const pp_model *model = pp_run_model(found->run);
    pp_range range = standard_varied(found->run);
    PP_FAIL_IF(model->has_resets, PP_BAD_INPUT, "it has resets");
    PP_FAIL_IF(model->has_switches && model->delay_count, PP_BAD_INPUT,
               "it has switches and delays");
    double *phases = pp_run_array(found->run, 2 * (size_t)MOST_SWITCHES, sizeof *phases);
    size_t counts[2] = {0};
    for (size_t k = 0; k < 2 && model->has_switches; k++) {
        double inside = range.from + (range.to - range.from) / (k ? M_SQRT2 : M_PI);
        PP_TRY(pp_instance_set(seasons->instance, range.name, inside));
        PP_TRY(pp_instance_switch_phases(seasons->instance, period_of_forcing(seasons),
                                         MOST_SWITCHES, phases + k * MOST_SWITCHES, &counts[k]));
    }
    PP_FAIL_IF(counts[0] != counts[1] ||
                   pp_max_distance(counts[0], phases, phases + MOST_SWITCHES) > SAME_PHASE,
               PP_BAD_INPUT, "its switches move with %s", range.name);
    found->equations.switch_phases = model->has_switches ? phases : NULL;
    found->equations.switch_count = counts[0];
    return PP_OK;
}

static pp_status open_forced(standard_diagram_found *found, standard_branch_found *branch,
                             pp_instance *instance)
{
    pp_run *run = found->run;
    pp_range range = standard_varied(run);
    forcing *seasons = pp_run_array(run, 1, sizeof *seasons);
    *seasons = (forcing){instance, pp_run_parameter(run, "forcing")};
    PP_FAIL_IF(isnan(period_of_forcing(seasons)), PP_BAD_INPUT,
               "the model depends on the time t, but its formulas show no period; if it has one, "
               "give it as forcing=PERIOD");
    *branch = (standard_branch_found){
        run,
        .continuation = {pp_instance_parameter(instance, range.name), fmin(range.from, range.to),
                         fmax(range.from, range.to), range.to < range.from},
        .marks = pp_report_table(run, "points",
                                 pp_run_header(run, pp_key(run, "point,%s", range.name)))};
    pp_report_table(run, "branch", pp_run_header(run, pp_key(run, "%s,stable", range.name)));
    found->equations = (pp_orbit_equations){
        pp_instance_system(instance), .forcing_period = period_of_forcing, .context = seasons};
    if (!pp_run_model(run)->is_map && find_switches(found, seasons) != PP_OK) {
        return pp_fail(PP_BAD_INPUT,
                       "the cycles of this forced model cannot be followed, since %s; "
                       "`cycle` serves it at each value of %s",
                       pp_last_error(), range.name);
    }
    return PP_OK;
}

static pp_status open_diagram(standard_diagram_found *found, standard_branch_found *branch,
                              bool by_differences)
{
    pp_run *run = found->run;
    const pp_model *model = pp_run_model(run);
    pp_range range = standard_varied(run);
    pp_instance *instance = NULL;
    PP_TRY(pp_run_instance(run, &instance));
    bool *is_population = pp_run_array(run, model->variable_count, sizeof *is_population);
    pp_run_populations(run, instance, is_population);
    PP_TRY(pp_instance_set(instance, range.name, range.from + (range.to - range.from) / M_E));
    if (pp_instance_forcing_period(instance) != 0) {
        PP_TRY(open_forced(found, branch, instance));
    } else {
        PP_TRY(standard_follow_branch(run, by_differences, branch));
        found->equations.system = pp_regime_system(branch->regime);
    }
    found->equations.is_population = is_population;
    found->equations.degree = by_differences ? SECOND_DEGREE : 0;
    found->map = (pp_map_equations){model->is_map ? instance : NULL,
                                    range.name,
                                    branch->regime,
                                    is_population,
                                    by_differences,
                                    1};
    if (model->is_map && !branch->regime) {
        double season = period_of_forcing(&(forcing){instance, pp_run_parameter(run, "forcing")});
        PP_FAIL_IF(!(fabs(season - round(season)) < WHOLE * season && season <= PP_MAP_MAX_PERIOD),
                   PP_BAD_INPUT,
                   "the map's period in the time, %g, must be a whole number up to %d; give a "
                   "multiple of it as forcing=PERIOD",
                   season, PP_MAP_MAX_PERIOD);
        found->map.forcing = (size_t)round(season);
    }
    found->continuation = branch->continuation;
    const char *header = pp_key(run, "%s,stable,period", range.name);
    for (size_t i = 0; i < model->variable_count; i++) {
        const char *name = model->variables[i].name;
        header = pp_key(run, "%s,min_%s,max_%s", header, name, name);
    }
    found->curve = standard_curve_open(run, "cycles", header);
    return PP_OK;
}

static pp_status follow(pp_run *run, bool by_differences, bool all, bool *is_complete)
{
    standard_branch_found branch;
    standard_diagram_found found = {run, &branch};
    PP_TRY(open_diagram(&found, &branch, by_differences));
    if (all || !branch.regime) {
        PP_TRY(standard_find_start_cycles(&found, all));
    }
    bool suffices = follow_families(&found, all);
    report_points(&found, all);
    *is_complete = report_families(&found) && suffices && !found.has_left_out;
    if (!suffices) {
        pp_report_note(run, "more families are born at these points than were followed; a larger "
                            "`effort` follows more");
    }
    return PP_OK;
}

static pp_status compute(pp_run *run)
{
    return follow(run, false, pp_run_parameter(run, "all") > 0, &(bool){0});
}

/**
 * A point of the cycles that differs from a published one is confirmed by following them again, with
 * polynomials of another degree, with other steps, and with differences in place of the derivatives of
 * the formulas. A point counts as absent only if it is on no family of `all=1` either, and if each of
 * those was followed to its end.
 */
static pp_status confirm(pp_run *run, const pp_run *first, const char *key)
{
    bool is_on_cycles = false;
    for (size_t kind = 0; kind < STANDARD_CYCLE_KINDS; kind++) {
        is_on_cycles |= strncmp(key, STEMS[kind], strlen(STEMS[kind])) == 0;
    }
    const char *base =
        pp_key(run, "%.*s_%s", (int)strcspn(key, "_"), key, pp_run_model(run)->variables->key);
    if (!is_on_cycles || pp_run_find_result(first, base)) { /* only a fixed point has its state */
        return standard_confirm_branch(run, first, key);
    }
    pp_run *again = PP_OWN(run, pp_run_copy_settings(first), pp_run_free);
    bool is_absent = !pp_run_find_result(first, key);
    bool is_complete = false;
    if (is_absent) {
        PP_TRY(pp_setting_assign(pp_standard_find_setting(again, "@all"), 1));
    }
    PP_TRY(follow(again, true, pp_run_parameter(again, "all") > 0, &is_complete));
    PP_FAIL_IF(!is_complete && !pp_run_find_result(again, key), PP_FAILED,
               "%s may lie on a family of cycles that could not be followed to its end", key);
    return standard_adopt(run, again, key,
                          "a second continuation, by differences of the equations alone");
}

static const pp_parameter parameters[] = {
    STANDARD_SCALING,
    {"effort", 1, 0.001, 1000, PP_REAL, "factor on the budget of each family of cycles"},
    STANDARD_ALL,
    STANDARD_FORCING,
    {0}};

const pp_standard_experiment standard_diagram = {
    .summary =
        "the branch, and the cycles born on it: their folds, period doublings and torus points",
    .order = 50,
    .parameters = parameters,
    .ranges = PP_RANGE_OF_ONE_PARAMETER,
    .compute = compute,
    .confirm = confirm,
    .keys = STANDARD_BRANCH_KEYS " doublingI cycle_foldI torusI cycle_branchI homoclinicI",
    .serves_maps = true,
    .map_keys = STANDARD_MAP_BRANCH_KEYS " cycle_foldI cycle_branchI",
    .takes_bounds = true,
};
