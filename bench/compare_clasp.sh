#!/bin/bash
# Times `wm count --enumerate` against `clasp -n0 -q` on the output of `wm cnf`, one thread each.
# wm's time includes reading the drawing and every geometric stage; clasp's is for the CNF alone.
#
#     bench/compare_clasp.sh [WM [DRAWING...]]
set -euo pipefail
export LC_ALL=C

root=$(cd "$(dirname "$0")/.." && pwd)
wm=${1:-$root/build/wm}
drawings=("${@:2}")
((${#drawings[@]})) || drawings=("$root"/fixtures/symmetric/*.json)
for program in "$wm" clasp; do
  command -v "$program" >/dev/null || { echo "$0: $program was not found" >&2; exit 2; }
done
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Prints the least processor time of three runs, and leaves the output in $work/out.
# Both programs tell their result by their exit status, so the counts are compared instead.
seconds() {
  local TIMEFORMAT='%3U %3S'
  for _ in 1 2 3; do
    { time "$@" >"$work/out" 2>"$work/errors" || true; } 2>&1
  done | awk 'NR == 1 || $1 + $2 < least { least = $1 + $2 } END { printf "%.3f", least }'
}

row='%-16s %11s %10s %8s %8s %10s %7s\n'
printf "$row" drawing solutions variables clauses 'wm (s)' 'clasp (s)' ratio
for drawing in "${drawings[@]}"; do
  "$wm" cnf "$drawing" >"$work/cnf"
  read -r _ _ variables clauses < <(grep '^p' "$work/cnf")
  ours=$(seconds "$wm" count "$drawing" --enumerate --threads 1)
  solutions=$(<"$work/out")
  theirs=$(seconds clasp -n0 -q "$work/cnf")
  models=$(awk '$2 == "Models" { print $4 }' "$work/out")
  if [[ -z $solutions || $solutions != "$models" ]]; then
    echo "$drawing: wm counts '$solutions' and clasp '$models'" >&2
    exit 1
  fi
  ratio=$(awk "BEGIN { printf \"%.1f\", $theirs / ($ours > 0 ? $ours : 0.001) }")
  printf "$row" "$(basename "${drawing%.*}")" "$solutions" "$variables" "$clauses" "$ours" "$theirs" "$ratio"
done
