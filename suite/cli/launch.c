#include "cli/launch.h"

#include "cli/run_log.h"
#include "machine/launch_line.h"
#include "support/files.h"
#include "support/process.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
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
    int nowhere = open("/dev/null", O_RDWR | O_CLOEXEC);
    pid_t process = spawn_child(&words, ranks, (int[]){nowhere, nowhere, log.for_writing}, false);
    close(nowhere);
    int status = wait_for(process, &log);
    close_run_log(&log, status != 0);
    if (status != 0)
        fail(WIFEXITED(status) && WEXITSTATUS(status) == STATUS_BAD_INPUT ? STATUS_BAD_INPUT
                                                                          : STATUS_ENVIRONMENT,
             "the run did not finish; %s has all of its output", log_path);
}
