# The spec's own limit shortens a list without a word; a format's limit says what it costs.
$ sh changed.sh 's/"eth3";/& max_gate_entries = 6;/' --format yang --node sw | grep -c index
warning[W727]: the spec has no tolerance, so a frame that is a nanosecond late misses its window
help: set `sync_error` and `margin`, or `use` a profile of "std/devices", and plan again
5
$ tsnc solve cell.tsn -q -o plan.json
$ tsnc export cell.tsn plan.json --format yang --max-entries 6 --node sw | grep -c index
warning[W726]: --max-entries allows 6 entries, so the export shortens 1 gate list; on port `sw -> io[0]` other traffic keeps 97.0% of the time
 --> cell.tsn:7:6
7 | link sw -> io[0] { interface = "eth3"; }
  |      ^^^^^^^^^^^
note: the whole list, of 7 entries over 200us, would leave it 98.0%
help: no scheduled frame is late for it; with the limit in the spec, as `max_gate_entries` or `max_gate_cycle`, plans and bounds allow for it

warning[W727]: the spec has no tolerance, so a frame that is a nanosecond late misses its window
help: set `sync_error` and `margin`, or `use` a profile of "std/devices", and plan again
5
$ sh changed.sh 's/200us/1400us/' --format taprio | grep -c 'sched-entry S'
warning[W726]: taprio allows 30 entries, so the export shortens 1 gate list; on port `sw -> io[0]` other traffic keeps 98.7% of the time
 --> x.tsn:7:6
7 | link sw -> io[0] { interface = "eth3"; }
  |      ^^^^^^^^^^^
note: the whole list, of 31 entries over 1.4ms, would leave it 98.9%
help: no scheduled frame is late for it; with the limit in the spec, as `max_gate_entries` or `max_gate_cycle`, plans and bounds allow for it

warning[W727]: the spec has no tolerance, so a frame that is a nanosecond late misses its window
help: set `sync_error` and `margin`, or `use` a profile of "std/devices", and plan again
47
$ tsnc export x.tsn x.json --format taprio --max-entries 31 | grep -c 'sched-entry S'
warning[W727]: the spec has no tolerance, so a frame that is a nanosecond late misses its window
help: set `sync_error` and `margin`, or `use` a profile of "std/devices", and plan again
61

# A list that has to keep a gap cannot be one entry.
$ sh changed.sh 's/"eth3";/& free_gap = 20us;/' --format yang --max-entries 1
error[E706]: no gate list for port `sw -> io[0]` meets its limits and those of the export
 --> x.tsn:7:6
7 | link sw -> io[0] { interface = "eth3"; free_gap = 20us; }
  |      ^^^^^^^^^^^
note: each cycle must keep its `free_gap`
help: plan with `max_gate_entries = 1;` on the link
[2]

# Early frames rely on a shut gate.
$ tsnc solve early.tsn -q -o early.json
$ tsnc export early.tsn early.json --format yang --max-entries 3
error[E710]: the gate list of port `b -> c` is too long, and cannot be shortened safely: --max-entries allows 3 entries
 --> early.tsn:7:6
7 | link b -> c;
  |      ^^^^^^
note: the tick brings frames early, and a gate that stays open may let one overtake another
help: plan with `tick = 1ns`, or with a `sync_error`, even of 0ns: windows then cover early frames
[2]
$ sed 's/b -> c;/b -> c { max_gate_entries = 3; }/' early.tsn >limited.tsn
$ tsnc solve limited.tsn -q -o limited.json
warning[W704]: the gate list of port `b -> c` is longer than its `max_gate_entries`, and cannot be shortened safely
 --> limited.tsn:7:6
7 | link b -> c { max_gate_entries = 3; }
  |      ^^^^^^
note: the tick brings frames early, and a gate that stays open may let one overtake another
help: plan with `tick = 1ns`, or with a `sync_error`, even of 0ns: windows then cover early frames
