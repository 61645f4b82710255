/* The words for numbers and states, and the runs that they come from. */
#include "verification/analyse/teller.h"

#include "core/presence.h"
#include "core/progress.h"
#include "verification/build/registry.h"
#include "verification/pipeline/model_paper.h"
#include "verification/pipeline/runner.h"
#include "verification/pipeline/settings.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    VARIABLES_NAMED = 6
};

#define FORMATTED(words, format)                                                                   \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    char *(words) = pp_format_list(format, arguments);                                             \
    va_end(arguments)

void tell(teller *t, passage_kind kind, const char *format, ...)
{
    FORMATTED(words, format);
    analysis *told = t->told;
    told->passages = pp_grow(told->passages, &told->capacity, told->count + 1, sizeof(passage));
    told->passages[told->count++] = (passage){kind, words};
}

void tell_caveat(teller *t, const char *format, ...)
{
    FORMATTED(words, format);
    list_keep(list_has(&t->caveats, words) ? &t->strings : &t->caveats, words);
}

const char *phrase(teller *t, const char *format, ...)
{
    FORMATTED(words, format);
    return list_keep(&t->strings, words);
}

const char *number(teller *t, double value)
{
    return phrase(t, "%.*g", fabs(value) < 1 ? 4 : 5, value + 0.0);
}

const char *duration(teller *t, double value)
{
    return phrase(t, value < 1e3 ? "%.4g" : value < 1e7 ? "%.0f" : "%.3g", value);
}

static const char *join(teller *t, string_list *items, const char *between, const char *last)
{
    text joined = {0};
    for (size_t i = 0; i < items->count; i++) {
        text_add(&joined, i == 0 ? "" : i + 1 == items->count ? last : between);
        text_add(&joined, items->items[i]);
    }
    list_free(items);
    return list_keep(&t->strings, text_release(&joined));
}

const char *enumeration(teller *t, string_list *items)
{
    return join(t, items, ", ", " and ");
}

const char *alternatives(teller *t, string_list *items)
{
    return join(t, items, "; ", "; ");
}

const char *counted(teller *t, size_t count, const char *one, const char *many)
{
    static const char *const small[] = {"no",   "one", "two",   "three", "four",
                                        "five", "six", "seven", "eight", "nine"};
    return count < PP_COUNT(small) ? phrase(t, "%s %s", small[count], count > 1 ? many : one)
                                   : phrase(t, "%zu %s", count, many);
}

const char *capitalised(teller *t, const char *words)
{
    return phrase(t, "%c%s", toupper((unsigned char)*words), words + 1);
}

const char *state_words(teller *t, const double *state)
{
    const char *words = "";
    for (size_t i = 0; i < t->model->variable_count && i < VARIABLES_NAMED; i++) {
        words = phrase(t, "%s%s%s = %s", words, i ? ", " : "", t->model->variables[i].name,
                       number(t, state[i]));
    }
    return t->model->variable_count > VARIABLES_NAMED ? phrase(t, "%s, ...", words) : words;
}

const char *rest_word(const teller *t, bool plural)
{
    return t->model->is_map ? (plural ? "fixed points" : "fixed point")
                            : (plural ? "equilibria" : "equilibrium");
}

const char *presence(teller *t, const double *state)
{
    return list_keep(&t->strings, pp_presence_name(t->instance, t->is_population, state));
}

const char *absentees(teller *t, const double *state, const double *before)
{
    bool *is_absent = pp_alloc(t->model->variable_count, sizeof *is_absent);
    for (size_t i = 0; i < t->model->variable_count; i++) {
        is_absent[i] = t->is_population[i] && state[i] == 0 && (!before || before[i] != 0);
    }
    const char *names = list_keep(&t->strings, pp_variable_list(t->model, is_absent));
    free(is_absent);
    return names;
}

const char *subject(teller *t, const double *state)
{
    const char *name = presence(t, state);
    if (strcmp(name, "equilibrium") == 0 || strcmp(name, "survival") == 0) {
        return phrase(t, "the %s%s", *name == 's' ? "positive " : "", rest_word(t, false));
    }
    return strchr(name, ' ') ? phrase(t, "the %s with %s", rest_word(t, false), name) : name;
}

