#!/usr/bin/env bash
# A user's own grid is unchecked until its references are made, and then checked in full.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

printf '%s\n' "Half of IE,,," "" nodes,row,col,value M,m,j,d 3,1,1,0.08 3,2,1,0.08 3,2,2,0.25 3,3,3,0.2 >own.csv
cat >mine.yaml <<'END'
format: 1
name: mine
kind: grid
methods: [sdc-c, si-sdc]
preconditioners: [LU, own.csv]
nodes: 3
samples: 1
targets: [1e-3, 1e-30]
groups:
  - {problem: linear, dt: [0.03, 0.07]}
  - {problem: andrews, dt: 0.0007, t_end: 0.003}
  - {problem: reaction-diffusion, params: {nx: 12}, dt: 0.11, k_max: 3}
END
succeeds "$program" run mine.yaml --retake-budget 0 --count-budget 0 --out results

expect 0 "Nothing was checked" "$program" check results
printed "--make-references"
same "$(grep -c ',skipped,' results/checks.csv)" 16
expect 0 "" "$program" report results
contains results/report.html 'class="alarm">Nothing was checked'
contains results/report.html "Why 16 cases could not be checked"
contains results/mine/fastest.csv '^linear,0.001,"S[DI].*M = 3, dt = 0.0[37]",'
contains results/mine/fastest.csv "^andrews,1e-30,none reaches it"
expect 1 "there is no reference for these settings" "$program" check results --strict

expect 0 "16 agree, 0 miss, 0 unchecked" "$program" check results --make-references --strict
expect 0 "16 agree" "$program" check results --strict
for column in error error_y lte linf_error; do
    copy_of results
    change copy/mine/cases.csv . $column "x * 0.99"
    expect 1 "0 agree, 16 miss" "$program" check copy
done

# Every table is found below a title.
copy_of results
for table in copy/generated-references.csv copy/mine/{cases,samples,states}.csv; do sed -i '1i My results; of 2026\n' "$table"; done
expect 0 "16 agree" "$program" check copy --strict

# The references follow a preconditioner's entries, and not its file's name.
sed -i 's/^3,3,3,0.2/3,3,3,0.3/' own.csv
succeeds "$program" run mine.yaml --retake-budget 0 --count-budget 0 --overwrite --out results
expect 0 "8 agree, 0 miss, 8 unchecked" "$program" check results
expect 0 "Making 8 references" "$program" check results --make-references
printed "16 agree"

# Correct runs pass also where the stopping rule or the node solver is unusual.
printf '%s\n' nodes,row,col,value 2,1,1,3 2,2,2,3 >large.csv
cat >unusual.yaml <<'END'
format: 1
name: unusual
kind: stability
groups:
  - {problem: linear, preconditioners: large.csv, nodes: 2, e_tol: 1e-6, k_max: 50}
  - {problem: linear, preconditioners: FULL, nodes: 8, stop: error}
  - {problem: reaction-diffusion, params: {nx: 16}, conditions: authors, preconditioners: MIN-SR-S, nodes: 4, dt: 0.0025}
END
succeeds "$program" run unusual.yaml --out unusual
expect 0 "3 agree" "$program" check unusual --make-references

# What the generator cannot do has its reason, and a shipped case must have its reference.
cp "$build/tests/banded.so" .
printf '%s\n' "format: 1" "name: outside" "kind: grid" "problem: banded.so" "params: {cells: 3}" "dt: 0.02" "samples: 1" >outside.yaml
succeeds "$program" run outside.yaml --retake-budget 0 --count-budget 0 --out outside
expect 0 "no independent solution of this problem is stored" "$program" check outside --make-references
expect 1 "at least one case" "$program" check outside --strict
mkdir data
cp -r "$source_root"/{experiments,reference-data} data
sed -i '/^heat-modes,modes=128,sdc-c,MIN-SR-S,7,/d' data/reference-data/generated/heat-modes.csv
succeeds "$program" run stability --set nodes=6,7 --out shipped
SDCDAE_DATA=$scratch/data expect 1 "M7/dt=0.05: this shipped case has no reference" "$program" check shipped
printed "3 agree, 1 miss"
