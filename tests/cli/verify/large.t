# A file above 4 MiB is mapped, or spooled if it comes through a pipe. It reads like a small one.
$ pad() { head -n 8 plan.json; yes "$1" | head -n 90000; tail -n +9 plan.json; }; pad "$(printf '%100s')" > large.json
$ tsnc verify net.tsn large.json
valid: 2 of 2 flows planned
$ cat large.json | tsnc verify net.tsn -
valid: 2 of 2 flows planned
$ sed 's/"two"/"zwölf"/' large.json > other.json; tsnc verify net.tsn other.json 2>&1 | head -4
error[E510]: the spec has no flow `zwölf`
 --> other.json:90009:14
90009 |     {"name": "zwölf", "cycle_ns": 15000, "latency_ns": 3000, "hops": [
      |              ^^^^^^^
$ (printf '\357\273\277'; sed 's/$/\r/' other.json) | tsnc verify net.tsn - 2>&1 | head -4
error[E510]: the spec has no flow `zwölf`
 --> <stdin>:90009:14
90009 |     {"name": "zwölf", "cycle_ns": 15000, "latency_ns": 3000, "hops": [
      |              ^^^^^^^
$ iconv -f UTF-8 -t WINDOWS-1252 other.json | tsnc verify net.tsn - 2>&1 | head -4
error[E510]: the spec has no flow `zwölf`
 --> <stdin>:90009:14
90009 |     {"name": "zwölf", "cycle_ns": 15000, "latency_ns": 3000, "hops": [
      |              ^^^^^^^
$ iconv -f UTF-8 -t UTF-16 large.json > wide.json; tsnc verify net.tsn wide.json
valid: 2 of 2 flows planned
$ tr -d '\n' < other.json | tsnc verify net.tsn - 2>&1 | head -2
error[E510]: the spec has no flow `zwölf`
 --> <stdin>:1:9000471

# Cut off at the end of a page, and with a NUL.
$ head -c 8388608 large.json > cut.json; tsnc verify net.tsn cut.json 2>&1 | head -2
error[E500]: the plan is not valid JSON: the file ends too early
 --> cut.json:83059:94
$ (cat cut.json; printf '\0') | tsnc verify net.tsn - 2>&1 | head -1
error[E003]: line 83059 is not text in UTF-8

# Only a plan in UTF-8 may be larger than 1 GiB, and a stream needs room.
$ truncate -s 1025M cut.json; tsnc verify net.tsn cut.json
error[E002]: `cut.json` is larger than the limit of 1024 MiB
[2]
$ cat large.json | TMPDIR=missing tsnc verify net.tsn -
error[E001]: cannot copy `<stdin>` to a temporary file: No such file or directory
help: name a file in place of the pipe, or set TMPDIR
[2]
