$ tsnc --version
tsnc ...
$ tsnc --help
tsnc: compiler and planner for Time-Sensitive Networking

usage: tsnc COMMAND ...

commands:
  check     Find mistakes and plain impossibilities in a spec, and sum it up
  solve     Plan routes and schedules
  emit      Write an ILP or SMT model for an outside solver
  decode    Turn an outside solver's answer into a verified plan
  verify    Check a plan, and the switch to it from an old one
  update    Re-plan a running network without disturbing it
  analyze   Bound delay and backlog behind a gate with service curves
  import    Turn 802.1Qdj requests, a WOPANet network, or a problem of TSNBench
            or tsnkit into a spec
  export    Write a plan as device or simulator configuration
  simulate  Send frames through a plan's gate lists, and check its promises
  failures  Tell what becomes of the flows if any one bridge or cable fails
  report    Show a plan as one self-contained HTML page
  lsp       Serve an editor by the Language Server Protocol
  explain   Give the cause and the cure of a message, or list all codes
  manual    Write the man page, bash completion, or the reference of commands or
            of messages

exit codes:
  0  done: every flow planned, plan valid, bounds met
  1  no, with proof: infeasible spec, invalid plan, bound missed
  2  bad usage or input
  3  stopped without a full answer; planners write their best partial plan
  4  system or internal failure, such as a full disk

`tsnc COMMAND --help` lists a command's options, and `tsnc --version` the version.
A file named `-` is standard input.
$ tsnc help verify
Check a plan, and the switch to it from an old one.

usage: tsnc verify SPEC PLAN [options]

options:
  -D, --define NAME=VALUE  set a param of the spec; may be repeated
  -I, --include FOLDER     also look for imports in FOLDER
  --time-limit SECONDS     stop after this long, with the best result so far;
                           verify and analyze have no limit unless it is given
                           (default 30)
  --threads N              threads that share large files and plans, and
                           searches that run side by side (default 1)
  --from OLD_PLAN          the plan that the network runs now
  --diagnostics text|json  how messages are written to standard error: for
                           people, or as one line of JSON each (default text)
  -q, --quiet              print no table, progress or summary
  -h, --help               show this help

example:
  tsnc verify plant.tsn plan.json
$ for command in $(tsnc --help | awk '/^  [a-z]/ {print $1}'); do tsnc $command --help | grep usage; done
usage: tsnc check SPEC [options]
usage: tsnc solve SPEC [options]
usage: tsnc emit SPEC [options]
usage: tsnc decode SPEC SOLUTION [options]
usage: tsnc verify SPEC PLAN [options]
usage: tsnc update SPEC --from OLD_PLAN [options]
usage: tsnc analyze SPEC [options]
usage: tsnc import qdj|wopanet|tsnbench|tsnkit FILE [FILE] [options]
usage: tsnc export SPEC PLAN --format taprio|yang|inet|tsnkit|csv|xml|yang-patch|linux|qdj [options]
usage: tsnc simulate SPEC PLAN [options]
usage: tsnc failures SPEC PLAN [options]
usage: tsnc report SPEC PLAN [options]
usage: tsnc lsp [options]
usage: tsnc explain [CODE] [options]
usage: tsnc manual man|bash|markdown|diagnostics [options]
$ tsnc
error[E010]: no command given
help: try `tsnc solve SPEC`, or `tsnc --help` for all commands
[2]
$ tsnc slove x.tsn
error[E010]: there is no command `slove`
help: did you mean `tsnc solve`?
[2]
$ tsnc solve
error[E010]: `tsnc solve` takes 1 operand, not 0
help: usage: tsnc solve SPEC [options]
[2]
$ tsnc update examples/first.tsn
error[E010]: `tsnc update` needs --from
help: usage: tsnc update SPEC --from OLD_PLAN [options]
[2]
$ tsnc solve examples/first.tsn --timelimit 3
error[E010]: this command has no option `--timelimit`
help: did you mean `--time-limit`?
[2]
$ tsnc solve examples/first.tsn --time-limit=nan
error[E010]: --time-limit takes a positive number of seconds, such as 30 or 0.5, not `nan`
[2]
$ tsnc solve examples/first.tsn --engine serach
error[E010]: --engine takes auto|search|z3|lpsolve|cgtp|gfh, not `serach`
help: did you mean `search`?
[2]
$ tsnc solve examples/first.tsn --threads 0
error[E010]: --threads takes a whole number from 1 to 256, not `0`
[2]
$ tsnc solve examples/first.tsn --seed
error[E010]: --seed takes N
[2]
$ tsnc solve examples/first.tsn --json=yes
error[E010]: --json takes no value
[2]
$ tsnc solve examples/first.tsn --deadline 5
error[E010]: this command has no option `--deadline`
help: --help lists its options
[2]

# The plan in the place of the spec.
$ echo '{}' >plan.json; tsnc verify plan.json examples/first.tsn 2>&1 | tail -n 1
note: `plan.json` was read as the spec, which comes before the plan
