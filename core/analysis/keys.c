#include "core/analysis/keys.h"

#include "core/memory.h"
#include "core/simulation.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static const double RESOLVED = 10;    /* times its error: a value that is surely not 0 */
static const double ROUNDING = 1e-13; /* of a variable's size: what rounding may leave of a 0 */
static const double EXTINCT = 1e-9;   /* of it: what the solver's tolerance may leave */
static const double LEVEL = 0.9;      /* a decay as slow as 1/sqrt(t) loses more in a quarter */

static const char *after(const char *key, const char *prefix)
{
    return strncasecmp(key, prefix, strlen(prefix)) == 0 ? key + strlen(prefix) : NULL;
}

/* The NAME of min_NAME and its kin, or NULL. */
static const char *ranged_name(const char *key)
{
    const char *name = after(key, "min_") ? after(key, "min_") : after(key, "max_");
    return name ? name : after(key, "mean_");
}

pp_key_parts pp_key_split(const char *key)
{
    size_t kind = strcspn(key, "0123456789");
    size_t stem = kind + strspn(key + kind, "0123456789");
    bool is_numbered = kind > 0 && stem > kind && strchr("_", key[stem]) && !ranged_name(key) &&
                       !after(key, "final_");
    return is_numbered ? (pp_key_parts){kind, stem} : (pp_key_parts){0, 0};
}

bool pp_key_is_count(const char *key)
{
    const char *last = strrchr(key, '_') ? strrchr(key, '_') + 1 : key;
    bool is_mode = strcasecmp(last, "mode") == 0 && (last == key || after(key, "turing"));
    return is_mode || strcasecmp(key, "peaks") == 0 ||
           (strcasecmp(last, "count") == 0 && !ranged_name(key) && !after(key, "final_") &&
            !pp_key_split(key).stem);
}

static double start_of(const pp_run *run, const char *name)
{
    return pp_model_variable(pp_run_model(run), name)
               ? fabs(pp_standard_find_setting(run, name)->value)
               : 0;
}

/* The largest finite size among the values whose keys end in _NAME, or begin with NAME. */
static double largest(const pp_run *run, const char *name)
{
    double size = 0;
    for (const pp_result *r = run->results; r < run->results + run->result_count; r++) {
        pp_key_parts parts = pp_key_split(r->key);
        const char *about = ranged_name(r->key)  ? ranged_name(r->key)
                            : r->key[parts.stem] ? r->key + parts.stem + 1
                                                 : NULL;
        bool fits = about ? strcasecmp(about, name) == 0 : after(r->key, name) != NULL;
        size = fits && isfinite(r->value) ? fmax(size, fabs(r->value)) : size;
    }
    return size;
}

typedef struct {
    size_t index;
    double from, to, final;
    double size[4]; /* the largest in each quarter of the time */
    bool crosses_zero;
} course;

static void observe(double t, const double *values, void *context)
{
    course *seen = context;
    double value = values[seen->index];
    size_t quarter = (size_t)fmin(3, 4 * (t - seen->from) / (seen->to - seen->from));
    seen->size[quarter] = fmax(seen->size[quarter], isfinite(value) ? fabs(value) : 0);
    seen->crosses_zero = seen->crosses_zero || (quarter >= 2 && value * seen->final < 0);
}

static pp_status trace(pp_run *run, void *context)
{
    course *seen = context;
    pp_instance *instance = NULL;
    PP_TRY(pp_run_instance(run, &instance));
    seen->to = pp_run_parameter(run, "t_end");
    pp_simulation *simulation =
        PP_OWN(run, pp_simulation_alloc(instance, 1e-8), pp_simulation_free);
    return pp_simulation_trace(simulation, seen->to, 4, observe, seen);
}

