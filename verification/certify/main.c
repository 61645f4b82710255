/* certify [PAPER [name=value...]]: prints the table of certificates as CSV. */
#include "verification/certify/certificate.h"

#include <string.h>

enum {
    ALL_PROVED,
    NOT_ALL_PROVED,
    NO_TABLE, /* bad usage, or the table could not be written */
    MAX_CHANGES = 1024
};

static const struct {
    const char *name;
    bool (*prove)(certificates *table);
} PAPERS[] = {{"kirillov2025", prove_kirillov2025},
              {"mondal2021", prove_mondal2021},
              {"almasri2026", prove_almasri2026}};

static const size_t PAPER_COUNT = sizeof PAPERS / sizeof *PAPERS;

static int refuse(const char *problem, const char *text)
{
    fprintf(stderr, "certify: %s '%s'\nusage: certify [PAPER [name=decimal...]]\npapers:", problem,
            text);
    for (size_t i = 0; i < PAPER_COUNT; i++) {
        fprintf(stderr, " %s", PAPERS[i].name);
    }
    fputc('\n', stderr);
    return NO_TABLE;
}

int main(int argc, char **argv)
{
    char changes[MAX_CHANGES] = "";
    for (int i = 2; i < argc; i++) {
        size_t used = strlen(changes);
        if (used + 1 + strlen(argv[i]) >= sizeof changes) {
            return refuse("too many settings at", argv[i]);
        }
        snprintf(changes + used, sizeof changes - used, "%s%s", used ? " " : "", argv[i]);
    }
    certificates table = {.out = stdout, .changes = changes};
    for (size_t i = 0; i < PAPER_COUNT; i++) {
        if (argc > 1 && strcmp(argv[1], PAPERS[i].name) != 0) {
            continue;
        }
        if (!table.paper) {
            certificate_write_header(stdout);
        }
        table.paper = PAPERS[i].name;
        if (!PAPERS[i].prove(&table)) {
            return refuse("an unknown name or a malformed decimal in", changes);
        }
    }
    flint_cleanup();
    if (!table.paper) {
        return refuse("no proofs for", argv[1]);
    }
    if (fflush(stdout) != 0 || ferror(stdout)) {
        perror("certify: cannot write the table");
        return NO_TABLE;
    }
    fprintf(stderr, "certify: %zu statements proved, %zu not\n", table.proved, table.not_proved);
    return table.not_proved == 0 ? ALL_PROVED : NOT_ALL_PROVED;
}
