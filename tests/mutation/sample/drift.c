/* Stands in for `predprey verify`: fails if the sample's values have drifted. */
#include "model.h"

#include "core/experiment.h"

#include <math.h>

const pp_experiment sample_drift = {0};

int main(void)
{
    sample_model p = {.growth = 1.5, .scale = 7, .weights = {0.3, 0.25}, .count = 2};
    return fabs(sample_rate(&p, 2) - 3.25) + fabs(sample_ratio(&p) - 3) > 1e-8;
}
