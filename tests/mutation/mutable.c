#include "tests/mutation/mutable.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    ELEMENTS = 8, /* the later elements of a long array count as one */
    MOST_SECONDS = 300
};

static const double CHANGE = 1e-3;

typedef enum {
    UNREAD,
    ALWAYS_ZERO,
    NONZERO,
    OTHER_TYPE
} reading;

bool mutable_is_watched[MUTABLE_SITES];
static reading readings[MUTABLE_SITES][ELEMENTS];
static const char *trace_path;
static size_t chosen_element = ELEMENTS;
static bool shifts;

double mutable_read_watched(size_t site, size_t element, double value)
{
    element = element < ELEMENTS ? element : ELEMENTS - 1;
    if (trace_path) {
        reading *so_far = &readings[site][element];
        *so_far = value != 0 || *so_far == NONZERO ? NONZERO : ALWAYS_ZERO;
        return value;
    }
    if (chosen_element != ELEMENTS && chosen_element != element) {
        return value;
    }
    return shifts ? value + CHANGE : value * (1 + CHANGE);
}

void mutable_note_other_type(size_t site)
{
    if (trace_path) {
        readings[site][0] = OTHER_TYPE;
    }
}

static void write_trace(void)
{
    static const char *const words[] = {
        [ALWAYS_ZERO] = "zero", [NONZERO] = "nonzero", [OTHER_TYPE] = "other"};
    FILE *trace = fopen(trace_path, "w");
    for (size_t site = 0; trace && site < MUTABLE_SITES; site++) {
        for (size_t element = 0; element < ELEMENTS; element++) {
            if (readings[site][element] != UNREAD) {
                fprintf(trace, "%zu %zu %s\n", site, element, words[readings[site][element]]);
            }
        }
    }
    if (!trace || fclose(trace) != 0) {
        perror(trace_path);
        _exit(EXIT_FAILURE);
    }
}

__attribute__((constructor)) static void choose_mutant(void)
{
    alarm(MOST_SECONDS);
    trace_path = getenv("MUTANT_TRACE");
    if (trace_path) {
        for (size_t site = 0; site < MUTABLE_SITES; site++) {
            mutable_is_watched[site] = true;
        }
        atexit(write_trace);
    }
    char *sites = getenv("MUTANT_SITES");
    for (unsigned long site; sites && (site = strtoul(sites, &sites, 10)) > 0;) {
        mutable_is_watched[site % MUTABLE_SITES] = true;
    }
    const char *element = getenv("MUTANT_ELEMENT");
    chosen_element = element ? strtoul(element, NULL, 10) : ELEMENTS;
    shifts = getenv("MUTANT_SHIFT") != NULL;
}
