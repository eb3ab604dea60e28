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
contains shared/fig04/fig04.gp "count messages as free"

# Another process on the same core is noticed.
taskset -c "$one_core" bash -c 'while :; do :; done' &
succeeds taskset -c "$one_core" "${run[@]}" busy
# Its disturbed samples are kept and marked, and are taken again after the planned rounds.
expect 0 "1 of 1 cases still have too few calm samples" taskset -c "$one_core" "$program" run fig06 \
    --set conditions=authors --set methods=sdc-c --set preconditioners=IE --set nodes=2 --set samples=3 \
    --retake-budget 5 --count-budget 0 --out retaken
kill $!
same "$(cut -d, -f3,20 retaken/fig06/samples.csv | head -n 5 | paste -sd' ')" "round,calm 1,false 2,false 3,false 4,false"
expect 2 "--retake-budget is '-1'" "${run[@]}" refused --retake-budget=-1
awk -F, 'NR > 1 && !($15 > 0.15) { exit 1 }' busy/fig04/samples.csv || failed "the busy core was not noticed"

if [ "$("$program" list --cores)" -ge 2 ]; then
    for exchange in allgather reduce shared; do
        succeeds "$MPIEXEC" -n 2 "${run[@]}" by-$exchange --set exchange=$exchange
        same "$(clocks_in by-$exchange)" "1,measured 1,measured 2,measured 3,projected"
        succeeds "$program" check by-$exchange
        same "$(awk -F, '$16 > 0 && NR > 1 { print $1 }' by-$exchange/fig04/samples.csv | sort -u)" \
            linear/sdc-c/MIN-SR-S/M2/dt=0.05
    done

    # The baseline lies between the parallel schemes, and a long sample pauses without changing a bit.
    succeeds "$MPIEXEC" -n 2 "$program" run fig04 --quick --set "nodes=2,3" --set methods=sdc-c \
        --set conditions=ranks --out ordered
    same "$(cut -d/ -f3,4 ordered/fig04/samples.csv | sed -n 2,7p | paste -sd' ')" \
        "EE/M2 LU/M2 MIN-SR-NS/M2 IE/M2 MIN-SR-S/M2 EE/M3"
    for exchange in allgather reduce; do
        succeeds "$MPIEXEC" -n 2 "$program" run fig10 --set nodes=2 --set methods=sdc-c --set conditions=authors \
            --set preconditioners=MIN-SR-S --set samples=1 --set exchange=$exchange --retake-budget 0 --count-budget 0 --out paused-$exchange
        awk -F, 'NR == 2 { exit !($10 == "measured" && $18 == $19) }' paused-$exchange/fig10/samples.csv ||
            failed "the sample did not pause"
    done

    # Ranks share round 0, to the same results, and a failed write winds all of them up.
    untimed=("$program" run start stability order-nodes --out)
    succeeds "${untimed[@]}" alone
    succeeds "$MPIEXEC" -n 2 "${untimed[@]}" together
    numbers_of together | cmp - <(numbers_of alone)
    mkdir -p blocked/stability/cases.csv
    expect 3 "stability/cases.csv" "$MPIEXEC" -n 2 "${untimed[@]}" blocked --overwrite
fi
