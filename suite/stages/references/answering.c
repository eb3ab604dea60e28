#include "stages/references/answering.h"

#include "machine/cores.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

void add_question(questions *all, question q) {
    question *same = map_get(&all->by_key, q.key);
    if (!same) {
        *(same = NEW(question, 1)) = q;
        map_put(&all->by_key, q.key, same);
        PUSH(all->list, same);
    }
    same->needs_first_step |= q.needs_first_step;
    same->needs_last_step |= q.needs_last_step;
}

/* A process that answers every `stride`th question, from `first`. */
typedef struct {
    const questions *all;
    size_t first, stride;
    FILE *lines;
    pid_t pid;
} worker;

static void answer_share(void *context) {
    const worker *w = context;
    for (size_t i = w->first; i < w->all->list.count; i += w->stride) {
        pool_mark mark = pool_now();
        question q = *w->all->list.items[i];
        generated_reference made;
        const char *refusal = generate_reference(&q.of, &made);
        if (refusal)
            fail(STATUS_BAD_INPUT, "no reference for %s: %s", q.key, refusal);
        fputs(answer_line(&q, &made), w->lines);
        free_generated_reference(&made);
        pool_release(mark);
    }
    if (fflush(w->lines) != 0 || ferror(w->lines))
        fail(STATUS_ENVIRONMENT, "cannot write a temporary file: %s", strerror(errno));
}

static void start(worker *w) {
    fflush(NULL);
    if (!(w->lines = tmpfile()) || (w->pid = fork()) < 0)
        fail(STATUS_ENVIRONMENT, "cannot start the generator: %s", strerror(errno));
    if (w->pid > 0)
        return;
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    failure why = {STATUS_OK, ""};
    if (!attempt(answer_share, w, &why))
        fprintf(stderr, "sdcdae: %s\n", why.message);
    _exit((int)why.status);
}

static void collect(const worker *w, const char **lines) {
    int status;
    if (waitpid(w->pid, &status, 0) < 0 || !WIFEXITED(status) || WEXITSTATUS(status) != 0)
        fail(STATUS_ENVIRONMENT, "the generator did not finish, so no references were written");
    rewind(w->lines);
    char *line = NULL;
    size_t capacity = 0;
    for (size_t i = w->first; i < w->all->list.count; i += w->stride) {
        ssize_t length = getline(&line, &capacity, w->lines);
        if (length <= 0)
            fail(STATUS_ENVIRONMENT, "cannot read the generator's temporary file");
        lines[i] = copy_of(line, (size_t)length);
    }
    free(line);
    fclose(w->lines);
}

text_list answer_questions(const questions *all) {
    size_t count = all->list.count, cores = (size_t)usable_cores();
    size_t stride = count < cores ? count : cores;
    text_list lines = {NEW(const char *, count), count, count};
    worker *workers = NEW(worker, stride);
    if (count > 0)
        fprintf(stderr, "Making %s on %s\n", number_and_noun(count, "reference"),
                number_and_noun(stride, "core"));
    for (size_t i = 0; i < stride; i++) {
        workers[i] = (worker){all, i, stride, NULL, 0};
        start(&workers[i]);
    }
    for (size_t i = 0; i < stride; i++)
        collect(&workers[i], lines.items);
    return lines;
}
