/* `new`: a folder to fill in, which works as it is. */
#include "verification/command/command.h"

#include "verification/io/files.h"
#include "verification/io/output.h"
#include "verification/pipeline/catalogue.h"
#include "verification/pipeline/example_claims.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MODEL,
    CLAIMS,
    ABOUT,
    GUIDE,
    FILES
};
static const char *const FILE_NAMES[FILES] = {"model.ode", "claims.csv", "about.txt", "README.md"};

static pp_status gather(command *call, text *contents)
{
    PP_TRY(command_find_home(call));
    const char *own_model = call->words.count > 1 ? call->words.items[1] : NULL;
    pp_status status = PP_OK;
    for (size_t i = 0; i < FILES && status == PP_OK; i++) {
        char *sample = pp_format("%s/papers/standard/new/%s", call->home, FILE_NAMES[i]);
        status = !own_model    ? file_read(sample, &contents[i])
                 : i == CLAIMS ? example_claims_write(&contents[i], own_model, &contents[MODEL])
                               : file_read(i == MODEL ? own_model : sample, &contents[i]);
        free(sample);
    }
    return status;
}

pp_status command_new(command *call)
{
    if (call->words.count < 1 || call->words.count > 2 || !*call->words.items[0]) {
        return pp_fail(PP_BAD_INPUT, "new needs a FOLDER, and may take a MODEL.ode to start from");
    }
    const char *folder = call->words.items[0];
    string_list paths = {0};
    text contents[FILES] = {{0}};
    pp_status status = file_exists(folder) && !is_folder(folder)
                           ? pp_fail(PP_BAD_INPUT, "%s is a file; the folder comes first", folder)
                           : PP_OK;
    for (size_t i = 0; i < FILES && status == PP_OK; i++) {
        const char *path = list_keep(&paths, pp_format("%s/%s", folder, FILE_NAMES[i]));
        if (file_exists(path)) {
            status = pp_fail(PP_BAD_INPUT, "%s exists already; choose a new folder", path);
        }
    }
    status = status == PP_OK ? gather(call, contents) : status;
    for (size_t i = 0; i < FILES; i++) {
        status = status == PP_OK ? file_create(paths.items[i], &contents[i]) : status;
        free(contents[i].bytes);
    }
    list_free(&paths);
    if (status == PP_OK) {
        /* A paper of the suite has the first claim to its name. */
        const char *prefix = catalogue_has_paper(&call->all, folder) ? "./" : "";
        const char *quote = strchr(folder, ' ') ? "\"" : "";
        text_printf(&call->printed,
                    "Wrote %s. Its README.md says what to fill in; then:\n"
                    "    predprey reproduce %s%s%s%s\n",
                    folder, quote, prefix, folder, quote);
    }
    return status;
}
