#include "verification/io/output.h"

#include "verification/io/files.h"
#include "verification/io/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A line for each file: checksum, owner and path, between single spaces. */
static const char MANIFEST[] = ".predprey-files";
enum {
    CHECKSUM,
    OWNER,
    PATH,
    FIELDS
};

struct output {
    char *folder;
    int manifest; /* open, and locked */
    string_list lines;
};

/* FNV-1a. It has to notice an edit, not to resist a forger. */
static const uint64_t CHECKSUM_START = 0xcbf29ce484222325U;

static uint64_t checksum_add(uint64_t sum, const char *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        sum = (sum ^ (unsigned char)bytes[i]) * 0x100000001b3U;
    }
    return sum;
}

static bool has_checksum(const char *path, const char *expected)
{
    struct stat facts;
    FILE *file = lstat(path, &facts) == 0 && S_ISREG(facts.st_mode) ? fopen(path, "rb") : NULL;
    if (!file) {
        return false;
    }
    uint64_t sum = CHECKSUM_START;
    char chunk[BUFSIZ];
    while (!feof(file) && !ferror(file)) {
        sum = checksum_add(sum, chunk, fread(chunk, 1, sizeof chunk, file));
    }
    fclose(file);
    return sum == strtoull(expected, NULL, 16);
}

static pp_status cannot(const char *action, const char *path)
{
    return pp_fail(PP_FAILED, "cannot %s %s: %s", action, path, strerror(errno));
}

static bool write_bytes(int file, const char *content, size_t left)
{
    while (left > 0) {
        ssize_t written = write(file, content, left);
        if (written < 0) {
            return false;
        }
        content += written;
        left -= (size_t)written;
    }
    return true;
}

static bool write_all(int file, const char *content)
{
    return write_bytes(file, content, strlen(content));
}

static pp_status replace_by_bytes(const char *path, const char *content, size_t length)
{
    char *draft = pp_format("%s.part%ld", path, (long)getpid());
    interrupt_hold();
    int file = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    pp_status status =
        file >= 0 && write_bytes(file, content, length) ? PP_OK : cannot("write", path);
    if (file >= 0 && close(file) != 0 && status == PP_OK) {
        status = cannot("write", path);
    }
    if (status == PP_OK && rename(draft, path) != 0) {
        status = cannot("write", path);
    }
    if (status != PP_OK && file >= 0) {
        unlink(draft);
    }
    interrupt_release();
    free(draft);
    return status;
}

pp_status file_replace(const char *path, const char *content)
{
    return replace_by_bytes(path, content, strlen(content));
}

static pp_status make_parents(char *path)
{
    pp_status status = PP_OK;
    for (char *slash = strchr(path + 1, '/'); slash && status == PP_OK;
         slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (!file_exists(path) && mkdir(path, 0777) != 0 && errno != EEXIST) {
            status = cannot("create the folder", path);
        }
        *slash = '/';
    }
    return status;
}

pp_status file_create(const char *path, const text *content)
{
    char *copy = pp_format("%s", path);
    pp_status status = make_parents(copy);
    free(copy);
    return status == PP_OK ? replace_by_bytes(path, content->bytes, content->length) : status;
}

/* Keeps the file as NAME.~N~ by renaming it; or, given its content, by writing a copy. */
static pp_status put_aside(const char *path, const char *reason, const text *content)
{
    char *aside = NULL;
    for (unsigned n = 1; !aside || file_exists(aside); n++) {
        free(aside);
        aside = pp_format("%s.~%u~", path, n);
    }
    pp_status status = content ? replace_by_bytes(aside, content->bytes, content->length)
                       : rename(path, aside) == 0 ? PP_OK
                                                  : cannot("move aside", path);
    if (status == PP_OK) {
        fprintf(stderr, "predprey: %s %s; kept as %s\n", path, reason, aside);
    }
    free(aside);
    return status;
}

pp_status file_copy_aside(const char *path, const char *reason)
{
    text content = {0};
    pp_status status = file_read(path, &content);
    status = status == PP_OK ? put_aside(path, reason, &content) : status;
    free(content.bytes);
    return status;
}

/* Read through the locked descriptor: closing any other one would drop the lock. */
static void read_manifest(output *out)
{
    text content = {0};
    char chunk[BUFSIZ];
    text_add(&content, "");
    for (ssize_t count = 1; count > 0;) {
        count = read(out->manifest, chunk, sizeof chunk);
        text_add_bytes(&content, chunk, count > 0 ? (size_t)count : 0);
    }
    out->lines = string_split(content.bytes, '\n');
    free(content.bytes);
}

