# Each case changes one thing in a valid plan, or in its spec.
$ tsnc verify net.tsn plan.json
valid: 2 of 2 flows planned
$ tsnc verify net.tsn plan.json --quiet

# The list of flows, and the header.
$ sed 's/"two"/"two[1]"/' plan.json | tsnc verify net.tsn - 2>&1 | grep ^help
help: give the spec and the -D values that the plan was made for
help: if the flow is new, add it with `tsnc update`, or plan again
$ sed 's/"two"/"tow"/' plan.json | tsnc verify net.tsn -
error[E510]: the spec has no flow `tow`
 --> <stdin>:9:14
9 |     {"name": "tow", "cycle_ns": 15000, "latency_ns": 3000, "hops": [
  |              ^^^^^
help: did you mean `two`?

error[E512]: the plan neither holds nor rejects flow `two`
 --> net.tsn:11:6
11 | flow two: c -> b { cycle = 15us; duration = 1us; metric = [0.5, 0, 0]; }
   |      ^^^
help: if the flow is new, add it with `tsnc update`, or plan again

invalid: 2 faults in the plan
[1]
$ sed 's/"rejected": \[/&{"name": "one"}/' plan.json | tsnc verify net.tsn -
error[E513]: the status is `complete`, but the plan rejects 1 flow
 --> <stdin>:2:50
2 |   "format": "tsnc-plan", "version": 1, "status": "complete", "tick_ns": 10,
  |                                                  ^^^^^^^^^^

error[E511]: the plan lists flow `one` twice
 --> <stdin>:14:25
14 |   "rejected": [{"name": "one"}]
   |                         ^^^^^

invalid: 2 faults in the plan
[1]
$ sed 's/"complete"/"infeasible"/' plan.json | tsnc verify net.tsn -
error[E513]: the status is `infeasible`, but the plan rejects 0 flows
 --> <stdin>:2:50
2 |   "format": "tsnc-plan", "version": 1, "status": "infeasible", "tick_ns": 10,
  |                                                  ^^^^^^^^^^^^

invalid: 1 fault in the plan
[1]
$ sed 's/tick = 10ns/tick = 20ns/' net.tsn | tsnc verify - plan.json
error[E514]: the plan has a tick of 10ns, but the spec one of 20ns
 --> plan.json:2:73
2 |   "format": "tsnc-plan", "version": 1, "status": "complete", "tick_ns": 10,
  |                                                                         ^^

invalid: 1 fault in the plan
[1]
$ sed 's/cycle = 10us/cycle = 20us/' net.tsn | tsnc verify - plan.json
error[E514]: flow `one` was planned with cycle_ns = 10000, but in the spec it is 20000
 --> plan.json:5:33
5 |     {"name": "one", "cycle_ns": 10000, "duration_ns": 1000, "latency_ns": 3000, "hops": [
  |                                 ^^^^^
help: if the spec has changed, plan again, or use `tsnc update`

invalid: 1 fault in the plan
[1]

# Routes.
$ sed '7s/"start_ns"/"link": "spare", &/' plan.json | tsnc verify net.tsn -
error[E520]: flow `one` uses link `spare: s -> t`, which the spec does not have
 --> <stdin>:7:7
7 |       {"from": "s", "to": "t", "link": "spare", "start_ns": 1000, "length_ns": 1000},
  |       ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^

invalid: 1 fault in the plan
[1]
$ sed '6d' plan.json | tsnc verify net.tsn -
error[E521]: flow `one` starts at `a`, but its first hop leaves `s`
 --> <stdin>:6:16
6 |       {"from": "s", "to": "t", "start_ns": 1000, "length_ns": 1000},
  |                ^^^

invalid: 1 fault in the plan
[1]
$ sed '7d' plan.json | tsnc verify net.tsn -
error[E521]: flow `one` has reached `s`, but its next hop leaves `t`
 --> <stdin>:7:16
7 |       {"from": "t", "to": "b", "start_ns": 2000, "length_ns": 1000}]},
  |                ^^^

invalid: 1 fault in the plan
[1]
$ sed '7s/},/}]},/; 8d' plan.json | tsnc verify net.tsn -
error[E521]: the route of flow `one` ends at `t`, not at its destination `b`
 --> <stdin>:7:27
7 |       {"from": "s", "to": "t", "start_ns": 1000, "length_ns": 1000}]},
  |                           ^^^

invalid: 1 fault in the plan
[1]
$ sed '8s/"b"/"s"/' plan.json | tsnc verify net.tsn -
error[E522]: the route of flow `one` comes to `s` twice
 --> <stdin>:8:27
