/* The lines that XPPAUT reads as lists of words, name=value, and not as formulas: the options after
 * an @, and the sets. */
#include "core/formula/syntax.h"

#include "core/spelling.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* XPPAUT takes any word that begins with one of these for an option. Ours come first. */
static const char *const KNOWN[] = {
    "total",     "t0",        "delay",    "meth",      "dt",         "dtmin",      "dtmax",
    "toler",     "tol",       "atoler",   "atol",      "bound",      "trans",      "transient",
    "maxstor",   "njmp",      "nout",     "nmesh",     "nplot",      "vmaxpts",    "seed",
    "stoch",     "fold",      "tor_per",  "jac_eps",   "newt_tol",   "newt_iter",  "bandup",
    "bandlo",    "poimap",    "poivar",   "poisgn",    "poistop",    "poipln",     "range",
    "rangeover", "rangestep", "rangelow", "rangehigh", "rangereset", "rangeoldic", "output",
    "runnow",    "quiet",     "logfile",  "dll_",      "xp",         "yp",         "zp",
    "xplot",     "yplot",     "zplot",    "axes",      "phi",        "theta",      "xmin",
    "ymin",      "zmin",      "xmax",     "ymax",      "zmax",       "xlo",        "ylo",
    "xhi",       "yhi",       "lt",       "xnc",       "ync",        "smc",        "umc",
    "sec",       "uec",       "spc",      "upc",       "ntst",       "nmax",       "npr",
    "ncol",      "ds",        "dsmin",    "dsmax",     "parmin",     "parmax",     "normmin",
    "normmax",   "epsl",      "epsu",     "epss",      "auto",       "bell",       "but",
    "big",       "small",     "back",     "forecolor", "mwcolor",    "dwcolor",    "grads",
    "width",     "height",    "plotfmt",  "ps_",       "tutorial",   "color",      "s1",
    "s2",        "s3",        "slo",      "shi",       "hist",       "spec",       "postprocess",
    "dfgrid",    "dfdraw",    "ncdraw"};

void pp_syntax_refuse(pp_syntax *syntax, size_t at, const char *what)
{
    pp_source_fail(syntax->source, at,
                   "a model has differential equations or maps, with constant delays, switches, "
                   "resets and diffusion",
                   "%s not supported", what);
}

size_t pp_syntax_listed_value(pp_syntax *syntax, pp_token name)
{
    size_t formula = pp_syntax_formula(syntax);
    if (syntax->token.kind == TOKEN_NAME &&
        syntax->token.at == syntax->previous.at + syntax->previous.length) {
        pp_syntax_unexpected(syntax, "a comma should be here");
    } else if (!syntax->source->failed && !pp_syntax_is_plain(syntax, formula)) {
        pp_source_warn(syntax->source, name.at,
                       "the formula for '%.*s' is evaluated here, but XPPAUT reads only a number "
                       "at its start",
                       PP_TOKEN_TEXT(syntax, name));
    }
    return formula;
}

void pp_syntax_check_semicolon(pp_syntax *syntax, size_t at)
{
    if (syntax->source->code[at - 1] == ';') {
        pp_source_warn(syntax->source, at,
                       "this is read here, but XPPAUT parts a list only at commas and spaces");
    }
}

bool pp_option_is_known(const char *name)
{
    for (size_t i = 0; i < PP_COUNT(KNOWN); i++) {
        if (strncasecmp(name, KNOWN[i], strlen(KNOWN[i])) == 0) {
            return true;
        }
    }
    return false;
}

/* The option that an unknown word is likely to mean, or NULL. */
static const char *meant_by(const char *word)
{
    static const char *const ends[] = {"t",    "tf",     "tend", "t_end",  "tmax",
                                       "time", "tfinal", "tot",  "endtime"};
    for (size_t i = 0; i < PP_COUNT(ends); i++) {
        if (pp_spelling_distance(word, ends[i]) == 0) {
            return "total";
        }
    }
    const char *nearest = strcasecmp(word, "to") == 0 ? "t0" : NULL;
    size_t least = (strlen(word) + 1) / 4 + 1; /* about one slip to four letters */
    for (size_t i = 0; i < PP_COUNT(KNOWN); i++) {
        size_t distance = pp_spelling_distance(word, KNOWN[i]);
        nearest = distance < least ? KNOWN[i] : nearest;
        least = distance < least ? distance : least;
    }
    return nearest;
}

static void warn_of_name(pp_syntax *syntax, pp_token key)
{
    char *word = pp_format("%.*s", PP_TOKEN_TEXT(syntax, key));
    const char *meant = pp_option_is_known(word) ? NULL : meant_by(word);
    if (meant) {
        pp_source_warn(syntax->source, key.at,
                       "the unknown option '%.100s' is ignored; did you mean '%s'?", word, meant);
    }
    for (size_t i = 0; i < OPTION_COUNT; i++) {
        if (pp_syntax_starts_with(syntax, key, KNOWN[i]) && key.length > strlen(KNOWN[i])) {
            pp_source_warn(syntax->source, key.at,
                           "the option '%.100s' is ignored here, but XPPAUT takes it for '%s'",
                           word, KNOWN[i]);
        }
    }
    free(word);
}

