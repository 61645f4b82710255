/* A sentence for each bifurcation along a parameter. */
#include "verification/analyse/range.h"

#include <math.h>
#include <string.h>

enum {
    MOST_MEETING = 8, /* stretches at one point */
    PLACES_NAMED = 6
};

/* A point, with the stretches that end in it from below (side 0) and from above (side 1). */
typedef struct {
    const char *key, *place;
    double value;
    const stretch *sides[2][MOST_MEETING];
    size_t counts[2], stable[2];
    bool is_told; /* with a cascade or the narrow windows */
} junction;

static junction junction_at(const diagram *d, const char *key, bool of_cycles)
{
    junction j = {key, .value = range_value(d, key)};
    j.place = range_place(d, j.value);
    for (const stretch *s = d->stretches; s < d->stretches + d->count; s++) {
        for (size_t side = 0; side < 2 && of_cycles == !s->state; side++) {
            bool meets = of_cycles ? range_coincides(d, s->ends[!side], j.value)
                                   : strcmp(s->keys[!side], key) == 0;
            j.is_told |= meets && s->is_hidden;
            if (meets && !s->is_hidden && j.counts[side] < MOST_MEETING) {
                j.sides[side][j.counts[side]++] = s;
                j.stable[side] += !s->unstable;
            }
        }
    }
    return j;
}

/* The subject of a stretch. The point's own state is added where the name alone fits another too. */
static const char *named(const diagram *d, const junction *j, const stretch *own)
{
    teller *t = d->t;
    const char *name = subject(t, own->state);
    bool is_shared = false;
    for (const stretch *s = d->stretches; s < d->stretches + d->count; s++) {
        is_shared |= s->state && s->ends[0] < j->value && j->value < s->ends[1] &&
                     !range_coincides(d, s->ends[0], j->value) &&
                     !range_coincides(d, s->ends[1], j->value) &&
                     strcmp(subject(t, s->state), name) == 0;
    }
    return is_shared ? phrase(t, "%s at (%s)", name, state_words(t, state_of(t, d->run, j->key)))
                     : name;
}

static const stretch *stable_one(const junction *j, size_t side)
{
    size_t k = 0;
    while (j->sides[side][k]->unstable) {
        k++;
    }
    return j->sides[side][k];
}

/* A Hopf point; or a flip or a Neimark-Sacker point of a map. `side` is the stable one. */
static const char *onset_words(const diagram *d, const junction *j, size_t side)
{
    teller *t = d->t;
    double l1 = value_of(d->run, "%s_l1", j->key);
    const char *period = duration(t, 2 * M_PI / value_of(d->run, "%s_omega", j->key));
    bool is_flip = string_starts(j->key, "doubling");
    const char *kind = is_flip ? "flip" : t->model->is_map ? "Neimark-Sacker" : "Hopf";
    const char *cycles = is_flip            ? "cycles of period 2"
                         : t->model->is_map ? phrase(t, "oscillations of about %s steps", period)
                                            : phrase(t, "cycles of period %s", period);
    const char *where =
        l1 < 0 ? phrase(t, "a supercritical %s bifurcation %s %s", kind, side ? "ends" : "starts",
                        cycles)
        : l1 > 0
            ? phrase(t,
                     "a subcritical %s bifurcation %s unstable %s; just %s it, a small "
                     "disturbance leads far away",
                     kind, side ? "starts" : "ends", cycles, side ? "below" : "above")
            : phrase(t, "a %s bifurcation, degenerate and so without a direction, would give %s",
                     kind, cycles);
    return phrase(t, "%s %s %s, where %s.", capitalised(t, named(d, j, stable_one(j, side))),
                  side ? "becomes stable at" : "is stable up to", j->place, where);
}

static const char *fold_words(const diagram *d, const junction *j, size_t side)
{
    teller *t = d->t;
    const char *name = subject(t, stable_one(j, side)->state);
    const char *state = state_words(t, state_of(t, d->run, j->key));
    return side
               ? phrase(t,
                        "%s at (%s) appears at %s, in a fold, as a stable state with an unstable "
                        "twin.",
                        capitalised(t, name), state, j->place)
               : phrase(t,
                        "%s at (%s) is stable up to %s, where it meets an unstable twin in a fold, "
                        "and both vanish: a tipping point.",
                        capitalised(t, name), state, j->place);
}

