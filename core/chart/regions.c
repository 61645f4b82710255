/* The regions of a chart. The *borders* are those parts of the curves on which no other root is
 * unstable. They cut each of many upright columns into intervals, and neighbouring intervals between
 * the same two borders make a patch. A search for the equilibria at a few places names the patch. If
 * they disagree, it has a border that is no curve, and is quartered until they agree. */
#include "core/census.h"
#include "core/chart/plane.h"
#include "core/memory.h"
#include "core/presence.h"
#include "core/progress.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    COLUMNS = 320, /* each about as wide as a drawn curve */
    LEVELS = 64,   /* of a patch's interval, at which it is sampled */
    MOST_SEARCHES = 2500
};

static const double CLEARANCE = 4e-3; /* from a border, whose chords miss the curve by less */
static const double LARGEST_CELL = 0.3, SMALLEST_CELL = 0.016; /* their sides, as shares */
static const double SMALL_PATCH = 0.004;                       /* an area: one search names it */

typedef struct {
    const double *from, *to;
    size_t border; /* the same along a stretch that does not turn back */
} chord;

typedef struct {
    double level;
    size_t border;
} crossing;

typedef struct {
    size_t borders[2];
    size_t first, count; /* of the columns */
    double intervals[COLUMNS][2];
} patch;

typedef struct {
    const pp_plane *plane;
    chord *chords;
    patch *patches;
    size_t chord_count, chord_capacity, patch_count, patch_capacity;
    size_t searches;
    size_t (*named)[LEVELS + 1]; /* of the present patch's samples: 0, or 1 + the region */
    bool settles;
    double (*differing)[2];
} shader;

static double column_share(double column)
{
    return (column + 0.5) / COLUMNS;
}

static void gather_chords(shader *s)
{
    const pp_chart *chart = s->plane->chart;
    size_t border = 2; /* after the bottom and the top */
    for (const pp_chart_arm *arm = chart->arms; arm < chart->arms + chart->arm_count; arm++) {
        double heading = 0;
        for (const pp_chart_vertex *to = arm->vertices + 1; to < arm->vertices + arm->count; to++) {
            double advance = to->unstable ? 0 : to->shares[0] - to[-1].shares[0];
            border += !(advance * heading > 0);
            heading = advance;
            if (!to->unstable) {
                s->chords =
                    pp_grow(s->chords, &s->chord_capacity, s->chord_count + 1, sizeof(chord));
                s->chords[s->chord_count++] = (chord){to[-1].shares, to->shares, border};
            }
        }
    }
}

static double side_of(const double *from, const double *to, const double *point)
{
    return (to[0] - from[0]) * (point[1] - from[1]) - (to[1] - from[1]) * (point[0] - from[0]);
}

static bool is_parted(const shader *s, const double *a, const double *b)
{
    bool parted = false;
    for (const chord *c = s->chords; !parted && c < s->chords + s->chord_count; c++) {
        parted = fmax(c->from[0], c->to[0]) >= a[0] && fmin(c->from[0], c->to[0]) <= b[0] &&
                 side_of(a, b, c->from) * side_of(a, b, c->to) <= 0 &&
                 side_of(c->from, c->to, a) * side_of(c->from, c->to, b) < 0;
    }
    return parted;
}

static double clearance(const shader *s, const double *point)
{
    double least = 1;
    for (const chord *c = s->chords; c < s->chords + s->chord_count; c++) {
        double complex along = c->to[0] - c->from[0] + I * (c->to[1] - c->from[1]);
        double complex off = point[0] - c->from[0] + I * (point[1] - c->from[1]);
        least = fmin(least, cabs(off - fmax(0, fmin(1, creal(off / along))) * along));
    }
    return least;
}

/* The distance from the borders and the edges. */
static double depth(const shader *s, const double *point)
{
    return fmin(clearance(s, point), 0.5 - fmax(fabs(point[0] - 0.5), fabs(point[1] - 0.5)));
}

static int by_level(const void *a, const void *b)
{
    const crossing *pair[] = {a, b};
    return pair[0]->level != pair[1]->level ? (pair[0]->level > pair[1]->level ? 1 : -1)
                                            : (int)pair[0]->border - (int)pair[1]->border;
}

/* An upright border parts two columns without crossing either. */
static void add_interval(shader *s, size_t column, const crossing ends[2])
{
    double middle[] = {column_share((double)column), (ends[0].level + ends[1].level) / 2};
    patch *p = s->patches;
    for (; p < s->patches + s->patch_count; p++) {
        const double *last = p->intervals[p->count - 1];
        if (p->first + p->count == column && p->borders[0] == ends[0].border &&
            p->borders[1] == ends[1].border &&
            !is_parted(s, (double[]){middle[0] - 1.0 / COLUMNS, (last[0] + last[1]) / 2}, middle)) {
            break;
        }
    }
    if (p == s->patches + s->patch_count) {
        s->patches = pp_grow(s->patches, &s->patch_capacity, s->patch_count + 1, sizeof *p);
        p = &s->patches[s->patch_count++];
        *p = (patch){{ends[0].border, ends[1].border}, column};
    }
    p->intervals[p->count][0] = ends[0].level;
    p->intervals[p->count++][1] = ends[1].level;
}

