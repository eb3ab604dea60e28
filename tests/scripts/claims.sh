#!/usr/bin/env bash
# Verdicts follow the results.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

verdict_is() { contains "$1/claims.csv" "^$2,$3,"; }

succeeds "$program" run stability --out one
succeeds "$program" check one
verdict_is one R5 reproduced
same "$(grep -c ',not run: ' one/claims.csv)" 56
change one/stability/cases.csv "si-sdc/MIN-SR-S/M13" amplification 0.5
expect 1 "claim R5: expected 'reproduced', found 'partly'" "$program" check one

# Other settings cannot overturn a claim.
succeeds "$program" run stability --set k_max=2 --out other
succeeds "$program" check other
verdict_is other R5 "not testable here"

succeeds "$program" run fig02 fig03 fig04 fig05 fig06 fig07 fig08 fig09 fig10 start order-sweeps stability \
    stability-sweeps stability-state newton-tolerance andrews-references andrews-tolerance \
    contraction residual order-euler order-schemes embedded --quick --set samples=1 --out all
succeeds "$program" check all
ids() { sed -n "/^[A-Z0-9]*,$1,/p" all/claims.csv | cut -d, -f1 | paste -sd' '; }
same "$(ids reproduced)" "L1 L5 L6 L7 A1 A7 R4 R5 R8 R11 P1 P3 P4 G1 G2 G3"
same "$(ids supported)" "A3 A5 A6 A8 S12 S13"
same "$(ids partly)" "L2 L4 A2 A4 R3 R6 R9 R10 R12 P2 E1 E2"
same "$(ids "not reproduced")" "L3 A9 R1 R2"
same "$(ids "not testable here")" ""
same "$(ids withheld)" "H1 H2 H3 H4 H5 L8 R7 R13 S1 S2 S3 S4 S5 S6 S7 S8 S9 S10 S11" # one rank, and one sample

# So says the README, which marks the claims that rest on timings with a dagger.
row_of() { grep "^| $1 |" "$source_root/README.md" | cut -d'|' -f4 | xargs -n 1; }
verdicts=(reproduced supported partly "not reproduced")
for verdict in "${verdicts[@]}"; do same "$(row_of "$verdict" | grep -v † | xargs)" "$(ids "$verdict")"; done
same "$(for verdict in "${verdicts[@]}" withheld; do row_of "$verdict"; done | sed -n 's/†//p' | sort | xargs)" "$(ids withheld | xargs -n 1 | sort | xargs)"
contains "$source_root/README.md" "tests $(($(wc -l <all/claims.csv) - 1)) claims"

# Each claim has its rule, its exceptions and the findings beside it.
contains all/claims.csv "^A1,.*though each rises at M = 7.*the factor by which the error changes"
contains all/claims.csv "^A2,.*against our refined reference: true in 0 of"
contains all/claims.csv "^P1,.*In fig08 or else stability-state with"
contains all/claims.csv "^G1,.*reaction-diffusion in y: true in 5 of 5, with 1 left out"
contains all/claims.csv "^R5,.*from M = 11: true in 6 of 6.*up to M = 13: true in 6 of 6.*up to M = 16: true in 9 of 9"

copy_of all
change copy/start/cases.csv "si-sdc.*start=zero" sweeps "x + 5"
change copy/order-sweeps/cases.csv . error_z 0.01
change copy/order-sweeps/cases.csv . error_y 0.01
change copy/fig05/steps.csv . counted_iterations 7
change copy/fig06/cases.csv "MIN-SR-S/M10/.*authors" counted_iterations "x * 2"
change copy/fig03/sweeps.csv "LU/M5/" error "x * 1000"
change copy/fig05/steps.csv /LU/ value "x * (NR % 3)"
change copy/stability-state/cases.csv "si-sdc/LU" error 1e-3
change copy/stability-state/cases.csv "sdc-c/IE" sweeps 1
change copy/fig08/cases.csv "MIN-SR-S.*authors" counted_iterations 1e6
change copy/fig06/cases.csv "MIN-SR.*authors" node_iterations 1
expect 1 "claim L3" "$program" check copy
verdict_is copy L3 reproduced
verdict_is copy A9 reproduced
for id in L5 P1; do verdict_is copy $id partly; done
for id in G1 A3 A5 R11 P2; do verdict_is copy $id "not reproduced"; done

# Without Python the linear problem's times cannot be tested, but counts of node solves can refute them.
SDCDAE_PYTHON=absent succeeds "$program" run fig03 fig04 --quick --set samples=1 --out in-c
succeeds "$program" check in-c
for id in H1 S1 S2 S3 S4 S10; do contains in-c/claims.csv "^$id,not testable here,.*need node solves in NumPy"; done
change in-c/fig04/cases.csv "sdc-c/MIN-SR-S/M8" counted_solves "x * 2"
succeeds "$program" check in-c
contains in-c/claims.csv "^S3,partly,.*counted node solves allow 1 of 2"

# Wrong runs fail the rules that allow for ties, trends and round-off.
copy_of all
change copy/fig03/cases.csv . step_sweeps 9
change copy/fig04/cases.csv . sweeps 50
change copy/fig05/steps.csv MIN-SR-S sweeps 18
change copy/andrews-references/cases.csv . error 1e-3
change copy/fig06/cases.csv "MIN-SR-NS/M16/.*authors" counted_iterations "x * 1.3"
change copy/fig10/cases.csv "MIN-SR-S/.*authors" counted_iterations "x * \$5"
change copy/order-sweeps/cases.csv "reaction.*k_max=5" error_y "0.01 * \$6 ^ 4"
expect 1 "claim A8" "$program" check copy
for id in L6 A6 A8 G1; do verdict_is copy $id partly; done
for id in L7 A1 A4 S13; do verdict_is copy $id "not reproduced"; done

# Each further node costs 10% more, although none costs more than M = 2.
copy_of all
change copy/fig06/cases.csv "MIN-SR.*authors" counted_iterations "\$5 == 2 ? 3000 : 1500 * 1.1 ^ (\$5 < 10 ? \$5 - 3 : 7)"
expect 1 "no rise up to the best accuracy: true in 0 of 4" "$program" check copy
