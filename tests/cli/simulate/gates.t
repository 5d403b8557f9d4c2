$ for format in yang xml yang-patch; do
>   tsnc export ring.tsn plan.json --format $format --node t --base-time 7 2>/dev/null |
>     tsnc simulate ring.tsn plan.json --gates - --base-time 7 -q
> done
$ tsnc simulate ring.tsn plan.json --gates list.json -q
$ tsnc simulate ring.tsn plan.json --gates list.xml -q
warning[W833]: this list has a later base time than 0, from which the flows' cycles count
 --> list.xml:4:16
4 |   <bridge-port><gate-parameter-table>
  |                ^^^^^^^^^^^^^^^^^^^^^^
help: give the --base-time that the export was given

# The base time counts from the start of the flows' cycles.
$ tsnc simulate ring.tsn plan.json --gates list.xml --base-time 5000000000 -q
$ tsnc simulate ring.tsn plan.json --gates list.json --base-time 50000 -q
error[E820]: flow `tree` took 54.1us to reach `b`, but its deadline is 20us
 --> ring.tsn:5:6
5 | flow tree: a -> [b, c] { cycle = 100us; size = 105B; phase = 10us; deadline = 20us; }
  |      ^^^^
note: that frame stood longest in the queue of `t -> b`: 49.388us
[1]

$ sed 's/: 128/: 64/' list.json | tsnc simulate ring.tsn plan.json --gates - -q
error[E822]: frames of flow `tree` never leave port `t -> b`
 --> ring.tsn:5:6
5 | flow tree: a -> [b, c] { cycle = 100us; size = 105B; phase = 10us; deadline = 20us; }
  |      ^^^^
note: the gate of their class is never open long enough for the first in the queue
[1]
$ sed 's/max_gate_entries = 8/max_gate_cycle = 50us/' ring.tsn > short.tsn
$ tsnc simulate short.tsn plan.json --gates list.json -q
error[E824]: the list of port `t -> b` has a cycle of 100us, but `max_gate_cycle` is 50us
 --> list.json:3:91
3 |   "ieee802-dot1q-bridge:bridge-port": {"ieee802-dot1q-sched-bridge:gate-parameter-table": {
  |                                                                                           ^
[1]

# A guard band counts as part of the gap before it.
$ sed 's/link t <-> b;/link t <-> b { free_gap = 98500ns; }/' ring.tsn > gap.tsn
$ tsnc simulate gap.tsn plan.json --guard 1542B -q
$ tsnc simulate gap.tsn plan.json --gates list.json -q
error[E824]: the list of port `t -> b` leaves other traffic gaps of at most 98us, but `free_gap` is 98.5us
 --> list.json:3:91
3 |   "ieee802-dot1q-bridge:bridge-port": {"ieee802-dot1q-sched-bridge:gate-parameter-table": {
  |                                                                                           ^
[1]

# Damaged files.
$ head -5 list.json | tsnc simulate ring.tsn plan.json --gates -
error[E830]: this is not valid JSON: the file ends too early
 --> <stdin>:6:1
6 | 
  | ^
[2]
$ sed 's,</index>,,' list.xml | tsnc simulate ring.tsn plan.json --gates -
error[E830]: this is not valid XML: mismatched tag
 --> <stdin>:10:9
10 |       </gate-control-entry>
   |         ^
[2]
$ sed 's/: 128/: 256/' list.json | tsnc simulate ring.tsn plan.json --gates -
error[E831]: `gate-states-value` must be a whole number from 0 to 255
 --> <stdin>:7:78
7 |       {"index": 1, "operation-name": "set-gate-states", "gate-states-value": 256, "time-interval-value": 2000},
  |                                                                              ^^^
[2]
$ sed 's/"index": 2/"index": 1/' list.json | tsnc simulate ring.tsn plan.json --gates -
error[E831]: `gate-control-entry` has the `index` of an earlier one
 --> <stdin>:8:7
8 |       {"index": 1, "operation-name": "set-gate-states", "gate-states-value": 127, "time-interval-value": 8...
  |       ^
[2]
$ sed 1a\ '<!DOCTYPE config [<!ENTITY e "e">]>' list.xml | tsnc simulate ring.tsn plan.json --gates -
error[E830]: a document type is refused, since its entities could expand without limit
 --> <stdin>:2:3
2 | <!DOCTYPE config [<!ENTITY e "e">]>
  |   ^
help: remove it, and write out the entities that the file uses
[2]
$ head -5 list.xml | tsnc simulate ring.tsn plan.json --gates -
error[E830]: this is not valid XML: mismatched tag
 --> <stdin>:6:1
6 | 
  | ^
[2]
$ sed /cycle-time/d list.xml | tsnc simulate ring.tsn plan.json --gates -
error[E831]: `gate-parameter-table` has no `admin-cycle-time`
 --> <stdin>:4:16
4 |   <bridge-port><gate-parameter-table>
  |                ^^^^^^^^^^^^^^^^^^^^^^
[2]
$ sed 's/t -> b/s -> b/' list.json | tsnc simulate ring.tsn plan.json --gates -
error[E832]: the spec has no link `s -> b`
 --> <stdin>:2:18
2 |   "description": "s -> b",
  |                  ^^^^^^^^
[2]
$ tsnc simulate ring.tsn plan.json --gates plan.json
error[E832]: this file has no interface with a `gate-parameter-table`
 --> plan.json
help: `tsnc export --format yang` writes the files that --gates takes
[2]
