#ifndef TESTS_VERIFICATION_HOSTILE_INPUT_H
#define TESTS_VERIFICATION_HOSTILE_INPUT_H

#include <stdbool.h>
#include <stddef.h>

/* Gives the bytes to every parser that we wrote. False if one breaks a promise, such as naming the
 * line of a refusal. Crashes and leaks are for the sanitizers to see. */
bool parsers_survive(const char *bytes, size_t count);

#endif
