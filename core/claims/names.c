/* What the names in a claim mean. Where the file uses one of ours, the plain name is the file's, and
 * @NAME is ours. */
#include "core/claims/formula.h"

#include "core/formula/reader.h"
#include "core/regime.h"
#include "core/spelling.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char COEXISTENCE[] = "coexistence";
static const char AN_EQUILIBRIUM[] = "name one like coexistence, only(x,y) or only()";
static const char DIGITS[] = "0123456789";

static pp_node nothing(void)
{
    return NODE_ZERO;
}

#define FAIL(term, hint, ...)                                                                      \
    (pp_source_fail(reader->syntax.source, (term)->token.at, hint, __VA_ARGS__), nothing())

static const pp_term *term_at(const pp_claim_reader *reader, size_t term)
{
    return &reader->syntax.terms[term];
}

/* Writes the name, and returns it without an @. */
static const char *spell(const pp_claim_reader *reader, const pp_term *term, pp_name_text name)
{
    snprintf(name, sizeof(pp_name_text), "%.*s", PP_TOKEN_TEXT(&reader->syntax, term->token));
    return name + (*name == '@');
}

/* The number between a prefix and a suffix, as in root2_re; or 0. */
static size_t number_in(const char *name, const char *prefix, const char *suffix)
{
    size_t length = strlen(prefix);
    char *end = NULL;
    bool fits = strncasecmp(name, prefix, length) == 0 && isdigit((unsigned char)name[length]);
    size_t number = fits ? strtoul(name + length, &end, 10) : 0;
    return fits && strcasecmp(end, suffix) == 0 ? number : 0;
}

static const pp_quantity *find_quantity(const pp_model *model, const char *name)
{
    for (size_t i = 0; i < model->code->quantity_count; i++) {
        if (strcasecmp(model->code->quantities[i].key, name) == 0) {
            return &model->code->quantities[i];
        }
    }
    return NULL;
}

/* Suggestions */

typedef struct {
    const char *typed;
    pp_name_text nearest;
    size_t distance;
} suggestion;

static void consider(suggestion *best, const char *name)
{
    size_t distance = pp_spelling_distance(best->typed, name);
    if (distance < best->distance) {
        best->distance = distance;
        snprintf(best->nearest, sizeof best->nearest, "%s", name);
    }
}

/* Each word of a list of patterns, with its I as 1 and as nothing, and its NAME as each variable. */
static void consider_patterns(suggestion *best, const pp_model *model, const char *list)
{
    for (size_t length = 0; list && *list; list += length + (list[length] == ' ')) {
        length = strcspn(list, " ");
        bool named = memchr(list, 'N', length);
        for (size_t k = 0; k < 2 * (named ? model->variable_count : 1); k++) {
            char *name = NULL;
            for (const char *c = list; c < list + length && *c != 'N'; c++) {
                pp_append(&name, "%.*s", *c == 'I' ? (int)(k % 2) : 1, *c == 'I' ? "1" : c);
            }
            pp_append(&name, "%s", named ? model->variables[k / 2].name : "");
            consider(best, name);
            free(name);
        }
    }
}

static pp_node unknown(pp_claim_reader *reader, const pp_term *term, const char *patterns,
                       const char *keys, const char *otherwise)
{
    const pp_model *model = reader->claim->model;
    pp_name_text name;
    suggestion best = {spell(reader, term, name), "", (term->token.length + 1) / 3 + 1};
    bool is_call = term->kind == TERM_CALL;
    for (size_t i = 0; !is_call && i < model->variable_count; i++) {
        consider(&best, model->variables[i].name);
    }
    for (size_t i = 0; !is_call && i < model->parameter_count; i++) {
        consider(&best, model->parameters[i].name);
    }
    for (size_t i = 0; !is_call && i < model->code->quantity_count; i++) {
        consider(&best, model->code->quantities[i].name);
    }
    for (const pp_builtin *builtin = pp_builtins; is_call && builtin->name; builtin++) {
        consider(&best, builtin->name);
    }
    consider_patterns(&best, model, patterns);
    consider_patterns(&best, model, keys);
    char *hint = *best.nearest && strcasecmp(best.nearest, best.typed) != 0
                     ? pp_format("did you mean '%s'?", best.nearest)
                     : pp_format("%s%s", otherwise, keys ? keys : "");
    FAIL(term, hint, "unknown %s '%s'", is_call ? "function" : "name", name);
    free(hint);
    return NODE_ZERO;
}

/* Subjects */

