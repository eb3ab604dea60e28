#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>

enum { ALIGNMENT = 64, OVERHEAD = ALIGNMENT + sizeof(void *) };

static void *allocate(sdc_memory *memory, size_t count, size_t size, bool zeroed) {
    void **block = NULL;
    if (count < (SIZE_MAX - OVERHEAD) / size)
        block = zeroed ? calloc(count * size + OVERHEAD, 1) : malloc(count * size + OVERHEAD);
    if (!block) {
        memory->failed = true;
        return NULL;
    }
    *block = memory->last_block;
    memory->last_block = block;
    char *start = (char *)(block + 1);
    return start + (ALIGNMENT - (uintptr_t)start % ALIGNMENT) % ALIGNMENT;
}

void *sdc_allocate(sdc_memory *memory, size_t count, size_t size) {
    return allocate(memory, count, size, true);
}

void *sdc_reserve(sdc_memory *memory, size_t count, size_t size) {
    return allocate(memory, count, size, false);
}

struct sdc_cleanup {
    void (*function)(void *);
    void *object;
    struct sdc_cleanup *before;
};

void sdc_call_before_freeing(sdc_memory *memory, void (*function)(void *), void *object) {
    struct sdc_cleanup *cleanup = sdc_reserve(memory, 1, sizeof *cleanup);
    if (!cleanup)
        return;
    *cleanup = (struct sdc_cleanup){function, object, memory->last_cleanup};
    memory->last_cleanup = cleanup;
}

void sdc_free_all(sdc_memory *memory) {
    for (; memory->last_cleanup; memory->last_cleanup = memory->last_cleanup->before)
        memory->last_cleanup->function(memory->last_cleanup->object);
    while (memory->last_block) {
        void **block = memory->last_block;
        memory->last_block = *block;
        free(block);
    }
}
