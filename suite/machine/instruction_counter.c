#include "machine/instruction_counter.h"

#include "machine/launch_line.h"
#include "support/files.h"

#include <dlfcn.h>
#include <linux/perf_event.h>
#include <math.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

/* An interrupt adds to the processor's count, so the least of a few is taken. */
enum { HARDWARE_TRIES = 3 };
enum { MAX_COUNTS_BYTES = 1 << 28 };

/* Callgrind finds it by this name, which is exported so that it outlasts `strip`. */
#define COUNTED_FUNCTION "sdcdae_counted_work"
__attribute__((visibility("default"), noinline)) void sdcdae_counted_work(void (*work)(void *),
                                                                          void *context) {
    work(context);
    __asm__ volatile(""); /* or the call would be a jump, and this function's end be missed */
}

/* Through a pointer that the compiler cannot follow, lest it call a copy of another name. */
static void (*volatile const counted_work)(void (*)(void *), void *) = sdcdae_counted_work;

/* NaN without a counter, and if it missed a part of the work, as on a core of another kind. */
static double count_by_hardware(void (*work)(void *), void *context) {
    struct perf_event_attr event = {.type = PERF_TYPE_HARDWARE,
                                    .size = sizeof event,
                                    .config = PERF_COUNT_HW_INSTRUCTIONS,
                                    .read_format = PERF_FORMAT_TOTAL_TIME_ENABLED |
                                                   PERF_FORMAT_TOTAL_TIME_RUNNING,
                                    .disabled = 1,
                                    .exclude_kernel = 1,
                                    .exclude_hv = 1};
    struct {
        uint64_t count, time_enabled, time_running;
    } found = {0};
    int counter = (int)syscall(SYS_perf_event_open, &event, 0, -1, -1, PERF_FLAG_FD_CLOEXEC);
    if (counter < 0)
        return NAN;
    ioctl(counter, PERF_EVENT_IOC_ENABLE, 0);
    counted_work(work, context);
    ioctl(counter, PERF_EVENT_IOC_DISABLE, 0);
    bool is_read = read(counter, &found, sizeof found) == sizeof found;
    close(counter);
    return is_read && found.count > 0 && found.time_running == found.time_enabled
               ? (double)found.count
               : NAN;
}

static double least_by_hardware(void (*work)(void *), void *context) {
    double least = NAN;
    for (int try = 0; try < HARDWARE_TRIES; try++)
        least = fmin(least, count_by_hardware(work, context));
    return least;
}

static void do_nothing(void *context) {
    (void)context;
}

bool has_hardware_counter(void) {
    return !isnan(least_by_hardware(do_nothing, NULL));
}

const char *why_no_valgrind(void) {
#ifdef __AVX512F__
    return "Valgrind cannot run this build, which has AVX-512 throughout; build with "
           "SDCDAE_NATIVE=OFF";
#else
    if (dlsym(RTLD_DEFAULT, "__asan_init"))
        return "Valgrind cannot run a build with sanitizers";
    return is_on_path("valgrind") ? NULL : "Valgrind is not installed";
#endif
}

text_list valgrind_line(const char *counts_path) {
    text_list words = split("valgrind --quiet --tool=callgrind --command-line-only=yes --vgdb=no "
                            "--collect-atstart=no --toggle-collect=" COUNTED_FUNCTION
                            " --dump-after=" COUNTED_FUNCTION,
                            ' ');
    PUSH(words, textf("--callgrind-out-file=%s", replaced(counts_path, "%", "%%")));
    return words;
}

/* Callgrind numbers the files that it writes from 1. */
static double count_by_valgrind(void (*work)(void *), void *context, const char *counts_path) {
    static const char label[] = "\ntotals:";
    static int files;
    counted_work(work, context);
    const char *path = textf("%s.%d", counts_path, ++files);
    const char *total = strstr(read_file(path, MAX_COUNTS_BYTES).bytes, label);
    remove_file(path);
    return total ? strtod(total + strlen(label), NULL) : NAN;
}

double count_instructions(void (*work)(void *), void *context, const char *counts_path) {
    return counts_path ? count_by_valgrind(work, context, counts_path)
                       : least_by_hardware(work, context);
}
