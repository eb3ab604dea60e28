#include "support/pool.h"

#include "support/fail.h"

#include <jansson.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct pool_block {
    struct pool_block *previous;
    void (*clean_up)(void *);
    void *object;
    max_align_t contents[];
};

static struct pool_block *newest;

void *pool_allocate(size_t count, size_t size) {
    struct pool_block *block =
        count < SIZE_MAX / 2 / size ? calloc(1, sizeof *block + count * size) : NULL;
    if (!block)
        fail(STATUS_ENVIRONMENT, "out of memory");
    block->previous = newest;
    newest = block;
    return block->contents;
}

pool_mark pool_now(void) {
    return newest;
}

void pool_release(pool_mark mark) {
    while (newest != mark) {
        struct pool_block *block = newest;
        newest = block->previous;
        if (block->clean_up)
            block->clean_up(block->object);
        free(block);
    }
}

void pool_release_between(pool_mark older, pool_mark newer) {
    struct pool_block *kept = newest, **link = &kept;
    while (*link != newer)
        link = &(*link)->previous;
    *link = older;
    newest = newer;
    pool_release(older);
    newest = kept;
}

void pool_defer(void (*clean_up)(void *), void *object) {
    pool_allocate(0, 1);
    newest->object = object;
    newest->clean_up = clean_up;
}

void *pool_grow(void *items, size_t count, size_t *capacity, size_t size) {
    if (items && count < *capacity)
        return items;
    *capacity = 2 * count + 4;
    void *larger = pool_allocate(*capacity, size);
    if (items)
        memcpy(larger, items, count * size);
    return larger;
}

void *map_get(const map *m, const char *key) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): Jansson's table holds pointers as integers
    return (void *)(intptr_t)json_integer_value(json_object_get(m->entries, key));
}

void map_put(map *m, const char *key, const void *value) {
    if (!m->entries)
        m->entries = json_object();
    json_object_set_new_nocheck(m->entries, key, json_integer((json_int_t)(intptr_t)value));
}

static void *allocate_for_json(size_t size) {
    return pool_allocate(size, 1);
}

static void leave_to_pool(void *memory) {
    (void)memory;
}

void pool_init(void) {
    json_set_alloc_funcs(allocate_for_json, leave_to_pool);
}
