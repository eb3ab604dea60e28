#include "machine/launcher.h"

#include "support/pool.h"

#include <stdlib.h>
#include <unistd.h>

static launch_facts told_by(const char *variable) {
    const char *value = getenv(variable);
    return (launch_facts){value ? strtol(value, NULL, 10) : 0, variable};
}

static bool is_slurms_own_task(void) {
    return told_by("SLURM_TASK_PID").ranks == getpid();
}

/* Every command in the shell of `srun --pty` inherits a task's variables, though the other tasks
 * will never join it. MPICH's mpiexec, started in that shell, sets MPI_LOCALNRANKS. */
static bool is_typed_in_a_step(void) {
    return getenv("SLURM_PTY_PORT") && !is_slurms_own_task() && !getenv("MPI_LOCALNRANKS");
}

launch_facts how_launched(bool is_expected) {
    if (getenv("OMPI_COMM_WORLD_SIZE"))
        return told_by("OMPI_COMM_WORLD_SIZE");
    if (is_typed_in_a_step() && !is_expected)
        return (launch_facts){0};
    if (getenv("PMI_SIZE"))
        return told_by("PMI_SIZE");
    bool has_pmix = getenv("PMIX_RANK");
    if (getenv("SLURM_STEP_NUM_TASKS") && (has_pmix || is_expected || is_slurms_own_task()))
        return told_by("SLURM_STEP_NUM_TASKS");
    return (launch_facts){has_pmix ? -1 : 0, "PMIX_RANK"};
}

const char *job_id(void) {
    static const char *const variables[] = {"SLURM_JOB_ID", "PBS_JOBID", "LSB_JOBID"};
    for (size_t i = 0; i < COUNT_OF(variables); i++)
        if (getenv(variables[i]))
            return getenv(variables[i]);
    return NULL;
}
