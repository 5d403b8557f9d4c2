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
$ tsnc export card.tsn card.json --format linux --node a -D 'more={ preemption = true; credit_shaped = [3]; }' 2>/dev/null | grep ' cbs h\|^ *flags\|^ *fp'

# The highest unscheduled class has the card's first queue and its shaper, also beside windows.
$ tsnc solve card.tsn -q -o card.json -D 'more={ credit_shaped = [5]; }'
$ tsnc export card.tsn card.json --format linux --node a -D 'more={ credit_shaped = [5]; }' | grep ' cbs h\|^ *num_tc\|entry S'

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
$ tsnc export chip.tsn chip.json --format linux -o nodes/ -D 'more={ rate = 100Mbps; }' 2>err; echo $?; sed -n '/^error/,$p' err
$ tsnc solve chip.tsn -q -o chip.json -D 'more={ rate = 100Mbps; margin = 124.1us; min_gate_opening = 124.1us; }'
$ tsnc solve chip.tsn -q -o chip.json -D 'more={ queues = 4; }' 2>&1 | head -1
$ tsnc solve chip.tsn -q -o chip.json -D 'more={ port_mode = launch_time; }' 2>&1 | head -1
$ sed 's/vsc9959/sja1105/; s/100B/2100B/' chip.tsn | tsnc solve - -q 2>&1 | head -1

# A stored plan stays valid under a stricter port. Here two gates open to waiting frames at once.
$ cat >waits.tsn <<'END'
> param strict = false;
> network { rate = 1Gbps; processing = 2us; margin = 1us; scheduled_priorities = [6, 7]; }
> host a[1..=4], b[1..=2];
> bridge sw { staggered_gates = strict; }
> for i in 1..=4 { link a[i] -> sw { interface = "eth0"; } }
> link sw -> b[1] { interface = "swp1"; }
> link sw -> b[2] { interface = "swp2"; }
> flow one: a[1] -> b[1] { cycle = 1ms; size = 100B; phase = 0us; }
> flow two: a[2] -> b[1] { cycle = 1ms; size = 100B; phase = 0us; max_wait = 50us; }
> flow three: a[3] -> b[2] { cycle = 1ms; size = 100B; phase = 0us; }
> flow four: a[4] -> b[2] { cycle = 1ms; size = 100B; phase = 0us; max_wait = 50us; }
> END
$ tsnc solve waits.tsn -q -o old.json
$ tsnc verify waits.tsn old.json -D strict=true
$ tsnc export waits.tsn old.json -D strict=true --format taprio --node sw 2>err; echo $?; sed -n '/^error/,$p' err
$ tsnc export waits.tsn old.json --format yang -o old-gates.json
$ tsnc simulate waits.tsn old.json -D strict=true --gates old-gates.json 2>&1 | grep ^error
$ tsnc update waits.tsn -D strict=true --from old.json -q -o new.json
$ tsnc export waits.tsn new.json -D strict=true --format taprio --node sw 2>/dev/null | grep 'base-time [0-9]\|entry S'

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
$ tsnc verify gaps.tsn gaps.json -D least=50us -D due=40us
$ tsnc export gaps.tsn gaps.json -D least=50us -D due=40us --format linux --node a 2>err; echo $?; grep '^error\|^note' err
$ tsnc update gaps.tsn --from gaps.json -D least=50us -D due=40us -q -o mended.json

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
$ tsnc solve long.tsn -q -o long.json -D 'port={ margin = 1us; max_gate_interval = 4ms; }'
$ tsnc export long.tsn long.json --format taprio -D 'port={ margin = 1us; max_gate_interval = 4ms; }' | grep 'entry S'
$ tsnc check long.tsn -D 'port={ gate_step = 1ms; max_gate_interval = 1ms; }' 2>&1 | head -1

# An i225 takes no base time in the future, so its step 1 starts at once; an i226 waits.
$ sed -i '/alarm\|sound/d' card.tsn; tsnc solve card.tsn -q -o card.json
$ echo 'flow tock: a -> b { cycle = 1ms; size = 100B; }' >>card.tsn
$ tsnc update card.tsn --from card.json -q -o next.json
$ tsnc export card.tsn next.json --from card.json --at 60000000000 --format linux -o steps/; grep -h 'base-time [0-9]' steps/?-a.sh
$ tsnc export card.tsn next.json --from card.json --at 60000000000 --format linux -o steps/ -D 'more={ device = "i226"; }'; grep -h 'base-time [0-9]' steps/?-a.sh
