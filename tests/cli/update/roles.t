# Nothing changes.
$ tsnc update line.tsn --from old.json
flow   cycle  phase  latency  deadline  change  route
stay    10us    0ns     27us         -  kept    a > b > c
leave   10us    4us     27us         -  kept    a > b > c

update: 2 kept, 0 moved, 0 new; activate at a multiple of 10us
complete: 2 of 2 flows planned
the switch is over 21us after activation; activate no other plan before then

# The frames of a removed flow are still in flight, so the flow that takes its room must wait.
$ tsnc update line.tsn --from old.json -D has_leave=false -D has_join=true -o new.json
flow  cycle  phase  latency  deadline  change           route
stay   10us    0ns     27us         -  kept             a > b > c
join   20us    7us      8us         -  new, waits 20us  b > c

update: 1 kept, 0 moved, 1 new; activate at a multiple of 20us
complete: 2 of 2 flows planned
the switch is over 21us after activation; activate no other plan before then
$ tsnc update line.tsn --from old.json -D has_leave=false -D has_join=true --engine gfh
flow  cycle  phase  latency  deadline  change           route
stay   10us    0ns     27us         -  kept             a > b > c
join   20us    7us      8us         -  new, waits 20us  b > c

update: 1 kept, 0 moved, 1 new; activate at a multiple of 20us
complete: 2 of 2 flows planned
the switch is over 21us after activation; activate no other plan before then

# A changed flow is a request.
$ tsnc update line.tsn --from old.json -D width=3us
flow   cycle  phase  latency  deadline  change  route
stay    10us    0ns     29us         -  new     a > b > c
leave   10us    4us     27us         -  kept    a > b > c

update: 1 kept, 0 moved, 1 new; activate at a multiple of 10us
complete: 2 of 2 flows planned
the switch is over 21us after activation; activate no other plan before then

# A link is gone, with and without a way round.
$ tsnc update line.tsn --from old.json -D has_trunk=false -D has_spare=true
warning[W586]: after activation, frames of `stay` are still due on a link from `b` to `c` that the spec lacks
 --> old.json:2:12
2 |   {"name": "stay", "cycle_ns": 10000, "duration_ns": 2000, "frames": 1, "latency_ns": 27000, "hops": [
  |            ^^^^^^
help: if it or its nodes were only renamed, use the old names: new frames are not kept clear of these

warning[W583]: `stay` cannot run on as it is: the link b -> c is gone
 --> line.tsn:20:6
20 | flow stay: a -> c {
   |      ^^^^
note: it was planned anew, ahead of new flows, and shifts by 1us

warning[W583]: `leave` cannot run on as it is: the link b -> c is gone
 --> line.tsn:23:21
23 | if has_leave { flow leave: a -> c { cycle = 10us; duration = 2us; } }
   |                     ^^^^^
note: it was planned anew, ahead of new flows, and shifts by 0ns
flow   cycle  phase  latency  deadline  change                        route
stay    10us    0ns     28us         -  moved +1us, 1 frame affected  a > b -spare> c
leave   10us    3us     28us         -  moved 0ns, 0 frames affected  a > b -spare> c

update: 0 kept, 2 moved, 0 new; activate at a multiple of 10us
complete: 2 of 2 flows planned
the switch is over 21us after activation; activate no other plan before then
$ tsnc update line.tsn --from old.json -D has_trunk=false -D has_leave=false
error[E300]: flow `stay`: no path leads from `a` to `c`
 --> line.tsn:20:6
20 | flow stay: a -> c {
   |      ^^^^
help: no link enters `c`; `<->` links both ways, `->` only one

warning[W584]: `stay` runs now, but the new plan stops it: no path leads from `a` to `c`
 --> line.tsn:20:6
20 | flow stay: a -> c {
   |      ^^^^

warning[W586]: after activation, frames of `stay` are still due on a link from `b` to `c` that the spec lacks
 --> old.json:2:12
2 |   {"name": "stay", "cycle_ns": 10000, "duration_ns": 2000, "frames": 1, "latency_ns": 27000, "hops": [
  |            ^^^^^^
help: if it or its nodes were only renamed, use the old names: new frames are not kept clear of these
rejected  reason
stay      no path leads from `a` to `c`

update: 0 kept, 0 moved, 0 new; activate at a multiple of 10us
infeasible: 0 of 1 flow planned; it is proved that no plan holds them all
the switch is over 21us after activation; activate no other plan before then
[1]

# A bridge is faster, so new frames would overtake the old ones. A pinned flow keeps its phase.
$ tsnc update line.tsn --from old.json -D slow=13us -D pin=true
warning[W583]: `stay` cannot run on as it is: its timing on the link b -> c has changed
 --> line.tsn:20:6
20 | flow stay: a -> c {
   |      ^^^^
note: it was planned anew, ahead of new flows, and pauses for 10us

warning[W583]: `leave` cannot run on as it is: its timing on the link b -> c has changed
 --> line.tsn:23:21
23 | if has_leave { flow leave: a -> c { cycle = 10us; duration = 2us; } }
   |                     ^^^^^
note: it was planned anew, ahead of new flows, and shifts by -6us
flow   cycle  phase  latency  deadline  change                        route
stay    10us    0ns     17us         -  new, waits 10us               a > b > c
leave   10us    8us     17us         -  moved -6us, 1 frame affected  a > b > c

update: 0 kept, 1 moved, 1 new; activate at a multiple of 10us
complete: 2 of 2 flows planned
the switch is over 21us after activation; activate no other plan before then

# A finer tick changes nothing.
$ tsnc update line.tsn --from old.json -D grid=1ns -q

# An old start delay is not handed on.
$ sed 's/"start_delay_ns": [0-9]*/"start_delay_ns": 60000/' new.json >late.json
$ tsnc update line.tsn --from late.json -D has_leave=false -D has_join=true
warning[W585]: `join` waits 60us after the old plan's activation, and now counts as running
 --> late.json
help: activate the new plan at least that long after the old one
flow  cycle  phase  latency  deadline  change  route
stay   10us    0ns     27us         -  kept    a > b > c
join   20us    7us      8us         -  kept    b > c

update: 2 kept, 0 moved, 0 new; activate at a multiple of 20us
complete: 2 of 2 flows planned
the switch is over 17us after activation; activate no other plan before then

# A renamed link counts as another one, so the old frames on it are pointed out.
$ printf 'network { processing = 25us; } bridge a, b, c; link a -> b; link b -> c;\n' >net.tsn
$ printf 'flow f: a -> c { cycle = 10us; duration = 4us; }\n' >>net.tsn
$ tsnc solve net.tsn -q -o running.json; sed 's/link b/link main: b/' net.tsn >renamed.tsn
$ tsnc update renamed.tsn --from running.json -q 2>&1 | grep -A4 W586
warning[W586]: after activation, frames of `f` are still due on a link from `b` to `c` that the spec lacks
 --> running.json:4:14
4 |     {"name": "f", "cycle_ns": 10000, "duration_ns": 4000, "frames": 1, "latency_ns": 33000, "hops": [
  |              ^^^
help: if it or its nodes were only renamed, use the old names: new frames are not kept clear of these

# Running out of time is not a lack of room.
$ tsnc update renamed.tsn --from running.json --time-limit 0.000000001 2>&1 | grep W584
warning[W584]: `f` runs now, but the new plan stops it: the link b -> c is gone, and the search ran out of time
