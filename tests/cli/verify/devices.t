# Version 2. The times in devices.json follow from docs/timing.md, and no planner made them.
# Each case changes one thing in the plan, or in its spec.
$ tsnc verify devices.tsn devices.json
valid: 4 of 5 flows planned
$ cat > plan <<'END'
> sed "$1" devices.json | tsnc verify devices.tsn - 2>&1 | grep -E '^(error|note| -->|valid)'
> END
$ cat > spec <<'END'
> sed "$1" devices.tsn | tsnc verify - devices.json 2>&1 | grep -E '^(error|warning|note| -->|valid)'
> END

# What the spec asks for.
$ sh spec 's/scheduled = false; priority = 5;//'
error[E515]: flow `video` has no windows, but in the spec it is scheduled
 --> devices.json:26:14
$ sh spec 's/duration = 1us; max_wait = 10us/size = 99B; scheduled = false; priority = 1/'
error[E515]: flow `late` has windows, but in the spec it is not scheduled
 --> devices.json:20:14
$ sh spec 's/max_wait = 10us/&; priority = 7/'
error[E516]: flow `late` has priority 6, but the spec gives it 7
 --> devices.json:20:34
$ sh plan 's/"priority": 6/"priority": 4/'
error[E516]: flow `late` has priority 4, which is not one of `scheduled_priorities`
 --> <stdin>:20:34
$ sh plan 's/"priority": 6/"priority": 8/'
error[E504]: `priority` must be from 0 to 7
 --> <stdin>:20:34
$ sh plan 's/"priority": 6/&, "mac": "03:00"/'
error[E504]: `mac` must be like "03:00:5e:00:00:01"
 --> <stdin>:20:44
$ sh plan 's/"value": 4/"value": 5/'
error[E544]: the plan's utility is 4, not the value that it states
 --> <stdin>:3:24
$ sh plan 's/"upper_bound": 6.5/"upper_bound": 3.5/'
error[E544]: the plan's utility of 4 is above its upper bound
 --> <stdin>:3:42

# Trees and listeners.
$ sh plan 's/"node": "c"/"node": "d"/'
error[E517]: flow `tree` lists `d`, which is none of its listeners
 --> <stdin>:7:16
$ sh plan 's/"node": "c"/"node": "b"/'
error[E517]: flow `tree` lists `b` twice
 --> <stdin>:7:16
$ sh plan '/"node": "b"/d'
error[E517]: flow `tree` lists only 1 of its 2 listeners
 --> <stdin>:5:108
$ sh plan 's/4762/4761/'
error[E531]: flow `tree` has a latency of 4.762us at `c`, not 4.761us
 --> <stdin>:7:35
$ sh plan 's/"jitter_ns": 650/"jitter_ns": 0/'
error[E531]: flow `tree` has a jitter of 650ns at `c`, not 0ns
 --> <stdin>:7:54
$ sh plan '/"to": "b", "start_ns": 3408/d'
error[E521]: flow `tree` does not reach its listener `b`
 --> <stdin>:5:14
$ sh plan 's/.*"start_ns": 1704.*/&{"from": "s", "to": "u", "start_ns": 1704, "length_ns": 1250},/'
error[E521]: a branch of flow `tree` ends at `u`, which is none of its listeners
 --> <stdin>:9:89
$ sh plan 's/{"from": "s", "to": "t"}, //'
error[E521]: flow `video` has reached `s`, but its next hop leaves `t`
 --> <stdin>:27:42

# Copies.
$ sh spec 's/redundancy = 2/redundancy = 3/'
error[E526]: flow `twice` has a redundancy of 3, but no hop of copy 2
 --> devices.json:12:14
$ sh spec 's/redundancy = 2/redundancy = 1/'
error[E526]: flow `twice` has a redundancy of 1, so there is no copy 1
 --> devices.json:16:59
