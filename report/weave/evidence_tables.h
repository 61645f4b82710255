/* The tables of proofs and of cross-checks. */
#ifndef REPORT_EVIDENCE_TABLES_H
#define REPORT_EVIDENCE_TABLES_H

#include "core/results/results.h"

/* The cells of a row, after the paper's name. */
enum {
    PROOF_CLAIM = 1,
    PROOF_LOWER,
    PROOF_UPPER,
    PROOF_OUTCOME,
    PROOF_STATEMENT
};
enum {
    PEER_QUANTITY = 1,
    PEER_PROGRAM,
    PEER_VERSION,
    PEER_OURS,
    PEER_THEIRS,
    PEER_DIFFERENCE,
    PEER_TOLERANCE,
    PEER_OUTCOME
};

typedef struct {
    bool is_present; /* made from this source; otherwise the text says how to make it */
    string_list *rows;
    size_t row_count;
} evidence;

/* Each adds Markdown. */
void evidence_add_proofs(text *to, const evidence *proofs, const results *all);
void evidence_add_crosschecks(text *to, const evidence *crosschecks, const results *all);

/* The claim whose value a proof encloses, or NULL. */
const claim *evidence_proved_claim(const paper *chapter, const string_list *cells);

#endif
