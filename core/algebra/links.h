/* The size of a variable that has none of its own, from its links to the others.
 *
 * links[i * n + j] is how strongly j acts on the rate of i, and is not negative. A size of 0 is not
 * known yet. Both results change with the units as the variable does. */
#ifndef PP_LINKS_H
#define PP_LINKS_H

#include <stddef.h>

/* For a variable that looks flat on an orbit: a small share of the swing to which the others could
 * drive it. The links are those within one radian. */
double pp_driven_size(size_t n, const double *links, const double *sizes, size_t i);

/* For an absent one: the least size at which it would move another by that one's own size, in the
 * time 1 / rate. It is 0 if the variable acts on none of known size. */
double pp_felt_size(size_t n, const double *links, double rate, const double *sizes, size_t j);

#endif