$ sh plan '/"from": "u"/d; s/"to": "u"/"to": "t"/; s/17000/15000/; s/"latency_ns": 8000/"latency_ns": 6000/'
error[E527]: 2 copies of flow `twice` cross the cable of `s -> t` on their way to `c`, though the network lets them keep further apart
 --> <stdin>:14:7
error[E540]: two frames of flow `twice` overlap on `s -> t` at 13us
 --> <stdin>:17:7
note: `twice` holds the link from 13us for 1.1us, every 100us
note: `twice` holds the link from 12us for 1.1us, every 100us
 --> <stdin>:14:7
error[E540]: two frames of flow `twice` overlap on `t -> c` at 15us
 --> <stdin>:18:7
note: `twice` holds the link from 15us for 1.1us, every 100us
note: `twice` holds the link from 14us for 1.1us, every 100us
 --> <stdin>:15:7
$ sh plan '/"copy": 1/s/000, "copy/000 , "copy/; s/11000 /10500/; s/13000 /12500/; s/15000 /14500/; s/17000 /16500/; s/: 8000/: 7500/'
error[E540]: two frames of flow `twice` overlap on `d -> s` at 10.5us
 --> <stdin>:16:7
note: `twice` holds the link from 10.5us for 1us, every 100us
note: `twice` holds the link from 10us for 1us, every 100us
 --> <stdin>:13:7

# Tolerances and times.
$ sh spec 's/send_jitter = 50ns/send_jitter = 51ns/'
error[E531]: flow `tree` takes 1.051us on `a -> s`, not 1.05us
 --> devices.json:8:60
error[E531]: flow `late` takes 1.051us on `a -> s`, not 1.05us
 --> devices.json:21:63
$ sh spec 's/margin = 20ns/margin = 21ns/'
error[E531]: flow `tree` takes 1.471us on `t -> b`, not 1.47us
 --> devices.json:10:63
error[E531]: flow `late` takes 1.021us on `t -> b`, not 1.02us
 --> devices.json:23:103
$ sh spec 's/min_size = 80B/min_size = 79B/'
error[E531]: flow `tree` takes 1.258us on `s -> t`, not 1.25us
 --> devices.json:9:63
$ sh spec 's/processing = 1us/&; processing_jitter = 1ns/'
error[E531]: flow `tree` takes 1.251us on `s -> t`, not 1.25us
 --> devices.json:9:63
error[E531]: flow `twice` takes 1.001us on `s -> t`, not 1us
 --> devices.json:14:64
error[E531]: flow `late` takes 1.051us on `s -> t`, not 1.05us
 --> devices.json:22:63
$ sh spec 's/jitter = 1us/jitter = 670ns/'
valid: 4 of 5 flows planned
$ sh spec 's/jitter = 1us/jitter = 669ns/'
error[E534]: flow `tree` has a jitter of 670ns, above its bound of 669ns
 --> devices.json:5:90
$ sh spec 's/release = 10us/release = 10001ns/'
error[E530]: flow `twice` starts on `d -> s` at 10us, before its release at 10.001us
 --> devices.json:13:44
$ sh spec 's/due = 20us/due = 18us/'
valid: 4 of 5 flows planned
$ sh spec 's/due = 20us/due = 17999ns/'
error[E533]: flow `twice` arrives at 18us, but is due at 17.999us
 --> devices.json:12:72

# Waits. The mark is optional.
$ sh plan 's/"waits": true, "ready_after_ns": 2000, //'
valid: 4 of 5 flows planned
$ sh plan 's/"ready_after_ns": 2000/"ready_after_ns": 2001/'
error[E531]: flow `late` is ready on `t -> b` after 2us, not after the time that it states
 --> <stdin>:23:84
$ sh plan 's/"start_ns": 14000, "waits"/"start_ns": 9169, "waits"/'
error[E535]: flow `late` starts on `t -> b` at 9.169us, but a frame that waits is surely there only at 9.17us
 --> <stdin>:23:44
