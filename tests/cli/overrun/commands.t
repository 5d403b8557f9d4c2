# The gap after a frame of other traffic runs past its gate's closing, and lists allow for that.
$ cat > entries <<'END'
> tsnc export "$@" --format yang 2>/dev/null | sed -n 's/.*states-value": \([0-9]*\).*value": \([0-9]*\).*/\1 \2/p'
> END
$ tsnc solve line.tsn -q -o plan.json && sh entries line.tsn plan.json --node left
128 80000
127 3910400
0 9600
$ tsnc simulate line.tsn plan.json -q

# Without other traffic there is no such gap. Unlisted traffic makes a frame late under that list.
$ sed 's/= others/= none/' line.tsn > alone.tsn && sh entries alone.tsn plan.json --node left
128 80000
127 3920000
$ tsnc export alone.tsn plan.json --format yang -o bare.json
$ tsnc simulate line.tsn plan.json --gates bare.json -q 2>&1 | head -1
error[E820]: flow `pulse[0]` took 4.0722ms to reach `right`, but was promised 72.104us

# The list of a switch-over serves the running flow as well.
$ tsnc update line.tsn -D flows=2 --from plan.json -q -o next.json
$ tsnc export line.tsn -D flows=2 next.json --from plan.json --at 0 --format yang -o steps/
wrote 5 files as steps/*
$ tsnc simulate line.tsn plan.json --gates steps/1-left.json -q

# It is no part of a free_gap. A stored plan without room for both stays valid, and keeps its list.
$ sed 's/10Mbps;/& free_gap = 3910400ns;/' line.tsn > gap.tsn && tsnc solve gap.tsn -q
$ sed -i 's/3910400ns/3910401ns/' gap.tsn && tsnc solve gap.tsn -q
error[E313]: flow `pulse[0]`: it needs 80us every 4ms on link `left -> sw`, but the link's free_gap leaves it at most 79.999us
 --> gap.tsn:9:26
9 | for i in 0..flows { flow pulse[i]: left -> right { cycle = 4ms; size = 80B; } }
  |                          ^^^^^^^^
note: in the iteration with i = 0
 --> gap.tsn:9:5
9 | for i in 0..flows { flow pulse[i]: left -> right { cycle = 4ms; size = 80B; } }
  |     ^
note: the flow cannot avoid this link
 --> gap.tsn:7:6
7 | link left -> sw { rate = 10Mbps; free_gap = 3910401ns; interface = "eth0"; }
  |      ^^^^^^^^^^
note: the gap after a frame of other traffic may run 9.6us past its gate's closing
help: lengthen the cycle, send less, or shorten the gap
help: with `strictly_periodic = false`, a flow's windows may differ from cycle to cycle, within its `deadline` and `jitter`
[1]
$ tsnc verify gap.tsn plan.json
warning[W555]: on port `left -> sw`, the gap after a frame of other traffic may run 9.6us past its gate's closing, and make a scheduled frame miss its window
 --> gap.tsn:7:6
7 | link left -> sw { rate = 10Mbps; free_gap = 3910401ns; interface = "eth0"; }
  |      ^^^^^^^^^^
note: no list within the port's limits has room for that and the `free_gap`
help: plan again with `tsnc update` or `tsnc solve`, which allow for it
valid: 1 of 1 flow planned
$ tsnc export gap.tsn plan.json --format yang -o gates.json 2>err; echo $?; head -1 err
0
warning[W555]: on port `left -> sw`, the gap after a frame of other traffic may run 9.6us past its gate's closing, and make a scheduled frame miss its window
$ sh entries gap.tsn plan.json --node left
128 80000
127 3920000

# On an installed schedule the window starts later, and an update moves one that does not.
$ sed 's/10Mbps;/& schedule = old;/; $a schedule old { cycle = 4ms; open = [0us..200us]; }' line.tsn > installed.tsn
$ tsnc solve installed.tsn -o late.json | grep pulse; tsnc simulate installed.tsn late.json -q
pulse[0]         7    4ms  9.6us  72.104us     0ns         -  left > sw > right
$ tsnc verify installed.tsn plan.json
warning[W555]: on port `left -> sw`, the gap after a frame of other traffic may run 9.6us past its gate's closing, and make a scheduled frame miss its window
 --> installed.tsn:7:6
7 | link left -> sw { rate = 10Mbps; schedule = old; interface = "eth0"; }
  |      ^^^^^^^^^^
note: flow `pulse[0]` may start sooner than that after the installed schedule opens
help: plan again with `tsnc update` or `tsnc solve`, which allow for it
valid: 1 of 1 flow planned
$ tsnc update installed.tsn --from plan.json -o moved.json 2>/dev/null | grep pulse
pulse[0]         7    4ms  9.6us  72.104us     0ns         -  moved +9.6us, 1 frame affected  left > sw > right
$ tsnc verify installed.tsn moved.json --from plan.json
valid: 1 of 1 flow planned, and the switch from the old plan is safe

# A list of two entries starts early, so that other traffic keeps its gap.
$ sed 's/10Mbps;/& max_gate_entries = 2;/' line.tsn > two.tsn && sh entries two.tsn plan.json --node left
128 89600
127 3910400
$ tsnc simulate two.tsn plan.json -q

# A frame that waits needs a third. With two, it could wait only at the cost of that gap.
$ sed 's/"swp0";/& max_gate_entries = 3;/; s/80B;/& min_size = 64B; jitter = 300ns; max_wait = 50us;/' line.tsn > waits.tsn
$ tsnc solve waits.tsn -q -o waits.json && sh entries waits.tsn waits.json --node sw
0 71450
128 800
127 3927750
$ sed -i 's/entries = 3/entries = 2/' waits.tsn && tsnc solve waits.tsn --time-limit 1 | tail -1
partial: 0 of 1 flow planned; a plan for all may still exist

# A guard band counts towards a free_gap, but may not take all of it.
$ sed 's/10Mbps;/& free_gap = 2ms;/' line.tsn > guard.tsn && sh entries guard.tsn plan.json --node left --guard 3ms
128 80000
127 920000
0 3000000
$ tsnc simulate guard.tsn plan.json --guard 3ms -q
$ tsnc export guard.tsn plan.json --format yang --node left --guard 3920us
error[E706]: no gate list for port `left -> sw` meets its limits and those of the export
 --> guard.tsn:7:6
7 | link left -> sw { rate = 10Mbps; free_gap = 2ms; interface = "eth0"; }
  |      ^^^^^^^^^^
note: each cycle must keep its `free_gap`
help: guard bands take the whole gap: shorten --guard, or plan with a longer `free_gap`
[2]
