$ change() { sed "$1" examples/requests/first.xml | tsnc import qdj - >/dev/null; }
> change 's/>106</>big</; s/>20000</>50000</'
> change 's/>100</>50000</'
> change 's/00-01<\/stream-id/1<\/stream-id/'
> change 's/-00-02</-00-01</'
> change 's/<max-latency>.*latency>/<num-seamless-trees>9<\/num-seamless-trees><colour\/>/'
> change '/<interval>/d'
> change '1i <!DOCTYPE a [<!ENTITY b "bb">]>'
error[E742]: `max-frame-size` of stream `02-00-00-00-00-01:00-01` is `big`, which is not a plain number
 --> <stdin>:24:13
24 |             <max-frame-size>big</max-frame-size>
   |             ^^^^^^^^^^^^^^^^
error[E747]: by its `jitter`, the talker of stream `02-00-00-00-00-01:00-01` may send before its interval starts
 --> <stdin>:25:13
25 |             <time-aware>
   |             ^^^^^^^^^^^^
help: a talker's window lies within its cycle; ask for a `latest-transmit-offset` of at least the `jitter`
error[E742]: `stream-id` of this stream is `02-00-00-00-00-01:1`, but should be like 02-00-00-00-00-01:00-01
 --> <stdin>:8:9
8 |         <stream-id>02-00-00-00-00-01:1</stream-id>
  |         ^^^^^^^^^^^
error[E745]: stream `02-00-00-00-00-01:00-01` has its talker among its listeners
 --> <stdin>:34:9
34 |         <listener>
   |         ^^^^^^^^^^
warning[W750]: `colour` is ignored: it is unknown here
 --> <stdin>:31:83
31 |           <user-to-network-requirements><num-seamless-trees>9</num-seamless-trees><colour/></user-to-network-requirements>
   |                                                                                   ^^^^^^^^^

error[E747]: `num-seamless-trees` of stream `02-00-00-00-00-01:00-01` is above the limit of 8
 --> <stdin>:31:41
31 |           <user-to-network-requirements><num-seamless-trees>9</num-seamless-trees><colour/></user-to-network-requirements>
   |                                         ^^^^^^^^^^^^^^^^^^^^
warning[W754]: stream `02-00-00-00-00-01:00-01` has no `interval`, and is left out
 --> <stdin>:7:7
7 |       <stream>
  |       ^^^^^^^^

warning[W751]: the file has no stream
 --> <stdin>
error[E740]: a document type is refused, since its entities could expand without limit
 --> <stdin>:1:3
1 | <!DOCTYPE a [<!ENTITY b "bb">]>
  |   ^
help: remove it, and write out the entities that the file uses
[2]

$ second='<listener><index>2</index><user-to-network-requirements><max-latency>50000</max-latency>'
> second="$second</user-to-network-requirements><end-station-interfaces>"
> second="$second<mac-address>02-00-00-00-00-03</mac-address></end-station-interfaces></listener>"
> sed "s|</talker>|&$second|" examples/requests/first.xml | tsnc import qdj - | grep due
warning[W755]: the listeners of stream `02-00-00-00-00-01:00-01` differ in `max-latency`, and all get the least, 50us
 --> <stdin>:7:7
7 |       <stream>
  |       ^^^^^^^^
  release = 19.9us; due = 50us; mac = "03:00:00:00:01:01";

$ tsnc import qdj examples/afdx.xml
error[E741]: this file has no `cnc-config`
 --> examples/afdx.xml
help: it should hold data of the YANG module ieee802-dot1q-cnc-config
[2]

$ tsnc import qdj examples/requests/first.xml examples/requests/later.json
error[E010]: `tsnc import qdj` takes 1 file, not 2
help: usage: tsnc import qdj FILE
[2]

# The flows find their stations by address.
$ tsnc import qdj examples/requests/first.xml -o first.tsn; cp examples/requests/network.tsn .
> check() { cat network.tsn first.tsn | sed "$1" | tsnc check -q -; }
> check 's/host drive .*/host drive;/'
> check 's/00:03"/00:01"/'
> check 's/"02:00:00:00:00:03"/"03:00:00:00:00:03"/'
> check 's/-> \["02:00:00:00:00:02"\]/-> camera/'
> check 's/"motion", //'
> check '$a flow back: plc -> "02-00-00-00-00-01" { cycle = 1ms; size = 64B; }'
error[E163]: no node has the address "02:00:00:00:00:02"
 --> <stdin>:12:56
12 | flow stream_020000000001_0001: "02:00:00:00:00:01" -> ["02:00:00:00:00:02"] {
   |                                                        ^^^^^^^^^^^^^^^^^^^
help: give the station that address, as in `host plc { mac = "02:00:00:00:00:02"; }`
error[E177]: nodes `plc` and `camera` have the same `mac`
 --> <stdin>:6:6
6 | host camera { mac = "02:00:00:00:00:01"; }
  |      ^^^^^^
note: the other is here
 --> <stdin>:4:6
4 | host plc { mac = "02:00:00:00:00:01"; }
  |      ^^^
help: give each its own address
error[E177]: "03:00:00:00:00:03" is not the MAC address of one station
 --> <stdin>:6:21
6 | host camera { mac = "03:00:00:00:00:03"; }
  |                     ^^^^^^^^^^^^^^^^^^^
help: write six bytes, of which the first is even, as in `"02:00:00:00:00:01"`
error[E189]: the request's listeners do not have the `mac`s of the flow's
 --> <stdin>:15:3
15 |   request = [["cell", "motion", "02-00-00-00-00-01:00-01"],
   |   ^^^^^^^
help: `tsnc import qdj` writes a `request`; import the file again, or remove it
error[E189]: a `request` lists `[domain, cuc, stream_id]`, the talker's `[address, interface, jitter]`, and each listener's `[index, address, interface]`
 --> <stdin>:15:13
15 |   request = [["cell", "02-00-00-00-00-01:00-01"],
   |             ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
help: `tsnc import qdj` writes a `request`; import the file again, or remove it
error[E164]: this flow names `plc` twice, once by its `mac`
 --> <stdin>:19:6
19 | flow back: plc -> "02-00-00-00-00-01" { cycle = 1ms; size = 64B; }
   |      ^^^^
help: the talker and the listeners must all be different nodes
[2]

# A flow needs addresses to be answered.
$ { cat network.tsn; echo 'flow image: camera -> plc { cycle = 1ms; size = 400B; }
>   flow status: sw -> plc { cycle = 1ms; size = 64B; }'; } >own.tsn
> tsnc solve own.tsn -q -o own.json; tsnc export own.tsn own.json --format qdj | grep -e -id
warning[W729]: the export has no stream for 1 flow, this one
 --> own.tsn:11:8
11 |   flow status: sw -> plc { cycle = 1ms; size = 64B; }
   |        ^^^^^^
help: 802.1Qdj knows a station by its address: give the talker and each listener a `mac`
        "domain-id": "tsnc",
            "cuc-id": "tsnc",
                "stream-id": "02-00-00-00-00-03:96-f2",
                          {"index": 1, "ieee802-vlan-tag": {"priority-code-point": 7, "vlan-id": 2}},
                            {"index": 1, "ieee802-vlan-tag": {"priority-code-point": 7, "vlan-id": 2}}
