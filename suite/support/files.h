#ifndef FILES_H
#define FILES_H

#include "support/text.h"

#include <stdio.h>

bool exists(const char *path);
bool is_folder(const char *path);
const char *path_in(const char *folder, const char *name);
const char *folder_of(const char *path);
const char *file_name_of(const char *path);
const char *absolute_path(const char *path);
void make_folders(const char *path);
/* In order, without hidden entries. Empty if there is no such folder. */
text_list list_folder(const char *path);
void remove_file(const char *path);

/* A file that comes with the program, such as "experiments/fig02.yaml". */
const char *data_file(const char *name);

buffer read_file(const char *path, size_t limit);
/* As UTF-8 with \n, from UTF-8, -16 or -32 with any line ends. */
const char *read_text(const char *path, size_t limit);
#define GZIP_SUFFIX ".gz"
const char *read_gzipped_text(const char *path, size_t limit);
const char *decode_text(const char *bytes, size_t length, const char *path);
/* The first line of a small system file, or NULL. */
const char *first_line_of(const char *path);

/* A file that replaces `path` once it is complete, and until then leaves it alone. One that
 * the caller has open for us, as /dev/stdout is, is written to in place. */
typedef struct {
    FILE *stream;
    const char *path, *temporary;
} new_file;

new_file *begin_file(const char *path);
void commit_file(new_file *file);
void write_file(const char *path, const char *text);
/* Warns of a failure, for what need not be kept, as in a read-only archive. */
void try_to_write_file(const char *path, const char *text);

/* What a user's shared object exports as `symbol`, by way of `macro`. NULL comes with a cause. */
const void *load_export(const char *path, const char *what, const char *symbol, const char *macro,
                        const char **cause);

#endif
