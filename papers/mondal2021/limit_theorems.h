/* The paper's theorems on where trajectories end, each as a hypothesis and a conclusion. */
#ifndef MONDAL_LIMIT_THEOREMS_H
#define MONDAL_LIMIT_THEOREMS_H

#include "time_course.h"

typedef struct {
    const char *key, *label;
    bool (*hypothesis)(const mondal_model *p);
    bool (*conclusion)(const mondal_model *p, const mondal_fate *fate);
    bool needs_rest; /* a trajectory that keeps moving leaves the conclusion undecided */
} mondal_limit_theorem;

enum {
    MONDAL_LIMIT_THEOREMS = 12
};

extern const mondal_limit_theorem mondal_limit_theorems[MONDAL_LIMIT_THEOREMS];

#endif
