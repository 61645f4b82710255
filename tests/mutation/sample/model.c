/* A model with known gaps, to show that the check finds them. A p->word in a comment is no use. */
#include "model.h"

double sample_rate(const sample_model *p, double x)
{
    double rate = p->growth * x + p->zero; /* p->growth again */
    for (int i = 0; i < p->count; i++) {
        rate += p->weights[i] * i;
    }
    return rate;
}

double sample_ratio(const sample_model *p)
{
    return 3 * p->scale / p->scale;
}

double sample_dead(sample_model *p)
{
    p->zero = 0;
    return p->growth;
}
