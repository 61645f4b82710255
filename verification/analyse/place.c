/* Values of the varied parameter. */
#include "verification/analyse/range.h"

#include <math.h>

const char *range_place(const diagram *d, double value)
{
    return phrase(d->t, "%s = %s", d->t->ranges[0].name, number(d->t, value));
}

bool range_coincides(const diagram *d, double a, double b)
{
    static const double together = 1e-7; /* cycles are located less finely than equilibria */
    pp_range range = d->t->ranges[0];
    return fabs(a - b) <=
           together * fmin(range.to - range.from, fabs(a) + together * (range.to - range.from));
}
