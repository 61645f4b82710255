/* What reading a model file leaves: the graph, and the nodes that have a role in the model. */
#ifndef PP_FORMULA_CODE_H
#define PP_FORMULA_CODE_H

#include "core/formula/graph.h"
#include "core/model.h"

/* The variables' leaves follow the time. */
enum {
    NODE_FIRST_STATE = NODE_TIME + 1
};

typedef struct {
    pp_node node;
    size_t line;
} pp_located;

typedef struct {
    pp_node target, value; /* a leaf, and its new value in terms of the state before the reset */
} pp_assignment;

typedef struct {
    pp_node condition;
    int direction;
    size_t line;
    size_t first, count; /* its assignments */
} pp_global;

/* A number, a derived parameter, a fixed quantity or an aux. */
typedef struct {
    char *key;  /* in lower case */
    char *name; /* as the file spells it */
    pp_node node;
} pp_quantity;

/* The term div(coefficient grad potential), whose value the `leaf` stands for. */
typedef struct {
    pp_node leaf, coefficient, potential;
} pp_transport;

struct pp_model_code {
    pp_graph graph;
    pp_node *parameters, *rates, *starts, *histories, *aux;
    pp_located delays[PP_MODEL_MAX_DELAYS];
    pp_located *pinned; /* these shaped the graph, so their values must stay */
    pp_global *globals;
    pp_assignment *assignments;
    size_t pinned_count, pinned_capacity, global_count, assignment_count, assignment_capacity;
    char *tex;
    /* In the file's order, but with each aux after the others, whose name it may share. */
    pp_quantity *quantities;
    size_t quantity_count;
    /* The rates with their terms of transport, which are 0 in `rates`. NULL if there are none. */
    pp_node *spatial_rates;
    pp_transport *transports;
    size_t transport_count, transport_capacity;
};

#endif
