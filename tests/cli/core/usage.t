$ tsnc --version
tsnc ...
$ tsnc --help
$ tsnc help verify
$ for command in $(tsnc --help | awk '/^  [a-z]/ {print $1}'); do tsnc $command --help | grep usage; done
$ tsnc
$ tsnc slove x.tsn
$ tsnc solve
$ tsnc update examples/first.tsn
$ tsnc solve examples/first.tsn --timelimit 3
$ tsnc solve examples/first.tsn --time-limit=nan
$ tsnc solve examples/first.tsn --engine serach
$ tsnc solve examples/first.tsn --threads 0
$ tsnc solve examples/first.tsn --seed
$ tsnc solve examples/first.tsn --json=yes