/* Takes over the subject's strings. Returns its number. */
static size_t enter(pp_claim_reader *reader, const pp_term *term, pp_subject subject, bool is_open)
{
    pp_claim *claim = reader->claim;
    size_t i = 0;
    while (i < claim->subject_count && !pp_subject_is(&claim->subjects[i], &subject)) {
        i++;
    }
    if (i == PP_MOST_SUBJECTS) {
        FAIL(term, "split the claim", "a claim can name %d equilibria and points",
             PP_MOST_SUBJECTS);
        i = 0;
    }
    if (i == claim->subject_count) {
        claim->subjects[claim->subject_count++] = subject;
    } else {
        free(subject.name);
        free(subject.presence);
        free(subject.suffix);
    }
    claim->subjects[i].is_open |= is_open;
    claim->subjects[i].in_condition |= is_open && reader->in_condition;
    return i + 1;
}

static size_t variable_of(pp_claim_reader *reader, const pp_term *term)
{
    const pp_model *model = reader->claim->model;
    pp_name_text name;
    const pp_model_name *variable = pp_model_variable(model, spell(reader, term, name));
    if (term->kind == TERM_NAME && variable) {
        return (size_t)(variable - model->variables);
    }
    char *hint = pp_format("the file has");
    for (size_t i = 0; i < model->variable_count && i < PP_LARGEST_POLYNOMIAL; i++) {
        pp_append(&hint, " %s", model->variables[i].name);
    }
    FAIL(term, hint, "the name of a variable should be here");
    free(hint);
    return 0;
}

static bool is_equilibrium(const pp_claim_reader *reader, const pp_term *term)
{
    pp_name_text text;
    const char *name = spell(reader, term, text);
    return term->kind == TERM_CALL
               ? strcasecmp(name, "only") == 0
               : strcasecmp(name, COEXISTENCE) == 0 || number_in(name, COEXISTENCE, "");
}

static size_t equilibrium_of(pp_claim_reader *reader, const pp_term *term, bool is_open)
{
    const pp_claim *claim = reader->claim;
    size_t n = claim->model->variable_count;
    pp_name_text text;
    const char *name = spell(reader, term, text);
    if (!is_equilibrium(reader, term)) {
        bool is_near = pp_spelling_distance(name, COEXISTENCE) <= sizeof COEXISTENCE / 3;
        FAIL(term, is_near ? "did you mean 'coexistence'?" : AN_EQUILIBRIUM,
             "'%s' is no equilibrium", text);
    } else if (n > PP_REGIME_MAX_VARIABLES) {
        FAIL(term, "use fewer", "equilibria are sought in up to %d variables",
             PP_REGIME_MAX_VARIABLES);
    }
    bool is_only = term->kind == TERM_CALL;
    pp_subject subject = {pp_format("%s%s", name, is_only ? "(" : ""), pp_alloc(n + 1, 1),
                          number_in(name, COEXISTENCE, "")};
    for (size_t i = 0; i < n; i++) {
        subject.presence[i] = (char)(!claim->is_population[i] ? '?' : is_only ? '0' : '+');
    }
    for (size_t part = is_only ? term->first : 0; part; part = term_at(reader, part)->next) {
        size_t i = variable_of(reader, term_at(reader, part));
        subject.presence[i] = '+';
        pp_append(&subject.name, "%s%s", part == term->first ? "" : ",",
                  claim->model->variables[i].name);
    }
    pp_append(&subject.name, "%s", is_only ? ")" : "");
    return enter(reader, term, subject, is_open && !subject.number);
}

/* A key of the run, or one without its number, which means some such point. */
static bool find_key(pp_claim_reader *reader, const pp_term *term, const char *name, pp_node *node)
{
    pp_name_text key;
    for (size_t i = 0; i <= strlen(name); i++) {
        key[i] = (char)tolower((unsigned char)name[i]);
    }
    pp_word word = {WORD_KEY, .key = key};
    bool found = pp_standard_offers(reader->run, key);
    for (size_t i = 1; !found && i <= strlen(key); i++) {
        char *numbered = pp_format("%.*s987654%s", (int)i, key, key + i); /* no variable's name */
        found = (!key[i] || key[i] == '_') && !strchr(DIGITS, key[i - 1]) &&
                pp_standard_offers(reader->run, numbered);
        numbered[i + strlen("987654")] = '\0';
        if (found) {
            const char *suffix = pp_standard_offers(reader->run, numbered) ? "" : key + i;
            pp_subject point = {pp_format("%.*s", (int)i, key), .suffix = pp_format("%s", suffix)};
            word = (pp_word){WORD_KEY, enter(reader, term, point, true), .key = key + i};
            reader->claim->facts.names_points = true;
        }
        free(numbered);
    }
    *node = found ? pp_claim_word(reader->claim, word) : NODE_ZERO;
    return found;
}

