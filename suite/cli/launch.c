#include "cli/launch.h"

#include "cli/run_log.h"
#include "machine/launch_line.h"
#include "support/files.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* Seldom enough not to disturb the ranks, on whose cores this process wakes. */
enum { NANOSECONDS_BETWEEN_LOOKS = 250000000 };

static volatile sig_atomic_t child_process;

/* A terminal's interrupt reaches the child by itself, and a second one would cut its winding up
 * short. */
static void pass_on(int number, siginfo_t *origin, void *context) {
    (void)context;
    if (origin->si_code != SI_KERNEL)
        kill(child_process, number);
}

static int wait_for(pid_t process, run_log *log) {
    struct sigaction passing = {.sa_sigaction = pass_on, .sa_flags = SA_SIGINFO};
    struct sigaction old_term, old_interrupt;
    int status = 0;
    child_process = process;
    sigaction(SIGTERM, &passing, &old_term);
    sigaction(SIGINT, &passing, &old_interrupt);
    while (waitpid(process, &status, WNOHANG) == 0) {
        follow_run_log(log);
        nanosleep(&(struct timespec){.tv_nsec = NANOSECONDS_BETWEEN_LOOKS}, NULL);
    }
    sigaction(SIGTERM, &old_term, NULL);
    sigaction(SIGINT, &old_interrupt, NULL);
    return status;
}

void launch_run(const text_list *arguments, int ranks, const char *log_path) {
    run_log log = open_run_log(log_path);
    text_list words = launch_line(own_program(), "run", ranks);
    EACH (argument, *arguments)
        PUSH(words, *argument);
    PUSH(words, NULL);
    posix_spawn_file_actions_t actions;
    pid_t process;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, log.for_writing, STDERR_FILENO);
    int error =
        posix_spawnp(&process, words.items[0], &actions, NULL, (char **)words.items, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0)
        fail(STATUS_ENVIRONMENT, "cannot start %s: %s", words.items[0], strerror(error));
    int status = wait_for(process, &log);
    close_run_log(&log, status != 0);
    if (status != 0)
        fail(WIFEXITED(status) && WEXITSTATUS(status) == STATUS_BAD_INPUT ? STATUS_BAD_INPUT
                                                                          : STATUS_ENVIRONMENT,
             "the run did not finish; %s has all of its output", log_path);
}
