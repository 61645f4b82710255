/* The words on movement in space, from `turing`. */
#include "verification/analyse/teller.h"

#include <math.h>
#include <string.h>

static const char *wave_words(teller *t, const pp_run *run, const char *stem)
{
    double wavenumber = value_of(run, "%swavenumber", stem);
    double omega = value_of(run, "%somega", stem);
    const char *manner = omega > 0 ? "oscillating" : "stationary";
    return isinf(wavenumber) ? phrase(t, "the shortest %s waves", manner)
                             : phrase(t, "%s waves of wavenumber %s (wavelength %s)", manner,
                                      number(t, wavenumber), duration(t, 2 * M_PI / wavenumber));
}

static const char *note_with(const pp_run *run, const char *words)
{
    for (size_t i = 0; i < run->note_count; i++) {
        if (strstr(run->notes[i], words)) {
            return run->notes[i];
        }
    }
    return NULL;
}

static void tell_waves(teller *t, const pp_run *run)
{
    double growth = value_of(run, "growth");
    if (growth == INFINITY) {
        tell(t, PASSAGE_SENTENCE,
             "In space the equations are ill-posed: the shorter a wave, the faster it grows.");
    } else if (!(growth > 0)) {
        tell(t, PASSAGE_SENTENCE, "In space, the uniform state is stable against every wave.");
    } else if (note_with(run, "even without")) {
        tell(t, PASSAGE_SENTENCE,
             "In space, the uniform state is unstable even without movement%s.",
             value_of(run, "wavenumber") > 0
                 ? phrase(t, ", and %s grow fastest", wave_words(t, run, ""))
                 : "");
    } else {
        tell(
            t, PASSAGE_SENTENCE,
            "In space, movement makes the stable uniform state unstable (a Turing instability): %s "
            "grow fastest, at the rate %s.",
            wave_words(t, run, ""), number(t, growth));
        for (size_t k = 1; (double)k <= value_of(run, "band_count"); k++) {
            tell(t, PASSAGE_SENTENCE, "Waves grow for wavenumbers from %s to %s.",
                 number(t, value_of(run, "band%zu_from", k)),
                 number(t, value_of(run, "band%zu_to", k)));
        }
        tell_caveat(t, "The pattern that grows: `pattern length=...` integrates it.");
    }
}

static void tell_thresholds(teller *t, const pp_run *run)
{
    size_t count = (size_t)value_of(run, "turing_count");
    for (size_t k = 1; k <= count; k++) {
        const char *above = note_with(run, phrase(t, "above turing%zu", k));
        const char *note = above ? above : note_with(run, phrase(t, "below turing%zu", k));
        tell(t, PASSAGE_SENTENCE, "In space, %s grow %s the Turing threshold %s = %s%s.",
             wave_words(t, run, phrase(t, "turing%zu_", k)), above ? "above" : "below",
             t->ranges[0].name, number(t, value_of(run, "turing%zu", k)),
             note && strchr(note, ',') ? strchr(note, ',') : "");
    }
    if (count == 0) {
        tell(t, PASSAGE_SENTENCE, "In space, no Turing threshold lies in this range.");
    }
}

void tell_space(teller *t, size_t ranges)
{
    const job *work = t->forcing == 0 ? perform(t, "turing", ranges, "") : NULL;
    if (work && work->status == PP_NO_ANSWER) {
        tell(t, PASSAGE_SENTENCE, "In space, there is no uniform state to disturb: %s.",
             work->message);
    } else if (work) {
        (ranges ? tell_thresholds : tell_waves)(t, work->run);
        tell(t, PASSAGE_RUN, "%s", work->name);
    }
    tell_caveat(t, "Uneven states: all but the sentences on space speak of an even habitat, where "
                   "movement does nothing.");
}
