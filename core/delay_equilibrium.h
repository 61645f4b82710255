/* The released name of equilibrium.h. */
#include "equilibrium.h"
