#include "support/fail.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    jmp_buf resume;
    failure *why;
} handler;

static handler *innermost;

void fail(exit_status status, const char *format, ...) {
    failure why = {.status = status};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(why.message, sizeof why.message, format, arguments);
    va_end(arguments);
    if (!innermost) {
        fprintf(stderr, "sdcdae: %s\n", why.message);
        exit((int)status);
    }
    *innermost->why = why;
    longjmp(innermost->resume, 1);
}

bool attempt(void (*work)(void *context), void *context, failure *why) {
    handler *outer = innermost;
    handler here = {.why = why};
    if (setjmp(here.resume) != 0) {
        innermost = outer;
        return false;
    }
    innermost = &here;
    work(context);
    innermost = outer;
    return true;
}

void warn(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs(WARNING_PREFIX, stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}
