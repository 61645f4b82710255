#include "verification/pipeline/settings.h"

#include "core/number.h"
#include "core/standard.h"
#include "verification/io/suggest.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_NAMES_SHOWN = 40
};

static pp_status find_setting(const pp_run *run, const char *name, pp_setting **found)
{
    *found =
        pp_standard_of(run) ? pp_standard_find_setting(run, name) : pp_run_find_setting(run, name);
    if (*found) {
        return PP_OK;
    }
    string_list known = {0};
    text all = {0};
    text_printf(&all, "this experiment has%s", run->setting_count ? "" : " none");
    for (size_t i = 0; i < run->setting_count; i++) {
        const char *other = list_copy(&known, run->settings[i].parameter->name);
        if (i <= MOST_NAMES_SHOWN) {
            text_printf(&all, " %s", i < MOST_NAMES_SHOWN ? other : "...");
        }
    }
    suggest_for_unknown("parameter", name, &known, all.bytes);
    free(all.bytes);
    return PP_BAD_INPUT;
}

static pp_status read_value(const pp_setting *setting, const char *digits, double *value)
{
    pp_number number;
    if (pp_number_parse(digits, &number) != PP_OK) {
        return pp_fail(PP_BAD_INPUT, "parameter %s: %s", setting->parameter->name, pp_last_error());
    }
    *value = number.value;
    return PP_OK;
}

static pp_status set_value(pp_setting *setting, const char *digits)
{
    double value = 0;
    PP_TRY(read_value(setting, digits, &value));
    return pp_setting_assign(setting, value);
}

pp_status settings_set(pp_run *run, const char *name, const char *value)
{
    pp_setting *setting = NULL;
    PP_TRY(find_setting(run, name, &setting));
    return set_value(setting, value);
}

static pp_status set_span(pp_run *run, pp_setting *setting, const string_list *parts, sweep *plan)
{
    bool is_range = parts->count == 2 && pp_standard_of(run);
    if (!is_range && !plan) {
        return pp_fail(PP_BAD_INPUT, "a claim is answered by one run, not by a sweep");
    }
    double from = 0;
    double to = 0;
    PP_TRY(read_value(setting, parts->items[0], &from));
    PP_TRY(read_value(setting, parts->items[1], &to));
    if (is_range) {
        return pp_standard_set_range(run, setting, from, to);
    }
    pp_number count;
    bool counted = parts->count == 3 && pp_number_parse(parts->items[2], &count) == PP_OK;
    return sweep_plan(plan, run, setting, from, to, counted ? count.value : 0);
}

static pp_status apply_word(pp_run *run, const char *word, bool *seen, sweep *plan)
{
    const char *value = strpbrk(word, "=~");
    if (!value) {
        return pp_fail(PP_BAD_INPUT, "'%s' is not of the form name=value", word);
    }
    char *name = string_trim(pp_format("%.*s", (int)(value++ - word), word));
    pp_setting *setting = NULL;
    pp_status status = find_setting(run, name, &setting);
    free(name);
    PP_TRY(status);
    if (seen[setting - run->settings]) {
        return pp_fail(PP_BAD_INPUT, "the parameter %s is given twice", setting->parameter->name);
    }
    seen[setting - run->settings] = true;
    PP_FAIL_IF(value[-1] == '~' &&
                   (strchr(value, ':') || !pp_standard_of(run) ||
                    !pp_model_parameter(pp_run_model(run), setting->parameter->name) ||
                    *word == '@'),
               PP_BAD_INPUT, "%s: ~ is for one rounded value of a model file's parameter", word);
    if (!strchr(value, ':')) {
        return set_value(setting, value);
    }
    string_list parts = string_split(value, ':');
    status = set_span(run, setting, &parts, plan);
    list_free(&parts);
    return status == PP_OK ? PP_OK : pp_fail(status, "%s: %s", word, pp_last_error());
}

/* The NAME of set=NAME, or NULL. Where the file has a `set` of its own, ours is @set. */
static const char *set_named_by(const pp_run *run, const char *word)
{
    bool ours = pp_standard_of(run) && (*word == '@' || !pp_standard_find_setting(run, "set"));
    word += *word == '@';
    return ours && strncasecmp(word, "set=", 4) == 0 ? word + 4 : NULL;
}

static pp_status use_set(pp_run *run, const char *name)
{
    const pp_model *model = pp_run_model(run);
    const pp_model_set *found = NULL;
    for (size_t i = 0; i < model->set_count; i++) {
        const pp_model_set *set = &model->sets[i];
        if (strcasecmp(set->name, name) == 0) {
            PP_FAIL_IF(found, PP_BAD_INPUT, "the set %s is on both line %zu and line %zu", name,
                       found->line, set->line);
            found = set;
        }
    }
    if (found) {
        return pp_standard_use_set(run, found);
    }
    string_list known = {0};
    text all = {0};
    text_printf(&all, "the file has%s", model->set_count ? "" : " no line like: set NAME {a=1}");
    for (size_t i = 0; i < model->set_count; i++) {
        const char *other = list_copy(&known, model->sets[i].name);
        if (i <= MOST_NAMES_SHOWN) {
            text_printf(&all, " %s", i < MOST_NAMES_SHOWN ? other : "...");
        }
    }
    suggest_for_unknown("set", name, &known, all.bytes);
    free(all.bytes);
    return PP_BAD_INPUT;
}

pp_status settings_apply(pp_run *run, const string_list *words, size_t first, sweep *plan)
{
    const char *set = NULL;
    for (size_t i = first; i < words->count; i++) { /* first, so that the other words win */
        const char *name = set_named_by(run, words->items[i]);
        PP_FAIL_IF(name && set, PP_BAD_INPUT, "a run takes one set, not %s and %s", set, name);
        set = name ? name : set;
    }
    PP_TRY(set ? use_set(run, set) : PP_OK);
    bool *seen = pp_alloc(run->setting_count, sizeof(bool));
    pp_status status = PP_OK;
    for (size_t i = first; i < words->count && status == PP_OK; i++) {
        if (!set_named_by(run, words->items[i])) {
            status = apply_word(run, words->items[i], seen, plan);
        }
    }
    free(seen);
    return status;
}

string_list settings_split(const char *line)
{
    static const char spaces[] = " \t\n";
    string_list words = {0};
    text word = {0};
    for (line += strspn(line, spaces); *line;) {
        size_t length = strcspn(line, spaces);
        text_add_bytes(&word, line, length);
        bool is_open = strchr("=:~", line[length - 1]);
        line += length + strspn(line + length, spaces);
        if (!*line || !(is_open || strchr("=:~", *line))) {
            list_keep(&words, text_release(&word));
        }
    }
    return words;
}
