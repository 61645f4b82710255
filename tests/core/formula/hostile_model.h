#ifndef TESTS_FORMULA_HOSTILE_MODEL_H
#define TESTS_FORMULA_HOSTILE_MODEL_H

#include <stdbool.h>
#include <stddef.h>

/* Reads the bytes as a model file, and evaluates what is accepted. False if a refusal shows no
 * place, or if the TeX is broken or holds a command that is not ours. */
bool model_reader_survives(const char *bytes, size_t count);

/* It has only our own commands, and its braces and fences balance. */
bool tex_is_sound(const char *tex);

#endif
