$ tsnc import tsnbench line.top line.pat
# Imported from TSNBench by tsnc.

network { propagation = 50ns; processing = 2us; }

host plc;
bridge sw1 { cut_through = 24B; }
bridge sw2;
host Förderband_1; # was "Förderband 1"

link e0: plc -> sw1 { rate = 1Gbps; }
link e1: sw1 -> plc { rate = 1Gbps; }
link e2: sw1 -> sw2 { rate = 2.5Gbps; }
link e3: sw2 -> sw1 { rate = 2.5Gbps; }
link e4: sw2 -> Förderband_1 { rate = 100Mbps; }
link e5: Förderband_1 -> sw2 { rate = 100Mbps; }

flow drive: plc -> Förderband_1 { cycle = 250us; size = 128B; deadline = 40us; }
flow belt_speed: Förderband_1 -> plc { cycle = 1ms; size = 300B; route = [Förderband_1, sw2, sw1, plc]; } # was "belt-speed"

# The spec can be planned.
$ tsnc import tsnbench line.top line.pat -o line.tsn && tsnc solve line.tsn -q

$ tsnc import tsnbench line.pat line.top
error[E741]: the topology file has no list of `nodes`
 --> line.pat
help: the .top file comes first, and the .pat file second
[2]
$ tsnc import bench line.top line.pat
error[E010]: `tsnc import` has no format `bench`
help: usage: tsnc import qdj FILE
help: usage: tsnc import wopanet FILE
help: usage: tsnc import tsnbench TOP PAT
help: usage: tsnc import tsnkit TASK TOPO
[2]
$ tsnc import tsnbench line.top line.pat -o line.pat
error[E012]: `line.pat` is an input of this command, and would be lost
help: give the output another name
[2]
$ head -c 120 line.pat >cut.pat; tsnc import tsnbench line.top cut.pat
error[E740]: the file is not JSON: premature end of input near '"cycle_time_'
 --> cut.pat:3:78
3 |   "drive": {"sources": ["plc"], "destinations": ["Förderband 1"], "cycle_time_
  |                                                                              ^
[2]
$ echo '[]' | tsnc import tsnbench line.top -
error[E741]: the file holds a JSON array, but should hold an object
 --> <stdin>
[2]
$ echo '{}' | tsnc import tsnbench line.top - -o empty.tsn
warning[W751]: the file has no stream
 --> <stdin>
$ sed 's/belt-speed/drive/' line.pat | tsnc import tsnbench line.top -
error[E744]: a name is there twice: duplicate object key near '"drive"'
 --> <stdin>:5:9
5 |   "drive": {"sources": ["Förderband 1"], "destinations": ["plc"], "cycle_time_ns": 1000000,
  |         ^
[2]

# Copies, and several destinations on a fixed tree.
$ sed 's/"redundancy": 1/"redundancy": 2/' tree.pat | tsnc import tsnbench line.top - | grep ^flow
flow drive: plc -> Förderband_1 { cycle = 250us; size = 128B; deadline = 40us; redundancy = 2; }
flow belt_speed: Förderband_1 -> [plc, sw1] { cycle = 1ms; size = 300B; route = [[Förderband_1, sw2, sw1, plc], [Förderband_1, sw2, sw1]]; } # was "belt-speed"
$ for change in 's/\["plc", "sw1"\]/["plc", "sw1", "plc"]/' 's/\["plc", "sw1"\]/[]/' \
>   's/, \["sw1", "plc", "e1"\]//' 's/"_source": "test"/"redundancy": 2/' 's/"redundancy": 1/"redundancy": 9/'; do
>   sed "$change" tree.pat | tsnc import tsnbench line.top - 2>&1 | grep ^error
> done
error[E744]: destination `plc` of stream `belt-speed` is there twice
error[E742]: `destinations` of stream `belt-speed` should be a list of nodes
error[E746]: the route of stream `belt-speed` does not reach `plc`
error[E747]: the route of stream `belt-speed` does not say which copy takes which edge
error[E742]: `redundancy` of stream `drive` is `9`, which is outside 1 to 8 copies

# What a spec cannot say is refused by stream, and nothing is written.
$ sed 's/"deadline_ns": null/"deadline_ns": 90000/' line.pat | tsnc import tsnbench line.top - -o no.tsn
error[E747]: stream `drive` has a `deadline_ns`, and the format does not say from when it counts
 --> <stdin>:4:66
4 |     "frame_size_b": 128, "max_latency_ns": 40000, "deadline_ns": 90000, "redundancy": 1},
  |                                                                  ^^^^^
help: set it to null; then give `max_latency_ns`, or add `due` to the spec
[2]
$ test -e no.tsn
[1]
$ sed 's/"directed": true/"directed": false/' line.top | tsnc import tsnbench - line.pat
error[E747]: the topology is not a directed graph
 --> <stdin>
help: list each direction of a cable, and set `directed` to true
[2]
$ sed '/"e3"/{p;s/"e3"/"spare"/}' line.top | tsnc import tsnbench - line.pat
error[E747]: the route of stream `belt-speed` picks one of the parallel links from `sw2` to `sw1`, but a route fixes only nodes
 --> line.pat:7:14
7 |     "route": [["Förderband 1", "sw2", "e5"], ["sw2", "sw1", "e3"], ["sw1", "plc", "e1"]]}
  |              ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