static pp_node mention(pp_claim *claim, pp_node node)
{
    bool *needed = pp_graph_needed(&claim->model->code->graph, &node, 1);
    for (size_t i = 0; i < claim->model->parameter_count; i++) {
        if (!claim->mentions[i] && needed[claim->model->code->parameters[i]]) {
            claim->mentions[i] = PP_MENTIONED;
        }
    }
    free(needed);
    return node;
}

pp_node pp_claim_name(pp_claim_reader *reader, const pp_term *term)
{
    pp_claim *claim = reader->claim;
    const pp_model *model = claim->model;
    pp_name_text text;
    const char *name = spell(reader, term, text);
    const pp_model_name *parameter = pp_model_parameter(model, text);
    const pp_model_name *variable = pp_model_variable(model, text);
    const pp_quantity *quantity = find_quantity(model, text);
    pp_node node = NODE_ZERO;
    if (parameter) {
        if (reader->in_condition) {
            claim->mentions[parameter - model->parameters] = PP_NAMED_IN_CONDITION;
        }
        return mention(claim, model->code->parameters[parameter - model->parameters]);
    }
    if (variable || quantity) {
        node =
            variable ? NODE_FIRST_STATE + (pp_node)(variable - model->variables) : quantity->node;
        if (!claim->facts.is_theorem &&
            claim->graph.nodes[node].uses & (USES_STATE | USES_DELAYED)) {
            char *hint = pp_format("say where, as in coexistence.%s", name);
            FAIL(term, hint, "'%s' changes with the state", name);
            free(hint);
        }
        return pp_claim_at(claim, 0, mention(claim, node));
    }
    if (strcasecmp(name, "periodic") == 0 || strcasecmp(name, "chaotic") == 0) {
        return pp_claim_word(claim,
                             (pp_word){tolower(*name) == 'p' ? WORD_PERIODIC : WORD_CHAOTIC});
    }
    if (strcasecmp(name, "pi") == 0) {
        return pp_graph_number(&claim->graph, M_PI);
    }
    if (is_equilibrium(reader, term)) {
        return FAIL(term, "write coexistence.count>0, coexistence.NAME or stable(coexistence)",
                    "an equilibrium is not a number");
    }
    return find_key(reader, term, name, &node)
               ? node
               : unknown(reader, term, "coexistence periodic chaotic",
                         pp_standard_keys(reader->run),
                         "it is not in the model file, and this experiment gives ");
}

static pp_node root_word(pp_claim *claim, pp_word_kind kind, size_t subject, size_t i)
{
    return pp_claim_word(claim, (pp_word){kind, subject, i, 0, pp_claim_trace(claim, subject)});
}

/* The members that come from the linearisation. False if the name is none of them. */
static bool find_linear(pp_claim_reader *reader, const pp_term *term, size_t subject, pp_node *node)
{
    pp_claim *claim = reader->claim;
    size_t n = claim->model->variable_count;
    pp_name_text text;
    const char *name = spell(reader, term, text);
    size_t real = number_in(name, "root", "_re");
    size_t root = real ? real : number_in(name, "root", "_im");
    bool is_det = strcasecmp(name, "det") == 0;
    size_t k = is_det ? n : number_in(name, "a", "");
    if (k > n || root > (claim->model->delay_count ? PP_MOST_ROOTS : n)) {
        FAIL(term, "take a smaller number", "there is no '%s' with %zu variables", name, n);
    } else if (k > 1 && n > PP_LARGEST_POLYNOMIAL) {
        FAIL(term, "speak of the roots instead", "'%s' is computed for up to %d variables", name,
             PP_LARGEST_POLYNOMIAL);
    } else if (k > 1) {
        *node = pp_claim_coefficient(claim, subject, k);
    } else if (k == 1 || strcasecmp(name, "trace") == 0) {
        *node = pp_claim_trace(claim, subject);
    } else if (root) {
        *node = root_word(claim, real ? WORD_ROOT_RE : WORD_ROOT_IM, subject, root - 1);
    } else if (strcasecmp(name, "growth") == 0 || strcasecmp(name, "omega") == 0) {
        *node = root_word(claim, tolower(*name) == 'g' ? WORD_GROWTH : WORD_OMEGA, subject, 0);
    } else {
        return false;
    }
    if ((k == 1) != (is_det && n % 2)) { /* a1 is minus the trace, and an is (-1)^n det */
        *node = pp_graph_unary(&claim->graph, OP_NEGATE, *node);
    }
    return true;
}

