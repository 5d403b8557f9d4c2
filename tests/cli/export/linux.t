$ cat >net.tsn <<'END'
> param mode = software; param cuts = false; param rate = 1Gbps;
> network { rate = rate; margin = 10us; processing = 2us; }
> host a, b, idle;
> bridge sw { port_mode = mode; preemption = cuts; queues = 4; }
> link a <-> sw { interface = ["eth0", "swp0"]; }
> link b <-> sw { interface = ["eth0", "swp1"]; }
> link idle <-> sw { interface = ["eth0", "swp2"]; }
> flow f: a -> b { cycle = 1ms; size = 105B; phase = 0us; mac = "01:00:5e:00:00:01"; vlan = 5; }
> END
$ tsnc solve net.tsn -q -o plan.json
$ tsnc export net.tsn plan.json --format linux --node sw | sed '/^# ---/,$d'
#!/bin/sh
# Linux setup of sw, written by tsnc.
# Only scheduled flows may have priority 7.
# Usage: sh SCRIPT [apply | check | undo | flow NAME]
# It neither synchronises clocks nor drops the duplicates of a redundant flow.
set -euf

only_adds=false
bridge=br-sw forwards=true
gate_list() {
    case $1 in
    swp1)
        # sw -> b, cycle 1ms
        ranked tc qdisc replace dev swp1 parent root handle 100 taprio \
            num_tc 4 map 0 0 0 0 0 0 0 0 0 0 0 0 0 1 2 3 \
            queues 1@0 1@1 1@2 1@3 \
            base-time 0 \
            sched-entry S 07 2808 \
            sched-entry S 08 21096 \
            sched-entry S 07 976096 \
            clockid CLOCK_TAI
        ;;
    esac
}
# interface, least MTU, least Mbit/s, flooding, flooding of multicast
links='
swp0 83 0 on on
swp1 83 1000 on on
swp2 0 0 on on
'
# interface, mode of its gates, queues, shortest entry in ns
ports='
swp0 none
swp1 software 4 2808
swp2 none
'
leaves=''
traits=''
# port of the bridge, VLAN
vlans='
br-sw 1 pvid untagged
swp0 1 pvid untagged
swp0 5
swp1 1 pvid untagged
swp1 5
swp2 1 pvid untagged
'
# egress port, group address, VLAN
groups='
swp1 01:00:5e:00:00:01 5
'
stations=''
# interface, address, VLAN, socket priority, and at the talker the tag's
priorities='
swp1 01:00:5e:00:00:01 5 0xf
'
priority_tags=''
vlan_devices=''
memberships=''
flows=''

