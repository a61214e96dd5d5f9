#!/bin/bash
# Runs the GNU parallel recipes of docs/search.md.  Usage: shards_test.sh WM FIXTURES
set -euo pipefail
export LC_ALL=C

command -v parallel >/dev/null || exit 77
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export PARALLEL_HOME=$work PATH=$(dirname "$1"):$PATH
cp "$2/symmetric/three-x-1.json" "$work/drawing.json"
cd "$work"

# An empty shard exits with status 1, which is no failure.
seq 8 | parallel 'wm count drawing.json --enumerate --shard {}/8 || [ $? = 1 ]' >counts
[[ $(($(paste -sd+ counts))) == 36539 ]]
[[ $(sort -n counts | tail -1) -lt $((36539 / 4)) ]]

seq 4 | parallel 'wm solve drawing.json --all --manifold --shard {}/4 --out shard-{} || [ $? = 1 ]'
wm solve drawing.json --all --manifold --out whole
digests() { md5sum "$@" | cut -d' ' -f1 | sort; }
[[ $(digests whole/*.obj | uniq | wc -l) == 910 ]]
[[ $(digests shard-*/*.obj) == $(digests whole/*.obj) ]]
