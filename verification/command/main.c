/* The command line. */
#include "core/number.h"
#include "core/parallel.h"
#include "verification/build/build_facts.h"
#include "verification/command/command.h"
#include "verification/io/interrupt.h"
#include "verification/io/progress_line.h"
#include "verification/io/suggest.h"
#include "verification/pipeline/catalogue.h"
#include "verification/pipeline/folder.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    EXIT_DONE = 0,
    EXIT_FAILED = 1,
    EXIT_USAGE = 2,
    MOST_JOBS = 1024
};

static const char HELP[] =
    "predprey recomputes and checks published results on predator-prey models.\n"
    "\n"
    "Usage:\n"
    "  predprey reproduce [PAPER... | FOLDER] [--out DIR] [-j N]\n"
    "      Recompute, check and plot everything, and write DIR/report.html (DIR: out).\n"
    "      With --article, write the Markdown of the article and the letters too.\n"
    "  predprey analyse MODEL.ode [P=FROM:TO [Q=FROM:TO]] [name=value...] [--out DIR]\n"
    "      Say in words what equations in XPPAUT's language do, and how that changes with\n"
    "      P and Q. With --out, write DIR/analysis.html. Alone, it lists the examples.\n"
    "  predprey list [PAPER[/EXPERIMENT] | MODEL.ode[/EXPERIMENT]]\n"
    "      The experiments; with a name, their parameters, defaults, ranges and cases.\n"
    "  predprey run PAPER/EXPERIMENT[:CASE] [name=value...] [--out DIR] [-j N]\n"
    "      Print key,value,error. With --out, write the tables and figures too.\n"
    "      name=FROM:TO:COUNT sweeps one parameter into a table, and with --out a plot.\n"
    "  predprey run MODEL.ode/EXPERIMENT [name=value | name=FROM:TO...] [--out DIR] [-j N]\n"
    "      The same for a model file. EXPERIMENT is trajectory, attractor, equilibria,\n"
    "      branch, cycle, diagram, chart, turing or pattern.\n"
    "  predprey new FOLDER [MODEL.ode]\n"
    "      Start a folder for another paper's equations and claims, for `reproduce`.\n"
    "  predprey check FILE [PAPER[/EXPERIMENT]] | --template [FILE]\n"
    "      Hold your own numbers against the published ones and ours; or write a form.\n"
    "      A table of key,value, as `run` prints it, needs the experiment's name.\n"
    "  predprey verify [PAPER... | PAPER/EXPERIMENT | FOLDER] [--fail-fast] [-j N]\n"
    "      Recompute and check, but write nothing.\n"
    "  predprey record PAPER... | FOLDER [-j N]\n"
    "      Write the present values and verdicts into the paper's ledger.\n"
    "  predprey --help | --version\n"
    "\n"
    "Examples:\n"
    "  predprey analyse rosenzweig-macarthur K=0.2:6 m=0.05:0.45 --out picture\n"
    "  predprey run mondal2021/delay-thresholds k=0.23\n"
    "  predprey run mondal2021/delay-thresholds k=0:0.3:31 --out sweep\n"
    "  predprey new mine && predprey run mine/model.ode/branch tau=0:3\n"
    "\n"
    "Exit status: 0 done; 1 a value drifted or a computation failed; 2 bad usage or input.\n";

typedef struct {
    const char *name;
    pp_status (*run)(command *);
    const char *options; /* each with a space on both sides */
} command_entry;

static const command_entry COMMANDS[] = {
    {"reproduce", command_reproduce, " --out --jobs --article "},
    {"analyse", command_analyse, " --out --jobs "},
    {"analyze", command_analyse, " --out --jobs "},
    {"list", command_list, " "},
    {"run", command_run, " --out --jobs "},
    {"new", command_new, " "},
    {"check", command_check, " --template "},
    {"verify", command_verify, " --fail-fast --jobs "},
    {"record", command_record, " --jobs "},
};

static pp_status find_command(const char *name, const command_entry **found)
{
    for (size_t i = 0; i < PP_COUNT(COMMANDS); i++) {
        if (strcmp(COMMANDS[i].name, name) == 0) {
            *found = &COMMANDS[i];
            return PP_OK;
        }
    }
    string_list known = string_split("--help --version", ' ');
    for (size_t i = 0; i < PP_COUNT(COMMANDS); i++) {
        list_copy(&known, COMMANDS[i].name);
    }
    suggest_for_unknown("command", name, &known, "see `predprey --help`");
    return PP_BAD_INPUT;
}

static pp_status set_jobs(const char *value)
{
    pp_number jobs;
    if (pp_number_parse(value, &jobs) != PP_OK || jobs.value != floor(jobs.value) ||
        jobs.value < 1 || jobs.value > MOST_JOBS) {
        return pp_fail(PP_BAD_INPUT, "-j %s: the number of jobs must be from 1 to %d", value,
                       MOST_JOBS);
    }
    pp_parallel_set_jobs((size_t)jobs.value);
    return PP_OK;
}

