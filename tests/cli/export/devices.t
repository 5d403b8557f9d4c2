# No tolerance at all; any one will do.
$ cp cell.tsn x.tsn; tsnc solve x.tsn -q -o x.json
$ tsnc export x.tsn x.json --format yang -o out.json
warning[W727]: the spec has no tolerance, so a frame that is a nanosecond late misses its window
help: set `sync_error` and `margin`, or `use` a profile of "std/devices", and plan again
$ tsnc export x.tsn x.json --format inet -o out.ini
$ sh changed.sh 's/"eth3";/& margin = 33ns;/' --format yang --node sw | grep -m 1 'value": 128'
                {"index": 1, "operation-name": "ieee802-dot1q-sched:set-gate-states", "gate-states-value": 128, "time-interval-value": 1129},

# Sizes that Ethernet cannot send.
$ sed -i 's/network {/& margin = 100ns;/' cell.tsn
$ sh changed.sh 's/105B/40B/' --format yang -o out.json
warning[W728]: flow `fast` has frames of 40B, but Ethernet sends whole bytes from 64B to 1522B
 --> x.tsn:9:6
9 | flow fast: plc -> io[0] { cycle = 100us; size = 40B; phase = 0us; }
  |      ^^^^
help: a padded frame may not fit its window: write `payload` in place of `size`, and tsnc pads it
$ sh changed.sh 's/230B/2000B/; s/105B;/& min_size = 64B;/' --format xml -o out.xml
warning[W728]: flow `slow` has frames of 2000B, but Ethernet sends whole bytes from 64B to 1522B
 --> x.tsn:10:6
10 | flow slow: plc -> io[0] { cycle = 200us; size = 2000B; phase = 20us; }
   |      ^^^^
help: write `payload` in place of `size`, and tsnc cuts the message into frames; `max_payload` allows jumbo frames

# Other traffic is shut out, until the plan keeps a gap for it.
$ cat >slow.tsn <<'END'
> param gap = none;
> network { rate = 100Mbps; margin = 1us; free_gap = gap; }
> host a, b;
> link a -> b { interface = "eth0"; }
> flow one: a -> b { cycle = 200us; size = 100B; phase = 0us; }
> flow two: a -> b { cycle = 200us; size = 100B; phase = 100us if gap == none else 20us; }
> END
$ tsnc solve slow.tsn -q -o slow.json
warning[W707]: no gap on port `a -> b` holds a frame of 1522B, so one would block its queue for good
 --> slow.tsn:4:6
4 | link a -> b { interface = "eth0"; }
  |      ^^^^^^
note: it needs 122.4us, and the longest gap is 88.44us
help: plan with `free_gap = 1542B;` if the cycles leave room for that, or keep other frames shorter and say so with `best_effort_frame`
$ tsnc export slow.tsn slow.json --format yang 2>&1 >/dev/null | head -1
warning[W707]: no gap on port `a -> b` holds a frame of 1522B, so one would block its queue for good
$ tsnc solve slow.tsn -D gap=1542B -q -o slow.json
$ tsnc export slow.tsn slow.json -D gap=1542B --format yang -o out.json

# A port that preempts guards only against the piece that cannot be cut: 143 bytes.
$ sh changed.sh 's/"eth3";/& preemption = true;/; /slow/d' --format yang --node sw --guard 1542B | grep index
warning[W729]: the export does not set the preemptable priorities of port `sw -> io[0]`
 --> x.tsn:7:6
7 | link sw -> io[0] { interface = "eth3"; preemption = true; }
  |      ^^^^^^^^^^^
