/* The output folder. A file appears whole or not at all, and a list of what the command wrote,
 * with checksums, lets it remove its own old results and nothing else. */
#ifndef VERIFICATION_OUTPUT_H
#define VERIFICATION_OUTPUT_H

#include "core/results/text.h"

typedef struct output output;

/* Creates the folder if need be, and locks it against a second run. */
PP_CHECKED pp_status output_open(const char *folder, output **out);
void output_close(output *out);

const char *output_folder(const output *out);

/* The paths that are listed as written for just this owner. */
string_list output_files_of(const output *out, const char *owner);

/* Removes what was written for `owner`, or for any "owner/...", and has not been edited since. */
PP_CHECKED pp_status output_retire(output *out, const char *owner);

/* Frees a name. A file there that is not ours, or was edited, is renamed to NAME.~N~. */
PP_CHECKED pp_status output_vacate(output *out, const char *path);

/* `path` is relative to the folder. */
PP_CHECKED pp_status output_write(output *out, const char *owner, const char *path,
                                  const char *content);

/* Replaces any one file, whole or not at all. */
PP_CHECKED pp_status file_replace(const char *path, const char *content);

/* The same for any bytes, in a folder that is created if need be. */
PP_CHECKED pp_status file_create(const char *path, const text *content);

/* Copies a file to NAME.~N~, and says so: "NAME `reason`; kept as ...". */
PP_CHECKED pp_status file_copy_aside(const char *path, const char *reason);

#endif
