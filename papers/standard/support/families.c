#include "families.h"

#include "core/progress.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    PHASES = 16 /* in each interval, at which a cycle is held against the switches */
};

static const double BUDGET = 1e5; /* intervals, over the steps of a family: a few seconds */
/* Mismatches: of two computations of one cycle, and of a family's last cycle with the point that it
 * was heading for. */
static const double SAME_CYCLE = 1e-3, SAME_END = 3e-2;
/* Of the range, beyond the errors. A mesh blurs a pitchfork, so the turn of its side is off by more. */
static const double SAME_PLACE = 1e-7, SAME_SIDE = 1e-4;

typedef struct {
    standard_diagram_found *found;
    standard_family *family;
    standard_stretch *stretch; /* the latest */
    size_t generation;
    size_t turns; /* of the parameter: only after an even number can the family have closed */
    const pp_orbit *latest;
    double sense; /* of its latest move */
    double work;  /* that is left */
    double *row;
} follower;

pp_estimate standard_parameter_at(const standard_diagram_found *found, pp_estimate place)
{
    return found->branch->regime ? pp_regime_unstretch(found->branch->regime, place) : place;
}

/* Of the extremes, over their sizes. A mirror image has the same period, but not these. */
static double mismatch(const pp_orbit *orbit, const pp_estimate *lowest, const pp_estimate *highest)
{
    double worst = 0;
    for (size_t i = 0; i < orbit->dimension; i++) {
        double low = orbit->lowest[i].value;
        double high = orbit->highest[i].value;
        double miss = fabs(low - lowest[i].value) + fabs(high - highest[i].value);
        double size = fabs(low) + fabs(high) + fabs(lowest[i].value) + fabs(highest[i].value);
        worst = fmax(
            worst, fmax(0, miss - 2 * orbit->lowest[i].error - 2 * orbit->highest[i].error) / size);
    }
    return worst;
}

static bool is_same_cycle(const pp_orbit *a, const pp_orbit *b)
{
    return fabs(a->period.value / b->period.value - 1) + mismatch(a, b->lowest, b->highest) <
           SAME_CYCLE;
}

static double range_of(const follower *f)
{
    return f->found->continuation.high - f->found->continuation.low;
}

bool standard_is_smooth(const standard_diagram_found *found, const pp_orbit *orbit)
{
    const pp_model *model = pp_run_model(found->run);
    const pp_delay_system *system = found->equations.system;
    if (model->is_map || !found->branch->regime || (!model->has_switches && !model->has_resets)) {
        return true;
    }
    double *states = pp_alloc((1 + system->delay_count) * system->dimension, sizeof *states);
    bool smooth = true;
    for (size_t j = 0; j < PHASES * orbit->lap->count && smooth; j++) {
        pp_segment segment = pp_solution_segment(orbit->lap, j / PHASES);
        double t = segment.start + segment.length * (double)(j % PHASES) / PHASES;
        for (size_t k = 0; k <= system->delay_count; k++) {
            pp_orbit_state(orbit, t - (k ? system->delays[k - 1] : 0),
                           states + k * system->dimension);
        }
        smooth = pp_regime_contains(found->branch->regime, states);
    }
    free(states);
    return smooth;
}

/* f->row holds the period and the extremes. */
static void draw(follower *f, const pp_branch_point *point)
{
    standard_family *family = f->family;
    standard_curve *curve = &f->found->curve;
    bool turns = curve->latest.kind == PP_POINT_FOLD;
    double p = standard_parameter_at(f->found, point->parameter).value;
    f->turns += (p - family->parameter) * f->sense < 0;
    f->sense = curve->points > 0 && p != family->parameter ? p - family->parameter : f->sense;
    standard_curve_add(curve, point, p, f->row);
    if (curve->points > 1) {
        if (!f->stretch || turns || f->stretch->is_stable != !curve->unstable) {
            standard_stretch *next = pp_run_array(f->found->run, 1, sizeof *next);
            *next = (standard_stretch){family->parameter, .period_from = family->period,
                                       .is_stable = !curve->unstable};
            f->stretch = *(f->stretch ? &f->stretch->next : &family->stretches) = next;
        }
        f->stretch->to = p;
        f->stretch->period_to = f->row[0];
    }
    family->parameter = p;
    family->period = f->row[0];
}