help: --tables all does, for devices with the module ieee802-dot1q-preemption-bridge
                {"index": 0, "operation-name": "ieee802-dot1q-sched:set-gate-states", "gate-states-value": 255, "time-interval-value": 1000000}
                {"index": 0, "operation-name": "ieee802-dot1q-sched:set-and-release-mac", "gate-states-value": 127, "time-interval-value": 1760},
                {"index": 1, "operation-name": "ieee802-dot1q-sched:set-and-hold-mac", "gate-states-value": 0, "time-interval-value": 1144},
                {"index": 2, "operation-name": "ieee802-dot1q-sched:set-and-hold-mac", "gate-states-value": 128, "time-interval-value": 1200},
                {"index": 3, "operation-name": "ieee802-dot1q-sched:set-and-release-mac", "gate-states-value": 127, "time-interval-value": 95896}
$ tsnc export x.tsn x.json --format yang --node sw --tables all | grep -A 9 preemption-bridge
          "ieee802-dot1q-preemption-bridge:frame-preemption-parameters": {
            "frame-preemption-status-table": {
              "priority0": "express",
              "priority1": "express",
              "priority2": "express",
              "priority3": "express",
              "priority4": "express",
              "priority5": "express",
              "priority6": "express",
              "priority7": "express"
--
          "ieee802-dot1q-preemption-bridge:frame-preemption-parameters": {
            "frame-preemption-status-table": {
              "priority0": "preemptable",
              "priority1": "preemptable",
              "priority2": "preemptable",
              "priority3": "preemptable",
              "priority4": "preemptable",
              "priority5": "preemptable",
              "priority6": "preemptable",
              "priority7": "express"
$ tsnc export x.tsn x.json --format inet -o out.ini
warning[W729]: port `sw -> io[0]` will not preempt in INET
 --> x.tsn:7:6
7 | link sw -> io[0] { interface = "eth3"; preemption = true; }
  |      ^^^^^^^^^^^
help: INET's preempting MAC has queues of its own: put the gates there, or plan without `preemption`

# An installed list is left alone on a device, and is simulated.
$ sh changed.sh 's/"eth3";/& schedule = own;/; $a schedule own { cycle = 100us; open = [0us..50us]; }' --format yang | grep description
        "description": "plc -> sw",
        "description": "sw -> plc",
$ tsnc export x.tsn x.json --format inet --node sw | grep 'Gate\[7\]'
*.sw.eth[3].macLayer.queue.transmissionGate[7].initiallyOpen = true
*.sw.eth[3].macLayer.queue.transmissionGate[7].durations = [50000ns, 50000ns]
*.sw.eth[3].macLayer.queue.transmissionGate[7].offset = 0ns

# Ports are numbered after their interfaces, from 1.
$ sh changed.sh '' --format xml --node sw | grep -m 2 -o 'port-ref>[0-9].*element>'
port-ref>1</port-ref><static-filtering-entries><control-element>filter</control-element>
port-ref>4</port-ref><static-filtering-entries><control-element>forward</control-element>
$ tsnc export x.tsn x.json --format csv --tables all
error[E010]: --tables does not apply to this format
[2]

# A file of an earlier export.
$ mkdir devices; touch 'devices/io[0].json'; tsnc export x.tsn x.json --format yang -o devices/
warning[W730]: `devices/io[0].json` is not of this export, which has nothing for that node
help: remove it, or export into an empty folder
wrote 2 files as devices/*

# What the simulator of tsnkit has built in.
$ sh changed.sh 's/margin = 100ns; rate = 1Gbps; processing = 2us/rate = 10Gbps; processing = 1us; tick = 100ns; preamble = 0B/' --format tsnkit -o sim
warning[W724]: tsnkit's simulator ignores a `rate` of 10Gbps, and takes 1Gbps
 --> x.tsn:5:6
5 | link plc -> sw { interface = "enp1s0"; }
  |      ^^^^^^^^^
help: frames may miss their windows there: plan with `rate = 1Gbps;`

warning[W724]: tsnkit's simulator ignores a `processing` of 1us, and takes 2us
 --> x.tsn:4:8
4 | bridge sw;
  |        ^^
help: frames may miss their windows there: plan with `processing = 2us;`
wrote 5 files as sim-*
