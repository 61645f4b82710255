/* Reading files and folders. */
#ifndef VERIFICATION_FILES_H
#define VERIFICATION_FILES_H

#include "core/results/text.h"

enum {
    LARGEST_FILE_MEGABYTES = 16
};

/* Adds the file's bytes to `to`; "-" is standard input. PP_BAD_INPUT if it cannot be read or is
 * over the limit. */
PP_CHECKED pp_status file_read(const char *path, text *to);

/* The same for a file of someone else's. It refuses a symbolic link, which could lead to any file of
 * the user's, and a pipe or device, which could wait for ever. */
PP_CHECKED pp_status file_read_plain(const char *path, text *to);

bool file_exists(const char *path);
bool is_folder(const char *path);

/* The names in a folder that end in `suffix`, sorted; none if there is no such folder. */
string_list folder_list(const char *path, const char *suffix);

/* The folder that holds papers/, figures/ and report/: $PREDPREY_HOME, or else found from the
 * program's own place, in a checkout or under an installation prefix. Release with free. */
PP_CHECKED pp_status home_find(const char *program, char **home);

#endif
