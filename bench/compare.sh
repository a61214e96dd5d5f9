#!/bin/bash
# Runs solvers over a folder from wm_suite, checks their counts and plots their processor times.
set -euo pipefail
export LC_ALL=C

usage() {
  cat >&2 <<'END'
Usage: compare.sh [--seconds N] [--wm PROGRAM] FOLDER [NAME=COMMAND...]

Runs `wm count`, then each COMMAND, on every instance, and writes results.tsv and results.svg into
the folder. In a command, {cnf} and {drawing} stand for the instance's files:

  compare.sh suite 'clasp=clasp -n0 -q {cnf}' 'wm listing=build/wm count --enumerate {drawing}'

A count is read from a line that holds only a number, or from one like `s mc N`, `c s exact arb int
N` or clasp's `c Models : N`. A run gets N seconds, by default 10. The exit status is 1 if a count
differs from the known one or, where none is known, from the first that was found.
END
  exit 2
}

here=$(cd "$(dirname "$0")" && pwd)
wm=$here/../build/wm
seconds=10
while [[ ${1:-} == -* ]]; do
  (($# >= 2)) || usage
  case $1 in
    --seconds) seconds=$2 ;;
    --wm) wm=$2 ;;
    *) usage ;;
  esac
  shift 2
done
if (($# == 0)) || [[ ! $seconds =~ ^[0-9]*\.?[0-9]+$ || ! $seconds =~ [1-9] ]]; then usage; fi
folder=$1
[[ -f $folder/counts.tsv ]] || { echo "$0: $folder has no counts.tsv; run wm_suite" >&2; exit 2; }
solvers=("wm=$(printf %q "$wm") count {drawing}" "${@:2}")
for solver in "${solvers[@]}"; do [[ $solver == ?*=?* ]] || usage; done
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Solvers differ in what their exit status means, so only the output is judged. Clasp marks a count
# that is not complete with a plus, which no pattern accepts.
read_count() {
  sed -nE 's/^(s mc|c s exact [a-z]+ int|c? *Models *:)? *([0-9]+) *$/\2/p' "$work/out" | tail -n 1
}

wrong=0
TIMEFORMAT='%3U %3S'
printf 'name\tsolver\tresult\tseconds\tcount\n' | tee "$folder/results.tsv"
while IFS=$'\t' read -r name known _; do
  for solver in "${solvers[@]}"; do
    command=${solver#*=}
    # The files are passed as arguments, so their names need no quoting.
    command=${command//'{cnf}'/'"$1"'}
    command=${command//'{drawing}'/'"$2"'}
    status=0
    { time timeout --kill-after=2 "$seconds" bash -c "$command" solver "$folder/$name.cnf" \
        "$folder/$name.json" </dev/null >"$work/out" 2>"$work/errors"; } 2>"$work/time" || status=$?
    if ((status == 126 || status == 127)); then
      echo "$0: ${solver%%=*} cannot be run: $(<"$work/errors")" >&2
      exit 2
    fi
    count=$(read_count)
    if ((status == 124 || status == 137)); then
      result=timeout count=
    elif [[ -z $count ]]; then
      result=failed
    elif [[ $known == '?' || $count == "$known" ]]; then
      result=ok known=$count
    else
      result=WRONG wrong=1
    fi
    printf '%s\t%s\t%s\t%s\t%s\n' "$name" "${solver%%=*}" "$result" \
      "$(awk 'END { printf "%.3f", $1 + $2 }' "$work/time")" "$count" | tee -a "$folder/results.tsv"
  done
done < <(tail -n +2 "$folder/counts.tsv")

awk -v limit="$seconds" -f "$here/plot.awk" "$folder/results.tsv" >"$folder/results.svg"
exit $wrong
