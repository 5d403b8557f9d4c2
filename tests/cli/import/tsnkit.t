$ tsnc import tsnkit task.csv topo.csv
# Imported from tsnkit by tsnc.

network { tick = 100ns; preamble = 0B; gap = 0B; wrap = false; processing = 2us; }

bridge n0;
bridge n1;
host n2;
host n10;

link n0 -> n1 { rate = 1Gbps; }
link n1 -> n0 { rate = 1Gbps; }
link n0 -> n10 { rate = 100Mbps; propagation = 200ns; }
link n10 -> n0 { rate = 100Mbps; propagation = 200ns; }
link n1 -> n2 { rate = 2.5Gbps; }
link n2 -> n1 { rate = 2.5Gbps; }

flow s0: n10 -> n2 { cycle = 500us; size = 100B; deadline = 120.4us; }
flow s1: n2 -> n10 { cycle = 1ms; size = 1500B; deadline = 2ms; }
flow s7: n10 -> n2 { cycle = 250us; size = 250B; deadline = 60us; }

# The plan goes back under tsnkit's own numbers.
$ tsnc import tsnkit task.csv topo.csv -o net.tsn && tsnc solve net.tsn -q -o plan.json
$ tsnc export net.tsn plan.json --format tsnkit -o net && cat net-ROUTE.csv
warning[W724]: tsnkit's simulator needs streams that are numbered from 0 without a gap
help: rename a flow, and the export numbers them all anew

warning[W724]: tsnkit's simulator ignores a `rate` of 100Mbps, and takes 1Gbps
 --> net.tsn:13:6
13 | link n10 -> n0 { rate = 100Mbps; propagation = 200ns; }
   |      ^^^^^^^^^
help: frames may miss their windows there: plan with `rate = 1Gbps;`
wrote 5 files as net-*
stream,link
0,"(10, 0)"
0,"(0, 1)"
0,"(1, 2)"
1,"(2, 1)"
1,"(1, 0)"
1,"(0, 10)"
7,"(10, 0)"
7,"(0, 1)"
7,"(1, 2)"

$ tsnc import tsnkit topo.csv task.csv
error[E741]: the task file has no column `stream`
 --> topo.csv
help: it needs a header row with stream, src, dst, size, period, deadline; are the two files in the right order?
help: for other headings or units, read the file in a spec, with `table`

error[E741]: the topology file has no column `link`
 --> task.csv
help: it needs a header row with link, rate, t_proc, t_prop; are the two files in the right order?
help: for other headings or units, read the file in a spec, with `table`
[2]
$ sed 's/period/cycle/' task.csv | tsnc import tsnkit - topo.csv
error[E741]: the task file has no column `period`
 --> <stdin>:1:1
1 | stream,src,dst,size,cycle,deadline,jitter
  | ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
help: it needs a header row with stream, src, dst, size, period, deadline
help: for other headings or units, read the file in a spec, with `table`
[2]
$ sed 's/jitter/Size/' task.csv | tsnc import tsnkit - topo.csv
error[E741]: the task file has two columns named `size`
 --> <stdin>:1:1
1 | stream,src,dst,size,period,deadline,Size
  | ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
[2]
$ sed 's/jitter/priority/' task.csv | tsnc import tsnkit - topo.csv -o net.tsn
warning[W750]: column `priority` is unknown, and has no effect on the spec
 --> <stdin>

# Several destinations, named nodes, and links that lead one way.
$ sed 's/\[10\]/"[10, 0]"/' task.csv | tsnc import tsnkit - topo.csv | grep s1
flow s1: n2 -> [n10, n0] { cycle = 1ms; size = 1500B; deadline = 2ms; }
$ printf '%s\n' 'link;rate;t_proc;t_prop' '(plc, sw);1;900;0' "('sw', 'io 1');1;0;0" '(sw, 7);1;0;0' > one.csv
$ printf '%s\n' 'stream;src;dst;size;period;deadline' 'speed;plc;[io 1, 7];64;50000;9000' |
>   tsnc import tsnkit - one.csv
# Imported from tsnkit by tsnc.

network { tick = 100ns; preamble = 0B; gap = 0B; wrap = false; rate = 1Gbps; processing = 900ns; }

host io_1; # was "io 1"
host n7;
host plc;
bridge sw;

link plc -> sw;
link sw -> io_1;
link sw -> n7;

flow speed: plc -> [io_1, n7] { cycle = 50us; size = 64B; deadline = 9us; }

# What a spec cannot say is refused by stream or link.
$ sed 's/"(2, 1)",8,2.5,2000/"(2, 1)",8,2.5,1500/' topo.csv | tsnc import tsnkit task.csv -
error[E747]: `t_proc` of link (2, 1) is 1.5us, but a bridge has one processing delay for all its ports
 --> <stdin>:7:1