8 |       {"from": "t", "to": "s", "start_ns": 2000, "length_ns": 1000}]},
  |                           ^^^

invalid: 1 fault in the plan
[1]
$ sed '7s/"t"/"c"/; 8s/"t"/"c"/' plan.json | tsnc verify net.tsn -
error[E523]: flow `one` passes through `c`, but a host never forwards
 --> <stdin>:8:16
8 |       {"from": "c", "to": "b", "start_ns": 2000, "length_ns": 1000}]},
  |                ^^^

invalid: 1 fault in the plan
[1]
$ sed 's/deadline = 3us/route = [a, s, b]/' net.tsn | tsnc verify - plan.json
error[E524]: flow `one` goes from `s` to `t`, but its fixed route goes to `b`
 --> plan.json:7:27
7 |       {"from": "s", "to": "t", "start_ns": 1000, "length_ns": 1000},
  |                           ^^^

invalid: 1 fault in the plan
[1]
$ sed 's/duration = 1us; metric/size = 40B; frames = 2; metric/; s/c <-> s;/c <-> s { rate = 960Mbps; }/' net.tsn |
>   tsnc verify - plan.json
error[E525]: the train of flow `two` cannot stay back to back on `s -> t`, where a frame takes 480ns in place of 500ns
 --> plan.json:11:7
11 |       {"from": "s", "to": "t", "start_ns": 7000, "length_ns": 1000},
   |       ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^

invalid: 1 fault in the plan
[1]

# Times.
$ sed '6s/: 0/: -9223372036854775808/' plan.json | tsnc verify net.tsn -
error[E530]: flow `one` starts on `a -> s` at -9223372036.854775808s, outside its cycle of 10us
 --> <stdin>:6:44
6 |       {"from": "a", "to": "s", "start_ns": -9223372036854775808, "length_ns": 1000},
  |                                            ^^^^^^^^^^^^^^^^^^^^

invalid: 1 fault in the plan
[1]
$ sed '6s/: 0/: 5/' plan.json | tsnc verify net.tsn -
error[E530]: flow `one` starts on `a -> s` at 5ns, off the tick of 10ns
 --> <stdin>:6:44
6 |       {"from": "a", "to": "s", "start_ns": 5, "length_ns": 1000},
  |                                            ^

invalid: 1 fault in the plan
[1]
$ sed 's/deadline = 3us/phase = 2us/' net.tsn | tsnc verify - plan.json
error[E530]: flow `one` starts on `a -> s` at 0ns, not at its fixed phase of 2us
 --> plan.json:6:44
6 |       {"from": "a", "to": "s", "start_ns": 0, "length_ns": 1000},
  |                                            ^

invalid: 1 fault in the plan
[1]
$ sed '7s/"start_ns": 1000/"start_ns": 1010/' plan.json | tsnc verify net.tsn -
error[E531]: flow `one` must start on `s -> t` at 1us, not 1.01us, since its frames never queue
 --> <stdin>:7:44
7 |       {"from": "s", "to": "t", "start_ns": 1010, "length_ns": 1000},
  |                                            ^^^^

invalid: 1 fault in the plan
[1]
$ sed '8s/1000}/990}/' plan.json | tsnc verify net.tsn -
error[E531]: flow `one` takes 1us on `t -> b`, not 990ns
 --> <stdin>:8:63
8 |       {"from": "t", "to": "b", "start_ns": 2000, "length_ns": 990}]},
  |                                                               ^^^

invalid: 1 fault in the plan
[1]
$ sed '9s/3000/2999/' plan.json | tsnc verify net.tsn -
error[E531]: flow `two` has a latency of 3us, not 2.999us
 --> <stdin>:9:54
