#include "verification/ledger/verdict.h"

#include <float.h>
#include <math.h>

static const double CLOSE_FRACTION = 0.02;

/* Of a value's scale. The first is less than a figure can show, so a paper may well call it 0. The
 * second is so little that nobody would call it a living population. */
static const double ZERO_FRACTION = 1e-3, SIGNLESS_FRACTION = 1e-6;

static const double DRIFT_RELATIVE = 1e-8, DRIFT_ABSOLUTE = 1e-12;
static const double DRIFT_ERRORS = 4, MOST_DRIFT_RELATIVE = 1e-5, MOST_DRIFT_ABSOLUTE = 1e-9;

verdict verdict_against(double value, pp_number printed)
{
    /* Decimals are not exact in binary, and a tie must not turn on that. */
    double distance = fabs(value - printed.value) - 4 * DBL_EPSILON * fabs(printed.value);
    if (distance <= printed.last_place / 2) {
        return VERDICT_REPRODUCED;
    }
    return distance <= fmax(printed.last_place, CLOSE_FRACTION * fabs(printed.value))
               ? VERDICT_CLOSE
               : VERDICT_DIFFERS;
}

/* A zero has no digits to round to, so it is held to the scale. Decimals still count for `close`. */
static verdict against_zero(double value, pp_number printed, double scale)
{
    return fabs(value) <= ZERO_FRACTION * scale ? VERDICT_REPRODUCED
           : fabs(value) <=
                   fmax(CLOSE_FRACTION * scale, printed.last_place < 1 ? printed.last_place / 2 : 0)
               ? VERDICT_CLOSE
               : VERDICT_DIFFERS;
}

verdict verdict_of_claim(const claim *row, const answer *like, double value)
{
    pp_number printed;
    if (row->sign || pp_number_parse(row->published, &printed) != PP_OK) {
        return row->sign * value > SIGNLESS_FRACTION * like->scale ? VERDICT_REPRODUCED
                                                                   : VERDICT_DIFFERS;
    }
    if (like->is_count) {
        return value == printed.value ? VERDICT_REPRODUCED : VERDICT_DIFFERS;
    }
    return printed.value == 0 && like->scale > 0 ? against_zero(value, printed, like->scale)
                                                 : verdict_against(value, printed);
}

double drift_tolerance(double recorded, double error)
{
    double size = fabs(recorded);
    return DRIFT_RELATIVE * size + DRIFT_ABSOLUTE +
           fmin(DRIFT_ERRORS * error, MOST_DRIFT_RELATIVE * size + MOST_DRIFT_ABSOLUTE);
}
