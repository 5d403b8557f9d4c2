$ tsnc simulate ring.tsn plan.json --rounds 4 --loss 5%
flow   listener  arrived    least  greatest  promised  deadline  jitter  promised  verdict
tree   b             6/8  4.712us   4.712us   4.712us      20us     0ns       0ns  kept
       c             6/8  4.712us   4.712us   4.712us      20us     0ns       0ns  kept
twice  c           11/16  4.712us   7.616us   7.616us         -     0ns       0ns  kept

4 rounds of 207.616us: 78 frame hops, 8 of them lost
on time: 2 of 2 flows kept every promise
$ tsnc simulate ring.tsn plan.json --rounds 4 --json
{
  "format": "tsnc-simulation", "version": 1, "status": "kept",
  "seed": 1, "rounds": 4, "duration_ns": 207616, "frame_hops": 88, "lost": 0, "unfit_lists": 0,
  "flows": [
    {"name": "tree", "scheduled": true, "sent": 8, "verdict": "kept", "arrived": 16, "least_ns": 4712, "greatest_ns": 4712, "jitter_ns": 0, "promised_latency_ns": 4712, "promised_jitter_ns": 0, "deadline_ns": 20000, "listeners": [
      {"node": "b", "verdict": "kept", "arrived": 8, "least_ns": 4712, "greatest_ns": 4712, "jitter_ns": 0, "promised_latency_ns": 4712, "promised_jitter_ns": 0},
      {"node": "c", "verdict": "kept", "arrived": 8, "least_ns": 4712, "greatest_ns": 4712, "jitter_ns": 0, "promised_latency_ns": 4712, "promised_jitter_ns": 0}]},
    {"name": "twice", "scheduled": true, "sent": 8, "verdict": "kept", "arrived": 16, "least_ns": 4712, "greatest_ns": 7616, "jitter_ns": 0, "promised_latency_ns": 7616, "promised_jitter_ns": 0, "deadline_ns": null, "listeners": [
      {"node": "c", "verdict": "kept", "arrived": 16, "least_ns": 4712, "greatest_ns": 7616, "jitter_ns": 0, "promised_latency_ns": 7616, "promised_jitter_ns": 0}]}
  ]
}

# Conditions that the plan was not made for.
$ tsnc simulate ring.tsn plan.json --sync-error 101ns --find-sync-error
error[E820]: flow `tree` took 4.713us to reach `b`, but was promised 4.712us
 --> ring.tsn:5:6
5 | flow tree: a -> [b, c] { cycle = 100us; size = 105B; phase = 10us; deadline = 20us; }
  |      ^^^^
note: that frame stood longest in the queue of `s -> t`: 1ns

error[E820]: flow `twice` took 7.617us to reach `c`, but was promised 7.616us
 --> ring.tsn:6:6
6 | flow twice: a -> c { cycle = 100us; size = 105B; phase = 50us; redundancy = 2; }
  |      ^^^^^
note: that frame stood longest in the queue of `s -> u`: 1ns
flow   listener  arrived    least  greatest  promised  deadline  jitter  promised  verdict
tree   b         213/213  4.712us   4.713us   4.712us      20us     1ns       0ns  late
       c         213/213  4.712us   4.713us   4.712us      20us     1ns       0ns  late
twice  c         438/438  4.712us   7.617us   7.616us         -     1ns       0ns  late

128 rounds of 207.616us: 2385 frame hops
broken: 2 of 2 flows missed a promise
promises held with a clock error of 100ns, and broke with 101ns
[1]
$ tsnc simulate ring.tsn plan.json --min-size 100B -q
error[E821]: flow `tree` has a jitter of 120ns at `b`, but was promised 0ns
 --> ring.tsn:5:6
5 | flow tree: a -> [b, c] { cycle = 100us; size = 105B; phase = 10us; deadline = 20us; }
  |      ^^^^

error[E821]: flow `twice` has a jitter of 160ns at `c`, but was promised 0ns
 --> ring.tsn:6:6
6 | flow twice: a -> c { cycle = 100us; size = 105B; phase = 50us; redundancy = 2; }
  |      ^^^^^
[1]

# The copies of `twice` take both ways round the ring.
$ tsnc simulate ring.tsn plan.json --fail u -q
$ tsnc simulate ring.tsn plan.json --fail 't<->s' -q
error[E823]: no copy of flow `tree` gets past the failure to `b`
 --> ring.tsn:5:6
5 | flow tree: a -> [b, c] { cycle = 100us; size = 105B; phase = 10us; deadline = 20us; }
  |      ^^^^
[1]
$ tsnc simulate ring.tsn plan.json --fail 'a -> b'
error[E825]: the spec has no node or link `a -> b`
help: name a link as the spec does, in quotes: --fail 'a -> s'
[2]

$ tsnc simulate ring.tsn plan.json --time-limit 0.001 --duration 1000s -q
warning[W826]: the simulation was stopped in round 1
help: raise --time-limit, or lower --rounds or --duration, now 1000s
[3]
$ tsnc simulate ring.tsn plan.json --loss 101
error[E010]: --loss takes a percentage from 0 to 100, such as 0.5, not `101`
[2]
$ tsnc simulate ring.tsn plan.json --margin 64B
error[E010]: --margin takes a time from 0ns to 1000s, not `64B`
[2]
