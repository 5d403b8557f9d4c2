$ echo 'network { rate = 1Gbps; } host a, b; link a -> b;
>   flow f: a -> b { scheduled = false; priority = 0; cycle = 1ms; size = 64B; }' | tsnc solve -
warning[W661]: no bound was found for flow `f`
 --> <stdin>:2:8
2 |   flow f: a -> b { scheduled = false; priority = 0; cycle = 1ms; size = 64B; }
  |        ^
note: at priority 0 of a -> b, traffic that the spec does not list shares the queue
help: give it a higher `priority` or the port more `queues`, or set `best_effort_frame = none`
unscheduled  priority  latency  jitter  deadline  route
f                   0        -       -         -  a > b

complete: 1 of 1 flow planned

$ echo 'network { rate = 1Gbps; credit_shaped = [3]; idle_slope = [1Mbps]; } host a, b; link a -> b;
>   flow f: a -> b { scheduled = false; priority = 3; cycle = 1ms; size = 640B; }' | tsnc analyze - -q
error[E660]: flow `f` is not proved to be on time: its route is not shown to carry it
 --> <stdin>:2:8
2 |   flow f: a -> b { scheduled = false; priority = 3; cycle = 1ms; size = 640B; }
  |        ^
note: at priority 3 of a -> b, overloaded: more arrives than the idle slope lets through
help: change that port's `idle_slope`, or leave it out for `tsnc solve` to choose
help: tried, and each is enough: `priority = 6`; windows, by `scheduled = auto`
[1]

# Only windows keep a time on the clock.
$ echo 'network { rate = 1Gbps; } host a, b; link a -> b;
>   flow f: a -> b { scheduled = auto; priority = 3; cycle = 1ms; size = 640B; }' > any.tsn

$ sed 's/640B;/& due = 500us;/' any.tsn > due.tsn && tsnc solve due.tsn
flow  priority  cycle  phase  latency  jitter  deadline  route
f            7    1ms    0ns  5.184us     0ns         -  a > b

complete: 1 of 1 flow planned

$ tsnc solve any.tsn -q -o any.json && tsnc verify due.tsn any.json
error[E660]: flow `f` is not proved to be on time: only windows keep a `phase`, `release` or `due`
 --> due.tsn:2:8
2 |   flow f: a -> b { scheduled = auto; priority = 3; cycle = 1ms; size = 640B; due = 500us; }
  |        ^

invalid: 1 fault in the plan
[1]

# A time limit that ends first proves nothing either way.
$ tsnc verify any.tsn any.json --time-limit 0.000001
error[E663]: the time limit ended before the unscheduled flows were analysed
help: raise --time-limit, or leave it out
[3]
