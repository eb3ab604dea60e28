/* Failure in the program unwinds to the nearest `attempt`, and the pool takes the memory back. */
#ifndef FAIL_H
#define FAIL_H

#include <stdbool.h>

#define WARNING_PREFIX "sdcdae: warning: "
#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))

typedef enum {
    STATUS_OK = 0,
    STATUS_FAILED = 1, /* a check, a comparison or a solve */
    STATUS_BAD_INPUT = 2,
    STATUS_ENVIRONMENT = 3
} exit_status;

typedef struct {
    exit_status status;
    char message[2000];
} failure;

PRINTF_LIKE(2, 3) __attribute__((noreturn)) void fail(exit_status status, const char *format, ...);

/* False if `work` failed, and then `why` tells how. */
bool attempt(void (*work)(void *context), void *context, failure *why);

PRINTF_LIKE(1, 2) void warn(const char *format, ...);

#endif
