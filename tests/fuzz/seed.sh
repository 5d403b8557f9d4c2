#!/bin/sh
# usage: seed.sh TARGET FOLDER
# Copies the repository's own files for a fuzz target into its corpus.
# answers/ holds one output of each producer in tests/solvers/test_decode_formats.py.
set -eu
folder=$2
mkdir -p "$folder"

singles() {
    find "$@" -type f | while read -r file; do
        cp "$file" "$folder/$(echo "$file" | tr / -)"
    done
}

# Every file that matches $1, a form feed, and every file beside it that matches $2.
pairs() {
    find tests examples -type f -name "$1" | while read -r first; do
        find "$(dirname "$first")" -type f -name "$2" | while read -r second; do
            { cat "$first"; printf '\f'; cat "$second"; } \
                >"$folder/$(echo "$first+$second" | tr / -)"
        done
    done
}

case $1 in
spec) singles examples stdlib tests -name '*.tsn' ;;
table) singles examples tests -name '*.csv' ;;
plan) singles tests/cli/formats tests/cli/verify -name '*.json' ;;
gates) singles tests/cli/simulate -name 'list.*' ;;
solution) singles tests/fuzz/answers tests/cli/decode/answers ;;
tsnbench) pairs '*.top' '*.pat' ;;
tsnkit) pairs '*task*.csv' '*topo*.csv' ;;
esac

[ -n "$(ls "$folder")" ] || { echo "no seeds for $1" >&2; exit 1; }
