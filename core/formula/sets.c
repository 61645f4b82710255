/* Named sets of values. A set matters only to a run that asks for it, so a mistake in one does not
 * keep the file from being read: it is kept, and told to that run. */
#include "core/formula/reader.h"

#include "core/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static void find_fault(pp_model_set *set, const char *name, const char *fault)
{
    if (!set->fault) {
        set->fault = pp_format("'%.100s' %s", name, fault);
    }
}

/* The place of a parameter or a variable's start among the model's names, or NULL. */
static const pp_model_name *target_of(const pp_reader *reader, const char *name)
{
    const pp_symbol *symbol = pp_reader_find(reader, name, false);
    if (symbol && symbol->statement->kind == STATEMENT_EQUATION) {
        return &reader->model->variables[symbol->node - NODE_FIRST_STATE];
    }
    return symbol && symbol->statement->kind == STATEMENT_PARAMETER
               ? &reader->model->parameters[symbol->number]
               : NULL;
}

static void read_value(pp_reader *reader, pp_model_set *set, char *name, const char *text)
{
    size_t stem = strcspn(name, "(");
    if (strcmp(name + stem, "(0)") == 0) {
        name[stem] = '\0';
    }
    const pp_model *model = reader->model;
    const pp_model_name *target = target_of(reader, name);
    bool is_total = !target && strcasecmp(name, "total") == 0;
    pp_number number = {0};
    bool is_number = pp_number_parse(text, &number) == PP_OK;
    if (!*text) {
        find_fault(set, name, "is not of the form name=number");
    } else if ((target || is_total) && !is_number) {
        find_fault(set, text, "is not a number");
    } else if (target) {
        set->values[set->count++] = (pp_model_value){target, number.value};
    } else if (is_total) {
        set->t_end =
            model->t_start + (model->is_map ? floor(fabs(number.value)) : fabs(number.value));
    } else if ((strcasecmp(name, "t0") == 0 && number.value != model->t_start) ||
               (strncasecmp(name, "meth", 4) == 0 &&
                (strncasecmp(text, "d", 1) == 0) != model->is_map)) {
        find_fault(set, name, "can be changed only after @");
    } else if (pp_reader_find(reader, name, false) || !pp_option_is_known(name)) {
        find_fault(set, name, "is no parameter, variable or option");
    }
}

void pp_reader_sets(pp_reader *reader)
{
    const pp_syntax *syntax = reader->syntax;
    const pp_set_word *words = syntax->set_words;
    pp_model *model = reader->model;
    size_t capacity = 0;
    for (size_t first = 0, end = 0; first < syntax->set_word_count; first = end) {
        for (end = first + 1; end < syntax->set_word_count && !words[end].opens;) {
            end++;
        }
        model->sets = pp_grow(model->sets, &capacity, model->set_count + 1, sizeof *model->sets);
        pp_model_set *set = &model->sets[model->set_count++];
        *set = (pp_model_set){.name = pp_format("%.*s", PP_TOKEN_TEXT(syntax, words[first].name)),
                              .line = words[first].line,
                              .values = pp_alloc(end - first, sizeof(pp_model_value)),
                              .t_end = model->t_end};
        for (size_t i = first + 1; i < end; i++) {
            char *name = pp_format("%.*s", PP_TOKEN_TEXT(syntax, words[i].name));
            char *text = pp_format("%.*s", PP_TOKEN_TEXT(syntax, words[i].value));
            read_value(reader, set, name, text);
            if (strchr(text, '/') && !set->fault && target_of(reader, name)) {
                pp_source_warn(reader->source, words[i].name.at,
                               "the fraction for '%s' is evaluated here, but XPPAUT reads only a "
                               "number at its start",
                               name);
            }
            free(name);
            free(text);
        }
    }
}
