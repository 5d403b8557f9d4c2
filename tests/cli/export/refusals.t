$ tsnc solve cell.tsn -q -o plan.json

# Usage.
$ tsnc export cell.tsn plan.json --format yang --node sv
error[E715]: the spec has no node `sv`
help: did you mean `sw`?
[2]
$ tsnc export cell.tsn plan.json --format yang --guard 1Gbps
error[E010]: --guard takes a size or a time, such as 1522B or 500ns, not `1Gbps`
[2]
$ tsnc export cell.tsn plan.json --format csv --guard 1us
error[E010]: --guard does not apply to this format
[2]
$ tsnc export cell.tsn plan.json --format tsnkit
error[E010]: tsnkit reads five files, so this needs -o PREFIX
help: `-o plant` writes plant-GCL.csv and four more
[2]
$ tsnc export cell.tsn plan.json --format csv --node 'io[0]'
warning[W721]: no planned flow leaves this node, so the export is empty
 --> cell.tsn:3:11
3 | host plc, io[0];
  |           ^^^^^
kind,flow,from,to,link,interface,start_ns,length_ns,cycle_ns,frames,start_delay_ns

# An invalid plan is never exported.
$ sed 's/230B/231B/' cell.tsn | tsnc export - plan.json --format csv 2>/dev/null
[1]

# Cycles that are too long, or too short.
$ sh changed.sh 's/[12]00us/5s/' --format taprio --node sw -o sw.sh
warning[W726]: taprio allows a cycle of 2.147483647s, so the export shortens 1 gate list; on port `sw -> io[0]` other traffic keeps 100.0% of the time
 --> x.tsn:7:6
7 | link sw -> io[0] { interface = "eth3"; }
  |      ^^^^^^^^^^^
note: the whole list, of 5 entries over 5s, would leave it 100.0%
help: no scheduled frame is late for it; with the limit in the spec, as `max_gate_entries` or `max_gate_cycle`, plans and bounds allow for it

warning[W727]: the spec has no tolerance, so a frame that is a nanosecond late misses its window
help: set `sync_error` and `margin`, or `use` a profile of "std/devices", and plan again
$ tsnc export x.tsn x.json --format yang --node sw
error[E711]: an entry of port `sw -> io[0]` is 4.999974096s, which does not fit the 32 bits of 802.1Qcw
 --> x.tsn:7:6
7 | link sw -> io[0] { interface = "eth3"; }
  |      ^^^^^^^^^^^
help: give the flows on this link shorter cycles that divide each other
[2]
$ sh changed.sh 's/200us/200s/' --format csv --node sw
warning[W016]: a gate list has about 4000002 entries in a cycle of 200s, on port `plc -> sw`; few devices hold more than 1024
 --> x.tsn:5:6
5 | link plc -> sw { interface = "enp1s0"; }
  |      ^^^^^^^^^
note: a list runs until the cycles of all the port's flows start together again
help: state the device's `max_gate_entries`, and tsnc shortens the list; or choose cycles that are multiples of each other
error[E700]: port `sw -> io[0]` has 2000001 windows in its cycle of 200s; the limit is 1000000
 --> x.tsn:7:6
7 | link sw -> io[0] { interface = "eth3"; }
  |      ^^^^^^^^^^^
help: give the flows on this link cycles that divide each other
[2]
$ sh changed.sh 's/100us/997.1ms/; s/200us/999.9ms/' --format csv --node sw
error[E700]: the windows of port `sw -> io[0]` do not repeat within 1000s, the limit for a gate list
 --> x.tsn:7:6
7 | link sw -> io[0] { interface = "eth3"; }
  |      ^^^^^^^^^^^
help: give the flows on this link cycles that divide each other
[2]
$ sh changed.sh '$a flow other: sw -> plc { cycle = 9999991ns; size = 64B; phase = 0us; }' --format tsnkit -o x
error[E712]: the export would hold more than 20000000 windows
help: give the flows cycles that divide each other
[2]
$ tsnc export cell.tsn plan.json --format yang --node sw --min-interval 1ms
error[E702]: the cycle of port `sw -> io[0]`, 200us, is shorter than the minimum interval of 1ms
 --> cell.tsn:7:6
7 | link sw -> io[0] { interface = "eth3"; }
  |      ^^^^^^^^^^^
help: lower --min-interval if the device allows it, or lengthen the cycles
[2]
$ sh changed.sh 's/rate = 1Gbps;//; s/size = ...B/duration = 1us/' --format yang --node sw --guard 100B
error[E701]: the guard band is a size, but link `sw -> io[0]` has no rate
 --> x.tsn:7:6
7 | link sw -> io[0] { interface = "eth3"; }
  |      ^^^^^^^^^^^
