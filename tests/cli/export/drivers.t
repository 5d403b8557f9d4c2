# What a chip cannot do is named when the plan is made.
$ cat >card.tsn <<'END'
> import "std/devices";
> param more = {};
> network { rate = 1Gbps; }
> host a { use i225; }
> host b;
> link a <-> b { interface = "eth0"; use more; }
> flow tick: a -> b { cycle = 1ms; size = 100B; }
> flow sound: a -> b { cycle = 1ms; size = 200B; scheduled = false; priority = 3; }
> flow alarm: a -> b { cycle = 1ms; size = 200B; scheduled = false; priority = 5; }
> END
$ tsnc solve card.tsn -q -o card.json -D 'more={ preemption = true; credit_shaped = [3]; }'
warning[W709]: port `a -> b` will not preempt: the driver of an i225 cannot
 --> card.tsn:6:6
6 | link a <-> b { interface = "eth0"; use more; }
  |      ^^^^^^^
help: plan with `preemption = false;` on this port

warning[W709]: a shaper of port `a -> b` must run in software, where its bounds do not hold: an i225 shapes only its two highest classes
 --> card.tsn:8:6
8 | flow sound: a -> b { cycle = 1ms; size = 200B; scheduled = false; priority = 3; }
  |      ^^^^^
help: shape at most two priorities, above those of all other unscheduled traffic
$ tsnc export card.tsn card.json --format linux --node a -D 'more={ preemption = true; credit_shaped = [3]; }' 2>/dev/null | grep ' cbs h\|flags 0x2'
            flags 0x2
eth0 100:2 cbs hicredit 755 locredit -221 sendslope -667065 idleslope 332935 offload 0
$ sed s/i225/i210/ card.tsn | tsnc solve - -q 2>&1 | head -1
warning[W709]: port `a -> b` has scheduled and unscheduled flows, but with launch times an i210 has one queue for all

# The highest unscheduled class has the card's first queue and its shaper, also beside windows.
$ tsnc solve card.tsn -q -o card.json -D 'more={ credit_shaped = [5]; }'
$ tsnc export card.tsn card.json --format linux --node a -D 'more={ credit_shaped = [5]; }' | grep ' cbs h\|^ *num_tc\|entry S'
            num_tc 4 map 0 0 0 0 0 0 0 0 0 0 0 1 1 3 1 2 \
            sched-entry S 04 1960 \
            sched-entry S 0b 997560 \
            sched-entry S 00 480 \
eth0 100:4 cbs hicredit 672 locredit -147 sendslope -667001 idleslope 332999 offload 1

# Where frames would be lost, the plan stays valid and the export refuses.
$ cat >chip.tsn <<'END'
> import "std/devices";
> param more = {};
> network { rate = 1Gbps; processing = 2us; }
> host a, b;
> bridge sw { use vsc9959; }
> link a <-> sw { interface = ["eth0", "swp0"]; }
> link b <-> sw { interface = ["eth0", "swp1"]; use more; }
> flow tick: a -> b { cycle = 1ms; size = 100B; }
> END
$ tsnc solve chip.tsn -q -o chip.json -D 'more={ rate = 100Mbps; }'
warning[W709]: port `sw -> b` would lose frames: at 100Mbps and with frames of up to 1522B, a VSC9959 starts none in the last 124.035us of an opening
 --> chip.tsn:7:6
7 | link b <-> sw { interface = ["eth0", "swp1"]; use more; }
  |      ^^^^^^^^
help: plan with `margin = 124.1us; min_gate_opening = 124.1us;` on this port
$ tsnc export chip.tsn chip.json --format linux -o nodes/ -D 'more={ rate = 100Mbps; }' 2>err; echo $?; sed -n '/^error/,$p' err
1
error[E718]: port `sw -> b` would lose frames: at 100Mbps and with frames of up to 1522B, a VSC9959 starts none in the last 124.035us of an opening
 --> chip.tsn:7:6
7 | link b <-> sw { interface = ["eth0", "swp1"]; use more; }
  |      ^^^^^^^^
