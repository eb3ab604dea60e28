#include "cli/run_log.h"

#include "stages/run/progress.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum { LINES_AFTER_A_FAILURE = 30 };

run_log open_run_log(const char *path) {
    run_log log = {path,
                   .for_writing = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666)};
    if (log.for_writing < 0 || !(log.for_reading = fopen(path, "re")))
        fail(STATUS_ENVIRONMENT, "cannot write %s: %s", path, strerror(errno));
    fseek(log.for_reading, 0, SEEK_END);
    return log;
}

static void clear_progress(void) {
    if (isatty(STDERR_FILENO))
        fputs("\033[K", stderr);
}

static void take_line(run_log *log, const char *line) {
    if (strncmp(line, WARNING_PREFIX, strlen(WARNING_PREFIX)) == 0) {
        clear_progress();
        fprintf(stderr, "%s\n", line);
    } else if (!is_progress_line(line)) {
        PUSH(log->others, line);
    } else if (isatty(STDERR_FILENO)) {
        fprintf(stderr, "%s\033[K\r", line);
    }
}

/* A line that has no end yet is left for the next look, unless there will be none. */
static void take_lines(run_log *log, bool is_last_look) {
    char *line = NULL;
    size_t size = 0;
    for (ssize_t length; (length = getline(&line, &size, log->for_reading)) > 0;) {
        if (line[length - 1] != '\n' && !is_last_look) {
            fseek(log->for_reading, -length, SEEK_CUR);
            break;
        }
        take_line(log, copy_of(line, strcspn(line, "\n")));
    }
    free(line);
    clearerr(log->for_reading);
}

void follow_run_log(run_log *log) {
    take_lines(log, false);
}

void close_run_log(run_log *log, bool has_failed) {
    take_lines(log, true);
    clear_progress();
    for (size_t i = 0; has_failed && i < log->others.count; i++)
        if (i + LINES_AFTER_A_FAILURE >= log->others.count)
            fprintf(stderr, "%s\n", log->others.items[i]);
    fclose(log->for_reading);
    close(log->for_writing);
}
