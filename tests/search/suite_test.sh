#!/bin/bash
# The researchers' suite is written, compared and plotted, and a false count is noticed.
set -euo pipefail
suite=$1 wm=$2 compare=$3
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
folder="$work/a suite"
results() { awk -F '\t' -v solver="$1" '$2 == solver { printf "%s ", $3 }' "$folder/results.tsv"; }
status_of() { "$@" >/dev/null 2>&1 && echo 0 || echo $?; }

[[ $(status_of "$suite" "$folder" grid-0-1-1) == 2 ]]
"$suite" "$folder" grid-4-3-2 octahedra-2 pockets-3-7
grep -q '^p cnf' "$folder/pockets-3-7.cnf"

"$compare" --wm "$wm" --seconds 60 "$folder" "listing=$wm count --enumerate {drawing}" \
  'unfinished=test -f {cnf} && echo "c Models : 5+"'
[[ $(results wm) == 'ok ok ok ' && $(results listing) == 'ok ok ok ' ]]
[[ $(results unfinished) == 'failed failed failed ' ]]
[[ $(grep -c 'translate' "$folder/results.svg") == 12 ]]

[[ $(status_of "$compare" --wm "$wm" --seconds 60 "$folder" 'liar=echo s mc 1706') == 1 ]]
[[ $(results liar) == 'ok WRONG WRONG ' ]]
[[ $(status_of "$compare" --wm "$wm" "$folder" 'absent=./no-such-solver {cnf}') == 2 ]]

if command -v clasp >/dev/null; then
  "$compare" --wm "$wm" --seconds 60 "$folder" 'clasp=clasp -n0 -q {cnf}'
  [[ $(results clasp) == 'ok ok ok ' ]]
fi
