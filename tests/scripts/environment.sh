#!/usr/bin/env bash
# What clusters, batch systems and other programs leave in the environment.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

run=("$program" run fig02 --quick --set nodes=2 --set methods=sdc-c --set conditions=ranks --out)

echo mine >kept
succeeds env BENCHMARK_OUT=kept BENCHMARK_FILTER=nothing BENCHMARK_LIST_TESTS=true "${run[@]}" plain
same "$(cat kept)" mine

succeeds env -u LANG -u LC_ALL -u LC_CTYPE "$program" plot plain
lacks output warning

# A command in the shell of a Slurm step is not one of the step's tasks.
solve=("$program" solve --problem linear --preconditioner MIN-SR-S --json)
step=(env SLURM_STEP_NUM_TASKS=2 SLURM_TASK_PID=1)
expect 0 '"ranks": 1' "${step[@]}" "${solve[@]}"
expect 0 '"ranks": 1' "${step[@]}" SLURM_PTY_PORT=1 PMIX_RANK=0 PMI_SIZE=2 "${solve[@]}"
expect 0 '"ranks": 2' "${step[@]}" SLURM_PTY_PORT=1 "$MPIEXEC" -n 2 "${solve[@]}"

# Each job that worked on a folder is recorded, and is no difference between environments.
for job in 17 18 18; do succeeds env SLURM_JOB_ID=$job "${run[@]}" jobs --resume; done
expect 0 "The environments are the same" "$program" compare plain jobs --no-times
contains output "job 17, 18$"

# Results from two hosts are not mixed with those from one, whatever the hosts' names.
sed -i 's/"spread": null/"spread": "1 rank on A + 1 rank on B"/' jobs/manifest.json
expect 2 "spread was '1 rank on A" "${run[@]}" jobs --resume --any-host
expect 0 "Seconds do not decide" "$program" compare plain jobs --no-plot

if [ "$("$program" list --cores)" -ge 2 ]; then
    # Where there is no shared window, `shared` falls back, and the results say so.
    nowhere=OMPI_MCA_osc_sm_backing_directory=$scratch/nowhere
    obstacles=("$nowhere")
    if ! "$MPIEXEC" --version | grep HYDRA >/dev/null; then obstacles+=(OMPI_MCA_osc=ucx); fi
    expect 0 '"exchange": "shared"' "$MPIEXEC" -n 2 "${solve[@]}" --exchange shared
    for obstacle in "${obstacles[@]}"; do
        expect 0 '"exchange": "allgather"' env "$obstacle" "$MPIEXEC" -n 2 "${solve[@]}" --exchange shared
        succeeds env "$obstacle" "$MPIEXEC" -n 2 "${run[@]}" fallback --set exchange=shared --overwrite
        contains fallback/manifest.json '"shared_exchange": "allgather"'
        contains fallback/fig02/cases.csv "MIN-SR-S/M2.*,2,measured,.*,allgather,"
    done

    # The scripts' launcher keeps the ranks to the cores that it was given.
    last_core=$(taskset -cp $$ | sed 's/.*[ ,-]//')
    # shellcheck disable=SC2016 # for the inner shells
    succeeds taskset -c "$last_core" bash -c 'source "$1/scripts/common.sh"; launch "$2" 2 sh -c "taskset -cp \$\$"' \
        bash "$source_root" "$build"
    same "$(sed -n 's/.*affinity list: //p' output | paste -sd' ')" "$last_core $last_core"
fi

# A folder that cannot be made is named with the true cause, which for root too is a lack of permission in /sys.
expect 3 "cannot create the folder /sys/results" "${run[@]}" /sys/results
lacks output "No such file"

# Running out of memory is no fault of the input, whether the model or the solver does.
short_of_memory() { (ulimit -v 700000 && exec timeout 60 "$program" solve --problem "$@"); }
expect 3 "memory" short_of_memory reaction-diffusion --param nx=2048 --node-solver newton --nodes 16 --preconditioner MIN-SR-S
expect 3 "memory" short_of_memory reaction-diffusion --param nx=4194304

# glibc 2.28, as on RHEL 8, lacks these.
nm -D --undefined-only "$program" >symbols
lacks symbols "addf?chdir_np|addclosefrom_np|close_range|gettid|strlc(py|at)"
