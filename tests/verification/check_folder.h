#ifndef TESTS_VERIFICATION_CHECK_FOLDER_H
#define TESTS_VERIFICATION_CHECK_FOLDER_H

/* Judges the rows of fixture_folder. `verdicts` has the first letter of each row's, and `words` are
 * among the remarks and problems. */
void check_folder(const char *model, const char *rows, const char *verdicts, const char *words);

#endif
