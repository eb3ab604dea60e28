#!/usr/bin/env bash
# The program under MPI: clocks, idle ranks, shared cores and the wrong launcher.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

final_state() { grep -o '"y": .*' output; }
solve=("$program" solve --problem andrews --t-end 0.003 --preconditioner MIN-SR-S --nodes 3 --json)
succeeds "${solve[@]}"
serial=$(final_state)
# The launcher may put a warning into the middle of a long line.
without_warnings() { "$@" 2>/dev/null; }
expect 0 '"ranks": 3' without_warnings "$MPIEXEC" -n 4 "${solve[@]}" --ranks 4
same "$(final_state)" "$serial"
expect 0 '"ranks": 1' "$MPIEXEC" -n 2 "$program" solve --problem linear --json
expect 1 "step 1, node" "$MPIEXEC" -n 2 "$program" solve --problem reaction-diffusion --preconditioner PICARD
expect 2 "unknown problem" "$MPIEXEC" -n 2 "$program" solve --problem none

# Neither MPI heeds the other's variables, so this is what its launcher looks like.
if "$MPIEXEC" --version | grep HYDRA >/dev/null; then foreign=OMPI_COMM_WORLD_SIZE; else foreign=PMI_SIZE; fi
expect 3 "launcher of another MPI" env $foreign=2 "${solve[@]}"

run=("$program" run fig04 --quick --set "nodes=2,3" --set methods=sdc-c --set "preconditioners=IE,MIN-SR-S"
    --set conditions=ranks --out)
clocks_in() { cut -d, -f11,12 "$1/fig04/cases.csv" | tail -n +2 | paste -sd' '; }
one_core=$(taskset -cp $$ | sed 's/.*: //; s/[-,].*//')
expect 0 "share cores" env OMPI_MCA_hwloc_base_binding_policy=none \
    "$MPIEXEC" -n 2 taskset -c "$one_core" "${run[@]}" shared
same "$(clocks_in shared)" "1,measured 1,measured 2,projected 3,projected"
succeeds "$program" plot shared
contains shared/fig04/fig04.gp "count exchanges as free"

# Another process on the same core is noticed.
taskset -c "$one_core" bash -c 'while :; do :; done' &
succeeds taskset -c "$one_core" "${run[@]}" busy
kill $!
awk -F, 'NR > 1 && !($15 > 0.15) { exit 1 }' busy/fig04/samples.csv || failed "the busy core was not noticed"

if [ "$("$program" list --cores)" -ge 2 ]; then
    for exchange in allgather reduce shared; do
        succeeds "$MPIEXEC" -n 2 "${run[@]}" by-$exchange --set exchange=$exchange
        same "$(clocks_in by-$exchange)" "1,measured 1,measured 2,measured 3,projected"
        succeeds "$program" check by-$exchange
        same "$(awk -F, '$16 > 0 && NR > 1 { print $1 }' by-$exchange/fig04/samples.csv | sort -u)" \
            linear/sdc-c/MIN-SR-S/M2/dt=0.05
    done

    # Ranks share round 0, to the same results, and a failed write winds all of them up.
    untimed=("$program" run start stability order-nodes --out)
    succeeds "${untimed[@]}" alone
    succeeds "$MPIEXEC" -n 2 "${untimed[@]}" together
    numbers_of together | cmp - <(numbers_of alone)
    mkdir -p blocked/stability/cases.csv
    expect 3 "stability/cases.csv" "$MPIEXEC" -n 2 "${untimed[@]}" blocked --overwrite
fi