static void gather_patches(shader *s)
{
    crossing *crossings = pp_alloc(s->chord_count + 2, sizeof *crossings);
    for (size_t column = 0; column < COLUMNS; column++) {
        double share = column_share((double)column);
        crossings[0] = (crossing){0, 0};
        crossings[1] = (crossing){1, 1};
        size_t count = 2;
        for (const chord *c = s->chords; c < s->chords + s->chord_count; c++) {
            if ((c->from[0] < share) != (c->to[0] < share)) {
                double part = (share - c->from[0]) / (c->to[0] - c->from[0]);
                crossings[count++] =
                    (crossing){c->from[1] + part * (c->to[1] - c->from[1]), c->border};
            }
        }
        qsort(crossings, count, sizeof *crossings, by_level);
        for (size_t k = 0; k + 1 < count; k++) {
            if (crossings[k + 1].level - crossings[k].level > CLEARANCE / LEVELS) {
                add_interval(s, column, crossings + k);
            }
        }
    }
    free(crossings);
}

/* NULL if it is unstable; or else what must be said after its name. */
static const char *verdict_on(const pp_plane *plane, const pp_rest *rest)
{
    pp_estimate growth;
    pp_estimate omega;
    pp_regime_return(plane->regime, rest);
    if (pp_regime_growth(plane->regime, rest, &growth, &omega) != PP_OK) {
        return " (undecided)";
    }
    if (growth.value >= 0 || !plane->dispersion) {
        return growth.value < 0 ? "" : growth.value == 0 ? " (neutral)" : NULL;
    }
    pp_waves waves;
    if (pp_dispersion_linearise(plane->dispersion, rest->state) != PP_OK ||
        pp_dispersion_survey(plane->dispersion, &waves) != PP_OK) {
        return " (waves undecided)";
    }
    return waves.fastest.growth.value > 0 ? " (but waves grow)" : "";
}