static void draw_cycle(follower *f, const pp_branch_point *point, const pp_orbit *orbit,
                       double laps)
{
    f->row[0] = laps * orbit->period.value;
    for (size_t i = 0; i < orbit->dimension; i++) {
        f->row[1 + 2 * i] = orbit->lowest[i].value;
        f->row[2 + 2 * i] = orbit->highest[i].value;
    }
    draw(f, point);
}

/* As a cycle of no size. */
static void draw_hopf_point(follower *f, const standard_hopf *hopf)
{
    f->row[0] = 2 * M_PI / hopf->point.omega.value;
    for (size_t i = 0; i < 2 * f->found->equations.system->dimension; i++) {
        f->row[1 + i] = hopf->state[i / 2];
    }
    draw(f, &hopf->point);
}

static void draw_point(follower *f, const standard_cycle_point *point)
{
    draw_cycle(f, &(pp_branch_point){PP_POINT_BRANCH, {point->place}}, point->orbit,
               point->kind == STANDARD_DOUBLING ? 2 : 1);
}

/* Returns the point if it is known already. Otherwise it lists it, and returns NULL. A mirror image
 * counts as the point itself, and so does a turn at a branch point, where a pitchfork's side ends. */
static standard_cycle_point *list_point(follower *f, standard_cycle_kind kind, pp_estimate place,
                                        const pp_orbit *orbit)
{
    pp_run *run = f->found->run;
    pp_estimate parameter = standard_parameter_at(f->found, place);
    standard_cycle_point **end = &f->found->points;
    for (standard_cycle_point *known = *end; known; known = *(end = &known->next)) {
        bool is_pitchfork = (known->kind == STANDARD_CYCLE_BRANCH && kind == STANDARD_CYCLE_FOLD) ||
                            (known->kind == STANDARD_CYCLE_FOLD && kind == STANDARD_CYCLE_BRANCH);
        double slack = is_pitchfork || kind == STANDARD_CYCLE_BRANCH ? SAME_SIDE : SAME_PLACE;
        double change = fabs(known->orbit->period.value / orbit->period.value - 1);
        bool is_there = fabs(known->parameter.value - parameter.value) <=
                            known->parameter.error + parameter.error ||
                        fabs(known->place - place.value) <= slack * range_of(f);
        if ((known->kind == kind || is_pitchfork) && is_there &&
            (change < SAME_CYCLE || kind == STANDARD_HOMOCLINIC)) {
            if (is_pitchfork && kind == STANDARD_CYCLE_BRANCH) {
                *known = (standard_cycle_point){
                    kind,          parameter,
                    place.value,   PP_OWN(run, pp_orbit_copy(orbit), pp_orbit_free),
                    f->generation, .next = known->next};
                return NULL;
            }
            known->parameter = known->kind == kind && parameter.error < known->parameter.error
                                   ? parameter
                                   : known->parameter;
            return known;
        }
    }
    *end = pp_run_array(run, 1, sizeof **end);
    **end = (standard_cycle_point){kind, parameter, place.value,
                                   PP_OWN(run, pp_orbit_copy(orbit), pp_orbit_free), f->generation};
    return NULL;
}

static void pass_point(follower *f, const pp_branch_point *point, const pp_orbit *orbit)
{
    standard_cycle_kind kind = point->kind == PP_POINT_DOUBLING ? STANDARD_DOUBLING
                               : point->kind == PP_POINT_FOLD   ? STANDARD_CYCLE_FOLD
                               : point->kind == PP_POINT_TORUS  ? STANDARD_TORUS
                                                                : STANDARD_CYCLE_BRANCH;
    standard_cycle_point *known = list_point(f, kind, point->parameter, orbit);
    if (known && known->kind == STANDARD_CYCLE_BRANCH) {
        known->arrivals += 2; /* the family comes in on one side, and goes on along the other */
    } else if (known && is_same_cycle(orbit, known->orbit)) {
        f->family->end = "joined";
    }
}

