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

# Messages of the language server, each of which is an edit.
edits() {
    range='"range":{"start":{"line":0,"character":2},"end":{"line":1,"character":1}}'
    for edit in '{"text":"a\ud83d\ude00\r\nb\ud800"}' "{\"text\":\"c\",$range}"; do
        printf 'Content-Length: %s\n\n%s' ${#edit} "$edit"
    done >"$folder/edits"
}

case $1 in
spec | outline) singles examples stdlib tests -name '*.tsn' ;;
table) singles examples tests -name '*.csv' ;;
plan) singles tests/cli/formats tests/cli/verify -name '*.json' ;;
gates) singles tests/cli/simulate -name 'list.*' ;;
solution) singles tests/fuzz/answers tests/cli/decode/answers ;;
messages) edits ;;
qdj) singles examples/requests ! -name '*.tsn' ;;
wopanet) singles examples -name 'afdx.xml' ;;
workbook) singles tests/fuzz/workbooks ;;
tsnbench) pairs '*.top' '*.pat' ;;
tsnkit) pairs '*task*.csv' '*topo*.csv' ;;
esac

[ -n "$(ls "$folder")" ] || { echo "no seeds for $1" >&2; exit 1; }
