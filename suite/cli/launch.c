#include "cli/launch.h"

#include "cli/run_log.h"
#include "machine/cores.h"
#include "machine/launcher.h"
#include "support/files.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { LARGEST_M = 16, MAX_RANKS = 4096 };
/* Seldom enough not to disturb the ranks, on whose cores this process wakes. */
enum { NANOSECONDS_BETWEEN_LOOKS = 250000000 };

static const char *variable(const char *name) {
    const char *value = getenv(name);
    return value ? trimmed(value) : "";
}

static bool is_on_path(const char *program) {
    text_list folders = split(variable("PATH"), ':');
    EACH (folder, folders)
        if (access(path_in(*folder, program), X_OK) == 0)
            return true;
    return false;
}

/* Empty if there is none. That of the build's own MPI comes before any other on the PATH. */
static text_list launcher_words(void) {
    text_list given = split(variable("SDCDAE_LAUNCHER"), ' '), words = {0};
    EACH (word, given)
        if (**word)
            PUSH(words, *word);
    if (words.count == 0 && access(BUILD_MPIEXEC, X_OK) == 0)
        PUSH(words, BUILD_MPIEXEC);
    if (words.count == 0 && is_on_path("mpiexec"))
        PUSH(words, "mpiexec");
    return words;
}

int ranks_to_launch(void) {
    const char *given = variable("SDCDAE_RANKS");
    double ranks = fmin(usable_cores(), LARGEST_M);
    if (how_launched(false).ranks > 1)
        fail(STATUS_BAD_INPUT, "reproduce starts the ranks itself, so run it without a launcher; "
                               "SDCDAE_LAUNCHER and SDCDAE_RANKS choose how");
    if (*given && (!parse_number(given, &ranks) || !(ranks >= 1 && ranks <= MAX_RANKS) ||
                   ranks != floor(ranks)))
        fail(STATUS_BAD_INPUT, "SDCDAE_RANKS is '%s'; it must be a whole number from 1 to %d",
             given, MAX_RANKS);
    if (ranks == 1 || launcher_words().count > 0)
        return (int)ranks;
    if (*given)
        fail(STATUS_ENVIRONMENT, "no MPI launcher was found; install one, or set SDCDAE_LAUNCHER");
    warn(
        "no MPI launcher was found, so this runs on one rank; install one, or set SDCDAE_LAUNCHER");
    return 1;
}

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

/* The program binds its own ranks, within the cores that it was given. */
static void prepare_open_mpi(void) {
    setenv("OMPI_MCA_hwloc_base_binding_policy", "none", 1);
    setenv("PRTE_MCA_hwloc_default_binding_policy", "none", 1);
    setenv("OPENBLAS_NUM_THREADS", "1", 1);
    if (geteuid() == 0) {
        setenv("OMPI_ALLOW_RUN_AS_ROOT", "1", 0);
        setenv("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1", 0);
    }
}

static text_list command_line(const text_list *arguments, int ranks) {
    text_list words = ranks > 1 ? launcher_words() : (text_list){0};
    if (ranks > 1) {
        PUSH(words, "-n");
        PUSH(words, textf("%d", ranks));
    }
    PUSH(words, absolute_path("/proc/self/exe"));
    PUSH(words, "run");
    PUSH(words, textf("--ranks=%d", ranks));
    EACH (argument, *arguments)
        PUSH(words, *argument);
    PUSH(words, NULL);
    return words;
}

void launch_run(const text_list *arguments, int ranks, const char *log_path) {
    run_log log = open_run_log(log_path);
    text_list words = command_line(arguments, ranks);
    posix_spawn_file_actions_t actions;
    pid_t process;
    prepare_open_mpi();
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
