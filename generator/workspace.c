#include "workspace.h"

#include <stdio.h>
#include <stdlib.h>

enum { ENVIRONMENT_FAILED = 3 }; /* the program's exit status for that */

struct workspace_block {
    struct workspace_block *earlier;
    void *memory;
};

void *zeroed_memory(size_t count, size_t size) {
    void *memory = calloc(count > 0 ? count : 1, size);
    if (!memory) {
        fputs("sdcdae: the generator of the references is out of memory\n", stderr);
        exit(ENVIRONMENT_FAILED);
    }
    return memory;
}

void *take_memory(workspace *w, size_t count, size_t size) {
    struct workspace_block *block = zeroed_memory(1, sizeof *block);
    *block = (struct workspace_block){w->latest, zeroed_memory(count, size)};
    w->latest = block;
    return block->memory;
}

void free_workspace(workspace *w) {
    while (w->latest) {
        struct workspace_block *block = w->latest;
        w->latest = block->earlier;
        free(block->memory);
        free(block);
    }
}
