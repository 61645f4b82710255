/* Model files, and folders that hold one with its claims. Either may come from someone else, so
 * what they hold is only ever data. */
#ifndef VERIFICATION_FOLDER_H
#define VERIFICATION_FOLDER_H

#include "core/results/results.h"

/* The length of MODEL.ode in "MODEL.ode[/EXPERIMENT]"; 0 if the name is not of that form. */
size_t model_path_length(const char *name);

/* Each replaces the papers in `all` by the one that it reads, and passes the reader's warnings on to
 * standard error. */

/* A path that ends in .ode. The paper has no runs yet. */
PP_CHECKED pp_status model_file_read(results *all, const char *path);

/* "MODEL.ode" gets a run of every experiment, and *work is NULL; "MODEL.ode/EXPERIMENT" gets one. */
PP_CHECKED pp_status model_file_load(results *all, const char *name, job **work);

/* The model, the claims with their runs, and any prose. */
PP_CHECKED pp_status folder_load(results *all, const char *folder);

/* Refuses an output folder that the paper's folder could send elsewhere by a symbolic link. */
PP_CHECKED pp_status folder_check_output(const char *folder, const char *out);

#endif
