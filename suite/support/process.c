#include "support/process.h"

#include "support/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SIGNALLED = 128, ERROR_BYTES_KEPT = 4096, MILLISECONDS_BETWEEN_LOOKS = 500 };

struct process {
    pid_t id; /* 0 once it has ended */
    int input, output, errors, status;
    char unread[1024];
    size_t next, end; /* in `unread` */
    char last_errors[ERROR_BYTES_KEPT + 1];
};

/* An interrupt may have ended the process too, and is then the cause to report. */
static int next_byte(process *p) {
    if (p->next == p->end) {
        struct pollfd watched = {p->output, POLLIN, 0};
        while (poll(&watched, 1, MILLISECONDS_BETWEEN_LOOKS) <= 0)
            fail_if_interrupted();
        fail_if_interrupted();
        ssize_t length = read(p->output, p->unread, sizeof p->unread);
        p->next = 0;
        p->end = length > 0 ? (size_t)length : 0;
    }
    return p->next < p->end ? (unsigned char)p->unread[p->next++] : EOF;
}

void end_input(process *p) {
    if (p->id != 0)
        shutdown(p->input, SHUT_WR);
}

static void reap(process *p) {
    int status = 0;
    while (read(p->output, p->unread, sizeof p->unread) > 0)
        continue;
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
    reap(p);
    return p->status;
}

static void discard(void *object) {
    process *p = object;
    if (p->id == 0)
        return;
    kill(p->id, SIGTERM);
    end_input(p);
    reap(p);
}

static int spawn(pid_t *id, const text_list *words, const int streams[3]) {
    char **line = memcpy(NEW(char *, words->count + 1), words->items, words->count * sizeof *line);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int stream = 0; stream < 3; stream++)
        posix_spawn_file_actions_adddup2(&actions, streams[stream], stream);
    int error = posix_spawnp(id, line[0], &actions, NULL, line, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

/* Its input is a socket, since writing to the pipe of a dead process would kill this one. */
process *start_process(const text_list *words) {
    process *p = NEW(process, 1);
    int input[2], output[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, input) != 0 ||
        pipe2(output, O_CLOEXEC) != 0 || (p->errors = memfd_create("errors", MFD_CLOEXEC)) < 0)
        fail(STATUS_ENVIRONMENT, "cannot start %s: %s", words->items[0], strerror(errno));
    p->output = output[0];
    p->input = input[0];
    pool_defer(discard, p);
    pid_t id;
    int error = spawn(&id, words, (int[]){input[1], output[1], p->errors});
    close(input[1]);
    close(output[1]);
    if (error != 0)
        fail(STATUS_ENVIRONMENT, "cannot start %s: %s", words->items[0], strerror(error));
    p->id = id;
    return p;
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
