#include "tests/core/formula/hostile_model.h"

#include "core/dispersion.h"
#include "core/memory.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LARGEST_EVALUATED = 32
};

bool tex_is_sound(const char *tex)
{
    static const char OURS[] =
        " left right frac dot mathit operatorname sqrt lfloor rfloor ln log cdot wedge vee neg le "
        "ge ne text sum searrow nearrow leftarrow quad qquad ldots varepsilon nabla partial alpha "
        "beta gamma "
        "delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi "
        "psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega ";
    long braces = 0;
    long fences = 0;
    long marks = 0;
    for (const char *c = tex; *c; c++) {
        char command[32] = "";
        int length = 0;
        while (*c == '\\' && isalpha((unsigned char)c[1 + length])) {
            length++;
        }
        snprintf(command, sizeof command, " %.*s ", length, c + 1);
        braces += (*c == '{') - (*c == '}');
        fences += (strcmp(command, " left ") == 0) - (strcmp(command, " right ") == 0);
        marks += (*c == '&') - (*c == '\n');
        if ((length && !strstr(OURS, command)) || strchr("$%#~", *c) || braces < 0 || fences < 0 ||
            (*c == '\n' && (braces || fences || marks))) {
            return false;
        }
    }
    return true;
}

static void evaluate(const pp_model *model)
{
    size_t inputs = (1 + model->delay_count) * model->variable_count;
    double *states = pp_alloc(inputs, sizeof *states);
    double *out = pp_alloc(inputs * model->variable_count + model->aux_count, sizeof *out);
    for (size_t i = 0; i < inputs; i++) {
        states[i] = 0.7 * (double)i;
    }
    pp_instance *instance = pp_instance_alloc(model);
    if (pp_instance_update(instance) != PP_OK) {
        abort(); /* the reader has accepted these values */
    }
    pp_delay_jacobian(pp_instance_system(instance), 1, states, out);
    pp_instance_derivative(instance, 1, states, 2, (const double *[]){states, states}, out);
    pp_instance_aux(instance, 1, states, out);
    pp_dispersion *dispersion = NULL;
    if (pp_dispersion_open(instance, 0, &dispersion) == PP_OK &&
        pp_dispersion_linearise(dispersion, states) == PP_BAD_INPUT) {
        abort();
    }
    pp_dispersion_free(dispersion);
    for (size_t k = 0; k < model->set_count; k++) {
        for (size_t i = 0; i < model->sets[k].count; i++) {
            pp_model_value given = model->sets[k].values[i];
            if (pp_instance_set(instance, given.target->key, given.value) != PP_OK) {
                abort();
            }
        }
    }
    pp_instance_free(instance);
    free(out);
    free(states);
}

bool model_reader_survives(const char *bytes, size_t count)
{
    pp_model *model = NULL;
    pp_status status = pp_model_read("m", bytes, count, &model);
    if (status != PP_OK) {
        const char *error = pp_last_error();
        return status == PP_BAD_INPUT && !model && strncmp(error, "m:", 2) == 0 &&
               (strstr(error, "^ ") || strstr(error, "no equation"));
    }
    char *tex = pp_model_tex(model);
    bool sound = tex_is_sound(tex);
    free(tex);
    if ((1 + model->delay_count) * model->variable_count <= LARGEST_EVALUATED) {
        evaluate(model);
    }
    pp_model_free(model);
    return sound;
}
