/* The stages of reading: source.c decodes the text, statements.c and parser.c find its syntax,
 * names.c and lower.c write it out into a graph, and roles.c makes a model of that. */
#include "core/formula/reader.h"

#include <stdlib.h>
#include <strings.h>

pp_status pp_model_read(const char *name, const char *text, size_t length, pp_model **model)
{
    *model = NULL;
    if (length > PP_MODEL_MAX_BYTES) {
        return pp_fail(PP_BAD_INPUT, "%s: the file is past the limit of %d bytes", name,
                       PP_MODEL_MAX_BYTES);
    }
    pp_model *read = pp_alloc(1, sizeof *read);
    read->code = pp_alloc(1, sizeof *read->code);
    read->code->graph = pp_graph_new();
    pp_source source = pp_source_new(name, text, length);
    pp_syntax syntax = pp_syntax_read(&source);
    pp_reader_build(read, &syntax);
    if (!source.failed && read->variable_count == 0) {
        pp_set_error("%s: there is no equation%s; write one like x'=-x", name,
                     source.next < source.length ? " before the word that ends the file" : "");
    } else if (!source.failed) {
        read->code->tex = pp_syntax_tex(&syntax, read->has_space);
        read->title = pp_format("%s", source.title ? source.title : "");
        read->warnings = source.warnings;
        read->warning_count = source.warning_count;
        source.warnings = NULL;
        source.warning_count = 0;
        *model = read;
    }
    pp_syntax_free(&syntax);
    pp_source_free(&source);
    if (!*model) {
        pp_model_free(read);
    }
    return *model ? PP_OK : PP_BAD_INPUT;
}

static void free_names(pp_model_name *names, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        free(names[i].key);
        free(names[i].name);
    }
    free(names);
}

void pp_model_free(pp_model *model)
{
    if (!model) {
        return;
    }
    struct pp_model_code *code = model->code;
    free_names(model->variables, model->variable_count);
    free_names(model->parameters, model->parameter_count);
    free_names(model->aux, model->aux_count);
    for (size_t i = 0; i < model->warning_count; i++) {
        free(model->warnings[i]);
    }
    for (size_t i = 0; i < model->set_count; i++) {
        free(model->sets[i].name);
        free(model->sets[i].values);
        free(model->sets[i].fault);
    }
    for (size_t i = 0; i < code->quantity_count; i++) {
        free(code->quantities[i].key);
        free(code->quantities[i].name);
    }
    pp_graph_free(&code->graph);
    void *owned[] = {code->parameters,
                     code->rates,
                     code->starts,
                     code->histories,
                     code->aux,
                     code->pinned,
                     code->globals,
                     code->assignments,
                     code->tex,
                     code->quantities,
                     code->spatial_rates,
                     code->transports,
                     model->sets,
                     code,
                     model->warnings,
                     model->title,
                     model};
    for (size_t i = 0; i < PP_COUNT(owned); i++) {
        free(owned[i]);
    }
}

static const pp_model_name *find(const pp_model_name *names, size_t count, const char *name)
{
    for (size_t i = 0; i < count; i++) {
        if (strcasecmp(names[i].key, name) == 0) {
            return &names[i];
        }
    }
    return NULL;
}

const pp_model_name *pp_model_variable(const pp_model *model, const char *name)
{
    return find(model->variables, model->variable_count, name);
}

const pp_model_name *pp_model_parameter(const pp_model *model, const char *name)
{
    return find(model->parameters, model->parameter_count, name);
}

char *pp_model_tex(const pp_model *model)
{
    return pp_format("%s", model->code->tex);
}
