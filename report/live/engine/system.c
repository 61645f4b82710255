/* What the harness asks of an operating system, answered by the page: files, programs, threads. */
#include "core/parallel.h"
#include "report/live/engine/host.h"
#include "verification/io/files.h"
#include "verification/io/output.h"
#include "verification/io/process.h"

#include <stdio.h>
#include <stdlib.h>

pp_status file_read(const char *path, text *to)
{
    return HOST_ASK(to, "read", path) ? PP_OK : pp_fail(PP_BAD_INPUT, "there is no file %s", path);
}

pp_status file_read_plain(const char *path, text *to)
{
    return file_read(path, to);
}

string_list folder_list(const char *path, const char *suffix)
{
    text answer = {0};
    HOST_ASK(&answer, "list", path, suffix);
    string_list names = host_split(&answer);
    free(answer.bytes);
    list_sort(&names);
    return names;
}

bool is_folder(const char *path)
{
    string_list names = folder_list(path, "");
    bool has_files = names.count > 0;
    list_free(&names);
    return has_files;
}

bool file_exists(const char *path)
{
    return HOST_ASK(NULL, "read", path) || is_folder(path);
}

pp_status home_find(const char *program, char **home)
{
    (void)program;
    *home = pp_format(".");
    return PP_OK;
}

pp_status file_create(const char *path, const text *content)
{
    HOST_TELL("file", path, content->bytes);
    return PP_OK;
}

/* The page is the only output folder, and each request starts with it empty. */

pp_status output_open(const char *folder, output **out)
{
    static char page;
    (void)folder;
    *out = (output *)&page;
    return PP_OK;
}

void output_close(output *out)
{
    (void)out;
}

const char *output_folder(const output *out)
{
    (void)out;
    return ".";
}

string_list output_files_of(const output *out, const char *owner)
{
    (void)out;
    (void)owner;
    return (string_list){0};
}

pp_status output_retire(output *out, const char *owner)
{
    (void)out;
    (void)owner;
    return PP_OK;
}

pp_status output_write(output *out, const char *owner, const char *path, const char *content)
{
    (void)out;
    (void)owner;
    HOST_TELL("file", path, content);
    return PP_OK;
}

pp_status output_vacate(output *out, const char *path)
{
    return output_retire(out, path);
}

pp_status process_filter(const char *const *arguments, const char *folder, const char *input,
                         text *printed, text *messages)
{
    (void)folder;
    text_add(printed, "");
    bool succeeded = HOST_ASK(printed, "execute", arguments[0], arguments[1], input);
    HOST_ASK(messages, "messages");
    return succeeded
               ? PP_OK
               : pp_fail(PP_FAILED, "%s failed: %s", arguments[0], string_trim(messages->bytes));
}

pp_status process_version(const char *program, text *version)
{
    HOST_ASK(version, "version", program);
    return PP_OK;
}

/* One index after the other. The outermost loop tells how far it has come. */
pp_status pp_parallel_for(size_t count, pp_loop_body body, void *context)
{
    static size_t depth;
    pp_status status = PP_OK;
    depth++;
    for (size_t i = 0; i < count && status == PP_OK; i++) {
        status = body(i, context);
        if (depth == 1) {
            char share[sizeof "1.00"];
            snprintf(share, sizeof share, "%.2f", (double)(i + 1) / (double)count);
            HOST_TELL("progress", share);
        }
    }
    depth--;
    return status;
}