help: plan with `margin = 124.1us; min_gate_opening = 124.1us;` on this port
$ tsnc solve chip.tsn -q -o chip.json -D 'more={ rate = 100Mbps; margin = 124.1us; min_gate_opening = 124.1us; }'
$ tsnc solve chip.tsn -q -o chip.json -D 'more={ queues = 4; }' 2>&1 | head -1
warning[W709]: port `sw -> b` is planned with 4 `queues`, but a VSC9959 sorts frames by their priority into 8
$ tsnc solve chip.tsn -q -o chip.json -D 'more={ port_mode = launch_time; }' 2>&1 | head -1
warning[W709]: port `sw -> b` asks for launch times, and a VSC9959 has none
$ sed 's/vsc9959/sja1105/; s/100B/2100B/' chip.tsn | tsnc solve - -q 2>&1 | head -1
warning[W709]: port `sw -> b` has frames of 2100B, but an SJA1105 sends none above 2043B

# A stored plan stays valid under a stricter port. Here two gates open to waiting frames at once.
$ cat >waits.tsn <<'END'
> param strict = false;
> network { rate = 1Gbps; processing = 2us; margin = 1us; scheduled_priorities = [6, 7]; }
> host a[1..5], b[1..3];
> bridge sw { staggered_gates = strict; }
> for i in 1..5 { link a[i] -> sw { interface = "eth0"; } }
> link sw -> b[1] { interface = "swp1"; }
> link sw -> b[2] { interface = "swp2"; }
> flow one: a[1] -> b[1] { cycle = 1ms; size = 100B; phase = 0us; }
> flow two: a[2] -> b[1] { cycle = 1ms; size = 100B; phase = 0us; max_wait = 50us; }
> flow three: a[3] -> b[2] { cycle = 1ms; size = 100B; phase = 0us; }
> flow four: a[4] -> b[2] { cycle = 1ms; size = 100B; phase = 0us; max_wait = 50us; }
> END
$ tsnc solve waits.tsn -q -o old.json
$ tsnc verify waits.tsn old.json -D strict=true
warning[W708]: found no gate list for port `sw -> b[1]` that its device would take
 --> waits.tsn:6:6
6 | link sw -> b[1] { interface = "swp1"; }
  |      ^^^^^^^^^^
note: with `staggered_gates`, the node's ports may not switch at one instant, and their cycles must divide each other
help: `tsnc update` brings the plan within the port's limits
valid: 4 of 4 flows planned
$ tsnc export waits.tsn old.json -D strict=true --format taprio --node sw 2>err; echo $?; sed -n '/^error/,$p' err
1
error[E718]: port `sw -> b[1]` would fail: with `staggered_gates`, the node's ports may not switch at one instant, and their cycles must divide each other
 --> waits.tsn:6:6
6 | link sw -> b[1] { interface = "swp1"; }
  |      ^^^^^^^^^^
help: `tsnc update` brings the plan within the port's limits

error[E718]: port `sw -> b[2]` would fail: with `staggered_gates`, the node's ports may not switch at one instant, and their cycles must divide each other
 --> waits.tsn:7:6
7 | link sw -> b[2] { interface = "swp2"; }
  |      ^^^^^^^^^^
help: `tsnc update` brings the plan within the port's limits
$ tsnc export waits.tsn old.json --format yang -o old-gates.json
$ tsnc simulate waits.tsn old.json -D strict=true --gates old-gates.json 2>&1 | grep ^error
error[E824]: the list of port `sw -> b[2]` may switch together with `sw -> b[1]`, but both have `staggered_gates`
$ tsnc update waits.tsn -D strict=true --from old.json -q -o new.json
warning[W583]: `two` cannot run on as it is: a gate list on its route no longer meets its limits
 --> waits.tsn:9:6
9 | flow two: a[2] -> b[1] { cycle = 1ms; size = 100B; phase = 0us; max_wait = 50us; }
  |      ^^^
note: it was planned anew, ahead of new flows, and shifts by 1ns
$ tsnc export waits.tsn new.json -D strict=true --format taprio --node sw 2>/dev/null | grep 'base-time [0-9]\|entry S'
            base-time 2768 \
            sched-entry S 80 3057 \
            sched-entry S c0 1960 \
            sched-entry S 3f 994983 \
            base-time 2767 \
            sched-entry S 80 3057 \
            sched-entry S c0 1960 \
            sched-entry S 3f 994983 \

