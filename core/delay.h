/* The released name of system.h. */
#include "system.h"
