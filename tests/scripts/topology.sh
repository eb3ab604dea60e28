#!/usr/bin/env bash
# Ranks on a node that hwloc pretends: two sockets, each with a NUMA node and two caches of four cores.
# As on many servers, the cores' numbers alternate between the sockets.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

node="package:2 [numa] l3:2 core:4 pu:1(indexes=0,2,4,6,8,10,12,14,1,3,5,7,9,11,13,15)"
export OMPI_MCA_hwloc_base_binding_policy=none PRTE_MCA_hwloc_default_binding_policy=none OMPI_MCA_mpi_yield_when_idle=1
on_ranks() { "$MPIEXEC" -n "$1" env HWLOC_SYNTHETIC="$node" "$program" "${@:2}"; }
holds() { jq --exit-status "$2" "$1/manifest.json" >/dev/null || failed "not $2 in $(cat "$1/manifest.json")"; }
flags=(fig02 --quick --set conditions=ranks --set methods=sdc-c --set preconditioners=MIN-SR-NS --set samples=1)

# With 16 ranks every M is measured, and the first ranks, which a small M uses, lie together.
expect 0 "the times mean nothing" on_ranks 16 run "${flags[@]}" --set nodes=2,3,5,8,16 --out all
holds all '.machine | .sockets == 2 and .numa_nodes == 2 and .cores == 16 and (.cpu | startswith("PRETENDED"))'
holds all '.binding == "one rank a core: 0,2,4,6,8,10,12,14,1,3,5,7,9,11,13,15" and .measurable_ranks == 16'
holds all '.placement | .sockets == [0,0,0,0,0,0,0,0,1,1,1,1,1,1,1,1] and .numa_nodes == .sockets'
same "$(grep -c ',measured,' all/fig02/cases.csv)" 5
succeeds "$program" run "${flags[@]}" --set nodes=2,3,5,8,16 --out alone
expect 0 "5 same numbers" "$program" compare alone all --no-times

# A run keeps clear of one that is going on. That one is a worker, which ends with its input.
mkfifo requests
on_ranks 4 worker --ranks 4 <requests >answers 2>/dev/null &
exec 8>requests
echo '{"ask": "describe"}' >&8
until grep -q binding answers || ! kill -0 $!; do sleep 0.1; done
contains answers '"one rank a core: 0,2,4,6"'
succeeds on_ranks 2 run "${flags[@]}" --set nodes=2 --out second
holds second '.binding == "one rank a core: 1,3" and .placement.sockets == [1, 1]'
exec 8>&-
wait $!
succeeds on_ranks 2 run "${flags[@]}" --set nodes=2 --out third
holds third '.binding == "one rank a core: 0,2"'
