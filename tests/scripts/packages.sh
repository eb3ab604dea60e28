#!/usr/bin/env bash
# Makes the archive and the Debian package, for the test `install`.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

rm -rf "$build/tests/packages"
succeeds cpack --config "$build/CPackConfig.cmake" -B "$build/tests/packages"
