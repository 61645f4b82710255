/* Seeded ecological models, as the text of model files: a prey x, its predator y, and perhaps a top
 * predator z. They have the usual growth laws and responses, with fear, a refuge, harvests, thresholds
 * and delays, in any units. Each term is scaled so that one coexistence equilibrium is known. */
#ifndef TESTS_ECOLOGY_H
#define TESTS_ECOLOGY_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double decades; /* the constants and the start lie within this many powers of ten of 1 */
    double units;   /* likewise, the units of each species and of time */
    bool is_smooth; /* no threshold */
    bool has_no_delay;
} ecology_options;

typedef struct {
    char text[2000];
    size_t species;
    double coexistence[3]; /* an equilibrium at the file's values */
    double time;           /* the unit in which the prey changes */
    double k; /* the parameter of that name, the prey's capacity; d, 1, scales y's deaths */
} ecology;

ecology ecology_draw(size_t seed, ecology_options options);

#endif