/* `base` is stable on one side, and the branch with more populations lies on `side`. */
static const char *invasion_words(const diagram *d, const junction *j, const stretch *base,
                                  const stretch *richer, size_t side)
{
    teller *t = d->t;
    const char *names = absentees(t, base->state, richer->state);
    const char *s = strchr(names, ' ') ? "" : "s";
    const char *old = named(d, j, base);
    const char *new = subject(t, richer->state);
    if (!richer->unstable) {
        return side ? phrase(t,
                             "%s invade%s at %s: %s loses its stability to %s, in a transcritical "
                             "bifurcation.",
                             names, s, j->place, old, new)
                    : phrase(t,
                             "%s die%s out at %s: %s hands its stability to %s, in a transcritical "
                             "bifurcation.",
                             names, s, j->place, new, old);
    }
    return phrase(t,
                  "%s can invade %s only %s %s. This transcritical bifurcation is backward: an "
                  "unstable state of %s lies %s it.",
                  names, old, side ? "below" : "above", j->place, presence(t, richer->state),
                  side ? "above" : "below");
}

static const char *branch_words(const diagram *d, const junction *j)
{
    teller *t = d->t;
    for (size_t side = 0; side < 2; side++) {
        for (size_t k = 0; k < j->counts[side]; k++) {
            for (size_t other = 0; other < 2; other++) {
                const stretch *base = j->stable[other] ? stable_one(j, other) : NULL;
                if (base && *absentees(t, base->state, j->sides[side][k]->state)) {
                    return invasion_words(d, j, base, j->sides[side][k], side);
                }
            }
        }
    }
    const char *state = state_words(t, state_of(t, d->run, j->key));
    size_t wide = j->counts[1] > j->counts[0];
    if (j->counts[wide] == 3 && j->counts[!wide] == 1 && j->stable[!wide]) {
        return phrase(t, "The %s at (%s) is stable %s %s, where %s.", rest_word(t, false), state,
                      wide ? "up to" : "down to", j->place,
                      j->stable[wide]
                          ? "a supercritical pitchfork hands its stability to two new ones"
                          : "two unstable ones branch off in a pitchfork");
    }
    return j->stable[0] && j->stable[1]
               ? phrase(t, "At %s two branches cross at (%s), and exchange their stability.",
                        j->place, state)
               : phrase(t, "The %s at (%s) is stable only %s the branch point %s.",
                        rest_word(t, false), state, j->stable[0] ? "below" : "above", j->place);
}

static const char *rest_words(const diagram *d, const junction *j)
{
    size_t side = !j->stable[0];
    return string_starts(j->key, "fold")     ? fold_words(d, j, side)
           : string_starts(j->key, "branch") ? branch_words(d, j)
                                             : onset_words(d, j, side);
}

static const char *cycle_words(const diagram *d, const junction *j)
{
    teller *t = d->t;
    size_t side = !j->stable[0];
    double period = stable_one(j, side)->periods[!side];
    bool hands_over = j->stable[0] && j->stable[1];
    const char *cycle = phrase(t, "stable cycle of period %s", duration(t, period));
    if (string_starts(j->key, "homoclinic")) {
        return phrase(
            t,
            "At %s the stable cycle %s a homoclinic or heteroclinic orbit, where its period "
            "is infinite.",
            j->place, side ? "is born from" : "ends in");
    }
    if (string_starts(j->key, "cycle_fold")) {
        return phrase(
            t,
            side ? "At %s a %s appears in a fold of cycles, with an unstable twin."
                 : "At %s the %s meets an unstable twin in a fold of cycles, and both vanish.",
            j->place, cycle);
    }
    const char *lacking[] = {hands_over ? stable_one(j, 0)->absent : "",
                             hands_over ? stable_one(j, 1)->absent : ""};
    if (*lacking[0] != *lacking[1] && !(*lacking[0] && *lacking[1])) {
        return phrase(t, "At %s the %s %s %s.", j->place, cycle,
                      *lacking[0] ? "is invaded by" : "loses", lacking[!*lacking[0]]);
    }
    const char *cause = string_starts(j->key, "doubling") ? "a period doubling"
                        : string_starts(j->key, "torus")
                            ? "a torus bifurcation, which adds a second frequency"
                            : "a branch point, where another family of cycles crosses";
    return phrase(t, "At %s the cycle of period %s %s in %s.", j->place, duration(t, period),
                  hands_over ? "hands on its stability"
                  : side     ? "becomes stable"
                             : "loses its stability",
                  cause);
}

