#!/usr/bin/env bash
# A sample of the stored references is what the generator makes today, and the generator stands alone.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

stored=$source_root/reference-data/generated
succeeds "$program" references --every 47 --out made
cat made/*.csv >sample
[ "$(wc -l <sample)" -gt 50 ] || failed "the sample is small"
if [ "$(uname -m)" = x86_64 ]; then
    same "$(cat "$stored"/*.csv | grep -vxFf - sample || true)" ""
else
    # Another long double gives other last digits, so the sample must serve as references instead.
    mkdir -p data/reference-data
    cp -r "$source_root"/reference-data/*.* data/reference-data
    cp -r "$source_root"/experiments data
    cp -r made data/reference-data/generated
    copy_of "$source_root/results/baseline-quick"
    SDCDAE_DATA=$scratch/data expect 1 "" "$program" check copy --no-summary
    same "$(grep '^MISS' output | grep -v 'has no reference' || true)" ""
fi

# It includes nothing from outside its folder but the C library's headers and a table of states.
cd "$source_root/generator"
while read -r header; do
    [ -f "$header" ] || [ "$header" = andrews_stored.inc ] || [ -f "include/$header" ] || failed "the generator includes $header"
done < <(grep -rhoE '^#include ("[^"]*"|<(sdcdae|problems)[^>]*>)' . | cut -c11- | tr -d '">' | sort -u)
