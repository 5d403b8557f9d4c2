# Files that are no well-formed plans.
$ tsnc verify net.tsn net.tsn
error[E501]: this is not a plan file: it does not start with `{`
 --> net.tsn
help: `tsnc solve SPEC -o PLAN` writes one; on a command line the spec comes first
[2]
$ tsnc verify net.tsn - </dev/null
error[E501]: this is not a plan file: it is empty
 --> <stdin>
help: `tsnc solve SPEC -o PLAN` writes one; on a command line the spec comes first
[2]
$ sed 's/tsnc-plan/other/' plan.json | tsnc verify net.tsn -
error[E501]: this is not a plan file: its `format` is not "tsnc-plan"
 --> <stdin>
help: `tsnc solve SPEC -o PLAN` writes one; on a command line the spec comes first
[2]
$ head -c 300 plan.json | tsnc verify net.tsn -
error[E500]: the plan is not valid JSON: the file ends too early
 --> <stdin>:6:42
6 |       {"from": "a", "to": "s", "start_ns"
  |                                          ^
[2]
$ sed '6s/},$/}/' plan.json | tsnc verify net.tsn -
error[E500]: the plan is not valid JSON: ',' or ']' expected
 --> <stdin>:7:7
7 |       {"from": "s", "to": "t", "start_ns": 1000, "length_ns": 1000},
  |       ^
[2]
$ sed '12s/}$/},/' plan.json | tsnc verify net.tsn -
error[E500]: the plan is not valid JSON: no comma may stand before a closing bracket
 --> <stdin>:13:3
13 |   ],
   |   ^
[2]
$ sed 's/"status"/“status”/' plan.json | tsnc verify net.tsn -
error[E500]: the plan is not valid JSON: a key in straight double quotes expected
 --> <stdin>:2:40
2 |   "format": "tsnc-plan", "version": 1, “status”: "complete", "tick_ns": 10,
  |                                        ^
[2]
$ sed 's/"one"/"o\\u0000"/' plan.json | tsnc verify net.tsn -
error[E500]: the plan is not valid JSON: text may not hold \u0000
 --> <stdin>:5:22
5 |     {"name": "o\u0000", "cycle_ns": 10000, "duration_ns": 1000, "latency_ns": 3000, "hops": [
  |                      ^
[2]
$ sed 's/3000}/99999999999999999999}/' plan.json | tsnc verify net.tsn -
error[E500]: the plan is not valid JSON: too big integer near '99999999999999999999'
 --> <stdin>:3:91
3 |   "objective": {"name": "total_latency", "value": 6000, "lower_bound": 99999999999999999999},
  |                                                                                           ^
[2]
$ cat plan.json plan.json | tsnc verify net.tsn -
error[E500]: the plan is not valid JSON: more text follows the end of the plan
 --> <stdin>:16:1
16 | {
   | ^
[2]
$ sed 's/"rejected"/"flows"/' plan.json | tsnc verify net.tsn -
error[E500]: the plan has the key `flows` twice
 --> <stdin>:14:3
14 |   "flows": []
   |   ^^^^^^^
[2]

# A later version is named, whatever else has changed in it.
$ sed 's/"version": 1,//; s/"hops"/"path"/; s/"rejected"/"version": 4, &/' plan.json | tsnc verify net.tsn -
error[E502]: the plan has version 4, and this tsnc reads plans up to version 3
 --> <stdin>:14:14
14 |   "version": 4, "rejected": []
   |              ^
help: use a newer tsnc, or plan again with this one
[2]

# Keys that are missing or of the wrong kind.
$ sed 's/, "tick_ns": 10//' plan.json | tsnc verify net.tsn -
error[E503]: the plan has no `tick_ns`
 --> <stdin>:1:1
1 | {
  | ^
[2]
$ sed '11s/"start_ns"/"start"/' plan.json | tsnc verify net.tsn -
error[E503]: this hop has no `start_ns`
 --> <stdin>:11:7
11 |       {"from": "s", "to": "t", "start": 7000, "length_ns": 1000},
   |       ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
[2]
$ sed 's/15000/"15us"/' plan.json | tsnc verify net.tsn -
error[E504]: `cycle_ns` must be a number, without quotes
 --> <stdin>:9:33
9 |     {"name": "two", "cycle_ns": "15us", "latency_ns": 3000, "hops": [
  |                                 ^^^^^^
[2]
$ sed 's/7000/7000.5/' plan.json | tsnc verify net.tsn -
error[E504]: `start_ns` must be a whole number
 --> <stdin>:11:44
11 |       {"from": "s", "to": "t", "start_ns": 7000.5, "length_ns": 1000},
   |                                            ^^^^^^
[2]
$ sed 's/"complete"/"done"/' plan.json | tsnc verify net.tsn -
error[E504]: `status` must be "complete", "optimal", "partial" or "infeasible"
 --> <stdin>:2:50
2 |   "format": "tsnc-plan", "version": 1, "status": "done", "tick_ns": 10,
  |                                                  ^^^^^^
[2]
$ sed 's/"total_latency"/"jitter"/' plan.json | tsnc verify net.tsn -
error[E504]: the objective's `name` must be "peak_metric", "total_latency", "makespan", "chain_latency" or "linear"
 --> <stdin>:3:25
3 |   "objective": {"name": "jitter", "value": 6000, "lower_bound": 3000},
  |                         ^^^^^^^^
[2]
$ sed 's/"rejected": \[/&"three"/' plan.json | tsnc verify net.tsn -
error[E504]: this rejected flow must be an object, in braces
 --> <stdin>:14:16
14 |   "rejected": ["three"]
   |                ^^^^^^^
[2]
$ sed 's/"rejected": \[\]/"rejected": {}/' plan.json | tsnc verify net.tsn -
error[E504]: `rejected` must be a list, in square brackets
 --> <stdin>:14:15
14 |   "rejected": {}
   |               ^^
[2]

# Unknown keys, nulls, whole numbers with a fraction, and other encodings do no harm.
$ sed 's/"name"/"note": [{"x": 1}], "link": null, &/; s/"from"/"link": null, &/; s/15000/1.5e4/' plan.json | tsnc verify net.tsn -
valid: 2 of 2 flows planned
$ sed 's/$/\r/' plan.json | iconv -t UTF-16 | tsnc verify net.tsn -
valid: 2 of 2 flows planned
$ sed 's/"status": "complete"/"st\\u0061tus" : "c\\u006fmplete"/; s/"to": "t"/"t\\u006f": "\\u0074"/' plan.json | tsnc verify net.tsn -
valid: 2 of 2 flows planned
$ python3 -m json.tool --sort-keys devices.json | tsnc verify devices.tsn -
valid: 4 of 5 flows planned

# To version 1 the keys of version 2 are unknown ones, which a toolchain may have used for its own ends.
$ sed 's/"name": "one"/&, "priority": "high", "mac": 5, "listeners": ["b"]/; s/"from"/"copy": 3, &/; s/"rejected"/"utility": 7, "shapers": [1], &/' plan.json | python3 -m json.tool --sort-keys | tsnc verify net.tsn -
valid: 2 of 2 flows planned
