/* The released name of series_orbit.h. */
#include "series_orbit.h"
