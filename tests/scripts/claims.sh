#!/usr/bin/env bash
# Verdicts follow the results.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

verdict_is() { contains "$1/claims.csv" "^$2,$3,"; }

succeeds "$program" run stability --out one
succeeds "$program" check one
verdict_is one R5 reproduced
same "$(grep -c ',not run: ' one/claims.csv)" 43
change one/stability/cases.csv "si-sdc/MIN-SR-S/M13" amplification 0.5
expect 1 "claim R5: expected 'reproduced', found 'partly'" "$program" check one

# Other settings cannot overturn a claim.
succeeds "$program" run stability --set k_max=2 --out other
succeeds "$program" check other
verdict_is other R5 "not testable here"

succeeds "$program" run fig02 fig03 fig04 fig05 fig06 fig07 fig08 fig09 fig10 start order-sweeps stability \
    stability-state newton-tolerance andrews-references andrews-tolerance --quick --set samples=1 --out all
succeeds "$program" check all
ids() { grep "^[A-Z0-9]*,$1," all/claims.csv | cut -d, -f1 | paste -sd' '; }
same "$(ids reproduced)" "L1 L5 A4 A7 R4 R5 R8"
same "$(ids supported)" "A3 A5 A8 S11 S12"
same "$(ids partly)" "L2 L4 L6 L7 A1 A2 A6 R1 R2 R3 R6 R9 R10 G1 S13"
same "$(ids "not reproduced")" L3
same "$(ids "not testable here")" "H1 S1 S2 S3 S4 S10"
same "$(ids withheld)" "H2 H3 H4 H5 R7 S5 S6 S7 S8 S9" # one rank, and one sample

copy_of all
change copy/start/cases.csv "si-sdc.*start=zero" sweeps "x + 5"
change copy/order-sweeps/cases.csv . error_z 0.01
change copy/order-sweeps/cases.csv . error_y 0.01
change copy/fig05/steps.csv . counted_iterations 7
change copy/fig06/cases.csv "MIN-SR-S/M10/.*authors" counted_iterations "x * 2"
change copy/fig03/sweeps.csv "LU/M5/" error "x * 1000"
change copy/fig04/cases.csv "sdc-c/MIN-SR-S/M8" counted_solves "x * 2"
expect 1 "claim L3" "$program" check copy
verdict_is copy L3 reproduced
for id in L5 S3; do verdict_is copy $id partly; done
contains copy/claims.csv "^S3,.*the counted bound allows 1 of 2"
for id in G1 A3 A5; do verdict_is copy $id "not reproduced"; done

# Times that the test writes itself: a quiet machine with two cores, and a speedup of 10.
succeeds "$program" run fig09 fig10 --quick --set samples=5 --out timed
sed -i 's/"exchange_cost": .*/"exchange_cost": "measured between two ranks",/' timed/manifest.json
for samples in timed/*/samples.csv; do
    change "$samples" . seconds 1
    change "$samples" MIN-SR-S seconds 0.1
    change "$samples" . busy 0
    change "$samples" . crowding 1
done
samples=copy/fig10/samples.csv
judged() { succeeds "$program" check copy && verdict_is copy "$@"; }
measure() { copy_of timed && change copy/fig10/cases.csv . clock '"measured"'; }

# A projection can support a claim, but only a measurement reproduces it. Neither fails the check.
copy_of timed
judged S8 supported
succeeds "$program" report copy
contains copy/report.html "is supported on reaction-diffusion"
contains copy/speedups.csv "^S8,fig10,SDC-C-MIN-SR-S,6,3.8,10,projected,2.63,"
same "$(grep -c '<article' copy/report.html) $(grep -c '<img' copy/report.html)" "44 4"
lacks copy/report.html '(src|srcset|href)="[^#d]'
measure
judged S8 reproduced
contains copy/claims.csv "^S9,reproduced,.*on ranks: reproduced; in lanes: reproduced"

# The three conditions are judged apart.
change $samples "MIN-SR-S.*lanes" seconds 0.9
judged S9 reproduced
contains copy/claims.csv "^S9,.*on ranks: reproduced; in lanes: not reproduced"
change $samples "(si-sdc/MIN-SR-S|sdc-c/MIN-SR-S/M2).*authors" seconds 0.9
judged S8 partly
verdict_is copy S9 "not reproduced"

# Noise refutes nothing: a busy machine, cores that slow each other, ...
change $samples "MIN-SR-S/M[27]/.*authors" busy 0.5
judged S9 withheld
contains copy/claims.csv "^S8,withheld,.*the machine was busy"
change $samples . busy 0
change $samples . crowding 1.4
judged S9 withheld
contains copy/claims.csv "^S9,.*the cores slow each other.* 1.4 times"

# ... a miss by 2%, samples on both sides of the bound, and a reference with a far better sample.
for seconds in 0.51 "\$3 % 2 ? 0.7 : 0.4"; do
    measure
    change $samples "sdc-c/MIN-SR-S/M2.*authors" seconds "$seconds"
    judged S9 withheld
done
measure
change $samples "sdc-c/MIN-SR-S/M2.*authors" seconds 0.4
judged S9 reproduced
change $samples "sdc-c/IE/M2.*authors" seconds "\$3 == 1 ? 0.6 : 1"
judged S9 withheld

# The report's answer follows the verdicts.
copy_of timed
for samples in copy/*/samples.csv; do change "$samples" MIN-SR-S seconds 2; done
expect 0 "Does the paper hold? No." "$program" report copy
contains copy/report.html "fails on reaction-diffusion"