pp_status output_open(const char *folder, output **out)
{
    *out = pp_alloc(1, sizeof **out);
    (*out)->folder = pp_format("%s", folder);
    (*out)->manifest = -1;
    char *path = pp_format("%s/%s", folder, MANIFEST);
    pp_status status = make_parents(path);
    if (status == PP_OK) {
        (*out)->manifest = open(path, O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC | O_NOFOLLOW, 0666);
        status = (*out)->manifest >= 0 ? PP_OK : cannot("write in the folder", folder);
    }
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    /* A file system without locks gives another error, and is used as it is. */
    if (status == PP_OK && fcntl((*out)->manifest, F_SETLK, &lock) != 0 &&
        (errno == EACCES || errno == EAGAIN)) {
        status = pp_fail(PP_FAILED, "another run is writing in the folder %s", folder);
    }
    if (status == PP_OK) {
        read_manifest(*out);
    }
    free(path);
    return status;
}

void output_close(output *out)
{
    if (out) {
        if (out->manifest >= 0) {
            close(out->manifest);
        }
        list_free(&out->lines);
        free(out->folder);
        free(out);
    }
}

const char *output_folder(const output *out)
{
    return out->folder;
}

string_list output_files_of(const output *out, const char *owner)
{
    string_list paths = {0};
    for (size_t i = 0; i < out->lines.count; i++) {
        string_list fields = string_split(out->lines.items[i], ' ');
        if (fields.count == FIELDS && strcmp(fields.items[OWNER], owner) == 0) {
            list_copy(&paths, fields.items[PATH]);
        }
        list_free(&fields);
    }
    return paths;
}

/* Removes the files whose `field` is `value` or lies under "value/", and forgets their lines. */
static pp_status remove_ours(output *out, size_t field, const char *value)
{
    pp_status status = PP_OK;
    for (size_t i = 0; i < out->lines.count && status == PP_OK; i++) {
        if (!strstr(out->lines.items[i], value)) {
            continue;
        }
        string_list fields = string_split(out->lines.items[i], ' ');
        if (fields.count == FIELDS && !strstr(fields.items[PATH], "..") &&
            string_starts(fields.items[field], value) &&
            strchr("/", fields.items[field][strlen(value)])) {
            char *path = pp_format("%s/%s", out->folder, fields.items[PATH]);
            if (has_checksum(path, fields.items[CHECKSUM]) && unlink(path) != 0) {
                status = cannot("remove the old", path);
            }
            out->lines.items[i][0] = '\0';
            free(path);
        }
        list_free(&fields);
    }
    return status;
}

pp_status output_retire(output *out, const char *owner)
{
    pp_status status = remove_ours(out, OWNER, owner);
    text kept = {0};
    text_add(&kept, "");
    for (size_t i = 0; i < out->lines.count; i++) {
        text_printf(&kept, "%s%s", out->lines.items[i], *out->lines.items[i] ? "\n" : "");
    }
    interrupt_hold();
    if (status == PP_OK &&
        (ftruncate(out->manifest, 0) != 0 || !write_all(out->manifest, kept.bytes))) {
        status = cannot("write in the folder", out->folder);
    }
    interrupt_release();
    free(kept.bytes);
    return status;
}

pp_status output_vacate(output *out, const char *path)
{
    char *full = pp_format("%s/%s", out->folder, path);
    pp_status status = file_exists(full) ? remove_ours(out, PATH, path) : PP_OK;
    if (status == PP_OK && file_exists(full)) {
        status = put_aside(full, "was not as predprey left it", NULL);
    }
    free(full);
    return status;
}

pp_status output_write(output *out, const char *owner, const char *path, const char *content)
{
    char *full = pp_format("%s/%s", out->folder, path);
    pp_status status = make_parents(full);
    if (status == PP_OK) {
        status = output_vacate(out, path);
    }
    if (status == PP_OK) {
        uint64_t sum = checksum_add(CHECKSUM_START, content, strlen(content));
        char *line = list_keep(&out->lines, pp_format("%016" PRIx64 " %s %s\n", sum, owner, path));
        status =
            write_all(out->manifest, line) ? file_replace(full, content) : cannot("write", full);
        line[strlen(line) - 1] = '\0';
    }
    free(full);
    return status;
}
