/* A model file as a paper whose experiments are the standard ones. It reads no file. */
#ifndef VERIFICATION_MODEL_PAPER_H
#define VERIFICATION_MODEL_PAPER_H

#include "core/results/results.h"

/* Reads the model, and gives the paper no runs yet. `path` labels the reader's messages. `name`,
 * cut down to letters, digits, '-' and '_', names the folders of its output. Release the paper with
 * results_free, even after a failure. */
PP_CHECKED pp_status model_paper_read(paper *chapter, const char *name, const char *path,
                                      const text *source);

/* The standard experiment of that name, bound to the model. The paper owns it. */
PP_CHECKED pp_status model_paper_bind(paper *chapter, const char *name,
                                      const pp_experiment **experiment);

/* Finds or adds the run that a line such as "branch tau=0:20 k=0.3" asks for. Adding one moves the
 * others. */
PP_CHECKED pp_status model_paper_add_run(paper *chapter, const char *line, job **work);

/* Adds a run of each standard experiment at its defaults. */
PP_CHECKED pp_status model_paper_add_all(paper *chapter);

#endif
