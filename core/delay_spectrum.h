/* The released name of spectrum.h. */
#include "spectrum.h"
