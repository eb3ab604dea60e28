#include "machine/lost_time.h"

#include "support/statistics.h"

#include <fcntl.h>
#include <math.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

static double seconds_running(void) {
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* Ready to run, but waiting for the core. 0 where the kernel does not count it. */
static double seconds_queued(void) {
    enum { UNOPENED = -2 };
    static int file = UNOPENED;
    char text[96] = "", *second_number;
    if (file == UNOPENED)
        file = open("/proc/thread-self/schedstat", O_RDONLY | O_CLOEXEC);
    if (file < 0 || pread(file, text, sizeof text - 1, 0) <= 0)
        return 0;
    strtod(text, &second_number);
    return 1e-9 * strtod(second_number, NULL);
}

core_clocks read_core_clocks(void) {
    struct rusage usage = {0};
    getrusage(RUSAGE_THREAD, &usage);
    core_clocks clocks = {.queued = seconds_queued(), .sleeps = usage.ru_nvcsw};
    clocks.running = seconds_running();
    clocks.wall = now();
    return clocks;
}

/* Time not spent running also has what a hypervisor or a quota took, which the queue does not. */
double seconds_lost_since(const core_clocks *before) {
    core_clocks after = read_core_clocks();
    if (after.sleeps > before->sleeps)
        return after.queued - before->queued;
    return fmax((after.wall - before->wall) - (after.running - before->running), 0);
}