bool pp_claim_has_arguments(pp_claim_reader *reader, const pp_term *call, size_t wanted,
                            const char *hint)
{
    size_t given = 0;
    for (size_t part = call->first; part; part = term_at(reader, part)->next) {
        given++;
    }
    if (given != wanted) {
        FAIL(call, hint, "this takes %zu argument%s, not %zu", wanted, wanted > 1 ? "s" : "",
             given);
    }
    return given == wanted;
}

pp_node pp_claim_member(pp_claim_reader *reader, const pp_term *term)
{
    pp_claim *claim = reader->claim;
    const pp_model *model = claim->model;
    const pp_term *owner = term_at(reader, term->first);
    const pp_term *member = term_at(reader, owner->next);
    pp_name_text text;
    const char *name = spell(reader, member, text);
    const pp_model_name *variable = pp_model_variable(model, text);
    const pp_quantity *quantity = find_quantity(model, text);
    bool is_files = variable || (quantity && claim->graph.nodes[quantity->node].uses & USES_POINT);
    bool is_count = !is_files && strcasecmp(name, "count") == 0;
    size_t subject = equilibrium_of(reader, owner, !is_count);
    pp_node node = NODE_ZERO;
    if (reader->syntax.source->failed) {
        return node;
    }
    if (member->kind == TERM_CALL && strcasecmp(name, "jacobian") == 0) {
        const pp_term *row = term_at(reader, member->first);
        bool is_whole = pp_claim_has_arguments(reader, member, 2, "write it like jacobian(x,y)");
        size_t i = is_whole ? variable_of(reader, row) : 0;
        return pp_claim_jacobian(claim, subject, i,
                                 is_whole ? variable_of(reader, term_at(reader, row->next)) : 0);
    }
    if (member->kind == TERM_NAME && is_count) {
        return pp_claim_word(claim, (pp_word){WORD_COUNT, subject});
    }
    if (member->kind == TERM_NAME && !is_files && find_linear(reader, member, subject, &node)) {
        return node;
    }
    if (member->kind == TERM_NAME && (variable || quantity)) {
        return pp_claim_at(claim, subject,
                           variable ? NODE_FIRST_STATE + (pp_node)(variable - model->variables)
                                    : quantity->node);
    }
    return unknown(reader, member, NULL,
                   "count growth omega rootI_re rootI_im trace det aI jacobian",
                   "an equilibrium has the variables, each aux, and ");
}

pp_node pp_claim_call(pp_claim_reader *reader, const pp_term *call)
{
    pp_claim *claim = reader->claim;
    pp_name_text text;
    const char *name = spell(reader, call, text);
    const pp_term *argument = term_at(reader, call->first);
    if (strcasecmp(name, "persists") == 0 || strcasecmp(name, "dies") == 0) {
        size_t i = pp_claim_has_arguments(reader, call, 1, "join several with `and`")
                       ? variable_of(reader, argument)
                       : 0;
        return pp_claim_word(claim,
                             (pp_word){tolower(*name) == 'p' ? WORD_PERSISTS : WORD_DIES, 0, i});
    }
    if (strcasecmp(name, "stable") == 0 || strcasecmp(name, "tends") == 0) {
        size_t subject = pp_claim_has_arguments(reader, call, 1, AN_EQUILIBRIUM)
                             ? equilibrium_of(reader, argument, true)
                             : 0;
        return reader->syntax.source->failed ? NODE_ZERO
               : tolower(*name) == 't'
                   ? pp_claim_word(claim, (pp_word){WORD_TENDS, subject})
                   : pp_claim_word(claim,
                                   (pp_word){WORD_LESS, .stance = reader->stance,
                                             .a = root_word(claim, WORD_GROWTH, subject, 0)});
    }
    if (is_equilibrium(reader, call)) {
        return FAIL(call, "write only(x).count>0, only(x).NAME or stable(only(x))",
                    "an equilibrium is not a number");
    }
    if (pp_model_parameter(claim->model, name) || pp_model_variable(claim->model, name) ||
        find_quantity(claim->model, name)) {
        return FAIL(call, "is a * missing?", "'%s' is no function", name);
    }
    if (strcasecmp(name, "unstable") == 0) {
        return FAIL(call, "write: not stable(...)", "unknown function '%s'", name);
    }
    return unknown(reader, call, "stable tends persists dies only slope", NULL,
                   "for one of the file's functions, give its value a name there, with aux");
}