/* The end of a trajectory is its own scale if the variable has stopped falling. */
static double final_scale(const pp_run *run, const pp_result *result, const char *name)
{
    const pp_model *model = pp_run_model(run);
    const pp_model_name *variable = pp_model_variable(model, name);
    course seen = {variable ? (size_t)(variable - model->variables) : 0, model->t_start,
                   .final = result->value};
    for (size_t i = 0; !variable && i < model->aux_count; i++) {
        seen.index = strcmp(model->aux[i].key, name) == 0 ? model->variable_count + i : seen.index;
    }
    pp_run *again = pp_run_copy_settings(run);
    bool traced = pp_run_call(again, trace, &seen) == PP_OK;
    pp_run_free(again);
    double size = fmax(fmax(seen.size[0], seen.size[1]), fmax(seen.size[2], seen.size[3]));
    bool stays = traced && !seen.crosses_zero && seen.size[3] >= LEVEL * seen.size[2] &&
                 seen.size[3] > EXTINCT * size && fabs(result->value) > RESOLVED * result->error;
    return stays ? fabs(result->value) : fmax(size, start_of(run, name));
}

static double scale_of(const pp_run *run, const pp_result *result, bool for_sign)
{
    const char *key = result->key;
    double own = fabs(result->value);
    bool is_resolved = own > RESOLVED * result->error;
    if (after(key, "final_")) {
        return final_scale(run, result, after(key, "final_"));
    }
    const char *name = ranged_name(key);
    if (name) { /* a trough is small beside its peak, and positive all the same */
        double peak = largest(run, name);
        return peak <= EXTINCT * start_of(run, name) ? start_of(run, name)
               : for_sign && is_resolved             ? own
                                                     : peak;
    }
    size_t stem = pp_key_split(key).stem;
    name = stem && key[stem] ? key + stem + 1 : "";
    if (pp_model_variable(pp_run_model(run), name)) {
        double size = fmax(start_of(run, name), largest(run, name));
        return is_resolved && own > ROUNDING * size ? own : size;
    }
    if (for_sign && is_resolved) {
        return own;
    }
    pp_range range = pp_run_varied(run);
    return strcmp(name, "growth") == 0 || strcmp(name, "omega") == 0
               ? fmax(largest(run, "growth"), largest(run, "omega"))
           : after(key, "lyapunov") ? largest(run, "lyapunov")
           : stem && !*name         ? fabs(range.to - range.from)
                                    : 0;
}

double pp_key_scale(const pp_run *run, const pp_result *result, bool for_sign)
{
    double scale = scale_of(run, result, for_sign);
    return scale > 0 && isfinite(scale) ? scale : 1; /* as for a multiplier, which has no unit */
}

bool pp_key_is_absent(const pp_run *run, pp_status ended, const char *key)
{
    if ((ended != PP_OK && ended != PP_NO_ANSWER) || !pp_standard_offers(run, key)) {
        return false;
    }
    size_t stem = pp_key_split(key).stem;
    for (const pp_result *r = run->results; r < run->results + run->result_count; r++) {
        bool same_stem = pp_key_split(r->key).stem == stem && strncasecmp(r->key, key, stem) == 0;
        if (stem ? same_stem : strcasecmp(r->key, key) == 0) {
            return false; /* the thing is there, though this value of it may be left out */
        }
    }
    if (after(key, "multiplier") || after(key, "lyapunov")) { /* only the first few are given */
        return ended == PP_NO_ANSWER;
    }
    return stem || ended == PP_NO_ANSWER || strcasecmp(key, "period") == 0;
}

pp_status pp_key_confirm_absence(const pp_run *run, const char *key, char **words)
{
    *words = NULL;
    PP_FAIL_IF(!pp_standard_of(run)->confirm, PP_FAILED, "there is no second method");
    pp_run *second = NULL;
    pp_status status = pp_standard_confirm(run, key, &second);
    if (status == PP_OK) {
        pp_set_error("the second method finds %s = %.10g", key,
                     pp_run_find_result(second, key)->value);
    } else if (status == PP_NO_ANSWER) {
        *words = pp_format("%s", pp_last_error());
    }
    pp_run_free(second);
    return status == PP_NO_ANSWER ? PP_OK : PP_FAILED;
}

bool pp_method_is_repetition(const char *words)
{
    return after(words, "a repetition") != NULL;
}
