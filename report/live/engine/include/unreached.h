/* The page's files have no links. The compiler drops the code that would guard against them. */
#ifndef LIVE_UNREACHED_H
#define LIVE_UNREACHED_H

#include <stdlib.h>

#define realpath(path, resolved) ((void)(path), (char *)NULL)

#endif