7 | "(2, 1)",8,2.5,1500,0
  | ^^^^^^^^^^^^^^^^^^^^^
note: this link into the same node has 2us
 --> <stdin>:2:1
2 | "(0, 1)",8,1,2000,0
  | ^^^^^^^^^^^^^^^^^^^
help: give them the same `t_proc`, and add the difference to `t_prop`
[2]

# Rows that cannot be split.
$ sed '2s/"//g; $s/)"/)/' topo.csv | tsnc import tsnkit task.csv -
error[E741]: this row has 6 cells, but the header has 5
 --> <stdin>:2:1
2 | (0, 1),8,1,2000,0
  | ^^^^^^^^^^^^^^^^^
help: put a cell that holds `,` in double quotes

error[E740]: a quote in this row is never closed
 --> <stdin>:7:1
7 | "(2, 1),8,2.5,2000,0
  | ^^^^^^^^^^^^^^^^^^^^
[2]

# Every faulty row is named.
$ tsnc import tsnkit - topo.csv <<END
> stream;src;dst;size;period;deadline
> 0;10;[2];1.500;500000;120400
> 1;2;[11];100 B;500000;120400
> 2;2;[2];100;500050;120400
> 2;plc;[2];100;500000;5e-1
> 3;10;[2];-100;500000
> ;10;[2];100;500000;120400
> END
error[E743]: `size` of stream `0` is `1.500`, which is ambiguous: `.` may mark thousands or decimals
 --> <stdin>:2:1
2 | 0;10;[2];1.500;500000;120400
  | ^^^^^^^^^^^^^^^^^^^^^^^^^^^^
help: save numbers with no mark between thousands, and not with three decimals

error[E745]: stream `1` names node `11`, which the topology does not have
 --> <stdin>:3:1
3 | 1;2;[11];100 B;500000;120400
  | ^^^^^^^^^^^^^^^^^^^^^^^^^^^^

error[E742]: `size` of stream `1` is `100 B`, which is not a plain number
 --> <stdin>:3:1
3 | 1;2;[11];100 B;500000;120400
  | ^^^^^^^^^^^^^^^^^^^^^^^^^^^^

error[E742]: `period` of stream `2` is 500.05us, which is not a multiple of tsnkit's step of 100ns
 --> <stdin>:4:1
4 | 2;2;[2];100;500050;120400
  | ^^^^^^^^^^^^^^^^^^^^^^^^^

error[E745]: stream `2` ends at the node where it starts
 --> <stdin>:4:1
4 | 2;2;[2];100;500050;120400
  | ^^^^^^^^^^^^^^^^^^^^^^^^^

error[E745]: stream `2` names node `plc`, which the topology does not have
 --> <stdin>:5:1
5 | 2;plc;[2];100;500000;5e-1
  | ^^^^^^^^^^^^^^^^^^^^^^^^^

error[E742]: `deadline` of stream `2` is `5e-1`, which is not a whole number of ns
 --> <stdin>:5:1
5 | 2;plc;[2];100;500000;5e-1
  | ^^^^^^^^^^^^^^^^^^^^^^^^^

error[E744]: stream `2` is there twice
 --> <stdin>:5:1
5 | 2;plc;[2];100;500000;5e-1
  | ^^^^^^^^^^^^^^^^^^^^^^^^^
note: the first is here
 --> <stdin>:4:1
4 | 2;2;[2];100;500050;120400
  | ^^^^^^^^^^^^^^^^^^^^^^^^^

error[E742]: `size` of stream `3` is `-100`, which is outside 1 to 1000000000 bytes
 --> <stdin>:6:1
6 | 3;10;[2];-100;500000
  | ^^^^^^^^^^^^^^^^^^^^

error[E741]: stream `3` has no `deadline`
 --> <stdin>:6:1
6 | 3;10;[2];-100;500000
  | ^^^^^^^^^^^^^^^^^^^^

error[E741]: this row has no `stream`
 --> <stdin>:7:1
7 | ;10;[2];100;500000;120400
  | ^^^^^^^^^^^^^^^^^^^^^^^^^
[2]

# A `frames` column is optional, and so is each of its cells.
$ printf 'stream,src,dst,size,period,deadline,frames\n0,10,[2],100,500000,90000,3\n1,2,[10],64,500000,90000,\n' |
>   tsnc import tsnkit - topo.csv | grep '^flow'
flow s0: n10 -> n2 { cycle = 500us; size = 100B; frames = 3; deadline = 90us; }
flow s1: n2 -> n10 { cycle = 500us; size = 64B; deadline = 90us; }