/* The options that change what XPPAUT computes, and not just what it shows. */
static void warn_of_effect(pp_syntax *syntax, pp_token key, const char *value)
{
    bool on = strtol(value, NULL, 10) != 0;
    const char *difference = NULL;
    if (pp_syntax_starts_with(syntax, key, "fold")) {
        difference = "XPPAUT folds this variable onto a circle; here it runs on";
    } else if (pp_syntax_starts_with(syntax, key, "poistop") && on) {
        difference = "XPPAUT stops at the section; here the run goes on to its end";
    } else if (pp_syntax_is(syntax, key, "range") && on) {
        difference = "XPPAUT repeats the run over a range; here it runs once, at the file's "
                     "values. A sweep is NAME=FROM:TO:COUNT";
    } else if (pp_syntax_starts_with(syntax, key, "stoch") && on) {
        difference = "XPPAUT averages over a range of runs; here there is one run";
    } else if (pp_syntax_is(syntax, key, "order") || pp_syntax_is(syntax, key, "alpha") ||
               pp_syntax_starts_with(syntax, key, "frac")) {
        difference = "fractional order is not supported: this option is ignored";
    } else if (pp_syntax_starts_with(syntax, key, "noise") || pp_syntax_is(syntax, key, "sigma")) {
        difference = "noise is not supported: this option is ignored";
    }
    if (difference) {
        pp_source_warn(syntax->source, key.at, "%s", difference);
    }
}

static void read_option(pp_syntax *syntax, pp_token key, size_t value)
{
    const char *code = syntax->source->code;
    if (pp_syntax_starts_with(syntax, key, "meth")) {
        syntax->method = value;
    } else if (pp_syntax_is(syntax, key, "dt") && code[value] == '-') {
        syntax->backward = value;
    } else if (pp_syntax_starts_with(syntax, key, "dll_")) {
        pp_syntax_refuse(syntax, key.at, "compiled libraries are");
    }
    warn_of_name(syntax, key);
    warn_of_effect(syntax, key, code + value);
}

void pp_syntax_options(pp_syntax *syntax, size_t at)
{
    const char *code = syntax->source->code;
    while (at += strspn(code + at, " ,;"), code[at] && !syntax->source->failed) {
        pp_token key = {TOKEN_NAME, at, strcspn(code + at, " ,=")};
        size_t equals = at + key.length + strspn(code + at + key.length, " ");
        at = equals;
        if (code[equals] != '=') {
            continue;
        }
        size_t value = equals + 1 + strspn(code + equals + 1, " ");
        at = value + strcspn(code + value, " ,");
        read_option(syntax, key, value);
        bool ours = false;
        for (size_t i = 0; i < OPTION_COUNT; i++) {
            if (!pp_syntax_is(syntax, key, KNOWN[i])) {
                continue;
            }
            if (value > key.at + key.length + 1 || code[key.at - 1] == '@') {
                pp_source_warn(syntax->source, key.at,
                               "this option is read here, but XPPAUT needs the spacing '@ %s=...'",
                               KNOWN[i]);
            }
            pp_syntax_check_semicolon(syntax, key.at);
            pp_syntax_move_to(syntax, value);
            syntax->options[i] = pp_syntax_listed_value(syntax, key);
            at = syntax->token.at;
            ours = true;
        }
        const char *semicolon = ours ? NULL : memchr(code + value, ';', at - value);
        if (semicolon && isalpha((unsigned char)semicolon[1])) {
            pp_source_warn(syntax->source, value,
                           "as in XPPAUT, the option after this ; is ignored. Part them by commas");
        }
    }
}

void pp_syntax_settle_method(pp_syntax *syntax)
{
    const char *method = syntax->method ? syntax->source->code + syntax->method : "";
    int letter = tolower((unsigned char)*method);
    if (letter == 'd' && isalnum((unsigned char)method[1]) && !strchr("iI", method[1])) {
        pp_source_fail(syntax->source, syntax->method,
                       "for a map write meth=discrete, and for Dormand and Prince meth=5dp",
                       "XPPAUT takes any method that starts with d for a map");
    }
    syntax->is_map |= letter == 'd';
    if (syntax->is_map) {
        return; /* whose steps are 1, whatever the options say */
    }
    if (syntax->backward) {
        pp_source_fail(syntax->source, syntax->backward, "change the sign of each rate instead",
                       "time that runs backward is not supported");
    } else if (!strchr("emragvbqsc582y", letter)) {
        pp_source_warn(syntax->source, syntax->method,
                       "XPPAUT does not know this method, and then iterates a map; here the "
                       "equations are differential. For a map write meth=discrete");
    } else if (letter && strchr("embv", letter)) { /* Euler's and its kin */
        pp_source_warn(syntax->source, syntax->method,
                       "XPPAUT takes this method's rough steps of dt; here the equations are "
                       "solved accurately. If the steps are the model, write x(t+1)=...");
    }
}

static pp_token word_at(const char *code, size_t at, const char *ends)
{
    at += strspn(code + at, " ");
    return (pp_token){TOKEN_NAME, at, strcspn(code + at, ends)};
}

void pp_syntax_set(pp_syntax *syntax, size_t at)
{
    const char *code = syntax->source->code;
    pp_set_word word = {.name = word_at(code, at, " {"), .opens = true, .line = syntax->line};
    if (word.name.length == 0) {
        return;
    }
    at = word.name.at + word.name.length;
    for (;;) {
        syntax->set_words = pp_grow(syntax->set_words, &syntax->set_word_capacity,
                                    syntax->set_word_count + 1, sizeof word);
        syntax->set_words[syntax->set_word_count++] = word;
        at += strspn(code + at, " ,;{");
        if (!code[at] || code[at] == '}') {
            return;
        }
        word = (pp_set_word){.name = word_at(code, at, " ,;{}=")};
        at += word.name.length + strspn(code + at + word.name.length, " ");
        if (code[at] == '=') {
            word.value = word_at(code, at + 1, " ,;{}");
            at = word.value.at + word.value.length;
        }
    }
}
