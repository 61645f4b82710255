#ifndef TESTS_MUTATION_SAMPLE_MODEL_H
#define TESTS_MUTATION_SAMPLE_MODEL_H

typedef struct {
    double growth, zero, scale, weights[2];
    int count;
} sample_model;

double sample_rate(const sample_model *p, double x);
double sample_ratio(const sample_model *p);
double sample_dead(sample_model *p);

#endif
