#include "core/presence.h"

#include "core/memory.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_LISTED = 6
};

char *pp_variable_list(const pp_model *model, const bool *is_chosen)
{
    size_t left = 0;
    for (size_t i = 0; i < model->variable_count; i++) {
        left += is_chosen[i];
    }
    char *list = pp_format("%s", "");
    for (size_t i = 0, listed = 0; left > 0; i++) {
        if (is_chosen[i]) {
            bool is_cut = listed == MOST_LISTED && left > 1;
            const char *joint = listed++ == 0 ? "" : left == 1 ? " and " : ", ";
            char *longer = is_cut ? pp_format("%s and %zu more", list, left)
                                  : pp_format("%s%s%s", list, joint, model->variables[i].name);
            free(list);
            list = longer;
            left = is_cut ? 0 : left - 1;
        }
    }
    return list;
}

/* Whether some population, once it alone is 0, does not come back. A rate may be 0/0 there. */
static bool can_vanish(pp_instance *instance, const bool *is_population, const double *state)
{
    const pp_delay_system *system = pp_instance_system(instance);
    size_t n = system->dimension;
    size_t inputs = (1 + system->delay_count) * n;
    double *states = pp_alloc(inputs + n, sizeof *states);
    bool can = false;
    for (size_t i = 0; i < n && !can; i++) {
        for (size_t j = 0; j < inputs; j++) {
            states[j] = j % n == i ? 0 : state[j % n];
        }
        system->field(0, states, states + n, states + inputs, system->context);
        can = is_population[i] && !(states[inputs + i] > 0);
    }
    /* Patches and stages feed each other, and vanish only together. */
    for (size_t j = 0; j < inputs; j++) {
        states[j] = is_population[j % n] ? 0 : state[j % n];
    }
    system->field(0, states, states + n, states + inputs, system->context);
    size_t populations = 0;
    size_t staying = 0;
    for (size_t i = 0; i < n; i++) {
        populations += is_population[i];
        staying += is_population[i] && !(states[inputs + i] > 0);
    }
    free(states);
    return can || (populations > 0 && staying == populations);
}

char *pp_presence_name(pp_instance *instance, const bool *is_population, const double *state)
{
    const pp_model *model = pp_instance_model(instance);
    size_t n = model->variable_count;
    bool *is_present = pp_alloc(2 * n, sizeof(bool));
    bool *is_absent = is_present + n;
    size_t present = 0;
    size_t absent = 0;
    for (size_t i = 0; i < n; i++) {
        present += is_present[i] = is_population[i] && state[i] != 0;
        absent += is_absent[i] = is_population[i] && state[i] == 0;
    }
    bool names_absent = present > 2 && absent < present;
    char *list = pp_variable_list(model, names_absent ? is_absent : is_present);
    const char *whole = absent || !can_vanish(instance, is_population, state) ? "equilibrium"
                        : present > 1                                         ? "coexistence"
                                                                              : "survival";
    char *name = !absent        ? pp_format("%s", whole)
                 : !present     ? pp_format("extinction")
                 : names_absent ? pp_format("all but %s", list)
                                : pp_format("%s alone", list);
    free(list);
    free(is_present);
    return name;
}
