/* The name under which lattice_stepper.h was released. */
#include "lattice_stepper.h"
