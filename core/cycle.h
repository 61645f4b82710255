/* The released name of lattice_cycle.h. */
#include "lattice_cycle.h"
