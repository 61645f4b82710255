#include "verification/pipeline/folder.h"

#include "core/model.h"
#include "verification/io/encoding.h"
#include "verification/io/files.h"
#include "verification/ledger/ledger.h"
#include "verification/pipeline/model_claims.h"
#include "verification/pipeline/model_paper.h"
#include "verification/pipeline/sources.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

static const char EXTENSION[] = ".ode";

enum {
    EXTENSION_LENGTH = sizeof EXTENSION - 1,
    OPEN_FOLDERS = 16
};

static bool has_extension(const char *name, size_t length)
{
    return length >= EXTENSION_LENGTH &&
           strncasecmp(name + length - EXTENSION_LENGTH, EXTENSION, EXTENSION_LENGTH) == 0;
}

size_t model_path_length(const char *name)
{
    const char *slash = strrchr(name, '/');
    size_t before = slash ? (size_t)(slash - name) : 0;
    return has_extension(name, strlen(name)) ? strlen(name)
           : has_extension(name, before)     ? before
                                             : 0;
}

static const char *last_part(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static pp_status read_model(results *all, const char *name, const char *path, const text *source)
{
    results_free(all);
    *all = (results){pp_alloc(1, sizeof(paper)), 1};
    PP_TRY(model_paper_read(all->papers, name, path, source));
    const pp_model *model = all->papers->model_file;
    for (size_t i = 0; i < model->warning_count; i++) {
        pp_set_error("%s", model->warnings[i]); /* which drops what could steer a terminal */
        fprintf(stderr, "%s\n", pp_last_error());
    }
    return PP_OK;
}

pp_status model_file_read(results *all, const char *path)
{
    char *stem =
        pp_format("%.*s", (int)strlen(last_part(path)) - EXTENSION_LENGTH, last_part(path));
    text source = {0};
    pp_status status = file_read(path, &source);
    status = status == PP_OK ? read_model(all, stem, path, &source) : status;
    free(source.bytes);
    free(stem);
    return status;
}

pp_status model_file_load(results *all, const char *name, job **work)
{
    size_t length = model_path_length(name);
    const char *experiment = name + length + (name[length] == '/');
    char *path = pp_format("%.*s", (int)length, name);
    *work = NULL;
    pp_status status = model_file_read(all, path);
    free(path);
    PP_TRY(status);
    return *experiment ? model_paper_add_run(all->papers, experiment, work)
                       : model_paper_add_all(all->papers);
}

/* A file that is absent, and need not be there, reads as empty. */
static pp_status read_member(const char *folder, const char *name, bool needed, text *bytes)
{
    char *path = pp_format("%s/%s", folder, name);
    pp_status status = PP_OK;
    text_add(bytes, "");
    if (file_exists(path)) {
        status = file_read_plain(path, bytes);
    } else if (needed) {
        status =
            pp_fail(PP_BAD_INPUT,
                    "%s is missing; `predprey new FOLDER` writes a folder to start from", path);
    }
    free(path);
    return status;
}

static pp_status in_member(pp_status status, const char *folder, const char *name)
{
    return status == PP_OK ? PP_OK : pp_fail(status, "%s/%s, %s", folder, name, pp_last_error());
}

static pp_status read_prose(const char *folder, const char *name, paper *chapter,
                            const char **prose)
{
    text bytes = {0};
    text decoded = {0};
    pp_status status = read_member(folder, name, false, &bytes);
    if (status == PP_OK) {
        status = in_member(encoding_decode(bytes.bytes, bytes.length, &decoded), folder, name);
    }
    *prose = list_keep(&chapter->strings, text_release(&decoded));
    free(bytes.bytes);
    return status;
}

static pp_status load_model(results *all, const char *folder)
{
    char *path = pp_format("%s/model.ode", folder);
    char *real = realpath(folder, NULL);
    text source = {0};
    pp_status status = read_member(folder, "model.ode", true, &source);
    if (status == PP_OK) {
        status = read_model(all, last_part(real ? real : folder), path, &source);
    }
    text decoded = {0};
    if (status == PP_OK && encoding_decode(source.bytes, source.length, &decoded) == PP_OK) {
        all->papers->model = list_copy(&all->papers->strings, decoded.bytes);
    }
    free(decoded.bytes);
    free(source.bytes);
    free(real);
    free(path);
    return status;
}

static pp_status load_claims(paper *chapter, const char *folder)
{
    text bytes = {0};
    pp_status status = read_member(folder, "claims.csv", true, &bytes);
    if (status == PP_OK) {
        status = in_member(ledger_parse(bytes.bytes, bytes.length, chapter), folder, "claims.csv");
    }
    if (status == PP_OK) {
        model_claims_read(chapter);
    }
    free(bytes.bytes);
    return status;
}

pp_status folder_load(results *all, const char *folder)
{
    PP_TRY(load_model(all, folder));
    paper *chapter = all->papers;
    const char *about = NULL;
    PP_TRY(load_claims(chapter, folder));
    PP_TRY(read_prose(folder, "about.txt", chapter, &about));
    chapter->topic = sources_field(chapter, about, "", "title");
    chapter->reference = sources_field(chapter, about, "", "reference");
    chapter->findings = "";
    PP_TRY(read_prose(folder, "opening.md", chapter, &chapter->opening));
    return read_prose(folder, "closing.md", chapter, &chapter->closing);
}

static bool lies_in(const char *path, const char *real_folder)
{
    char *real = realpath(path, NULL);
    size_t length = strlen(real_folder);
    bool inside = real && strncmp(real, real_folder, length) == 0 && strchr("/", real[length]);
    free(real);
    return inside;
}

static int stop_at_link(const char *path, const struct stat *facts, int kind, struct FTW *place)
{
    (void)place;
    bool is_plain = kind == FTW_NS || S_ISREG(facts->st_mode) || S_ISDIR(facts->st_mode);
    if (!is_plain) {
        pp_set_error("%s is a symbolic link or a special file in the paper's folder, so nothing is "
                     "written there; choose another folder with --out",
                     path);
    }
    return !is_plain;
}

/* A link matters if the way to the output passes it, or if it lies in the output. */
static bool meets_link(const char *real_folder, const char *out)
{
    string_list parts = string_split(out, '/');
    text path = {0};
    text_add(&path, *out == '/' ? "/" : "./");
    bool met = false;
    for (size_t i = 0; i < parts.count && !met; i++) {
        bool is_foreign = lies_in(path.bytes, real_folder);
        struct stat facts;
        text_add(&path, parts.items[i]);
        met = is_foreign && lstat(path.bytes, &facts) == 0 && S_ISLNK(facts.st_mode) &&
              stop_at_link(path.bytes, &facts, FTW_SL, NULL);
        text_add(&path, "/");
    }
    met = met || (lies_in(path.bytes, real_folder) &&
                  nftw(path.bytes, stop_at_link, OPEN_FOLDERS, FTW_PHYS) > 0);
    free(path.bytes);
    list_free(&parts);
    return met;
}

pp_status folder_check_output(const char *folder, const char *out)
{
    char *real = realpath(folder, NULL);
    bool met = real && meets_link(real, out);
    free(real);
    return met ? PP_BAD_INPUT : PP_OK;
}
