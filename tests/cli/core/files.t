$ tsnc check missing.tsn
error[E001]: cannot read `missing.tsn`: No such file or directory
[2]
$ tsnc check examples
error[E001]: cannot read `examples`: Is a directory
[2]
$ printf 'host a;\nhost b;\nhost c;\0' > binary.tsn; tsnc check binary.tsn
error[E003]: line 3 is not text in UTF-8
 --> binary.tsn
help: check that this is the right file, and save it as plain text in UTF-8
[2]
$ truncate -s 2G huge.tsn; tsnc check huge.tsn
error[E002]: `huge.tsn` is larger than the limit of 256 MiB
[2]

# No output replaces an input, under any name.
$ cp examples/first.tsn spec.tsn; ln -s spec.tsn alias
$ tsnc solve spec.tsn -o alias
error[E012]: `alias` is an input of this command, and would be lost
help: give the output another name
[2]
$ echo 'import "spec";' >outer.tsn; tsnc solve outer.tsn -o spec.tsn
error[E012]: `spec.tsn` is an input of this command, and would be lost
help: give the output another name
[2]
$ cmp spec.tsn examples/first.tsn
$ tsnc solve spec.tsn -o nowhere/plan.json
error[E011]: cannot write `nowhere/plan.json`: No such file or directory
[2]
$ tsnc solve spec.tsn -o /dev/full
error[E011]: cannot write `/dev/full`: No space left on device
[4]

# A write that fails half way leaves the old file, and nothing else.
$ mkdir out; echo old > out/model.lp
$ (ulimit -f 1; tsnc emit spec.tsn --style textbook -q -o out/model.lp) 2>&1 | grep error
error[E011]: cannot write `out/model.lp`: File too large
$ ls -A out; cat out/model.lp
model.lp
old

# Links and permissions survive, and pipes work at both ends.
$ chmod 640 out/model.lp; ln -s out/model.lp link.json; tsnc solve spec.tsn -q -o link.json
$ stat -c '%a %F' link.json out/model.lp
777 symbolic link
640 regular file
$ tsnc solve - -o - < spec.tsn | cmp - out/model.lp

# Two outputs never go to one file, under any names.
$ tsnc emit spec.tsn --start link.json -o model.lp --start-output ./model.lp
error[E404]: the model and its MIP start need a file each
help: name them with `-o FILE.lp` and `--start-output FILE.mst`
[2]
$ tsnc analyze examples/analysis/gate.tsn --plot both --script examples/../both
error[E655]: two outputs would both go to `both`
help: give each of -o, --script and --plot a file of its own
[2]