help: remove the `route`, or the other link
[2]

# Faults in the topology.
$ sed 's/"e1", "source": "sw1"/"e1", "source": "plc"/; s/"target": "sw2", "link_speed_mbps": 2500/"target": "sw3", "link_speed_mbps": 0/
> s/"is_switch": false}/"is_switch": "no"}/; s/"processing_delay_ns": 2000, "fwd_header_b": null/"processing_delay_ns": [1, 2]/
> /"e0"/p' line.top >bad.top; echo '{}' | tsnc import tsnbench bad.top -
error[E742]: `processing_delay_ns` of node `sw2` should be a number
 --> bad.top:8:61
8 |     {"id": "sw2", "is_switch": true, "processing_delay_ns": [1, 2], "_pos": [1, 0]},
  |                                                             ^^^^^^

error[E742]: `is_switch` of node `Förderband 1` should be true or false
 --> bad.top:9:41
9 |     {"id": "Förderband 1", "is_switch": "no"}
  |                                         ^^^^

error[E744]: link `e0` is there twice
 --> bad.top:13:5
13 |     {"key": "e0", "source": "plc", "target": "sw1", "link_speed_mbps": 1000, "propagation_delay_ns": 50}...
   |     ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
note: the first is here
 --> bad.top:12:5
12 |     {"key": "e0", "source": "plc", "target": "sw1", "link_speed_mbps": 1000, "propagation_delay_ns": 50}...
   |     ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^

error[E745]: link `e1` ends at the node where it starts
 --> bad.top:14:5
14 |     {"key": "e1", "source": "plc", "target": "plc", "link_speed_mbps": 1000, "propagation_delay_ns": 50}...
   |     ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^

error[E745]: link `e2` names node `sw3`, which the topology does not have
 --> bad.top:15:46
15 |     {"key": "e2", "source": "sw1", "target": "sw3", "link_speed_mbps": 0, "propagation_delay_ns": 50},
   |                                              ^^^^^

error[E742]: `link_speed_mbps` of link `e2` is `0`, which is outside 1 to 1000000000000000 bit/s
 --> bad.top:15:72
15 |     {"key": "e2", "source": "sw1", "target": "sw3", "link_speed_mbps": 0, "propagation_delay_ns": 50},
   |                                                                        ^
[2]

# Faults in routes.
$ for change in 's/"e3"/"e2"/' 's/\["sw2", "sw1", "e3"\], //' 's/, \["sw1", "plc", "e1"\]//' \
>   's/"plc", "e1"/"sw2", "e2"/' 's/, "e5"//'; do
>   sed "$change" line.pat | tsnc import tsnbench line.top - 2>&1 | grep ^error
> done
error[E746]: the route of stream `belt-speed` takes a link from `sw2` to `sw1` that does not exist
error[E746]: the route of stream `belt-speed` goes from `sw1` to `plc` before it has reached `sw1`
error[E746]: the route of stream `belt-speed` does not end at its destination, but at `sw1`
error[E746]: the route of stream `belt-speed` comes back to `sw2`
error[E746]: the route of stream `belt-speed` should be a list of [source, target, key]
$ sed '/"sw1", "is/s/true/false/' line.top | tsnc import tsnbench - line.pat
error[E746]: the route of stream `belt-speed` leads through host `sw1`
 --> line.pat:7:14
7 |     "route": [["Förderband 1", "sw2", "e5"], ["sw2", "sw1", "e3"], ["sw1", "plc", "e1"]]}
  |              ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
[2]

# Fields that tsnc does not know are named once.
$ sed 's/"link_speed/"cable": "cat6", &/' line.top | tsnc import tsnbench - line.pat -o line.tsn
warning[W750]: `cable` of link `e0` is unknown, and has no effect on the spec
 --> <stdin>:12:5
12 |     {"key": "e0", "source": "plc", "target": "sw1", "cable": "cat6", "link_speed_mbps": 1000, "propagati...
   |     ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