# Its lists are mended where that is safe: the gap of 4us between the windows is given up.
$ cat >gaps.tsn <<'END'
> param least = none;
> param due = 1ms;
> network { rate = 1Gbps; margin = 1us; min_gate_opening = least; }
> host a, b;
> link a -> b { interface = "eth0"; }
> flow one: a -> b { cycle = 1ms; size = 105B; phase = 100us; }
> flow two: a -> b { cycle = 1ms; size = 105B; phase = 106us; }
> flow log: a -> b { cycle = 1ms; size = 100B; scheduled = false; priority = 3; deadline = due; }
> END
$ tsnc solve gaps.tsn -q -o gaps.json -D due=40us
$ tsnc export gaps.tsn gaps.json -D least=50us --format linux --node a | grep 'base-time [0-9]\|entry S'
            base-time 99904 \
            sched-entry S 80 56096 \
            sched-entry S 7f 943904 \
$ tsnc verify gaps.tsn gaps.json -D least=50us -D due=40us
warning[W708]: with the lists and slopes that the devices take, not every unscheduled flow is proved to be on time
 --> gaps.json
help: `tsnc analyze` says which, and `tsnc update` plans them again
valid: 3 of 3 flows planned
$ tsnc export gaps.tsn gaps.json -D least=50us -D due=40us --format linux --node a 2>err; echo $?; grep '^error\|^note' err
1
error[E660]: flow `log` is not proved to be on time: its delay bound of 72.256us is above its deadline of 40us
note: a -> b costs most, 72.352us, through the shut gate and its guard bands
$ tsnc update gaps.tsn --from gaps.json -D least=50us -D due=40us -q -o mended.json
warning[W584]: `log` runs now, but the new plan stops it: its delay bound of 72.256us is above its deadline of 40us: a -> b costs most, 72.352us, through the shut gate and its guard bands
 --> gaps.tsn:8:6
8 | flow log: a -> b { cycle = 1ms; size = 100B; scheduled = false; priority = 3; deadline = due; }
  |      ^^^
[3]

# A long entry takes several, unless the driver cuts it by itself.
$ cat >long.tsn <<'END'
> import "std/cpsw";
> param port = cpsw;
> network { rate = 1Gbps; use port; }
> host a, b;
> link a -> b { interface = "eth0"; }
> flow one: a -> b { cycle = 10ms; size = 105B; }
> END
$ tsnc solve long.tsn -q -o long.json; tsnc export long.tsn long.json --format taprio | grep 'entry S'
                    sched-entry S 80 2000 \
                    sched-entry S 7f 4997520 \
                    sched-entry S 00 480 \
$ tsnc solve long.tsn -q -o long.json -D 'port={ margin = 1us; max_gate_interval = 4ms; }'
$ tsnc export long.tsn long.json --format taprio -D 'port={ margin = 1us; max_gate_interval = 4ms; }' | grep 'entry S'
                    sched-entry S 80 2000 \
                    sched-entry S 7f 3332507 \
                    sched-entry S 7f 3332507 \
                    sched-entry S 7f 3332506 \
                    sched-entry S 00 480 \
$ tsnc check long.tsn -D 'port={ gate_step = 1ms; max_gate_interval = 1ms; }' 2>&1 | head -1
error[E176]: a `max_gate_interval` of 1ms is shorter than twice the port's `gate_step`, 1ms

# An i225 takes no base time in the future, so its step 1 starts at once; an i226 waits.
$ sed -i '/alarm\|sound/d' card.tsn; tsnc solve card.tsn -q -o card.json
$ echo 'flow tock: a -> b { cycle = 1ms; size = 100B; }' >>card.tsn
$ tsnc update card.tsn --from card.json -q -o next.json
$ tsnc export card.tsn next.json --from card.json --at 60000000000 --format linux -o steps/; grep -h 'base-time [0-9]' steps/?-a.sh
warning[W738]: frames may be late or lost on port `a -> b` while steps 1 and 3 are loaded: an i225 stops its gates to take another list
 --> card.tsn:6:6
6 | link a <-> b { interface = "eth0"; use more; }
  |      ^^^^^^^
note: it cannot wait for a base time, so each list starts at once
help: load these steps when its flows can bear a short break
wrote 5 files as steps/*
            base-time 1000000 \
            base-time 1000000 \
$ tsnc export card.tsn next.json --from card.json --at 60000000000 --format linux -o steps/ -D 'more={ device = "i226"; }'; grep -h 'base-time [0-9]' steps/?-a.sh
wrote 5 files as steps/*
            base-time 60000000000 \
            base-time 60002000000 \
