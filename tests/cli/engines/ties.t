# A proof names the flows, tasks, chains and constraints that it needs, and so does its core.
$ tsnc solve ties.tsn -q
$ tsnc solve ties.tsn -D gap=3us -q --core core.tsn 2>&1 | grep -E '^(error|note|help)'
error[E470]: no plan exists on any routes: 2 flows, 2 tasks, 2 chains and 1 constraint cannot coexist
note: flow `a`, every 20us
note: flow `b`, every 20us
note: task `steer`, which takes `ecu` for 5us every 20us
note: task `brake`, which takes `ecu` for 5us every 20us
note: chain `steering`, of 2 steps, within 8us
note: chain `braking`, of 2 steps, within 8us
note: constraint `close`: phase(a) <= phase(b) + 3us and phase(b) <= phase(a) + 3us
note: the set is minimal: without any one of them, the others fit
note: the proof assumes that no frame waits at a bridge, and that each flow is strictly periodic
note: no `max_wait` would help
help: drop one of them, or loosen a deadline, a fixed phase or a constraint
$ grep -E '^(flow|task|chain|constraint)' core.tsn
flow a: left -> ecu { cycle = 20us; duration = 2us; }
flow b: right -> ecu { cycle = 20us; duration = 2us; }
task brake: ecu { cycle = 20us; duration = 5us; }
task steer: ecu { cycle = 20us; duration = 5us; }
chain braking: b -> brake { deadline = 8us; }
chain steering: a -> steer { deadline = 8us; }
constraint close: phase(a) <= phase(b) + 3us and phase(b) <= phase(a) + 3us;
$ tsnc emit core.tsn --format smt2 | cvc5 2>&1 | head -n 1
unsat

# A core has the unscheduled flows that its chains pass through.
$ printf '%s\n' 'network { rate = 1Gbps; }' 'host a, b; link a -> b;' 'task p: a { cycle = 1ms; duration = 10us; phase = 0us; }' 'task q: b { cycle = 1ms; duration = 10us; phase = 500us; }' 'flow f: a -> b { scheduled = false; priority = 5; cycle = 1ms; size = 100B; deadline = 100us; }' 'chain c: p -> f -> q { deadline = 200us; }' > relay.tsn
$ tsnc solve relay.tsn -q --core core.tsn 2>&1 | grep -E '^(error)'; tsnc solve core.tsn -q 2>&1 | grep ^error
error[E470]: no plan exists on any routes: 2 tasks and 1 chain cannot coexist
error[E470]: no plan exists on any routes: 2 tasks and 1 chain cannot coexist

# What the search cannot keep goes to Z3.
$ { cat ties.tsn; echo 'constraint odd: 2 * phase(a) + 3 * phase(late) == 43us;'; } > odd.tsn
$ tsnc solve odd.tsn -q
warning[W474]: the search can meet constraint `odd` only by luck, so the planner turns to Z3, which suits only some tens of flows
 --> odd.tsn:17:12
17 | constraint odd: 2 * phase(a) + 3 * phase(late) == 43us;
   |            ^^^
help: at any size, the search keeps bounds on one phase or latency or on the difference of two phases, and `not uses(...)`
$ tsnc solve odd.tsn --engine search --time-limit 0.1 -q 2>&1 | grep -E '^(warning|help)'
warning[W474]: the search can meet constraint `odd` only by luck
help: at any size, the search keeps bounds on one phase or latency or on the difference of two phases, and `not uses(...)`; `--engine auto` turns to Z3 for the rest

# The dissertation's methods refuse ties by name, and every model a rule that overflows it.
$ tsnc emit ties.tsn --style textbook
error[E401]: the textbook style cannot express a `task`, a `chain` or a `constraint`
help: use `--style compact`, the default
[2]
$ { cat ties.tsn; echo 'task slow: right { cycle = 900s; duration = 1us; } constraint huge: 99999999977 * phase(slow) + phase(a) >= 7us;'; } | tsnc emit - 2>&1 | grep -E '^(error|help)'
error[E401]: the numbers of this rule are too large for a model
help: use smaller weights, or set a coarser `tick`

# A model fixes the period of a flow that varies, so its "infeasible" is no proof.
$ printf '%s\n' 'network { tick = 1us; strictly_periodic = false; }' 'host a, b; link a -> b;' 'flow f: a -> b { cycle = 4us; duration = 2us; deadline = 2us; }' 'flow g: a -> b { cycle = 6us; duration = 3us; deadline = 4us; }' > vary.tsn
$ tsnc emit vary.tsn --force --format smt2 2> said | z3 -in | tsnc decode vary.tsn - --force 2>&1 | grep -E '^(error|help)'; grep '^warning' said
error[E466]: the SMT solver says that the model is infeasible, but it has only one of the periods that flow `f` may have
help: with `strictly_periodic = false` a longer period may fit where this one does not; `tsnc solve` also tries a model that allows every period
warning[W423]: the model repeats the windows of flow `f` after the hyper-cycle, so its "infeasible" and "optimal" prove nothing
$ tsnc solve vary.tsn -q 2>&1 | grep -E '^(error|note: the proof)'
error[E470]: no plan exists on any routes: these 2 flows cannot coexist
note: the proof assumes that no frame waits at a bridge, and that windows may vary, in any period
