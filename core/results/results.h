/* All that is known about the papers: their sources, runs, claims and figures. The harness fills
 * it in, and the report reads it. */
#ifndef CORE_RESULTS_RESULTS_H
#define CORE_RESULTS_RESULTS_H

#include "core/claims/claim.h"
#include "core/results/text.h"
#include "core/standard.h"

typedef enum {
    VERDICT_REPRODUCED,
    VERDICT_CLOSE,
    VERDICT_DIFFERS,
    VERDICT_FITTED,
    VERDICT_ILLUSTRATED,
    VERDICT_NONE,     /* a finding of our own, which no paper claims; also the number of verdicts */
    VERDICT_UNDECIDED /* the row could not be judged, which fails the run */
} verdict;

const char *verdict_name(verdict which);

/* How much a difference matters. */
typedef enum {
    WEIGHT_RESULT,
    WEIGHT_DETAIL,
    WEIGHT_ARGUMENT,
    WEIGHT_MISPRINT,
    WEIGHT_NONE /* the ledger gives none */
} erratum_weight;

const char *weight_name(erratum_weight which);

typedef enum {
    CLAIM_NUMBER,    /* a published number */
    CLAIM_STATEMENT, /* `holds` */
    CLAIM_SHOWN,     /* a phenomenon, with inputs that we chose */
    CLAIM_OWN_NUMBER,
    CLAIM_OWN_STATEMENT,
    CLAIM_SIGN /* `negative` or `positive` */
} claim_kind;

/* What a method says to a claim. */
typedef struct {
    char *key;           /* that answered, which need not be the row's own */
    double value, error; /* NAN if nothing answered; of a statement, the count of its failures */
    double scale;        /* against which a value counts as 0; if 0, the printed digits decide */
    double gap;          /* of a statement that is an equation: its signed, relative miss */
    bool has_gap;
    bool is_count;
    bool is_absent;     /* the thing was searched for and does not exist; the value is INFINITY */
    bool is_repetition; /* a second answer, but by the first method again */
    char *method;       /* of a second answer, in words, or NULL */
    text remark;        /* plain sentences for the reader */
} answer;

answer *answer_alloc(const char *key); /* with no value yet */
void answer_free(answer *found);

/* Adds a sentence and its full stop, after a space if need be. */
void sentence_add(text *to, const char *format, ...) PP_PRINTF(2);

/* One row of a ledger; papers/README.md describes the columns. */
typedef struct {
    const char *id, *where, *statement, *published, *experiment, *key;
    const char *spent_on, *confirmation, *cause, *recorded, *recorded_verdict;
    const char *erratum; /* it and the weight count only if the row differs */
    erratum_weight weight;
    size_t line;
    claim_kind kind;
    int sign; /* 1 or -1 if the claim is judged by its sign alone */

    answer *answer; /* NULL until judged */
    answer *second; /* by the confirming method */
    verdict verdict;
    char *problem;   /* why the row fails the run, or NULL */
    bool is_refused; /* the problem is in what was typed, and the row has no run */

    /* What the search for a probable cause found, if the row differs. */
    const char *found_cause; /* a sentence that the rows of one cause share, or NULL */
    bool is_rounding;        /* of printed parameters, which is no erratum */
    size_t changes_tried;

    /* Of a folder's row whose key is more than one key of its run. */
    const char *given;     /* the condition of a theorem, or "" */
    pp_claim *formula;     /* NULL for any other row */
    const char *typed_run; /* the column `experiment`, which may also say what a theorem draws */
    pp_draws draws;
    pp_answer trial;            /* of a theorem */
    const char *counterexample; /* the words of the run that shows it, or NULL */
} claim;

const char *claim_erratum(const claim *row);       /* its id, if it names none */
const char *claim_without_value(const claim *row); /* what stands in its place, or "" */
bool claim_is_own(const claim *row);
bool claim_is_theorem(const claim *row);
bool claim_is_test(const claim *row); /* its value is a count of failures */

/* An experiment at its defaults, or at one of its cases. */
typedef struct {
    const char *name; /* "EXPERIMENT" or "EXPERIMENT:CASE" */
    const char *experiment;
    pp_run *run;
    bool done;
    pp_status status;
    char *message; /* when the status is not PP_OK */
    double seconds;
    const char *words;     /* of a run of a model file: "branch tau=0:20" */
    const char *chosen;    /* the values taken for its words NAME~VALUE, as "c=0.8712"; or NULL */
    bool wanted;           /* a placeholder needed it before it was done */
    bool only_illustrates; /* no verdict rests on its values, so it may fail */
} job;

const char *job_title(const job *work); /* its words, or else its name */

/* The source of one driver, or of one file of the model under its name. */
typedef struct {
    const char *experiment, *source;
    pp_experiment *bound; /* a standard experiment, bound to the paper's model file */
} page;

/* What a figure or a table was made from. */
typedef struct {
    string_list experiments, data_files;
} origin;

void origin_free(origin *made_from);

typedef struct {
    const char *name, *run, *caption, *source;
    int width, height;
    char *script, *svg;
    origin made_from;
    bool is_optional; /* a standard figure, which need not suit every model */
    char *label;      /* "Figure 3", once it has its place in the report */
} figure;

/* Adds its number in the paper, such as "3" or "3a". False for a figure of our own. */
bool figure_add_number(text *to, const figure *plot);

/* A file of the paper's figure folder that scripts include. */
typedef struct {
    const char *name, *source;
} script_part;

typedef struct {
    const char *name, *label, *topic, *reference;
    double order;
    const char *findings, *opening, *model, *closing;
    const char *headline; /* the figure for the first screen, or "" */
    const char *errata;   /* NULL without errata.md */
    page *pages;
    job *jobs;
    claim *claims;
    figure *figures;
    script_part *parts;
    origin *tables; /* of the woven chapter, in order */
    size_t page_count, job_count, claim_count, figure_count, part_count;
    size_t table_count, table_capacity;
    const char *model_path; /* from the paper's folder */
    page *model_pages;      /* the other files of its folder model/ */
    size_t model_page_count;
    size_t job_capacity;
    bool has_other_columns; /* its ledger, besides those that are read */
    pp_model *model_file;   /* NULL for a paper with drivers */
    string_list strings;    /* owns every const string above */
} paper;

typedef struct {
    paper *papers;
    size_t paper_count;
    size_t
        unchosen_count; /* papers of the build that this run leaves out; they follow the others */
    bool has_live_page; /* live.html lies beside the report */
} results;

void results_free(results *all);

/* Each gives NULL if there is no such thing. Letter case counts only to settle a tie, because
 * names pass through spreadsheets. */
paper *results_find_paper(const results *all, const char *name);
paper *results_find_unchosen(const results *all, const char *name);
job *paper_find_job(const paper *chapter, const char *name);
claim *paper_find_claim(const paper *chapter, const char *id);
figure *paper_find_figure(const paper *chapter, const char *name);
const pp_result *job_find_result(const job *work, const char *key);

/* What the judge has to say of a row, in plain sentences. */
void claim_add_remarks(text *to, const paper *chapter, const claim *row);

size_t paper_count_verdict(const paper *chapter, verdict which);
size_t results_count_verdict(const results *all, verdict which);

/* "data/PAPER/EXPERIMENT[-CASE]-TABLE.csv", allocated. */
char *job_data_path(const paper *chapter, const job *work, const char *table);

#endif
