$ tsnc check missing.tsn
$ tsnc check examples
$ printf 'host a;\nhost b;\nhost c;\0' > binary.tsn; tsnc check binary.tsn
$ truncate -s 2G huge.tsn; tsnc check huge.tsn

# No output replaces an input, under any name.
$ cp examples/first.tsn spec.tsn; ln -s spec.tsn alias
$ tsnc solve spec.tsn -o alias
$ cmp spec.tsn examples/first.tsn
$ tsnc solve spec.tsn -o nowhere/plan.json
$ tsnc solve spec.tsn -o /dev/full

# A write that fails half way leaves the old file, and nothing else.
$ mkdir out; echo old > out/model.lp
$ (ulimit -f 1; tsnc emit spec.tsn --style textbook -q -o out/model.lp) 2>&1 | grep error
$ ls -A out; cat out/model.lp

# Links and permissions survive, and pipes work at both ends.
$ chmod 640 out/model.lp; ln -s out/model.lp link.json; tsnc solve spec.tsn -q -o link.json
$ stat -c '%a %F' link.json out/model.lp
$ tsnc solve - -o - < spec.tsn | cmp - out/model.lp