static void pass_sample(follower *f, size_t sample, const pp_orbit *orbit)
{
    const pp_orbit **start = &f->found->starts[sample];
    if (*start && is_same_cycle(orbit, *start)) {
        *start = NULL;
    }
    if (f->family->through && f->turns > 0 && f->turns % 2 == 0 &&
        f->found->start_places[sample] == f->family->place &&
        is_same_cycle(orbit, f->family->through)) {
        f->family->end = "closed";
    }
}

static bool observe(const pp_branch_point *point, const pp_orbit *orbit, void *context)
{
    follower *f = context;
    pp_progress("following cycles at %s = %g", standard_varied(f->found->run).name,
                f->family->parameter);
    f->work -= (double)orbit->lap->count + 4; /* a step has some cost of its own */
    if (f->work < 0) {
        f->family->end = "lost";
        f->family->detail = "they used up their budget, which a larger `effort` raises";
        return false;
    }
    if (!standard_is_smooth(f->found, orbit)) {
        f->family->end = "switch";
        return false;
    }
    draw_cycle(f, point, orbit, 1);
    if (point->kind == PP_POINT_SAMPLE) {
        pass_sample(f, point->sample, orbit);
    } else if (point->kind != PP_POINT_STEP && point->kind != PP_POINT_END) {
        pass_point(f, point, orbit);
    }
    return !f->family->end;
}

/* The last cycle surrounds the equilibrium, and is small. */
static void reach_hopf_point(follower *f, double place)
{
    const pp_orbit *orbit = f->latest;
    standard_hopf *nearest = NULL;
    double least = SAME_END;
    for (standard_hopf *hopf = f->found->branch->hopf_points; hopf; hopf = hopf->next) {
        double miss = fabs(hopf->point.parameter.value - place) / range_of(f) +
                      fabs(hopf->point.omega.value * orbit->period.value / (2 * M_PI) - 1);
        for (size_t i = 0; i < orbit->dimension; i++) {
            double low = orbit->lowest[i].value;
            double high = orbit->highest[i].value;
            double outside = fmax(low - hopf->state[i], hopf->state[i] - high);
            miss += outside > orbit->highest[i].error ? outside / (fabs(low) + fabs(high)) : 0;
        }
        if (miss < least && hopf != f->family->hopf) {
            least = miss;
            nearest = hopf;
        }
    }
    if (nearest) {
        nearest->is_reached = true;
        f->family->end_hopf = nearest;
        draw_hopf_point(f, nearest);
    }
}

/* A family that merges into another ends in a point of that, which may be listed only later. */
static void link_end(const standard_diagram_found *found, standard_family *family)
{
    bool doubles = strcmp(family->end, "doubling") == 0;
    if (family->end_point || !(doubles || strcmp(family->end, "extinction") == 0)) {
        return;
    }
    standard_cycle_point *nearest = NULL;
    double least = SAME_END;
    for (standard_cycle_point *point = found->points; point; point = point->next) {
        double miss = fabs(point->place - family->end_place) /
                          (found->continuation.high - found->continuation.low) +
                      fabs((1 + doubles) * point->orbit->period.value / family->period - 1);
        if (point->kind == (doubles ? STANDARD_DOUBLING : STANDARD_CYCLE_BRANCH) && miss < least &&
            point != family->parent) {
            least = miss;
            nearest = point;
        }
    }
    if (nearest) {
        nearest->arrivals += 2;
        family->end_point = nearest;
    }
}

