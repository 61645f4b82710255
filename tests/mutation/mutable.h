/* What an instrumented model reads its coefficients through. The environment chooses the mutant,
 * so one build serves all of them:
 *
 *     MUTANT_SITES="3 17"    these sites change
 *     MUTANT_ELEMENT=1       of an array, this element alone; all if unset
 *     MUTANT_SHIFT=1         by adding, where a factor would leave zero as it is
 *     MUTANT_TRACE=FILE      nothing changes, and FILE lists what was read (one job only)
 */
#ifndef TESTS_MUTATION_MUTABLE_H
#define TESTS_MUTATION_MUTABLE_H

#include <stdbool.h>
#include <stddef.h>

enum {
    MUTABLE_SITES = 1 << 14
};

extern bool mutable_is_watched[MUTABLE_SITES];

double mutable_read_watched(size_t site, size_t element, double value);
void mutable_note_other_type(size_t site);

static inline double mutable_read(size_t site, size_t element, double value)
{
    return mutable_is_watched[site] ? mutable_read_watched(site, element, value) : value;
}

/* Only a double is a coefficient. A count, a flag or a pointer passes through. */
#define MUTABLE_DOUBLE(member) _Generic((member), double : (member), default : 0.0)
#define MUTABLE(site, element, member)                                                             \
    _Generic((member), double                                                                      \
             : mutable_read(site, (size_t)(element), MUTABLE_DOUBLE(member)), default              \
             : (mutable_note_other_type(site), (member)))

#endif
