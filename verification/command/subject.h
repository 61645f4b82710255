/* The commands judge either papers of the suite or one folder. All that differs between the two is
 * here, and subject_select chooses once. */
#ifndef VERIFICATION_SUBJECT_H
#define VERIFICATION_SUBJECT_H

#include "verification/command/command.h"

struct subject {
    pp_status (*load_ledgers)(command *call);
    pp_status (*load_prose)(const char *home, paper *chapter);
    char *(*ledger_path)(const command *call, const paper *chapter);  /* allocated */
    pp_status (*check_request)(const command *call, const char *out); /* of a report */
    pp_status (*publish)(text *html, const results *all, const char *home, const char *out_folder,
                         const char *provenance);
    void (*add_summary)(text *to, const results *all); /* for a terminal */
    bool outlives_faults; /* after a fault there is still a summary, and a draft of the report */
};

extern const struct subject SUBJECT_SUITE, SUBJECT_FOLDER;

/* Narrows `all` to the papers that the words name, or sees that they name a folder; sets `subject`. */
PP_CHECKED pp_status subject_select(command *call);

#endif