static void name_end(follower *f, const pp_orbit_family *result)
{
    static const char *const WORDS[] = {[PP_FAMILY_STOPPED] = "closed",
                                        [PP_FAMILY_RANGE] = "range",
                                        [PP_FAMILY_HOPF] = "hopf",
                                        [PP_FAMILY_DOUBLING] = "doubling",
                                        [PP_FAMILY_HOMOCLINIC] = "homoclinic",
                                        [PP_FAMILY_EXTINCTION] = "extinction"};
    standard_family *family = f->family;
    f->latest = result->last;
    family->end = WORDS[result->end];
    family->end_place = result->parameter.value;
    link_end(f->found, family);
    if (family->end_point) {
        draw_point(f, family->end_point);
    } else if (result->end == PP_FAMILY_HOPF) {
        reach_hopf_point(f, result->parameter.value);
    } else if (result->end == PP_FAMILY_EXTINCTION) {
        family->detail = pp_run_model(f->found->run)->variables[result->variable].name;
    } else if (result->end == PP_FAMILY_HOMOCLINIC) {
        family->end_point = list_point(f, STANDARD_HOMOCLINIC, result->parameter, f->latest);
        for (standard_cycle_point *point = f->found->points; !family->end_point;
             point = point->next) {
            family->end_point = point->next ? NULL : point;
        }
    }
    if (!family->end_hopf && !family->end_point) {
        family->parameter = standard_parameter_at(f->found, result->parameter).value;
    }
}

static pp_status start(follower *f, pp_orbit_family *result)
{
    const pp_orbit_equations *equations = &f->found->equations;
    const standard_family *family = f->family;
    const pp_orbit *orbit = family->parent ? family->parent->orbit : family->through;
    pp_regime *regime = f->found->branch->regime;
    const pp_map_equations *map = f->found->map.instance ? &f->found->map : NULL;
    if (regime && !map) {
        if (orbit) {
            pp_orbit_state(orbit, 0, f->row);
        }
        pp_regime_choose(regime, orbit ? f->row : family->hopf->state);
    }
    if (family->parent) {
        draw_point(f, family->parent);
        bool doubles = family->parent->kind == STANDARD_DOUBLING;
        f->generation = family->parent->generation + 1;
        pp_point_kind kind = doubles ? PP_POINT_DOUBLING : PP_POINT_BRANCH;
        return map ? pp_map_family(map, orbit, kind, result)
                   : pp_orbit_family_from_bifurcation(equations, orbit, kind, result);
    }
    if (orbit) {
        return map ? pp_map_family(map, orbit, PP_POINT_STEP, result)
                   : pp_orbit_family_through(equations, orbit, result);
    }
    draw_hopf_point(f, family->hopf);
    PP_FAIL_IF(!family->hopf->is_regular, PP_FAILED,
               "that point is degenerate, so they need not be isolated");
    return pp_orbit_family_from_hopf(equations, family->hopf->state,
                                     family->hopf->point.omega.value, result);
}

void standard_follow_family(standard_diagram_found *found, standard_family request)
{
    pp_run *run = found->run;
    const pp_delay_system *system = found->equations.system;
    follower f = {found, pp_run_array(run, 1, sizeof request),
                  .work = BUDGET * pp_run_parameter(run, "effort"),
                  .row = pp_run_array(run, 1 + 2 * system->dimension, sizeof(double))};
    *f.family = request;
    f.family->parameter = standard_parameter_at(found, (pp_estimate){request.place}).value;
    pp_continuation continuation = found->continuation;
    continuation.downward = continuation.other_side = request.other_side;
    continuation.samples = found->start_places;
    continuation.sample_count = found->start_count;
    *continuation.parameter = request.place;
    found->curve.points = 0;
    pp_orbit_family result = {&continuation, observe, &f};
    pp_status status = start(&f, &result);
    if (status == PP_OK && !f.family->end) {
        name_end(&f, &result);
    } else if (status != PP_OK) {
        f.family->end = "lost";
        f.family->detail = pp_key(run, "%s", pp_last_error());
    }
    found->spent += 1 - f.work / (BUDGET * pp_run_parameter(run, "effort"));
    pp_orbit_free(result.last);
    standard_family **end = &found->families;
    for (; *end; end = &(*end)->next) {
        link_end(found, *end);
    }
    *end = status == PP_NO_ANSWER ? NULL : f.family; /* that side has negative populations */
}
