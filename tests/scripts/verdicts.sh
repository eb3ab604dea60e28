#!/usr/bin/env bash
# Verdicts on times, from recorded samples and from samples that the test writes. Nothing is timed.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

verdict_is() { contains copy/claims.csv "^$1,$2,"; }
judged() { succeeds "$program" check copy && verdict_is "$@"; }
timed_verdicts() { grep -E '^(H2|H3|R7|S[5-9]),' copy/claims.csv | cut -d, -f2 | paste -sd,; }

# The run of that name from scripts/record-samples, as "copy".
recorded() {
    copy_of "$source_root/tests/recorded/idle"
    cp -r "$source_root/tests/recorded/$1"/* copy
    gunzip copy/*/*.gz
}

mark_calm() {
    change "$1" . calm '"true"'
    change "$1" . lost 0
    change "$1" . slowdown 1
    change "$1" . least_slowdown 1
}

# H2, H3, R7 and S5 to S9. Noise may withhold a verdict, but must not turn it.
recorded idle
expect 0 "Does the paper hold? Largely, yes." "$program" report copy
same "$(timed_verdicts)" supported,supported,supported,partly,partly,withheld,partly,reproduced
contains copy/claims.csv "^S8,.*that at M = 8, 5.[0-9]*, is higher than the paper's 3.8"
contains copy/report.html "[0-9]+ were measured and [0-9]+ are projected"
contains copy/claims.csv "^S8,.*judged at the Newton tolerance of the authors' code"
recorded bursts
expect 0 "Does the paper hold? Largely, yes." "$program" report copy
same "$(timed_verdicts)" supported,supported,supported,partly,partly,supported,partly,reproduced
recorded busy
expect 0 "run again when it is idle" "$program" check copy
same "$(timed_verdicts)" withheld,withheld,withheld,partly,partly,withheld,partly,withheld

# It is the marks that save that run from false verdicts.
for samples in copy/*/samples.csv; do mark_calm "$samples"; done
judged S9 "not reproduced"

# Parallel cases that really lose are not excused as noise.
recorded slowed
expect 0 "Does the paper hold? In part." "$program" report copy
same "$(timed_verdicts)" "partly,partly,partly,partly,partly,partly,partly,not reproduced"

# A release before the marks left these samples.
copy_of "$source_root/tests/released/results-381efd8"
expect 0 "Report:" "$program" report copy
verdict_is S8 partly

# From here on the machine is calm, serial schemes take 1 s, and MIN-SR-S has the paper's speedups.
succeeds "$program" run fig09 fig10 --quick --set samples=5 --out timed
sed -i 's/"exchange_cost": .*/"exchange_cost": "measured between two ranks",/' timed/manifest.json
for samples in timed/*/samples.csv; do
    change "$samples" . seconds 1
    change "$samples" MIN-SR-S seconds 0.3
    mark_calm "$samples"
done
samples=copy/fig10/samples.csv
measure() { copy_of timed && change copy/fig10/cases.csv . clock '"measured"'; }
at_two_nodes() { change $samples "sdc-c/$1/M2.*authors" "$2" "$3"; }

# A projection can support a claim, but only a measurement reproduces it. Neither fails the check.
copy_of timed
judged S8 supported
succeeds "$program" report copy
contains copy/report.html "is supported on the reaction-diffusion"
contains copy/report.html "<dt>Rule</dt><dd>In fig10, each speedup of SDC-C-MIN-SR-S is above 1"
contains copy/speedups.csv "^S8,fig10,SDC-C-MIN-SR-S,6,3.8,3.33,projected,0.877,"
same "$(grep -c '<article' copy/report.html) $(grep -c '<img' copy/report.html)" "57 6"
lacks copy/report.html '(src|srcset)="[^d]'
measure
judged S8 reproduced
contains copy/claims.csv "^S9,reproduced,.*on ranks: reproduced; in lanes: reproduced"

# The band around the paper's speedups has two sides.
change $samples "si-sdc/MIN-SR-S.*authors" seconds 0.2
judged S8 partly
contains copy/claims.csv "^S8,.*5, is higher than the paper's 3.15"
change $samples "si-sdc/MIN-SR-S.*authors" seconds 0.5
judged S8 partly
contains copy/claims.csv "^S8,.*2, is lower than the paper's 3.15"

# The three conditions are judged apart.
measure
change $samples "MIN-SR-S.*lanes" seconds 0.9
judged S9 reproduced
contains copy/claims.csv "^S9,.*on ranks: reproduced; in lanes: not reproduced"
at_two_nodes MIN-SR-S seconds 0.9
judged S9 "not reproduced"

# A disturbed sample refutes nothing, but one that wins all the same has won.
at_two_nodes MIN-SR-S calm '"false"'
at_two_nodes MIN-SR-S lost 0.5
judged S9 withheld
contains copy/claims.csv "^S9,.*the machine was busy or slowed"
at_two_nodes MIN-SR-S seconds 0.45
judged S9 reproduced

# A win over a disturbed baseline is none.
at_two_nodes IE calm '"false"'
at_two_nodes IE slowdown 1.7
judged S9 withheld

# A miss by 2%, samples on both sides of the bound, and a baseline with a far better sample.
measure
at_two_nodes MIN-SR-S seconds 0.51
judged S9 withheld
contains copy/claims.csv "^S9,.*which no timing can resolve"
at_two_nodes MIN-SR-S seconds "\$3 % 2 ? 0.7 : 0.4"
judged S9 withheld
contains copy/claims.csv "^S9,.*a larger --retake-budget"
at_two_nodes MIN-SR-S seconds 0.4
judged S9 reproduced
at_two_nodes IE seconds "\$3 == 1 ? 0.6 : 1"
judged S9 withheld

# One undecided comparison among many is no veto. But projections do not speak for measurements.
copy_of timed
at_two_nodes LU seconds 0.3
at_two_nodes LU calm '"false"'
at_two_nodes LU slowdown 1.7
change copy/fig10/cases.csv /M2/ clock '"measured"'
judged H3 supported
contains copy/claims.csv "^H3,.*55 of 56 comparisons hold, and 1 lies within the noise"
at_two_nodes MIN-SR-S seconds 1.2
at_two_nodes MIN-SR-S calm '"false"'
at_two_nodes MIN-SR-S lost 0.9
judged H3 withheld

# The report's answer follows the verdicts.
copy_of timed
for samples in copy/*/samples.csv; do change "$samples" MIN-SR-S seconds 2; done
expect 0 "Does the paper hold? No." "$program" report copy
contains copy/report.html "fails on the reaction-diffusion"
