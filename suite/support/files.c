#include "support/files.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool exists(const char *path) {
    return access(path, F_OK) == 0;
}

bool is_folder(const char *path) {
    struct stat info;
    return stat(path, &info) == 0 && S_ISDIR(info.st_mode);
}

const char *path_in(const char *folder, const char *name) {
    return textf(ends_with(folder, "/") ? "%s%s" : "%s/%s", folder, name);
}

const char *folder_of(const char *path) {
    const char *slash = strrchr(path, '/');
    return !slash ? "." : slash == path ? "/" : copy_of(path, (size_t)(slash - path));
}

const char *file_name_of(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *absolute_path(const char *path) {
    char *resolved = realpath(path, NULL);
    pool_defer(free, resolved);
    return resolved ? resolved : path;
}

void make_folders(const char *path) {
    char *partial = textf("%s/", path);
    for (char *slash = partial; (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        int error = mkdir(partial, 0777) == 0 ? 0 : errno;
        if (error != 0 && error != EEXIST && !is_folder(partial))
            fail(STATUS_ENVIRONMENT, "cannot create the folder %s: %s", partial, strerror(error));
        if (!is_folder(partial))
            fail(STATUS_BAD_INPUT, "%s is a file, not a folder", partial);
    }
}

text_list list_folder(const char *path) {
    text_list names = {0};
    struct dirent **entries = NULL;
    int count = scandir(path, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        if (entries[i]->d_name[0] != '.')
            PUSH(names, textf("%s", entries[i]->d_name));
        free(entries[i]);
    }
    free(entries);
    return names;
}

void remove_file(const char *path) {
    if (unlink(path) != 0 && errno != ENOENT)
        fail(STATUS_ENVIRONMENT, "cannot remove %s: %s", path, strerror(errno));
}

/* An installed tree is found from the program's own place, so it can be moved. */
const char *data_file(const char *name) {
    const char *root = getenv("SDCDAE_DATA");
    if (!root || !*root) {
        root = path_in(folder_of(absolute_path("/proc/self/exe")), DATA_FROM_PROGRAM);
        root = is_folder(root) ? absolute_path(root) : SOURCE_FOLDER;
    }
    const char *path = path_in(root, name);
    if (!exists(path))
        fail(STATUS_ENVIRONMENT,
             "cannot find %s; set SDCDAE_DATA to the folder that holds experiments and "
             "reference-data",
             path);
    return path;
}

static void close_stream(void *place) {
    FILE **stream = place;
    if (*stream)
        fclose(*stream);
    *stream = NULL;
}

buffer read_file(const char *path, size_t limit) {
    struct stat info;
    FILE *stream = stat(path, &info) == 0 ? fopen(path, "rbe") : NULL;
    if (!stream)
        fail(STATUS_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
    FILE **open = NEW(FILE *, 1);
    *open = stream;
    pool_defer(close_stream, open);
    bool too_large = (size_t)info.st_size > limit;
    buffer file = {.capacity = too_large ? 1 : (size_t)info.st_size + 1};
    file.bytes = NEW(char, file.capacity);
    char chunk[1 << 14];
    for (size_t got; !too_large && (got = fread(chunk, 1, sizeof chunk, stream)) > 0;) {
        append_bytes(&file, chunk, got);
        too_large = file.length > limit;
    }
    if (too_large)
        fail(STATUS_BAD_INPUT, "%s is larger than the limit of %zu MiB", path, limit >> 20);
    if (ferror(stream))
        fail(STATUS_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
    close_stream(open);
    return file;
}

const char *read_text(const char *path, size_t limit) {
    buffer file = read_file(path, limit);
    return decode_text(file.bytes, file.length, path);
}

const char *first_line_of(const char *path) {
    char line[512];
    FILE *stream = fopen(path, "re");
    bool has_line = stream && fgets(line, sizeof line, stream);
    if (stream)
        fclose(stream);
    return has_line ? trimmed(line) : NULL;
}

static void abandon(void *object) {
    new_file *file = object;
    if (file->stream)
        fclose(file->stream);
    if (file->temporary)
        unlink(file->temporary);
}

static bool is_same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* The descriptor by which the caller has given us this file to write to, or -1. The program opens
 * its own files with close-on-exec, which an inherited one cannot have. */
static int inherited_descriptor(const struct stat *file) {
    text_list open = list_folder("/proc/self/fd");
    EACH (name, open) {
        int descriptor = (int)strtol(*name, NULL, 10);
        struct stat info;
        if (fstat(descriptor, &info) == 0 && is_same_file(&info, file) &&
            !(fcntl(descriptor, F_GETFD) & FD_CLOEXEC) &&
            (fcntl(descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY)
            return descriptor;
    }
    return -1;
}

/* All commands of a step in GitHub Actions add to this one file. */
static bool is_step_summary(const struct stat *file) {
    const char *path = getenv("GITHUB_STEP_SUMMARY");
    struct stat info;
    return path && stat(path, &info) == 0 && is_same_file(&info, file);
}

/* A device, a pipe or a file that others write to as well is added to, and never replaced. */
static FILE *open_for(new_file *file, const char *path) {
    struct stat info;
    if (stat(path, &info) == 0) {
        int inherited = inherited_descriptor(&info);
        if (inherited >= 0) {
            fflush(NULL);
            return fdopen(fcntl(inherited, F_DUPFD_CLOEXEC, 0), "w");
        }
        if (!S_ISREG(info.st_mode) || is_step_summary(&info))
            return fopen(path, "ae");
    }
    file->temporary = path_in(folder_of(file->path), textf(".%s.part", file_name_of(file->path)));
    return fopen(file->temporary, "we");
}

new_file *begin_file(const char *path) {
    new_file *file = NEW(new_file, 1);
    file->path = absolute_path(path);
    if (!(file->stream = open_for(file, path)))
        fail(STATUS_ENVIRONMENT, "cannot write %s: %s", path, strerror(errno));
    pool_defer(abandon, file);
    return file;
}

void commit_file(new_file *file) {
    FILE *stream = file->stream;
    bool written = fflush(stream) == 0 && !ferror(stream) &&
                   (!file->temporary || fsync(fileno(stream)) == 0 || errno == EINVAL);
    if (written) {
        file->stream = NULL;
        written =
            fclose(stream) == 0 && (!file->temporary || rename(file->temporary, file->path) == 0);
    }
    if (!written)
        fail(STATUS_ENVIRONMENT, "cannot write %s: %s", file->path, strerror(errno));
    file->temporary = NULL;
}

void write_file(const char *path, const char *text) {
    new_file *file = begin_file(path);
    fputs(text, file->stream);
    commit_file(file);
}

typedef struct {
    const char *path, *text;
} file_to_write;

static void write_it(void *context) {
    const file_to_write *file = context;
    write_file(file->path, file->text);
}

void try_to_write_file(const char *path, const char *text) {
    failure why;
    if (!attempt(write_it, &(file_to_write){path, text}, &why))
        warn("%s", why.message);
}

const void *load_export(const char *path, const char *what, const char *symbol, const char *macro,
                        const char **cause) {
    void *library = dlopen(absolute_path(path), RTLD_NOW | RTLD_LOCAL);
    const void *exported = library ? dlsym(library, symbol) : NULL;
    *cause = NULL;
    if (!library)
        *cause = textf("cannot load the %s: %s", what, dlerror());
    else if (!exported)
        *cause = textf("%s exports no %s; it needs %s", path, what, macro);
    return exported;
}
