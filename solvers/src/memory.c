#include "memory.h"

#include <stdint.h>
#include <stdlib.h>

enum { ALIGNMENT = 64, OVERHEAD = ALIGNMENT + sizeof(void *) };

/* calloc leaves large blocks untouched, so a Newton fallback that never runs costs no memory. */
void *sdc_allocate(sdc_memory *memory, size_t count, size_t size) {
    void **block = count < (SIZE_MAX - OVERHEAD) / size ? calloc(count * size + OVERHEAD, 1) : NULL;
    if (!block) {
        memory->failed = true;
        return NULL;
    }
    *block = memory->last_block;
    memory->last_block = block;
    char *start = (char *)(block + 1);
    return start + (ALIGNMENT - (uintptr_t)start % ALIGNMENT) % ALIGNMENT;
}

void sdc_free_all(sdc_memory *memory) {
    while (memory->last_block) {
        void **block = memory->last_block;
        memory->last_block = *block;
        free(block);
    }
}