static const pp_standard_experiment *find_experiment(const char *name)
{
    const standard_entry *entry = standard_registry;
    while (entry->name && strcmp(entry->name, name) != 0) {
        entry++;
    }
    return entry->experiment;
}

/* Whether a setting such as "k=1" or "@effort=10" is for this experiment. */
static bool takes(teller *t, const pp_standard_experiment *experiment, const char *setting)
{
    const char *name = phrase(t, "%.*s", (int)strcspn(setting, "="), setting);
    if (pp_model_variable(t->model, name) && strchr(setting, ':')) {
        return experiment->takes_bounds || experiment->ranges == PP_RANGES_OF_VARIABLES ||
               experiment->ranges == PP_RANGES_OF_TWO_PARAMETERS;
    }
    bool taken = pp_model_variable(t->model, name) || pp_model_parameter(t->model, name) ||
                 strcasecmp(name, "set") == 0;
    for (const pp_parameter *own = experiment->parameters; own && own->name; own++) {
        taken |= strcasecmp(own->name, name + (*name == '@')) == 0;
    }
    return taken;
}

static const char *command_line(teller *t, const char *name, size_t ranges, const char *more)
{
    const char *line = name;
    for (size_t k = 0; k < ranges; k++) {
        line = phrase(t, "%s %s=%.15g:%.15g", line, t->ranges[k].name, t->ranges[k].from,
                      t->ranges[k].to);
    }
    string_list overruling = settings_split(more);
    for (size_t i = 0; i < t->settings.count; i++) {
        const char *setting = t->settings.items[i];
        bool kept = takes(t, find_experiment(name), setting);
        for (size_t j = 0; j < overruling.count; j++) {
            kept &= strncasecmp(setting, overruling.items[j], strcspn(setting, "=") + 1) != 0;
        }
        line = kept ? phrase(t, "%s %s", line, setting) : line;
    }
    list_free(&overruling);
    return *more ? phrase(t, "%s %s", line, more) : line;
}

const job *perform(teller *t, const char *experiment, size_t ranges, const char *more)
{
    const char *line = command_line(t, experiment, ranges, more);
    job *work = NULL;
    pp_status status = model_paper_add_run(t->chapter, line, &work);
    if (status == PP_OK && !work->done) {
        pp_progress_stage("%s", line);
        runner_execute(work);
    }
    status = status == PP_OK ? work->status : status;
    if (status == PP_OK || status == PP_NO_ANSWER) {
        return work;
    }
    tell(t, PASSAGE_SENTENCE, "The run `%s` %s: %s.", line,
         status == PP_FAILED ? "failed" : "is refused",
         work && work->message ? work->message : pp_last_error());
    tell_caveat(t, "Whatever `%s` would have shown.", line);
    t->told->failures++;
    return NULL;
}

double value_of(const pp_run *run, const char *format, ...)
{
    FORMATTED(key, format);
    const pp_result *result = pp_run_find_result(run, key);
    free(key);
    return result ? result->value : NAN;
}

/* A variable whose name another key has taken has a final _. */
const double *state_of(teller *t, const pp_run *run, const char *stem)
{
    double *state = pp_alloc(t->model->variable_count, sizeof *state);
    for (size_t i = 0; i < t->model->variable_count; i++) {
        const char *name = t->model->variables[i].key;
        double renamed = value_of(run, "%s_%s_", stem, name);
        state[i] = isnan(renamed) || pp_model_variable(t->model, phrase(t, "%s_", name))
                       ? value_of(run, "%s_%s", stem, name)
                       : renamed;
    }
    list_keep(&t->strings, (char *)state);
    return state;
}

const pp_table *table_of(const pp_run *run, const char *name)
{
    static const pp_table empty = {0};
    const pp_table *table = pp_run_find_table(run, name);
    return table ? table : &empty;
}

double cell(const pp_table *table, size_t row, const char *column)
{
    string_list names = string_split(table->header, ',');
    size_t labels = table->rows[row].label ? 1 : 0;
    size_t index = labels;
    while (index < names.count && strcmp(names.items[index], column) != 0) {
        index++;
    }
    double value =
        index < names.count ? table->cells[table->rows[row].first + index - labels] : NAN;
    list_free(&names);
    return value;
}
