#!/bin/sh
# changed.sh SED_SCRIPT OPTION...: edits cell.tsn into x.tsn, plans it into x.json, and exports that.
set -e
sed "$1" cell.tsn >x.tsn
shift
tsnc solve x.tsn -q -o x.json
tsnc export x.tsn x.json "$@"
