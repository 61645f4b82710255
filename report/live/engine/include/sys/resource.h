/* WebAssembly's C library counts no processor time, and the page shows no timings. */
#ifndef LIVE_RESOURCE_H
#define LIVE_RESOURCE_H

#include <sys/time.h>

enum {
    RUSAGE_SELF,
    RUSAGE_CHILDREN
};

struct rusage {
    struct timeval ru_utime, ru_stime;
};

#define getrusage(whose, usage) ((void)(whose), (void)(usage))

#endif
