/* The commands of predprey. Each returns the status that becomes the exit status. */
#ifndef VERIFICATION_COMMAND_H
#define VERIFICATION_COMMAND_H

#include "verification/analyse/analysis.h"

typedef struct {
    const char *program; /* argv[0] */
    string_list words;   /* what follows the command and is no option */
    const char *out;     /* NULL if not given */
    bool template, fail_fast, article;
    int figure_width;              /* the room for a sweep's panels in pixels, or 0 for any */
    results all;                   /* every paper of the build, until a command narrows it */
    char *home;                    /* see command_find_home */
    const struct subject *subject; /* see subject.h */
    text printed;                  /* goes to standard output when the command returns */
    text last_word;                /* and this to standard error after it */
} command;

/* Sets `home`. Commands that need no file do without it. */
PP_CHECKED pp_status command_find_home(command *call);

/* Loads the ledger and about.txt of every paper in `all`. */
PP_CHECKED pp_status command_load_ledgers(command *call);

/* Writes the data, the figures and analysis.html in `out`. */
PP_CHECKED pp_status command_write_analysis(command *call, const analysis *told);

pp_status command_reproduce(command *call);
pp_status command_verify(command *call);
pp_status command_record(command *call);
pp_status command_list(command *call);
pp_status command_analyse(command *call);
pp_status command_run(command *call);
pp_status command_new(command *call);
pp_status command_check(command *call);

#endif
