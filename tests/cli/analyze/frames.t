$ echo 'schedule g { cycle = 50us; open = [0us..1us]; }' > gate.tsn

$ echo 'import "gate"; element e { schedule = g; service = constant_rate(1Gbps); arrival = token_bucket(400B, 1kbps); }' > fluid.tsn

$ tsnc analyze fluid.tsn -q
warning[W659]: element `e` takes frames as divisible, but its gate is open for at most 1us
 --> fluid.tsn:1:24
1 | import "gate"; element e { schedule = g; service = constant_rate(1Gbps); arrival = token_bucket(400B, 1kbps); }
  |                        ^
help: whole frames may take much longer; give it the `size` of the largest

$ sed 's/service/deadline = 1ms; &/' fluid.tsn > hope.tsn && tsnc analyze hope.tsn 2>/dev/null | grep deadline
  deadline 1ms: holds only for a fluid
$ tsnc analyze hope.tsn --json 2>/dev/null | grep fluid
      "only_for_a_fluid": true,

$ sed 's/service/size = 80B; deadline = 180us; &/' fluid.tsn > frames.tsn && tsnc analyze frames.tsn
element e: blocking, open for 1us of every 50us in 1 interval
  long-run rates: arrivals 1kbps, service 20Mbps
  curve           delay  backlog    Δh       Δv
  time-variant  199.2us  3201bit
  direct        199.2us  3201bit  49us  1000bit
  leftover      199.2us  3201bit  49us  1000bit
  whole frames  200.6us  4601bit
  deadline 180us: MISSED
error[E653]: element `e` misses its deadline of 180us: the worst delay is 200.6us
 --> frames.tsn:1:24
1 | import "gate"; element e { schedule = g; size = 80B; deadline = 180us; service = constant_rate(1Gbps); arrival = token_buck...
  |                        ^
[1]

$ sed 's/constant_rate(1Gbps)/cbs(1Mbps)/' frames.tsn > shaped.tsn && tsnc analyze shaped.tsn
error[E657]: element `e` has a `size`, but its service does not say how long a frame takes
 --> shaped.tsn:1:24
1 | import "gate"; element e { schedule = g; size = 80B; deadline = 180us; service = cbs(1Mbps); arrival = token_bucket(400B, 1...
  |                        ^
help: use `constant_rate(rate)` or `cbs(idle_slope, line_rate)`, or leave `size` out
[2]

$ sed 's/constant_rate(1Gbps)/rate_latency(1Gbps, 100ns)/' fluid.tsn > late.tsn && tsnc analyze late.tsn -q
warning[W658]: element `e` pays the latency of its `rate_latency` only once, at time 0
 --> late.tsn:1:24
1 | import "gate"; element e { schedule = g; service = rate_latency(1Gbps, 100ns); arrival = token_bucket(400B, 1kbps); }
  |                        ^
help: write `mode = halt_restart;` to pay it in every backlog, as other tools do, or `mode = blocking;` if once is meant

$ sed 's/service/mode = blocking; &/' late.tsn > meant.tsn && tsnc analyze meant.tsn -q

$ sed 's/token_bucket(400B, 1kbps)/min(&, bursts(1B, 1s))/; s/constant_rate(1Gbps)/max(&, cbs(1Mbps))/' fluid.tsn > mixed.tsn

$ tsnc check mixed.tsn
error[E182]: `max` of services takes no `cbs`
 --> mixed.tsn:1:52
1 | import "gate"; element e { schedule = g; service = max(constant_rate(1Gbps), cbs(1Mbps)); arrival = min(token_bucket(400B, 1kbps), bursts(1B, 1s)); }
  |                                                    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
help: its curve depends on the gate; give it an element of its own

error[E182]: `min` of arrivals takes only token buckets
 --> mixed.tsn:1:101
1 | import "gate"; element e { schedule = g; service = max(constant_rate(1Gbps), cbs(1Mbps)); arrival = min(token_bucket(400B, 1kbps), bursts(1B, 1s)); }
  |                                                                                                     ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
help: add bursts, and other minima, outside it
[2]

$ sed 's/service/min_size = 64B; &/' fluid.tsn > least.tsn && tsnc check least.tsn
error[E162]: a `min_size` of 64B needs a `size` of at least that
 --> least.tsn:1:53
1 | import "gate"; element e { schedule = g; min_size = 64B; service = constant_rate(1Gbps); arrival = token_bucket(400B, 1kbps); }
  |                                                     ^^^
help: `size` is the longest frame, and `min_size` the shortest
[2]
