/* Values of the varied parameter. */
#include "verification/analyse/range.h"

#include <math.h>

const char *range_place(const diagram *d, double value)
{
    return phrase(d->t, "%s = %s", d->t->ranges[0].name, number(d->t, value));
}

bool range_coincides(const diagram *d, double a, double b)
{
    static const double together =
        3e-6; /* below the digits that are told; a family may end so far off */
    pp_range range = d->t->ranges[0];
    return fabs(a - b) <=
           together * fmin(range.to - range.from, fabs(a) + together * (range.to - range.from));
}

double range_tidy(const diagram *d, double value)
{
    static const double negligible = 1e-12; /* of the range: rounding */
    pp_range range = d->t->ranges[0];
    return fabs(value) < negligible * (range.to - range.from) && range.from * range.to <= 0 ? 0
                                                                                            : value;
}

double range_value(const diagram *d, const char *key)
{
    const pp_result *found = pp_run_find_result(d->run, key);
    return !found ? NAN : fabs(found->value) <= found->error ? 0 : range_tidy(d, found->value);
}
