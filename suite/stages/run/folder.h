/* The output folder of a run: its lock, and the manifest that keeps unlike results apart. */
#ifndef FOLDER_H
#define FOLDER_H

#include "stages/run/run.h"
#include "support/json.h"

typedef struct {
    const char *path;
    json_t *manifest;
} run_folder;

/* Locks the folder, refuses what would mix or overwrite results, and enters the experiments. */
run_folder claim_folder(const run_request *request);
bool is_finished(const run_folder *folder, const descriptor *d);
/* Records how instructions are counted. False, with a warning, if the folder has other counts. */
bool note_counted_path(const run_folder *folder, const char *path);
void mark_finished(const run_folder *folder, const descriptor_list *experiments);
const char *journal_path(const run_folder *folder, const descriptor *d);

#endif
