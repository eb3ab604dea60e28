#!/usr/bin/env bash
# The MIN-SR-S table is what its generator prints.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

succeeds "$build/solvers/generate_min_sr_s"
diff output "$source_root/solvers/src/base/min_sr_s.inc"