9 |     {"name": "two", "cycle_ns": 15000, "latency_ns": 2999, "hops": [
  |                                                      ^^^^

invalid: 1 fault in the plan
[1]
$ sed '6s/: 0/: 9500/' plan.json | tsnc verify net.tsn -
error[E532]: the window of flow `one` on `a -> s`, 9.5us to 10.5us, crosses the end of its cycle of 10us
 --> <stdin>:6:44
6 |       {"from": "a", "to": "s", "start_ns": 9500, "length_ns": 1000},
  |                                            ^^^^
note: no first hop may do that

invalid: 1 fault in the plan
[1]
$ sed '10s/6000/13500/; 11s/7000/14500/; 12s/8000/15500/' plan.json >late.json
$ sed 's/tick/wrap = false; tick/' net.tsn | tsnc verify - late.json
error[E532]: the window of flow `two` on `s -> t`, 14.5us to 15.5us, crosses the end of its cycle of 15us
 --> late.json:11:44
11 |       {"from": "s", "to": "t", "start_ns": 14500, "length_ns": 1000},
   |                                            ^^^^^
note: the spec sets `wrap = false`

invalid: 1 fault in the plan
[1]
$ sed 's/deadline = 3us/deadline = 2999ns/' net.tsn | tsnc verify - plan.json
error[E533]: flow `one` has a latency of 3us, and misses its deadline of 2.999us
 --> plan.json:5:75
5 |     {"name": "one", "cycle_ns": 10000, "duration_ns": 1000, "latency_ns": 3000, "hops": [
  |                                                                           ^^^^
note: the deadline is set here
 --> <stdin>:10:61
10 | flow one: a -> b { cycle = 10us; duration = 1us; deadline = 2999ns; metric = 1; }
   |                                                             ^^^^^^

invalid: 1 fault in the plan
[1]

# Links. The second frame of `two` meets the third of `one`.
$ sed '10s/6000/5990/; 11s/7000/6990/; 12s/8000/7990/' plan.json | tsnc verify net.tsn -
error[E540]: flows `one` and `two` overlap on `s -> t` at 21.99us
 --> <stdin>:11:7
11 |       {"from": "s", "to": "t", "start_ns": 6990, "length_ns": 1000},
   |       ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
note: `two` holds the link from 6.99us for 1us, every 15us
note: `one` holds the link from 1us for 1us, every 10us
 --> <stdin>:7:7
7 |       {"from": "s", "to": "t", "start_ns": 1000, "length_ns": 1000},
  |       ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^

error[E540]: flows `one` and `two` overlap on `t -> b` at 22.99us
 --> <stdin>:12:7
12 |       {"from": "t", "to": "b", "start_ns": 7990, "length_ns": 1000}]}
   |       ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
note: `two` holds the link from 7.99us for 1us, every 15us
note: `one` holds the link from 2us for 1us, every 10us
 --> <stdin>:8:7
8 |       {"from": "t", "to": "b", "start_ns": 2000, "length_ns": 1000}]},
  |       ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^

invalid: 2 faults in the plan
[1]
$ sed 's/metric_limit = 2/metric_limit = 1.4/' net.tsn | tsnc verify - plan.json
error[E541]: the metrics of `one`, `two` on `t -> b` add up to 1.5 at 8us, above its metric_limit of 1.4
 --> <stdin>:7:6
7 | link t -> b { metric_limit = 1.4; }
  |      ^^^^^^

invalid: 1 fault in the plan
[1]

# The objective.
$ sed '3s/6000/5999/' plan.json | tsnc verify net.tsn -
error[E542]: the plan's total_latency is 6000, not the value that it states
 --> <stdin>:3:51
3 |   "objective": {"name": "total_latency", "value": 5999, "lower_bound": 3000},
  |                                                   ^^^^

invalid: 1 fault in the plan
[1]
$ sed '3s/3000/6001/' plan.json | tsnc verify net.tsn -
error[E542]: the plan's total_latency of 6000 is below its lower bound
 --> <stdin>:3:72
3 |   "objective": {"name": "total_latency", "value": 6000, "lower_bound": 6001},
  |                                                                        ^^^^

invalid: 1 fault in the plan
[1]
$ sed 's/"complete"/"optimal"/' plan.json | tsnc verify net.tsn -
error[E513]: the status is `optimal`, but the total_latency of 6000 is above its lower bound
 --> <stdin>:2:50
2 |   "format": "tsnc-plan", "version": 1, "status": "optimal", "tick_ns": 10,
  |                                                  ^^^^^^^^^

invalid: 1 fault in the plan
[1]
$ sed '3d' plan.json | tsnc verify net.tsn -
error[E542]: the plan does not state its total_latency
 --> <stdin>

invalid: 1 fault in the plan
[1]
$ sed 's/total_latency/peak_metric/' net.tsn | tsnc verify - plan.json
error[E542]: the plan's objective is total_latency, but the spec minimizes peak_metric
 --> plan.json:3:16
3 |   "objective": {"name": "total_latency", "value": 6000, "lower_bound": 3000},
  |                ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^

invalid: 1 fault in the plan
[1]
$ sed '/minimize/d' net.tsn | tsnc verify - plan.json
warning[W543]: the spec has no objective, so the plan's total_latency is not checked
 --> plan.json:3:16
3 |   "objective": {"name": "total_latency", "value": 6000, "lower_bound": 3000},
  |                ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
valid: 2 of 2 flows planned
