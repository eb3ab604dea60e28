#include "support/process.h"

#include "support/interrupt.h"
#include "support/statistics.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SIGNALLED = 128, ERROR_BYTES_KEPT = 4096, MILLISECONDS_BETWEEN_LOOKS = 100 };

/* A launcher needs about two seconds to end its ranks. */
static const double seconds_to_wind_up = 5;

struct process {
    pid_t id; /* 0 once it has ended */
    int input, output, errors, status;
    double allowed_seconds, deadline;
    bool is_overdue;
    char unread[1024];
    size_t next, end; /* in `unread` */
    char last_errors[ERROR_BYTES_KEPT + 1];
};

static bool has_output(const process *p) {
    return poll(&(struct pollfd){p->output, POLLIN, 0}, 1, MILLISECONDS_BETWEEN_LOOKS) > 0;
}

void end_input(process *p) {
    if (p->id != 0)
        shutdown(p->input, SHUT_WR);
}

/* Asks the process and its group to end, and after a while makes them. */
static void stop(process *p) {
    kill(-p->id, SIGTERM);
    end_input(p);
    for (double until = now() + seconds_to_wind_up; now() < until;)
        if (has_output(p) && read(p->output, p->unread, sizeof p->unread) <= 0)
            break;
    kill(-p->id, SIGKILL);
}

static int next_byte(process *p) {
    while (p->next == p->end && !p->is_overdue) {
        bool is_ready = has_output(p);
        fail_if_interrupted();
        ssize_t length = is_ready ? read(p->output, p->unread, sizeof p->unread) : 0;
        if (is_ready && length <= 0)
            return EOF;
        p->next = 0;
        p->end = (size_t)length;
        p->is_overdue = now() > p->deadline;
    }
    return p->is_overdue ? EOF : (unsigned char)p->unread[p->next++];
}

static void reap(process *p) {
    int status = 0;
    waitpid(p->id, &status, 0);
    p->id = 0;
    p->status = WIFEXITED(status) ? WEXITSTATUS(status) : SIGNALLED + WTERMSIG(status);
    off_t from = lseek(p->errors, 0, SEEK_END) - ERROR_BYTES_KEPT;
    if (pread(p->errors, p->last_errors, ERROR_BYTES_KEPT, from > 0 ? from : 0) < 0)
        p->last_errors[0] = '\0';
    close(p->input);
    close(p->output);
    close(p->errors);
}

int finish_process(process *p) {
    if (p->id == 0)
        return p->status;
    end_input(p);
    while (next_byte(p) != EOF)
        continue;
    if (p->is_overdue)
        stop(p);
    reap(p);
    return p->status;
}

static void discard(void *object) {
    process *p = object;
    if (p->id == 0)
        return;
    stop(p);
    reap(p);
}

/* posix_spawn cannot ask for a signal at the parent's end, and fork is unsafe beside some MPI
 * networks. On Linux the child of vfork may make system calls, and shares `error`. */
// NOLINTBEGIN(clang-analyzer-security.insecureAPI.vfork,clang-analyzer-unix.Vfork)
pid_t spawn_child(const text_list *words, int ranks, const int streams[3], bool in_own_group) {
    char **line = memcpy(NEW(char *, words->count + 1), words->items, words->count * sizeof *line);
    volatile int error = 0;
    pid_t id = vfork();
    if (id == 0) {
        prctl(PR_SET_PDEATHSIG, ranks > 1 ? SIGTERM : SIGKILL);
        if (in_own_group)
            setpgid(0, 0);
        for (int stream = 0; stream < 3; stream++)
            dup2(streams[stream], stream);
        execvp(line[0], line);
        error = errno;
        _exit(STATUS_ENVIRONMENT);
    }
    if (id > 0 && error != 0)
        waitpid(id, NULL, 0);
    if (id < 0 || error != 0)
        fail(STATUS_ENVIRONMENT, "cannot start %s: %s", line[0], strerror(id < 0 ? errno : error));
    return id;
}
// NOLINTEND(clang-analyzer-security.insecureAPI.vfork,clang-analyzer-unix.Vfork)

/* Its input is a socket, since writing to the pipe of a dead process would kill this one. */
process *start_on_ranks(const text_list *words, int ranks) {
    process *p = NEW(process, 1);
    int input[2], output[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, input) != 0 ||
        pipe2(output, O_CLOEXEC) != 0 || (p->errors = memfd_create("errors", MFD_CLOEXEC)) < 0)
        fail(STATUS_ENVIRONMENT, "cannot start %s: %s", words->items[0], strerror(errno));
    p->output = output[0];
    p->input = input[0];
    p->deadline = HUGE_VAL;
    pool_defer(discard, p);
    p->id = spawn_child(words, ranks, (int[]){input[1], output[1], p->errors}, true);
    close(input[1]);
    close(output[1]);
    return p;
}

process *start_process(const text_list *words) {
    return start_on_ranks(words, 1);
}

void set_deadline(process *p, double seconds) {
    p->allowed_seconds = seconds;
    p->deadline = now() + seconds;
}

bool is_overdue(const process *p) {
    return p->is_overdue;
}

bool send_line(process *p, const char *line) {
    for (const char *rest = textf("%s\n", line); *rest;) {
        ssize_t sent = send(p->input, rest, strlen(rest), MSG_NOSIGNAL);
        if (sent < 0)
            return false;
        rest += sent;
    }
    return true;
}

const char *receive_line(process *p) {
    buffer line = {0};
    int byte;
    while ((byte = next_byte(p)) != EOF && byte != '\n')
        append_bytes(&line, &(char){(char)byte}, 1);
    return byte == EOF ? NULL : contents(&line);
}

/* A launcher adds many lines of its own after the program's. */
const char *last_words(const process *p) {
    static const char prefix[] = "sdcdae: ";
    if (p->is_overdue)
        return textf("it passed its deadline of %.3g s", p->allowed_seconds);
    text_list lines = split(p->last_errors, '\n');
    buffer others = {0};
    EACH (line, lines) {
        if (strncmp(*line, WARNING_PREFIX, strlen(WARNING_PREFIX)) == 0)
            continue;
        if (strncmp(*line, prefix, strlen(prefix)) == 0)
            return *line + strlen(prefix);
        if ((*line)[strspn(*line, "- ")])
            append_item(&others, " ", trimmed(*line));
    }
    const char *end =
        p->status > SIGNALLED ? strsignal(p->status - SIGNALLED) : textf("status %d", p->status);
    return others.length > 0 ? textf("%s; %.300s", end, contents(&others)) : end;
}
