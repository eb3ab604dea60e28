/* Memory that is freed all at once. A zeroed workspace is empty. */
#ifndef WORKSPACE_H
#define WORKSPACE_H

#include <stddef.h>

typedef struct {
    struct workspace_block *latest;
} workspace;

/* Zeroed. Both end the program if memory is short. */
__attribute__((returns_nonnull)) void *zeroed_memory(size_t count, size_t size);
__attribute__((returns_nonnull)) void *take_memory(workspace *w, size_t count, size_t size);
#define TAKE(w, type, count) ((type *)take_memory(w, count, sizeof(type)))
void free_workspace(workspace *w);

#endif
