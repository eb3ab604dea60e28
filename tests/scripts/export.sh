#!/usr/bin/env bash
# The export has the fields of Google Benchmark's JSON, and the folder's times.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

succeeds "$program" run fig02 --quick --set nodes=2 --set methods=sdc-c --set preconditioners=IE,LU,MIN-SR-S \
    --set conditions=ranks --set samples=5 --out results
change results/fig02/samples.csv . seconds "\$3 / 1000"
change results/fig02/samples.csv . calm "\$3 < 5 ? \"true\" : \"false\""
change results/fig02/cases.csv /IE/ status '"diverged"'
"$program" export results --format google-benchmark >all.json

holds() { jq --exit-status "$2" "$1" >/dev/null || failed "$1: $2"; }
holds all.json '.context | (.date | test("^\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d\\+00:00$")) and .num_cpus >= 1 and
    ([.host_name, .executable, .library_build_type, .mhz_per_cpu, .cpu_scaling_enabled, .caches, .load_avg | type] ==
     ["string", "string", "string", "number", "boolean", "array", "array"])'
holds all.json '.benchmarks | length == 16 and all(.time_unit == "ns" and .threads == 1 and .iterations >= 1 and
    .repetitions == 4 and .cpu_time == .real_time and .family_index == 0 and
    .name == if .run_type == "iteration" then .run_name else .run_name + "_" + .aggregate_name end)'
holds all.json '[.benchmarks[] | [.run_name, .per_family_instance_index, .label]] | unique ==
    [["fig02/linear/sdc-c/LU/M2/dt=0.05", 0, "measured"], ["fig02/linear/sdc-c/MIN-SR-S/M2/dt=0.05/projected", 1, "projected"]]'
holds all.json '.benchmarks[:8] | map([.repetition_index // .aggregate_name, (.real_time | round)]) ==
    [[0, 1e6], [1, 2e6], [2, 3e6], [3, 4e6], ["mean", 2.5e6], ["median", 2.5e6], ["stddev", 1290994], ["cv", 1]]'
holds all.json '.benchmarks[0] | .sweeps > 0 and .error > 0'

"$program" export results --aggregates-only >few.json
holds few.json '.benchmarks | length == 8 and all(.run_type == "aggregate")'
"$program" export results --medians >medians.json
holds medians.json '.benchmarks | map([.name == .run_name, .run_type, .repetitions, (.real_time | round)]) ==
    [[true, "iteration", 1, 2.5e6], [true, "iteration", 1, 2.5e6]]'
"$program" export "$source_root/results/baseline" >released.json
holds released.json '.benchmarks | length > 100 and all(.real_time >= 0)'
expect 2 "unknown format 'csv'" "$program" export results --format csv
succeeds "$program" run stability --set nodes=2 --out untimed
expect 2 "no timed case" "$program" export untimed
