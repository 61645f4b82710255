/* The released name of hopf.h. */
#include "hopf.h"