static int by_text(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static char *name_stable(const pp_plane *plane, const double *shares)
{
    pp_census census = {0};
    pp_plane_move(plane, shares);
    if (pp_census_take(plane->regime, plane->low, plane->request->high, 0, &census) != PP_OK) {
        pp_census_release(&census);
        return NULL;
    }
    char **names = pp_alloc(census.count + 1, sizeof *names);
    size_t count = 0;
    for (const pp_rest *rest = census.found; rest < census.found + census.count; rest++) {
        const char *remark = verdict_on(plane, rest);
        if (remark) {
            char *name = pp_presence_name(pp_regime_instance(plane->regime),
                                          plane->request->is_population, rest->state);
            names[count++] = pp_format("%s%s%s", name, rest->surface ? " on a switch" : "", remark);
            free(name);
        }
    }
    qsort((void *)names, count, sizeof *names, by_text);
    char *joined = pp_format("%s", "");
    for (size_t k = 0, same = 1; k < count; k++, same++) {
        if (k + 1 == count || strcmp(names[k], names[k + 1]) != 0) {
            char *longer = pp_format(same > 1 ? "%s%s%s (%zu)" : "%s%s%s", joined,
                                     *joined ? "; " : "", names[k], same);
            free(joined);
            joined = longer;
            same = 0;
        }
        free(names[k]);
    }
    free((void *)names);
    pp_census_release(&census);
    return joined;
}

static size_t region_at(shader *s, const double *shares)
{
    pp_chart *chart = s->plane->chart;
    pp_progress("shading the chart");
    char *stable = s->searches++ < MOST_SEARCHES ? name_stable(s->plane, shares) : NULL;
    size_t k = 0;
    for (; k < chart->region_count; k++) {
        const char *known = chart->regions[k].stable;
        if (known && stable ? strcmp(known, stable) == 0 : known == stable) {
            break;
        }
    }
    if (k == chart->region_count) {
        chart->regions = pp_grow(chart->regions, &chart->region_capacity, ++chart->region_count,
                                 sizeof *chart->regions);
        chart->regions[k] = (pp_chart_region){stable, 0, {shares[0], shares[1]}};
        return k;
    }
    double *inside = chart->regions[k].inside;
    if (depth(s, shares) > depth(s, inside)) {
        memcpy(inside, shares, sizeof chart->regions->inside);
    }
    free(stable);
    return k;
}

/* A part of a patch: its columns and its levels, with both ends of each. */
typedef struct {
    size_t columns[2], levels[2];
} cell;

static double level_share(const patch *p, size_t column, double level)
{
    return p->intervals[column][0] +
           level / LEVELS * (p->intervals[column][1] - p->intervals[column][0]);
}

static void paint(const shader *s, const patch *p, cell c, size_t region)
{
    pp_chart *chart = s->plane->chart;
    size_t count = c.columns[1] - c.columns[0] + 3;
    pp_chart_patch painted = {region, count, pp_alloc(count, sizeof(double[3]))};
    for (size_t k = 0; k < count; k++) {
        size_t column = c.columns[0] + k - (k > 0) - (k + 1 == count);
        double overhang = k == 0 ? -0.5 : k + 1 == count ? 0.5 : 0;
        double *entry = painted.columns[k];
        entry[0] = column_share((double)(p->first + column) + overhang);
        entry[1] = level_share(p, column, (double)c.levels[0]);
        entry[2] = level_share(p, column, (double)c.levels[1]);
        chart->regions[region].area += overhang != 0 ? 0 : (entry[2] - entry[1]) / COLUMNS;
    }
    chart->patches =
        pp_grow(chart->patches, &chart->patch_capacity, chart->patch_count + 1, sizeof painted);
    chart->patches[chart->patch_count++] = painted;
}

static void sample_place(const patch *p, size_t column, size_t level, double *shares)
{
    shares[0] = column_share((double)(p->first + column));
    shares[1] = level_share(p, column, (double)(level + 2) * LEVELS / (LEVELS + 4));
}

/* The place on the cell's middle level that is farthest from the borders. Returns its height. */
static double heart_of(const shader *s, const patch *p, cell c, double *heart)
{
    double best = -1;
    double height = 0;
    size_t stride = 1 + (c.columns[1] - c.columns[0]) / 8;
    for (size_t column = c.columns[0] + stride / 2; column <= c.columns[1]; column += stride) {
        double place[2];
        sample_place(p, column, (c.levels[0] + c.levels[1]) / 2, place);
        double room = depth(s, place);
        if (room > best) {
            best = room;
            memcpy(heart, place, sizeof place);
        }
        height = fmax(height, level_share(p, column, (double)c.levels[1]) -
                                  level_share(p, column, (double)c.levels[0]));
    }
    return height;
}

/* Whether the corners that are clear of the borders lie in that region. */
static bool corners_agree(shader *s, const patch *p, cell c, size_t region, double *other)
{
    for (size_t k = 0; k < 4; k++) {
        size_t *named = &s->named[c.columns[k / 2]][c.levels[k % 2]];
        sample_place(p, c.columns[k / 2], c.levels[k % 2], other);
        *named = *named || clearance(s, other) < CLEARANCE ? *named : 1 + region_at(s, other);
        if (*named && *named != 1 + region) {
            return false;
        }
    }
    return true;
}

static bool shade(shader *s, const patch *p, cell c, bool is_whole)
{
    double heart[2] = {0};
    double height = heart_of(s, p, c, heart);
    double width = (double)(c.columns[1] - c.columns[0] + 1) / COLUMNS;
    if (fmax(width, height) <= LARGEST_CELL || (is_whole && width * height < SMALL_PATCH)) {
        size_t region = region_at(s, heart);
        if ((is_whole && width * height < SMALL_PATCH) || fmax(width, height) < SMALLEST_CELL ||
            corners_agree(s, p, c, region, s->differing[1])) {
            paint(s, p, c, region);
            return true;
        }
        memcpy(s->differing[0], heart, sizeof heart);
        if (!s->settles) {
            return false;
        }
        s->plane->chart->has_other_border = true;
    }
    cell halves[] = {c, c};
    if (width > height || c.levels[1] == c.levels[0] + 1) {
        halves[0].columns[1] = (c.columns[0] + c.columns[1]) / 2;
        halves[1].columns[0] = halves[0].columns[1] + 1;
    } else {
        halves[0].levels[1] = halves[1].levels[0] = (c.levels[0] + c.levels[1]) / 2;
    }
    return shade(s, p, halves[0], false) && shade(s, p, halves[1], false);
}

void pp_chart_clear_regions(pp_chart *chart)
{
    for (; chart->region_count; chart->region_count--) {
        free(chart->regions[chart->region_count - 1].stable);
    }
    for (; chart->patch_count; chart->patch_count--) {
        free(chart->patches[chart->patch_count - 1].columns);
    }
}

bool pp_plane_shade(const pp_plane *plane, bool settles, double differing[2][2])
{
    shader s = {plane, .settles = settles, .differing = differing};
    pp_chart_clear_regions(plane->chart);
    gather_chords(&s);
    gather_patches(&s);
    bool agreed = true;
    for (const patch *p = s.patches; agreed && p < s.patches + s.patch_count; p++) {
        s.named = pp_alloc(p->count, sizeof *s.named);
        agreed = shade(&s, p, (cell){{0, p->count - 1}, {0, LEVELS}}, true);
        free(s.named);
    }
    free(s.chords);
    free(s.patches);
    return agreed;
}