/* `attached` is the value of --out=DIR or -j2. Otherwise a value is the next word. */
static pp_status apply_option(command *call, const char *name, const char *attached, char ***word)
{
    bool *flag = strcmp(name, "--template") == 0    ? &call->template
                 : strcmp(name, "--fail-fast") == 0 ? &call->fail_fast
                 : strcmp(name, "--article") == 0   ? &call->article
                                                    : NULL;
    if (flag) {
        *flag = true;
        return attached ? pp_fail(PP_BAD_INPUT, "%s takes no value", name) : PP_OK;
    }
    const char *value = attached ? attached : (*word)[1] ? *++*word : "";
    if (!*value) {
        return pp_fail(PP_BAD_INPUT, "%s needs a value", name);
    }
    if (strcmp(name, "--out") == 0) {
        call->out = value;
        return PP_OK;
    }
    return set_jobs(value);
}

static pp_status read_option(command *call, const command_entry *entry, char ***word)
{
    const char *given = **word;
    bool short_jobs = string_starts(given, "-j");
    size_t length = short_jobs ? 2 : strcspn(given, "=");
    char *name = short_jobs ? pp_format("--jobs") : pp_format("%.*s", (int)length, given);
    string_list known = string_split(entry->options, ' ');
    pp_status status = PP_BAD_INPUT;
    if (list_has(&known, name)) {
        const char *attached = given[length] ? given + length + (given[length] == '=') : NULL;
        status = apply_option(call, name, attached, word);
    } else {
        suggest_for_unknown("option", given, &known, "see `predprey --help`");
    }
    list_free(&known);
    free(name);
    return status;
}

static bool asks_for(char **words, const char *option, const char *short_form)
{
    for (; *words && strcmp(*words, "--") != 0; words++) {
        if (strcmp(*words, option) == 0 || strcmp(*words, short_form) == 0) {
            return true;
        }
    }
    return false;
}

static pp_status dispatch(command *call, char **words)
{
    if (!*words) {
        return pp_fail(PP_BAD_INPUT, "a command is needed\n\n%s", HELP);
    }
    if (asks_for(words, "--help", "-h") || strcmp(*words, "help") == 0) {
        text_add(&call->printed, HELP);
        return PP_OK;
    }
    if (asks_for(words, "--version", "-V")) {
        text_printf(&call->printed, "predprey %s (commit %s)\n", build_version, build_commit);
        return PP_OK;
    }
    const command_entry *entry = NULL;
    pp_status status = find_command(*words, &entry);
    bool options_ended = false;
    for (words++; status == PP_OK && *words; words++) {
        if (options_ended || (*words)[0] != '-' || !(*words)[1]) {
            list_copy(&call->words, *words);
        } else if (strcmp(*words, "--") == 0) {
            options_ended = true;
        } else {
            status = read_option(call, entry, &words);
        }
    }
    if (status != PP_OK) {
        return status;
    }
    if (entry->run == command_analyse || (entry->run == command_run && call->words.count &&
                                          model_path_length(call->words.items[0]))) {
        return entry->run(call); /* which needs none of the papers */
    }
    bool is_plain_run = entry->run == command_run && !call->out && call->words.count > 0;
    status = catalogue_build(&call->all, is_plain_run ? call->words.items[0] : NULL);
    return status == PP_OK ? entry->run(call) : status;
}

int main(int argc, char **argv)
{
    /* This program never takes up the user's locale, and its helpers must not either. */
    setenv("LC_ALL", "C.UTF-8", 1);
    pp_initialise();
    interrupt_watch();
    progress_line_start();
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    pp_parallel_set_jobs(cores > 1 ? (size_t)cores : 1);

    command call = {.program = argv[0]};
    pp_status status = dispatch(&call, argv + (argc > 0));
    progress_line_stop();
    if (status != PP_OK) {
        fprintf(stderr, "predprey: %s\n", pp_last_error());
    }
    /* A reader that stops early, as `head` does, is no fault. */
    if (call.printed.length && (fputs(call.printed.bytes, stdout) < 0 || fflush(stdout) != 0) &&
        errno != EPIPE) {
        fprintf(stderr, "predprey: cannot write to standard output: %s\n", strerror(errno));
        status = PP_FAILED;
    }
    fputs(call.last_word.length ? call.last_word.bytes : "", stderr);
    free(call.last_word.bytes);
    free(call.printed.bytes);
    free(call.home);
    list_free(&call.words);
    results_free(&call.all);
    return status == PP_OK ? EXIT_DONE : status == PP_BAD_INPUT ? EXIT_USAGE : EXIT_FAILED;
}
