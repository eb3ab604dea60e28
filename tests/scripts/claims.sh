#!/usr/bin/env bash
# Verdicts follow the results.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

verdict_is() { contains "$1/claims.csv" "^$2,$3,"; }

succeeds "$program" run stability --out one
succeeds "$program" check one
verdict_is one R5 reproduced
same "$(grep -c ',not run: ' one/claims.csv)" 28
change one/stability/cases.csv "si-sdc/MIN-SR-S/M13" amplification 0.5
expect 1 "claim R5: expected 'reproduced', found 'partly'" "$program" check one

# Other settings cannot overturn a claim.
succeeds "$program" run stability --set k_max=2 --out other
succeeds "$program" check other
verdict_is other R5 "not testable here"

succeeds "$program" run fig02 fig03 fig04 fig05 fig10 start order-sweeps stability stability-state \
    andrews-references andrews-tolerance --quick --set samples=1 --out all
succeeds "$program" check all
same "$(cut -d, -f1,2 all/claims.csv | grep -v '^S' | grep -v ',reproduced' | paste -sd' ')" \
    "id,verdict L2,partly L3,not reproduced L4,partly L7,partly A1,partly A2,partly A6,partly R2,partly"

copy_of all
change copy/start/cases.csv "si-sdc.*start=zero" sweeps "x + 5"
change copy/order-sweeps/cases.csv "linear.*k_max=4" error_z 0.01
change copy/fig05/steps.csv . sweeps 7
expect 1 "claim L3" "$program" check copy
verdict_is copy L3 reproduced
verdict_is copy G1 partly
verdict_is copy A3 "not reproduced"

# A projection reproduces nothing, however good. A measurement decides, but never fails the check.
copy_of all
change copy/fig10/samples.csv "/IE/" seconds 1
change copy/fig10/samples.csv "MIN-SR-S" seconds 0.1
succeeds "$program" check copy
verdict_is copy S9 "not testable here"
change copy/fig10/cases.csv "MIN-SR-S" clock '"measured"'
succeeds "$program" check copy
verdict_is copy S8 reproduced
verdict_is copy S9 reproduced
change copy/fig10/samples.csv "si-sdc/MIN-SR-S|sdc-c/MIN-SR-S/M2" seconds 0.9
succeeds "$program" report copy
verdict_is copy S8 partly
verdict_is copy S9 "not reproduced"
same "$(grep -c '<article' copy/report.html) $(grep -c '<img' copy/report.html)" "29 11"
lacks copy/report.html '(src|href)="[^#d]'