help: give the guard band as a time, or give the link a `rate`
[2]
$ tsnc export x.tsn x.json --format taprio --node sw | grep -c sched-entry
warning[W727]: the spec has no tolerance, so a frame that is a nanosecond late misses its window
help: set `sync_error` and `margin`, or `use` a profile of "std/devices", and plan again
7

# Interfaces.
$ sh changed.sh 's/ { interface[^}]*}/;/' --format taprio | sed '/^# ---/,$d' | grep -e ' dev ' -e 'set --'
warning[W722]: the export makes up the name of 2 ports, such as `plc-eth0` for `plc -> sw`
 --> x.tsn:5:6
5 | link plc -> sw;
  |      ^^^^^^^^^
help: give each link the name that its device uses: `interface = "eth0";`

warning[W727]: the spec has no tolerance, so a frame that is a nanosecond late misses its window
help: set `sync_error` and `margin`, or `use` a profile of "std/devices", and plan again
[ $# -gt 0 ] || set -- plc sw
                tc qdisc replace dev plc-eth0 parent root handle 100 taprio \
                tc qdisc replace dev sw-eth1 parent root handle 100 taprio \
$ sh changed.sh 's/eth3/enp0s31f6.longer/' --format taprio
error[E713]: Linux allows no interface named `enp0s31f6.longer`
 --> x.tsn:7:6
7 | link sw -> io[0] { interface = "enp0s31f6.longer"; }
  |      ^^^^^^^^^^^
help: a name has 1 to 15 bytes, and no space, `/` or `:`
[2]
$ sh changed.sh 's/ { interface = "eth0"; }/;/; s/eth3/eth[0]/; $a flow back: sw -> plc { cycle = 1ms; size = 64B; }' --format inet
error[E713]: ports `sw -> plc` and `sw -> io[0]` would both be interface `eth[0]`
 --> x.tsn:7:6
7 | link sw -> io[0] { interface = "eth[0]"; }
  |      ^^^^^^^^^^^
help: give each link out of the node an `interface` of its own

warning[W729]: flows begin or end at bridge `sw`, but INET's `TsnSwitch` has no UDP for their applications
 --> x.tsn:4:8
4 | bridge sw;
  |        ^^
help: give its module a UDP and an IP layer, or put a host beside it
[2]

# A window across the end of the cycle.
$ sh changed.sh 's/phase = 0us/phase = 96.5us/' --format taprio --node sw | sed '/^# ---/,$d'
warning[W723]: a window of flow `fast` spans the last and the first entry of port `sw -> io[0]`
 --> x.tsn:7:6
7 | link sw -> io[0] { interface = "eth3"; }
  |      ^^^^^^^^^^^
note: in software mode, some kernels send a frame only if it ends within its entry
help: for those, plan with `network { wrap = false; }`

warning[W727]: the spec has no tolerance, so a frame that is a nanosecond late misses its window
help: set `sync_error` and `margin`, or `use` a profile of "std/devices", and plan again
#!/bin/sh
# Gate lists for Linux taprio, written by tsnc.
# Scheduled flows use class 7; all other traffic uses classes 0 to 6.
set -euf

gate_list() {
    case $1 in
    eth3)
        # sw -> io[0], cycle 200us
        tc qdisc replace dev eth3 parent root handle 100 taprio \
            num_tc 8 map 0 1 2 3 4 5 6 7 0 0 0 0 0 0 0 0 \
            queues 1@0 1@1 1@2 1@3 1@4 1@5 1@6 1@7 \
            base-time 0 \
            sched-entry S 80 480 \
            sched-entry S 7f 23424 \
            sched-entry S 80 2000 \
            sched-entry S 7f 73500 \
            sched-entry S 80 1000 \
            sched-entry S 7f 99000 \
            sched-entry S 80 596 \
            clockid CLOCK_TAI
        ;;
    esac
}
# interface, mode, queues, shortest entry in ns
ports='
eth3 software 8 480
'
leaves=''
traits=''
$ tsnc export x.tsn x.json --format tsnkit -o x
error[E714]: tsnkit cannot send flow `fast` across the end of the cycle on `sw -> io[0]`
 --> x.tsn:7:6
7 | link sw -> io[0] { interface = "eth3"; }
  |      ^^^^^^^^^^^
help: plan with `network { wrap = false; }`
[2]

# Parallel links that are both in use.
$ echo 'host a, b; link one: a -> b; link two: a -> b;
> for i in 0..2 { flow f[i]: a -> b { cycle = 1us; duration = 1us; } }' >x.tsn
$ tsnc solve x.tsn -q -o x.json
$ tsnc export x.tsn x.json --format tsnkit -o x
error[E714]: tsnkit cannot tell the parallel links `one: a -> b` and `two: a -> b` apart
 --> x.tsn:1:35
1 | host a, b; link one: a -> b; link two: a -> b;
  |                                   ^^^^^^^^^^^
help: plan with only one of them
[2]