# Every node has a script, and one for all nodes takes the name first.
$ tsnc export net.tsn plan.json --format linux -o nodes/ && ls nodes
wrote 4 files as nodes/*
a.sh
b.sh
idle.sh
sw.sh
$ tsnc export net.tsn plan.json --format linux --base-time 7000 -o all.sh
$ sh all.sh a flow f
--mac=01:00:5e:00:00:01 --priority=7 --size=105 --frames=1 --cycle=1000000 --base=7000 --copy=5,0,0,eth0
$ sh all.sh idle flow f
all.sh: this node neither sends nor receives a flow named f
[2]
$ sh all.sh nobody
all.sh: the plan has no node nobody
[2]
$ sh nodes/a.sh start
nodes/a.sh: the commands are: apply, check, undo, flow NAME
[2]

# The modes.
$ tsnc export net.tsn plan.json --format taprio --node sw -D mode=launch_time | sed '/^# ---/,$d'
warning[W792]: frames will miss their windows on port `sw -> b`: with launch times, Linux holds each forwarded frame for 300us
 --> net.tsn:6:6
6 | link b <-> sw { interface = ["eth0", "swp1"]; }
  |      ^^^^^^^^
help: add that to the bridge's `processing`, or choose another `port_mode`
#!/bin/sh
# Gate lists for Linux taprio, written by tsnc.
# Only scheduled flows may have priority 7.
set -euf

gate_list() {
    case $1 in
    swp1)
        # sw -> b, cycle 1ms
        tc qdisc replace dev swp1 parent root handle 100 taprio \
            num_tc 4 map 0 0 0 0 0 1 2 3 0 0 0 0 0 0 0 0 \
            queues 1@0 1@0 1@0 1@0 \
            base-time 0 \
            sched-entry S 07 2808 \
            sched-entry S 08 21096 \
            sched-entry S 07 976096 \
            flags 0x1 txtime-delay 300000 clockid CLOCK_TAI
        ;;
    esac
}
# interface, mode, queues, shortest entry in ns
ports='
swp1 launch_time 4 2808
'
leaves='
swp1 100:1 etf clockid TAI delta 200000 offload skip_sock_check
'
traits=''
$ tsnc export net.tsn plan.json --format taprio --node sw -D mode=offload -D cuts=true | grep 'flags 0x2'
            fp P P P E flags 0x2
$ tsnc export net.tsn plan.json --format linux --node sw -D cuts=true -o sw.sh
warning[W791]: port `sw -> b` will not preempt: Linux does that only with offloaded gates
 --> net.tsn:6:6
6 | link b <-> sw { interface = ["eth0", "swp1"]; }
  |      ^^^^^^^^
help: set `port_mode = offload;`, or plan without `preemption`
$ echo 'import "net"; for i in 1..15 { flow g[i]: sw -> b { cycle = 1ms; size = 64B; phase = i * 50us; } }' >long.tsn
$ tsnc solve long.tsn -q -o long.json -D cuts=true; tsnc export long.tsn long.json --format linux -D mode=offload -D cuts=true
warning[W726]: linux allows 30 entries, so the export shortens 1 gate list; on port `sw -> b` other traffic keeps 82.5% of the time
 --> net.tsn:6:6
6 | link b <-> sw { interface = ["eth0", "swp1"]; }
  |      ^^^^^^^^
note: in the file imported here
 --> long.tsn:1:8
1 | import "net"; for i in 1..15 { flow g[i]: sw -> b { cycle = 1ms; size = 64B; phase = i * 50us; } }
  |        ^^^^^
note: the whole list, of 31 entries over 1ms, would leave it 82.8%
help: no scheduled frame is late for it; with the limit in the spec, as `max_gate_entries` or `max_gate_cycle`, plans and bounds allow for it

error[E710]: the gate list of port `sw -> b` has 30 entries, but with preemption tc takes 27
 --> net.tsn:6:6
6 | link b <-> sw { interface = ["eth0", "swp1"]; }
  |      ^^^^^^^^
note: in the file imported here
 --> long.tsn:1:8
1 | import "net"; for i in 1..15 { flow g[i]: sw -> b { cycle = 1ms; size = 64B; phase = i * 50us; } }
  |        ^^^^^
help: plan with `max_gate_entries = 27;` on this link
[2]

# A link with no way back.
$ sed 's/a <-> sw.*/a -> sw { interface = "eth0"; }/' net.tsn | tsnc export - plan.json --format linux --node sw | grep -m1 -e -in
warning[W790]: the spec cannot name the port at which `a -> sw` ends, so the export calls it `tsn0-in`
 --> <stdin>:5:6
5 | link a -> sw { interface = "eth0"; }
  |      ^^^^^^^
help: declare the link with `<->`, and name both ends: `interface = ["eth0", "swp1"];`
tsn0-in 83 0 on on

# No VLAN is left for other traffic.
$ echo 'network { margin = 1ns; } host a, b; link a <-> b { interface = "eth0"; }
> for v in 1..4095 { flow f[v]: a -> b { cycle = 10ms; duration = 1us; vlan = v; } }' >full.tsn
$ tsnc solve full.tsn -q -o full.json; tsnc export full.tsn full.json --format linux -o full.sh
error[E781]: the flows take every VLAN, and leave none for other traffic
help: let flows share a `vlan`: their addresses tell them apart
[2]

# Unscheduled flows: a port with no window still ranks its classes, and shapes them.
$ echo 'import "net"; network { credit_shaped = [5]; idle_slope = [20Mbps]; }
> flow video: sw -> [b, idle] { cycle = 1ms; size = 1480B; scheduled = false; priority = 5; }' >video.tsn
$ tsnc solve video.tsn -q -o video.json
$ tsnc export video.tsn video.json --format linux --node sw | grep -e ' cbs hi' -e 'always open' -e 'S ffffffff '
        # sw -> idle, always open
            sched-entry S ffffffff 10000000 \
swp1 100:2 cbs hicredit 113 locredit -1470 sendslope -980000 idleslope 20000 offload 0
swp2 100:2 cbs hicredit 56 locredit -1470 sendslope -980000 idleslope 20000 offload 0
$ tsnc export video.tsn video.json --format taprio -o gates.sh
warning[W793]: gates alone do not keep the bounds of unscheduled flows such as `video`
 --> video.tsn:2:6
2 | flow video: sw -> [b, idle] { cycle = 1ms; size = 1480B; scheduled = false; priority = 5; }
  |      ^^^^^
help: --format linux also sets shapers, and the order of the classes
$ tsnc export video.tsn video.json --format linux -D mode=launch_time -o all.sh 2>&1 | grep -A4 E780
error[E780]: with launch times, port `sw -> b` has one queue, so it can neither rank nor shape its unscheduled flows
 --> net.tsn:6:6
6 | link b <-> sw { interface = ["eth0", "swp1"]; }
  |      ^^^^^^^^
note: in the file imported here
