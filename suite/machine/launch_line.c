#include "machine/launch_line.h"

#include "machine/cores.h"
#include "machine/launcher.h"
#include "support/files.h"

#include <math.h>
#include <unistd.h>

enum { LARGEST_M = 16, MAX_RANKS = 4096 };

static const char *variable(const char *name) {
    const char *value = getenv(name);
    return value ? trimmed(value) : "";
}

bool is_on_path(const char *program) {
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

int ranks_to_launch(const char *command) {
    const char *given = variable("SDCDAE_RANKS");
    double ranks = fmin(usable_cores(), LARGEST_M);
    if (how_launched(false).ranks > 1)
        fail(STATUS_BAD_INPUT,
             "%s starts the ranks itself, so run it without a launcher; SDCDAE_LAUNCHER and "
             "SDCDAE_RANKS choose how",
             command);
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

const char *own_program(void) {
    return absolute_path("/proc/self/exe");
}

text_list launch_line(const char *program, const char *command, int ranks) {
    text_list words = ranks > 1 ? launcher_words() : (text_list){0};
    prepare_open_mpi();
    if (ranks > 1) {
        PUSH(words, "-n");
        PUSH(words, textf("%d", ranks));
    }
    PUSH(words, program);
    PUSH(words, command);
    PUSH(words, textf("--ranks=%d", ranks));
    return words;
}
