#!/usr/bin/env bash
# People's text stays text, in any locale and any path.
# shellcheck source=tests/scripts/testing.sh
source "$(dirname "$0")/testing.sh"

folder="it's \"été\" \$(touch made) 100%"
mkdir "$folder"
cat >"$folder/d.yaml" <<'END'
format: 1
name: "-a `touch made` 'b\" @c é"
title: "=1_2^3 `touch made` \"; system('touch made') # @x <script>&amp; \\ '\n$data"
caption: <img src=x onerror=alert(1)>
kind: work-precision
problem: linear
nodes: 2..3
samples: 2
END
name="-a \`touch made\` 'b\" @c é"

localedef -i de_DE -f UTF-8 ./de_DE.UTF-8
export LOCPATH=$scratch
same "$(LC_ALL=de_DE.UTF-8 env printf %.1f 2)" "2,0"
for stage in "run|$folder/d.yaml|--out" check plot report; do
    IFS='|' read -ra words <<<"$stage"
    succeeds env LC_ALL=de_DE.UTF-8 "$program" "${words[@]}" "$folder/out"
done
succeeds env LC_ALL=C "$program" run "$folder/d.yaml" --out plain
same "$(cut -d, -f1-12 "$folder/out/$name/cases.csv")" "$(cut -d, -f1-12 "plain/$name/cases.csv")"

# The script runs on its own, from anywhere.
succeeds env LC_ALL=de_DE.UTF-8 gnuplot "$folder/out/$name/$name.gp"
for format in svg pdf png; do
    [[ -s $name.$format && -s $folder/out/$name/$name.$format ]] || failed "no $format"
done
same "$(find . -name made)" ""
expect 0 "=1_2^3 \`touch made\` \"; system('touch made') # @x &lt;script" cat "./$name.svg"
lacks "$folder/out/report.html" "<script|<img src=x"
contains "$folder/out/report.html" "&#60;script&#62;&#38;amp;"

# So does a result folder's, wherever compare and history repeat it.
# shellcheck disable=SC2016 # it must not be run
sed -i 's/"commit": "/"commit": "<script>|%s*a*[b](c)\\u001b\\n# /; s/"cpu": "/"cpu": "`touch made`<script>/' "$folder/out/manifest.json"
succeeds "$program" compare plain "$folder/out" --junit junit.xml --markdown summary.md
succeeds "$program" history plain "$folder/out" "<script>" --out history.html
same "$(xmllint --xpath 'string(//testsuite/@name)' junit.xml)" "$name"
lacks history.html "<script"
lacks summary.md $'<script|\e|^# '
expect 0 '&#60;script&#62;\|%s\*a\*\[b\](c)' cat summary.md
same "$(find . -name made)" ""

expect 2 "cannot be a folder" "$program" run fig02 --set name=../escaped --out inner
sed -i 's|"-a .*": {|"../plain": {|' "$folder/out/manifest.json"
expect 2 "cannot be a folder" "$program" plot "$folder/out"
