/* A variant of a model: a model of its own, made from an instance by rewriting its formulas. Its
 * parameters have become numbers, but for those that resets assign, which are further variables without
 * a rate. Those and the variables are the components. Some may be taken in logarithms, or held at a
 * value; and tangents may follow them, each with the linearised equations and resets. */
#ifndef PP_FORMULA_VARIANT_H
#define PP_FORMULA_VARIANT_H

#include "core/formula/evaluation.h"

typedef struct {
    const double *scales; /* optional; as in solution.h */
    const double *held;   /* optional; a component whose entry is not NaN is left out */
    size_t tangents;      /* the variant has a parameter for each: pp_piecewise's shifts */
} pp_variant_options;

/* The instance must be up to date, and its model must outlive the variant. Every start is 0. */
pp_model *pp_variant_alloc(const pp_instance *instance, pp_variant_options options);
void pp_variant_free(pp_model *variant);

/* Returns the number of components. Unless NULL, `parameters` receives the numbers of the parameters
 * among them. */
size_t pp_variant_components(const pp_model *model, size_t *parameters);

/* Whether a variable's rate has the variable as a factor, and nothing resets it or asks for its sign. */
bool pp_variant_has_logarithm(pp_model *variant, size_t variable);

/* Replaces formulas of a variant with n components by their derivatives along a tangent. */
void pp_variant_along(pp_graph *graph, size_t n, size_t tangent, pp_node shift, pp_node *formulas,
                      size_t count);

#endif
