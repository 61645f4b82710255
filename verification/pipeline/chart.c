#include "verification/pipeline/chart.h"

#include "core/standard.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double UNSEEN = 1e-3; /* of the range: less than a dot of the figure */

typedef struct {
    double low, high;
} stretch;

/* NULL where the run has no answer. */
static const pp_table *stable_stretches(const job *point)
{
    return point->status == PP_OK || point->status == PP_NO_ANSWER
               ? pp_run_find_table(point->run, SWEEP_KEPT_TABLE)
               : NULL;
}

static stretch stretch_at(const pp_table *table, size_t row, size_t column)
{
    const double *ends = table->cells + table->rows[row].first + column;
    return (stretch){fmin(ends[0], ends[1]), fmax(ends[0], ends[1])};
}

static void add_strip(pp_table *to, double x0, stretch left, double x1, stretch right)
{
    PP_ROW(to, x0, left.low, left.high);
    PP_ROW(to, x1, right.low, right.high);
    pp_table_break(to);
}

static bool correspond(const pp_table *one, const pp_table *other)
{
    bool same = one && other && one->row_count == other->row_count;
    for (size_t i = 0; same && i < one->row_count; i++) {
        stretch a = stretch_at(one, i, 0);
        stretch b = stretch_at(other, i, 0);
        same = a.low <= b.high && b.low <= a.high;
    }
    return same;
}

/* The parts of the range that a point's branches do not reach, from x0 to x1. The stable parts are
 * drawn over them. */
static void add_gaps(const job *point, stretch whole, double x0, double x1, pp_table *unknown)
{
    const pp_table *followed = pp_run_find_table(point->run, SWEEP_KEPT_STRETCHES);
    if (stable_stretches(point) && !followed) {
        return;
    }
    double slack = UNSEEN * (whole.high - whole.low);
    for (double reached = whole.low; reached < whole.high - slack;) {
        stretch next = {whole.high, whole.high}; /* the lowest that goes on beyond `reached` */
        for (size_t i = 0; stable_stretches(point) && i < followed->row_count; i++) {
            stretch own = stretch_at(followed, i, 1);
            next = own.high > reached && own.low < next.low ? own : next;
        }
        if (next.low > reached + slack) {
            stretch gap = {reached, next.low};
            add_strip(unknown, x0, gap, x1, gap);
        }
        reached = next.high;
    }
}

/* Stretches that correspond are joined by straight lines. Otherwise each point speaks for its half
 * of the way. */
static void add_between(const sweep *plan, size_t index, stretch whole, pp_table *stable,
                        pp_table *unknown)
{
    const double *x = plan->values + index;
    const pp_table *sides[] = {stable_stretches(&plan->points[index]),
                               stable_stretches(&plan->points[index + 1])};
    double middle = (x[0] + x[1]) / 2;
    for (size_t side = 0; side < PP_COUNT(sides); side++) {
        add_gaps(&plan->points[index + side], whole, x[side], sides[side] ? x[!side] : middle,
                 unknown);
    }
    if (correspond(sides[0], sides[1])) {
        for (size_t i = 0; i < sides[0]->row_count; i++) {
            add_strip(stable, x[0], stretch_at(sides[0], i, 0), x[1], stretch_at(sides[1], i, 0));
        }
        return;
    }
    for (size_t side = 0; side < PP_COUNT(sides); side++) {
        for (size_t i = 0; sides[side] && i < sides[side]->row_count; i++) {
            stretch own = stretch_at(sides[side], i, 0);
            add_strip(stable, x[side], own, middle, own);
        }
    }
}

static void add_points(const sweep *plan, pp_run *run, const char *kind, const char *varied)
{
    pp_table *marks = pp_report_table(run, pp_key(run, "chart-%s", kind),
                                      pp_key(run, "%s,%s", plan->parameter, varied));
    for (size_t i = 0; i < plan->count; i++) {
        const pp_result *found = NULL;
        size_t number = 1;
        while ((found = job_find_result(&plan->points[i], pp_key(run, "%s%zu", kind, number++)))) {
            if (isfinite(found->value)) {
                PP_ROW(marks, plan->values[i], found->value);
            }
        }
    }
}

bool chart_add_tables(const sweep *plan, pp_run *run)
{
    bool answered = false;
    for (size_t i = 0; i < plan->count; i++) {
        answered = answered || stable_stretches(&plan->points[i]);
    }
    pp_range varied = pp_standard_of(run) ? pp_run_varied(run) : (pp_range){0};
    if (!answered || !varied.name) {
        return false;
    }
    stretch whole = {fmin(varied.from, varied.to), fmax(varied.from, varied.to)};
    pp_table *frame =
        pp_report_table(run, "chart-frame", pp_key(run, "%s,%s", plan->parameter, varied.name));
    PP_ROW(frame, plan->values[0], whole.low);
    PP_ROW(frame, plan->values[plan->count - 1], whole.high);
    const char *header = pp_key(run, "%s,from,to", plan->parameter);
    pp_table *stable = pp_report_table(run, "chart-stable", header);
    pp_table *unknown = pp_report_table(run, "chart-unknown", header);
    for (size_t i = 0; i + 1 < plan->count; i++) {
        add_between(plan, i, whole, stable, unknown);
    }
    static const char *const kinds[] = {"hopf", "fold", "branch"};
    for (size_t i = 0; i < PP_COUNT(kinds); i++) {
        add_points(plan, run, kinds[i], varied.name);
    }
    return true;
}
