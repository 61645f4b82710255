/**
 * ## The family of cycles
 *
 * At $l_2 = 1.1$ the paper finds a cycle for every share of the predators, and a period that falls
 * as the share of $v$ grows. It fixes only the two ends of its $\theta$, so between them its
 * figure 6 may number the members differently from ours.
 */
#include "family_member.h"
#include "run_settings.h"

#include "core/parallel.h"
#include "core/radau.h"

#include <math.h>
#include <stdlib.h>

static const double TOLERANCE = 1e-6;
static const double THREE_DECIMALS = 5e-4;

typedef struct {
    epifanov_setting setting;
    pp_cycle cycle;
    double low[SPECIES], high[SPECIES]; /* at the middle node */
} member;

static pp_status find_member(size_t index, void *context)
{
    member *m = (member *)context + index;
    epifanov_system *system = epifanov_system_alloc(&m->setting);
    size_t n = pp_lattice_dimension(&system->lattice);
    double *range = pp_alloc(2 * n, sizeof(double));
    pp_status status = epifanov_find_cycle(system, TOLERANCE, &m->cycle);
    if (status == PP_OK) {
        status = pp_radau_range(&system->lattice, THREE_DECIMALS / 10, m->cycle.period.value,
                                system->y, range, range + n);
    }
    for (size_t i = 0; i < SPECIES; i++) {
        m->low[i] = range[m->setting.nodes / 2 * SPECIES + i];
        m->high[i] = range[n + m->setting.nodes / 2 * SPECIES + i];
    }
    free(range);
    epifanov_system_free(system);
    return status == PP_OK ? PP_OK
                           : pp_fail(status, "at theta = %g %s", m->setting.theta, pp_last_error());
}

static bool falls(pp_estimate before, pp_estimate after)
{
    return after.value + after.error < before.value - before.error;
}

static void report(pp_run *run, const member *members, size_t count)
{
    pp_table *table =
        pp_report_table(run, "members", "theta,period,cross,amplitude,sigma,V_max,W_max");
    pp_tally attract = {0};
    pp_tally two_units = {0};
    pp_tally exact = {0};
    pp_tally period_falls = {0};
    pp_tally amplitude_falls = {0};
    pp_tally ranges_differ = {0};
    for (const member *m = members; m < members + count; m++) {
        const pp_cycle *cycle = &m->cycle;
        PP_ROW(table, m->setting.theta, cycle->period.value, cycle->cross.value,
               cycle->largest.value, cycle->parameter.value, m->high[V], m->high[W]);
        pp_tally_add(&attract, cycle->largest.value + cycle->largest.error < 1);
        pp_tally_add(&two_units, fabs(cycle->trivial.value - 1) < THREE_DECIMALS &&
                                     fabs(cycle->cross.value - 1) < THREE_DECIMALS);
        pp_tally_add(&exact,
                     fabs(cycle->parameter.value) <= cycle->parameter.error + EPIFANOV_ZERO);
        if (m > members) {
            const member *before = m - 1;
            pp_tally_add(&period_falls, falls(before->cycle.period, cycle->period));
            pp_tally_add(&amplitude_falls, falls(before->cycle.largest, cycle->largest));
            pp_tally_add(&ranges_differ,
                         m->high[V] > before->high[V] && m->high[W] < before->high[W] &&
                             fabs(m->high[U] - m->low[U] - before->high[U] + before->low[U]) >
                                 THREE_DECIMALS);
        }
    }
    pp_report_estimate(run, "period_w", members[0].cycle.period);
    pp_report_estimate(run, "period_v", members[count - 1].cycle.period);
    pp_report_tally(run, "attract", attract);
    pp_report_tally(run, "two_units", two_units);
    pp_report_tally(run, "exact", exact);
    pp_report_tally(run, "period_falls", period_falls);
    pp_report_tally(run, "amplitude_falls", amplitude_falls);
    pp_report_tally(run, "ranges_differ", ranges_differ);
}

static pp_status compute(pp_run *run)
{
    size_t count = pp_run_count(run, "members");
    member *members = pp_alloc(count, sizeof *members);
    for (size_t k = 0; k < count; k++) {
        members[k].setting = epifanov_read_setting(run);
        members[k].setting.theta = (double)k / (double)(count - 1);
    }
    pp_status status = pp_parallel_for(count, find_member, members);
    if (status == PP_OK) {
        report(run, members, count);
    }
    free(members);
    return status;
}

static const pp_parameter parameters[] = {
    EPIFANOV_L2(1.1), EPIFANOV_N(96), {"members", 7, 3, 41, PP_INTEGER, "values of theta"}, {0}};

static const pp_case cases[] = {{"smoother", "kappa=0.2"}, {0}};

const pp_experiment epifanov_cycle_family = {
    .summary = "period and multipliers along the family of cycles at k3 = gamma k2",
    .order = 50,
    .parameters = {parameters, epifanov_fixed_parameters},
    .cases = cases,
    .compute = compute};

/**
 * From $\theta = 0$ to 1 the period falls from {{period_w|3f}} to {{period_v|3f}} for
 * $\kappa = 0.5$, and from {{:smoother.period_w|3f}} to {{:smoother.period_v|3f}} for
 * $\kappa = 0.2$. For $\kappa = 0.5$ the amplitude multiplier falls too. So each printed third
 * multiplier of table 2 belongs to one member only, and E has a shorter period than C.
 *
 * {{claims cycles-*}}
 *
 * The family is there to the three decimals of the paper. It is not exact, as
 * [a later page](#epifanov2016-drift) shows.
 *
 * {{figure fig03}}
 *
 * {{figure fig04}}
 *
 * {{figure fig05}}
 *
 * {{figure fig06}}
 *
 * {{figure family-of-cycles}}
 */