static void add_event(diagram *d, double value, const char *words)
{
    d->events = pp_grow(d->events, &d->event_capacity, d->event_count + 1, sizeof(event));
    size_t k = d->event_count++;
    for (; k > 0 && d->events[k - 1].value > value; k--) {
        d->events[k] = d->events[k - 1];
    }
    d->events[k] = (event){value, words};
}

/* A stable branch may also end, or change, where no root crosses. */
static void add_ends(diagram *d)
{
    static const char *const ends[][2] = {{"unbounded", "runs off to infinity"},
                                          {"switch", "meets a switch"},
                                          {"bound", "reaches the edge of its domain"},
                                          {"pole", "meets a point where the equations are 0/0"}};
    for (const stretch *s = d->stretches; s < d->stretches + d->count; s++) {
        for (size_t k = 0; s->state && !s->unstable && k < 2 * PP_COUNT(ends); k++) {
            const char *words =
                phrase(d->t, "At %s, where it is stable, %s %s.", range_place(d, s->ends[k % 2]),
                       subject(d->t, s->state), ends[k / 2][1]);
            bool is_new = strcmp(s->keys[k % 2], ends[k / 2][0]) == 0 &&
                          d->t->ranges[0].from < s->ends[k % 2] &&
                          s->ends[k % 2] < d->t->ranges[0].to;
            for (size_t i = 0; i < d->event_count; i++) {
                is_new &= strcmp(d->events[i].words, words) != 0;
            }
            if (is_new) {
                add_event(d, s->ends[k % 2], words);
            }
        }
    }
}

string_list range_find_events(diagram *d)
{
    static const char *const kinds[][3] = {
        {"branch", "branch point", "branch points"},
        {"fold", "fold", "folds"},
        {"hopf", "Hopf point", "Hopf points"},
        {"doubling", "period doubling", "period doublings"},
        {"torus", "torus point", "torus points"},
        {"cycle_fold", "fold of cycles", "folds of cycles"},
        {"cycle_branch", "branch point of cycles", "branch points of cycles"},
        {"homoclinic", "homoclinic end", "homoclinic ends"}};
    teller *t = d->t;
    string_list others = {0};
    for (size_t kind = 0; kind < PP_COUNT(kinds); kind++) {
        string_list places = {0};
        size_t count = 0;
        for (size_t k = 1; !isnan(value_of(d->run, "%s%zu", kinds[kind][0], k)); k++) {
            const char *key = phrase(t, "%s%zu", kinds[kind][0], k);
            junction j = junction_at(d, key, false);
            bool of_cycles = j.counts[0] + j.counts[1] == 0 && kind > 2;
            j = of_cycles ? junction_at(d, key, true) : j;
            if (!(t->ranges[0].from < j.value && j.value < t->ranges[0].to)) {
                continue;
            }
            if (j.stable[0] + j.stable[1] > 0 && !(j.is_told && string_starts(key, "doubling"))) {
                add_event(d, j.value, of_cycles ? cycle_words(d, &j) : rest_words(d, &j));
            } else if (!j.is_told && count++ < PLACES_NAMED) {
                list_copy(&places, number(t, j.value));
            }
        }
        const char *all = phrase(t, " at %s = %s", t->ranges[0].name, enumeration(t, &places));
        if (count > 0) {
            list_keep(&others, pp_format("%s%s", counted(t, count, kinds[kind][1], kinds[kind][2]),
                                         count > PLACES_NAMED ? "" : all));
        }
    }
    for (const stretch *s = d->stretches; s < d->stretches + d->count; s++) {
        if (s->first_part && !s->is_hidden) {
            event cascade = range_cascade_event(d, s);
            add_event(d, cascade.value, cascade.words);
        }
    }
    add_ends(d);
    return others;
}