# Too many windows to prove their order, unless the tick rounds no hop.
$ echo 'import "std/topology"; param length = 150ns; network { tick = 100ns; } line(sw, 30);' >long.tsn
$ echo 'flow fast: sw[0] -> sw[29] { cycle = 10us; duration = length; }' >>long.tsn
$ echo 'flow slow: sw[0] -> sw[29] { cycle = 9s; duration = length; }' >>long.tsn
$ tsnc solve long.tsn -q -o long.json 2>/dev/null; tsnc export long.tsn long.json --format inet --node 'sw[29]'
error[E705]: the network has 26100029 windows, too many to prove that early frames keep their order; the limit is 20000000
help: plan with `tick = 1ns`, or with shorter cycles that divide each other
[2]
$ tsnc solve long.tsn -D length=200ns -q -o long.json 2>/dev/null
$ tsnc export long.tsn long.json -D length=200ns --format inet --node 'sw[29]' 2>&1 | grep '^[ew]'
warning[W729]: the export has no application for flow `fast`: without a `rate`, its `duration` gives no size
warning[W721]: no planned flow leaves this node, so the export is empty

# A frame that the tick brings into the middle of a train.
$ sh changed.sh 's/network {/& tick = 10us;/; /slow/c flow train: sw -> io[0] { cycle = 100us; size = 105B; frames = 8; phase = 0us; }' --format yang
warning[W014]: on port `sw -> io[0]`, flow `fast` may overtake flow `train` in the queue and make it late
 --> x.tsn:7:6
7 | link sw -> io[0] { interface = "eth3"; }
  |      ^^^^^^^^^^^
help: `tsnc export` will refuse this plan: plan with a finer `tick`
error[E703]: on port `sw -> io[0]`, flow `fast` may overtake flow `train` in the queue and make it late
 --> x.tsn:7:6
7 | link sw -> io[0] { interface = "eth3"; }
  |      ^^^^^^^^^^^
note: the tick brings it 7.096us before its window at 10us
help: plan with a finer `tick`
[2]

# A partial plan.
$ python3 -c 'import json; p = json.load(open("plan.json")); p["status"] = "partial"
> p["rejected"] = [{"name": p["flows"].pop()["name"], "reason": "no room"}]
> json.dump(p, open("part.json", "w"))'
$ tsnc export cell.tsn part.json --format taprio --node plc -q | sed '/^# ---/,$d'
warning[W727]: the spec has no tolerance, so a frame that is a nanosecond late misses its window
help: set `sync_error` and `margin`, or `use` a profile of "std/devices", and plan again

warning[W720]: the plan is partial: the export has no window for 1 of 2 flows
 --> part.json
note: the first is `slow`
help: keep their talkers silent: a frame with a scheduled priority takes another's window
#!/bin/sh
# Gate lists for Linux taprio, written by tsnc.
# Scheduled flows use class 7; all other traffic uses classes 0 to 6.
# THE PLAN IS PARTIAL: no window for 1 of 2 flows.
set -euf

gate_list() {
    case $1 in
    enp1s0)
        # plc -> sw, cycle 100us
        tc qdisc replace dev enp1s0 parent root handle 100 taprio \
            num_tc 8 map 0 1 2 3 4 5 6 7 0 0 0 0 0 0 0 0 \
            queues 1@0 1@1 1@2 1@3 1@4 1@5 1@6 1@7 \
            base-time 0 \
            sched-entry S 80 1000 \
            sched-entry S 7f 99000 \
            clockid CLOCK_TAI
        ;;
    esac
}
# interface, mode, queues, shortest entry in ns
ports='
enp1s0 software 8 1000
'
leaves=''
traits=''

# Files appear together or not at all.
$ mkdir -p out/sw.sh; echo old >out/plc.sh; tsnc export cell.tsn plan.json --format taprio -o out
warning[W727]: the spec has no tolerance, so a frame that is a nanosecond late misses its window
help: set `sync_error` and `margin`, or `use` a profile of "std/devices", and plan again

error[E011]: cannot write `out/sw.sh`: Is a directory
[2]
$ ls -A out; cat out/plc.sh
plc.sh
sw.sh
old
$ tsnc export cell.tsn plan.json --format taprio -o no/such/
warning[W727]: the spec has no tolerance, so a frame that is a nanosecond late misses its window
help: set `sync_error` and `margin`, or `use` a profile of "std/devices", and plan again

error[E011]: cannot write `no/such/plc.sh`: No such file or directory
[2]

# The lists of an updated plan do not carry the switch.
$ tsnc update cell.tsn --from plan.json -q -o next.json; tsnc export cell.tsn next.json --format yang 2>&1 | grep -A1 W725
warning[W725]: this plan replaces a running one, and its gate lists have no windows for old frames in flight
help: `--from OLD_PLAN --at NS -o FOLDER/` writes the steps of a safe switch
