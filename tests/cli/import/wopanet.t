$ tsnc import wopanet examples/afdx.xml
# Imported from WOPANet by tsnc.

network { preamble = 0B; gap = 0B; best_effort_frame = none; rate = 100Mbps; processing = 16us; }

host air_data; # was "air data"
host radar;
host computer;
bridge SW;

link air_data <-> SW;
link radar <-> SW;
link computer <-> SW;

flow speed: air_data -> computer { cycle = 2ms; size = 125B; scheduled = false; priority = 2; deadline = 1ms; route = [air_data, SW, computer]; }
flow echo: radar -> computer { cycle = 4ms; size = 1250B; scheduled = false; priority = 2; deadline = 4ms; route = [radar, SW, computer]; }

$ change() { sed "$1" examples/afdx.xml | tsnc import wopanet - >/dev/null; }
> change 's/period="2"/period="2 days"/; s/ max-payload="1183"//'
> change 's/"nose"/& x-type="HALF"/; s/"SW" tech/"SW" service-policy="ROUND_ROBIN" tech/'
> change 's/period="2"/arrival-curve="leaky-bucket"/'
> change '/"L2"/d; s/source="air data"/source="pitot"/'
> change 's/<path node="computer"\/>//'
> change 's/"SW" tech/"SW" switching-technique="CUT_THROUGH" buffer-size="9" tech/'
error[E742]: `period` of flow `speed` is `2 days`, which is not a plain number
 --> <stdin>:12:47
12 |   <flow name="speed" source="air data" period="2 days" deadline="1" max-payload="58">
   |                                               ^^^^^^^^

error[E741]: flow `echo` has no `max-payload`
 --> <stdin>:15:3
15 |   <flow name="echo" source="radar" period="4" deadline="4">
   |   ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
error[E747]: `x-type` of network `nose` is `HALF`, which the importer cannot express
 --> <stdin>:4:31
4 |   <network name="nose" x-type="HALF" overhead="67" transmission-capacity="100Mbps"/>
  |                               ^^^^^^
help: links are full duplex

error[E747]: `service-policy` of switch `SW` is `ROUND_ROBIN`, which the importer cannot express
 --> <stdin>:8:36
8 |   <switch name="SW" service-policy="ROUND_ROBIN" tech-latency="16"/>
  |                                    ^^^^^^^^^^^^^
help: it takes FIRST_IN_FIRST_OUT and STATIC_PRIORITY
error[E747]: `arrival-curve` of flow `speed` is `leaky-bucket`, which the importer cannot express
 --> <stdin>:12:54
12 |   <flow name="speed" source="air data" arrival-curve="leaky-bucket" deadline="1" max-payload="58">
   |                                                      ^^^^^^^^^^^^^^
help: it reads flows with a `period` and links with a rate; for curves, write a spec with `arrival` or with elements
error[E745]: flow `speed` names node `pitot`, which the topology does not have
 --> <stdin>:11:29
11 |   <flow name="speed" source="pitot" period="2" deadline="1" max-payload="58">
   |                             ^^^^^^^

error[E746]: flow `echo` goes from `radar` to `SW`, but no link joins them
 --> <stdin>:15:29
15 |     <target name="computer"><path node="SW"/><path node="computer"/></target>
   |                             ^^^^^^^^^^^^^^^^^
error[E746]: no `path` leads to this target of flow `speed`
 --> <stdin>:13:5
13 |     <target name="computer"><path node="SW"/></target>
   |     ^^^^^^^^^^^^^^^^^^^^^^^^
help: list each node after the source, and the target last

error[E746]: no `path` leads to this target of flow `echo`
 --> <stdin>:16:5
16 |     <target name="computer"><path node="SW"/></target>
   |     ^^^^^^^^^^^^^^^^^^^^^^^^
help: list each node after the source, and the target last
warning[W750]: `buffer-size` is ignored: it is unknown here
 --> <stdin>:8:67
8 |   <switch name="SW" switching-technique="CUT_THROUGH" buffer-size="9" tech-latency="16"/>
  |                                                                   ^^^

warning[W750]: `switching-technique` is ignored: the file does not say after how many bytes a switch forwards, so each stores whole frames; see `cut_through`
 --> <stdin>:8:41
8 |   <switch name="SW" switching-technique="CUT_THROUGH" buffer-size="9" tech-latency="16"/>
  |                                         ^^^^^^^^^^^^^

$ sed 's/"air data" period/"radar" priority="High" period/
>   s/"SW" tech/"SW" service-policy="STATIC_PRIORITY" tech/' examples/afdx.xml | tsnc import wopanet -
error[E747]: `radar` sends `High` and `Low` frames from one queue, but `SW` by priority
 --> <stdin>:6:3
6 |   <station name="radar"/>
  |   ^^^^^^^^^^^^^^^^^^^^^^^
help: give both the same `service-policy`
[2]

$ tsnc import wopanet examples/requests/first.xml
error[E741]: this file has no `elements`
 --> examples/requests/first.xml
help: WOPANet's XML holds `station`, `switch`, `link` and `flow` within that
[2]
