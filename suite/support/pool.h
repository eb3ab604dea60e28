/* The program's memory. Nothing is freed singly: a loop takes a mark and releases back to it. */
#ifndef POOL_H
#define POOL_H

#include <stddef.h>
#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Zeroed. Fails if memory is short. */
__attribute__((returns_nonnull)) void *pool_allocate(size_t count, size_t size);
#define NEW(type, count) ((type *)pool_allocate(count, sizeof(type)))

typedef struct pool_block *pool_mark;
pool_mark pool_now(void);
void pool_release(pool_mark mark);
/* Releases what lies between two marks, and keeps what is newer, such as a copy of its results. */
void pool_release_between(pool_mark older, pool_mark newer);

/* Calls `clean_up` when the pool is released past this point, as it is after a failure. */
void pool_defer(void (*clean_up)(void *), void *object);

/* A growing array. One that is older than a mark must not grow until that mark is released. */
#define LIST(type)                                                                                 \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }
__attribute__((returns_nonnull)) void *pool_grow(void *items, size_t count, size_t *capacity,
                                                 size_t size);
#define PUSH(list, ...)                                                                            \
    do {                                                                                           \
        (list).items =                                                                             \
            pool_grow((list).items, (list).count, &(list).capacity, sizeof *(list).items);         \
        (list).items[(list).count] = (__VA_ARGS__);                                                \
        (list).count++;                                                                            \
    } while (0)
/* `item` points at each element in turn. */
// NOLINTBEGIN(bugprone-macro-parentheses): `item` is declared here
#define EACH(item, list)                                                                           \
    for (__typeof__(&*(list).items) item = (list).items;                                           \
         item && item != (list).items + (list).count; item++)
// NOLINTEND(bugprone-macro-parentheses)
#define SORT(list, order)                                                                          \
    ((list).count > 0 ? qsort((list).items, (list).count, sizeof *(list).items, order) : (void)0)
#define LAST(list) ((list).items[(list).count - 1])

typedef LIST(const char *) text_list;
typedef LIST(double) number_list;

/* From text to pointers. A zeroed map is empty. */
typedef struct {
    struct json_t *entries;
} map;
void *map_get(const map *m, const char *key);
void map_put(map *m, const char *key, const void *value);

/* Sends Jansson's allocations to the pool. Call it first. */
void pool_init(void);

#endif
