/* Blocks that are allocated one by one and freed together, with one check for failure. */
#ifndef SDC_MEMORY_H
#define SDC_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    void *last_block;
    struct sdc_cleanup *last_cleanup;
    bool failed;
} sdc_memory;

/* Zeroed and aligned to 64 bytes. NULL, with `failed` set, if memory is short. */
void *sdc_allocate(sdc_memory *memory, size_t count, size_t size);
/* Likewise, but not zeroed: a Newton fallback that never runs then costs no time or memory. */
void *sdc_reserve(sdc_memory *memory, size_t count, size_t size);
/* For an object in this memory that holds another library's. */
void sdc_call_before_freeing(sdc_memory *memory, void (*function)(void *), void *object);
void sdc_free_all(sdc_memory *memory);

static inline double *sdc_doubles(sdc_memory *memory, size_t count) {
    return sdc_allocate(memory, count, sizeof(double));
}

#endif
