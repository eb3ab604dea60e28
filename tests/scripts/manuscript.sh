#!/usr/bin/env bash
# A user's own study, from the manual's descriptor to a compiled page.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

unpack manuscript.md
(($(wc -l <stiffness.yaml) <= 20)) || failed "the descriptor is longer than 20 lines"
PATH=$build:$PATH expect 0 "Output written on paper.pdf (1 page" bash -e commands.sh
printed "21 agree, 0 miss, 0 unchecked"
lacks output "Overfull|paper hold|paper's"
contains study/report.html "<h1>Order reduction on the Prothero-Robinson problem</h1>"
lacks study/report.html "paper hold|All claims"

figure=study/stiffness/stiffness.gp
contains $figure '^panels = 1; panel_columns = 1; width = 3.40'
contains $figure '^heading = ""$'
contains $figure '^notes = 0$'
contains $figure 'x_label\[1\] = "stiffness"'
contains $figure '"SDC-C-LU, Radau".*"SDC-C-LU, Gauss".*"SDIRK4"'
contains study/stiffness/stiffness-time-caption.tex "^Measured times are medians"
contains study/stiffness/table.csv "^case,.*,stiffness,method,node_family$"
contains study/stiffness/table.csv ",1.25e-11,.*,1000000,sdc-c,radau$"
succeeds "$program" plot study --bare --width 5.1
contains $figure 'width = 5.10'
expect 2 "from 2.5 to 20" "$program" plot study --bare --width 85mm
expect 2 "needs --bare" "$program" plot study --width 5

# Users' text stays text.
printf 'row,col,value\n1,1,1\n' >'[a]_b%&#~^{$.csv'
# shellcheck disable=SC2016 # the dollar is LaTeX's
succeeds "$program" run stiffness.yaml --out study --overwrite --set samples=1 \
    --set 'title=50% of \input{/dev/null} & $x_1^2 #1 ~ <λ> α ≤ −1 é' --set 'methods=["sdc-c", "[a]_b%&#~^{$.csv"]'
succeeds "$program" plot study --bare
succeeds pdflatex -halt-on-error paper.tex
contains study/stiffness/stiffness-caption.tex 'textbackslash\{\}input'

expect 0 "along has no effect" "$program" run stiffness.yaml --dry-run --set along=stifness
