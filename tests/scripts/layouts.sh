#!/usr/bin/env bash
# The paper's figures have its layouts and nothing of ours, and the report opens with them.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

copy_of "$source_root/results/baseline-quick"
jq '.experiments |= with_entries(select(.key | startswith("fig")))' copy/manifest.json >manifest.json
mv manifest.json copy
succeeds "$program" report copy

# texts ARRAY SCRIPT: its entries, one a line.
texts() { grep -oE "\b$1\[[0-9]+\] = \"[^;]*" "$2" | sed 's/^[^"]*"//; s/"$//'; }
schemes() { texts legend_text "copy/$1/$1.gp" | grep -c SDC-; }

# For each figure: panels, columns and schemes.
layouts=("2 2 0" "1 1 10" "4 2 10" "2 2 4" "2 1 10" "1 1 10" "4 2 10" "1 1 6" "4 2 6" "2 2 2")
for number in {1..10}; do
    name=$(printf fig%02d "$number")
    read -r panels columns count <<<"${layouts[number - 1]}"
    contains "copy/$name/$name.gp" "^panels = $panels; panel_columns = $columns;"
    same "$(schemes "$name" || true)" "$count"
    lacks "copy/$name/$name.gp" '^(legend_text|panel_title)\[.*([Tt]uned|lanes|counted)'
    [ -s "copy/$name/$name-supplement.svg" ] || failed "$name has no supplement"
done
for script in copy/*/*.gp copy/*.gp; do
    same "$(texts legend_text "$script" | sort | uniq -d)" ""
    same "$(texts y_label "$script" | grep -E 'error|LTE' | grep -vE 'max\.|L∞' || true)" ""
done
same "$(texts y_label copy/fig07/fig07.gp | sort -u)" "max. error in q at the end"
same "$(texts legend_text copy/fig06/fig06.gp | tail -n 2 | paste -sd,)" "measured time,projected time"

for name in fig04 fig10; do contains copy/$name/$name.gp '^legend_text.*"the paper"'; done
contains copy/fig04/fig04.gp "The node solves run in Python"

# SIMD lanes are no processes, and have no efficiency.
same "$(texts y_label copy/fig04/fig04-supplement.gp | grep -c efficiency)" 3

# The worst ratio of the two methods' errors among Figure 8's cases with this Newton tolerance.
gap_between_methods() {
    awk -F, -v paper="$1" 'NR > 1 && /authors/ && ($1 ~ /newton_tol=1e-14/) == paper { error[$3, $4, $5] = $10; cases[$4, $5] }
        END { for (c in cases) { r = error["sdc-c", c] / error["si-sdc", c]; r = r < 1 ? 1 / r : r; worst = r > worst ? r : worst }
              print (worst >= 1 && worst < 5) ? "alike" : "apart" }' copy/fig08/cases.csv
}
same "$(gap_between_methods 1) $(gap_between_methods 0)" "alike apart"

# The answer's three sentences give the verdict, what it rests on, and the best serial scheme.
contains copy/report.html 'class="answer".*The gain needs costly node solves.*the best tuned serial scheme is [0-9.]+ times as fast on the linear'
# A large report links its long tables and its folded pictures.
[ "$(wc -c <copy/report.html)" -lt 5000000 ] || failed "the page is above 5 MB"
mapfile -t links < <(grep -oE '(src|href)="fig[^"]*' copy/report.html | cut -d'"' -f2)
[[ " ${links[*]} " == *" fig07/fig07-supplement.svg "*" fig07/table.csv "* ]] || failed "the links are ${links[*]}"
for link in "${links[@]}"; do [ -s "copy/$link" ] || failed "$link is missing"; done
# After the answer come the figures, unfolded, with each claim that they list.
same "$(grep 'class="answer"' copy/report.html | grep -oE '\.( |</p>)' | wc -l)" 3
same "$(grep -oE '<h2 id="[a-z]+"|<section class="figure"' copy/report.html | uniq -c | head -n 2 | xargs)" \
    "1 <h2 id=figures 10 <section class=figure"
same "$(grep -oE '^<tr><td><a class="id" href="#[A-Z0-9]+' copy/report.html | cut -d'#' -f2 | xargs)" \
    "$(grep -oE 'claims: \[[^]]*' "$source_root/reference-data/paper-figures.yaml" | grep -oE '[A-Z][0-9]+' | xargs)"

# With other settings nothing is called the paper's figure.
succeeds "$program" run fig02 --set dt=0.1 --set nodes=2 --set samples=1 --quick --out other
succeeds "$program" report other
lacks other/fig02/fig02.gp "Figure 2"
contains other/report.html "This run lacks the cases of the paper's figure"

# Without the authors' node solver, their two Newton tolerances make no second set of cases.
succeeds "$program" run fig08 --dry-run --set conditions=ranks
lacks output newton_tol

for released in results/baseline tests/released/results-381efd8; do
    copy_of "$source_root/$released"
    succeeds "$program" plot copy
    expect 0 "Report:" "$program" report copy
    for experiment in copy/*/; do [ -s "$experiment$(basename "$experiment").png" ] || failed "no figure in $experiment"; done
done