$ sh spec 's/max_wait = 10us/max_wait = 5080ns/'
valid: 4 of 5 flows planned
$ sh spec 's/max_wait = 10us/max_wait = 5079ns/'
error[E535]: flow `late` waits before `t -> b`, up to 5.08us in all, past its max_wait of 5.079us
 --> devices.json:23:44
$ sh spec 's/max_wait = 10us;//'
error[E535]: flow `late` waits before `t -> b`, but has no `max_wait`
 --> devices.json:23:44
$ sh plan 's/"priority": 6/"priority": 7/; s/: 5020/: 1054/; s/: 7020/: 3054/; s/10100/14066/'
error[E550]: flows `tree` and `late` share a queue before `t -> b` at 4.954us, though one waits there
 --> <stdin>:23:7
note: `late` holds the queue from 4.954us for 10.066us, every 50us
note: `tree` holds the queue from 3.308us for 1.67us, every 100us
 --> <stdin>:10:7
$ sh plan 's/"priority": 6/"priority": 7/; s/: 5020/: 48000/; s/: 7020/: 50000/; s/14000, "waits"/56980, "waits"/'
error[E550]: flows `late` and `tree` share a queue before `t -> b` at 3.308us, though one waits there
 --> <stdin>:10:7
note: `tree` holds the queue from 3.308us for 1.67us, every 100us
note: `late` holds the queue from 1.9us for 6.1us, every 50us
 --> <stdin>:23:7
$ sh plan 's/: 5020/: 48000/; s/: 7020/: 50000/; s/14000, "waits"/56980, "waits"/'
valid: 4 of 5 flows planned

# Ports.
$ sh spec 's/margin = 20ns/&; max_gate_entries = 6/'
valid: 4 of 5 flows planned
$ sh spec 's/margin = 20ns/&; max_gate_entries = 1/'
error[E554]: found no gate list for the 2 windows on `t -> b` that keeps the port's limits
 --> <stdin>:10:6
$ sh spec 's/margin = 20ns/&; free_gap = 48us/'
valid: 4 of 5 flows planned
$ sh spec 's/margin = 20ns/&; free_gap = 49us/'
error[E554]: found no gate list for the 2 windows on `t -> b` that keeps the port's limits and its free_gap
 --> <stdin>:10:6
$ sh spec 's/margin = 20ns/&; queues = 3/'
error[E551]: `t -> b` has 3 queues, but needs 4: 2 for scheduled priorities, 1 for shaped ones and 1 for other traffic
 --> <stdin>:10:6
$ sh spec 's/link t <-> c;/schedule old { cycle = 50us; open = [3308ns..4958ns, 13900ns..18100ns]; } link t <-> c { schedule = old; }/'
warning[W555]: on port `t -> c`, the gap after a frame of other traffic may run 96ns past its gate's closing, and make a scheduled frame miss its window
 --> <stdin>:11:80
note: flow `tree` may start sooner than that after the installed schedule opens
valid: 4 of 5 flows planned
$ sh spec 's/link t <-> c;/schedule old { cycle = 50us; open = [3308ns..4957ns, 13900ns..18100ns]; } link t <-> c { schedule = old; }/'
error[E552]: the installed schedule of `t -> c` is shut at 4.957us, in a window of flow `tree`
 --> devices.json:11:7
note: `tree` needs an open gate from 3.308us for 1.65us, every 100us
note: the schedule is set here
 --> <stdin>:11:10
$ sh plan '/"from": "s", "to": "t", "idle/d'
error[E553]: flow `video` is shaped on `s -> t`, but priority 5 has no idle slope there
 --> <stdin>:27:33
$ sh plan '/"from": "s", "to": "t", "idle/s/\[0/[1/'
error[E553]: the idle slopes of `s -> t` do not fit: priority 0 is not `credit_shaped` there
 --> <stdin>:31:5
$ sh spec 's/margin = 20ns/&; idle_slope = [30Mbps]/'
error[E553]: the idle slopes of `t -> b` do not fit: the spec gives priority 5 a slope of 30Mbps
 --> devices.json:32:5
