# fast takes 1us on a link and slow 2us; they leave sw 2.904us and 3.904us after plc.
$ tsnc solve cell.tsn -q -o plan.json
$ tsnc export cell.tsn plan.json --format taprio | sed '/^# ---/,$d'
warning[W727]: the spec has no tolerance, so a frame that is a nanosecond late misses its window
help: set `sync_error` and `margin`, or `use` a profile of "std/devices", and plan again
#!/bin/sh
# Gate lists for Linux taprio, written by tsnc.
# Scheduled flows use class 7; all other traffic uses classes 0 to 6.
# Run it with the name of the node to set up.
set -euf

: "${1:?name the node that this machine is}"

load_node() {
    case $1 in
    plc)
        gate_list() {
            case $1 in
            enp1s0)
                # plc -> sw, cycle 200us
                tc qdisc replace dev enp1s0 parent root handle 100 taprio \
                    num_tc 8 map 0 1 2 3 4 5 6 7 0 0 0 0 0 0 0 0 \
                    queues 1@0 1@1 1@2 1@3 1@4 1@5 1@6 1@7 \
                    base-time 0 \
                    sched-entry S 80 1000 \
                    sched-entry S 7f 19000 \
                    sched-entry S 80 2000 \
                    sched-entry S 7f 78000 \
                    sched-entry S 80 1000 \
                    sched-entry S 7f 99000 \
                    clockid CLOCK_TAI
                ;;
            esac
        }
        # interface, mode, queues, shortest entry in ns
        ports='
enp1s0 software 8 1000
'
        leaves=''
        traits=''
        ;;
    sw)
        gate_list() {
            case $1 in
            eth3)
                # sw -> io[0], cycle 200us
                tc qdisc replace dev eth3 parent root handle 100 taprio \
                    num_tc 8 map 0 1 2 3 4 5 6 7 0 0 0 0 0 0 0 0 \
                    queues 1@0 1@1 1@2 1@3 1@4 1@5 1@6 1@7 \
                    base-time 0 \
                    sched-entry S 7f 2904 \
                    sched-entry S 80 1000 \
                    sched-entry S 7f 20000 \
                    sched-entry S 80 2000 \
                    sched-entry S 7f 77000 \
                    sched-entry S 80 1000 \
                    sched-entry S 7f 96096 \
                    clockid CLOCK_TAI
                ;;
            esac
        }
        # interface, mode, queues, shortest entry in ns
        ports='
eth3 software 8 1000
'
        leaves=''
        traits=''
        ;;
    *)
        refuse "no gate list for node $1"
        ;;
    esac
}
$ tsnc export cell.tsn plan.json --format taprio --node sw --guard 1522B --base-time 1000000000 | sed '/^# ---/,$d'
warning[W727]: the spec has no tolerance, so a frame that is a nanosecond late misses its window
help: set `sync_error` and `margin`, or `use` a profile of "std/devices", and plan again
#!/bin/sh
# Gate lists for Linux taprio, written by tsnc.
# Scheduled flows use class 7; all other traffic uses classes 0 to 6.
set -euf

gate_list() {
    case $1 in
    eth3)
        # sw -> io[0], cycle 200us
        tc qdisc replace dev eth3 parent root handle 100 taprio \
            num_tc 8 map 0 1 2 3 4 5 6 7 0 0 0 0 0 0 0 0 \
            queues 1@0 1@1 1@2 1@3 1@4 1@5 1@6 1@7 \
            base-time 1000000000 \
            sched-entry S 00 2904 \
            sched-entry S 80 1000 \
            sched-entry S 7f 7824 \
            sched-entry S 00 12176 \
            sched-entry S 80 2000 \
            sched-entry S 7f 64824 \
            sched-entry S 00 12176 \
            sched-entry S 80 1000 \
            sched-entry S 7f 86824 \
            sched-entry S 00 9272 \
            clockid CLOCK_TAI
        ;;
    esac
}
# interface, mode, queues, shortest entry in ns
ports='
eth3 software 8 1000
'
leaves=''
traits=''
$ tsnc export cell.tsn plan.json --format yang --node sw --base-time 1500000000
warning[W727]: the spec has no tolerance, so a frame that is a nanosecond late misses its window
help: set `sync_error` and `margin`, or `use` a profile of "std/devices", and plan again
{
  "ietf-interfaces:interfaces": {
    "interface": [
      {
        "name": "eth3",
        "description": "sw -> io[0]",
        "type": "iana-if-type:ethernetCsmacd",
        "ieee802-dot1q-bridge:bridge-port": {
          "ieee802-dot1q-sched-bridge:gate-parameter-table": {
            "gate-enabled": true,
            "admin-gate-states": 255,
            "admin-control-list": {
              "gate-control-entry": [
                {"index": 0, "operation-name": "ieee802-dot1q-sched:set-gate-states", "gate-states-value": 127, "time-interval-value": 2904},
                {"index": 1, "operation-name": "ieee802-dot1q-sched:set-gate-states", "gate-states-value": 128, "time-interval-value": 1000},
                {"index": 2, "operation-name": "ieee802-dot1q-sched:set-gate-states", "gate-states-value": 127, "time-interval-value": 20000},
                {"index": 3, "operation-name": "ieee802-dot1q-sched:set-gate-states", "gate-states-value": 128, "time-interval-value": 2000},
                {"index": 4, "operation-name": "ieee802-dot1q-sched:set-gate-states", "gate-states-value": 127, "time-interval-value": 77000},
                {"index": 5, "operation-name": "ieee802-dot1q-sched:set-gate-states", "gate-states-value": 128, "time-interval-value": 1000},
                {"index": 6, "operation-name": "ieee802-dot1q-sched:set-gate-states", "gate-states-value": 127, "time-interval-value": 96096}
              ]
            },
            "admin-cycle-time": {"numerator": 1, "denominator": 5000},
            "admin-base-time": {"seconds": "1", "nanoseconds": 500000000},
            "config-change": true,
            "supported-list-max": 7,
            "supported-interval-max": 96096,
            "supported-cycle-max": {"numerator": 1, "denominator": 5000}
          }
        }
      }
    ]
  }
}
$ tsnc export cell.tsn plan.json --format yang | grep '"name"'
warning[W727]: the spec has no tolerance, so a frame that is a nanosecond late misses its window
help: set `sync_error` and `margin`, or `use` a profile of "std/devices", and plan again
        "name": "plc/enp1s0",
        "name": "sw/eth3",
$ tsnc export cell.tsn plan.json --format inet --node sw | grep -v 'Gate\[[1-6]\]'
# Gates and applications for INET 4.4 to 4.7, written by tsnc.
# Scheduled flows use class 7; all other traffic uses classes 0 to 6.

*.sw.hasEgressTrafficShaping = true

# sw -> io[0], cycle 200us
*.sw.eth[3].macLayer.queue.numTrafficClasses = 8
*.sw.eth[3].macLayer.queue.transmissionGate[0].initiallyOpen = true
*.sw.eth[3].macLayer.queue.transmissionGate[0].durations = [20000ns, 2000ns, 77000ns, 1000ns, 99000ns, 1000ns]
*.sw.eth[3].macLayer.queue.transmissionGate[0].offset = 196096ns
*.sw.eth[3].macLayer.queue.transmissionGate[7].initiallyOpen = true
*.sw.eth[3].macLayer.queue.transmissionGate[7].durations = [1000ns, 20000ns, 2000ns, 77000ns, 1000ns, 99000ns]
*.sw.eth[3].macLayer.queue.transmissionGate[7].offset = 197096ns

# The timing of sw and its cables
*.sw.bridging.directionReverser.delayer.typename = "PacketDelayer"
*.sw.bridging.directionReverser.delayer.delay = 2000ns
*.sw.eth[0].bitrate = 1000000000bps
*.sw.ethg$o[0].channel.length = 0m
*.sw.eth[3].bitrate = 1000000000bps
*.sw.ethg$o[3].channel.length = 0m
*.sw.hasIncomingStreams = true
*.sw.bridging.streamCoder.decoder.mapping = [{stream: "p7", pcp: 7}]
*.sw.hasOutgoingStreams = true
*.sw.bridging.streamCoder.encoder.mapping = [{stream: "p7", pcp: 7}]
$ tsnc export cell.tsn plan.json --format csv
kind,flow,from,to,link,interface,start_ns,length_ns,cycle_ns,frames,start_delay_ns
send,fast,plc,sw,,enp1s0,0,1000,100000,1,0
send,slow,plc,sw,,enp1s0,20000,2000,200000,1,0
window,fast,plc,sw,,enp1s0,0,1000,200000,1,
window,slow,plc,sw,,enp1s0,20000,2000,200000,1,
window,fast,plc,sw,,enp1s0,100000,1000,200000,1,
window,fast,sw,io[0],,eth3,2904,1000,200000,1,
window,slow,sw,io[0],,eth3,23904,2000,200000,1,
window,fast,sw,io[0],,eth3,102904,1000,200000,1,
$ tsnc export cell.tsn plan.json --format tsnkit -o cell && tail -n 20 cell-*.csv
warning[W724]: tsnkit will not send flow `fast` as planned: it steps by 100ns
 --> cell.tsn:9:6
9 | flow fast: plc -> io[0] { cycle = 100us; size = 105B; phase = 0us; }
  |      ^^^^
help: plan with `network { tick = 100ns; }` and one frame for each flow

warning[W724]: tsnkit's simulator ignores a `preamble` of 8B, and takes none
help: for the same times, plan without it; `tsnc simulate` honours it
wrote 5 files as cell-*
==> cell-GCL.csv <==
link,queue,start,end,cycle
"(0, 2)",0,0,1000,200000
"(0, 2)",0,20000,22000,200000
"(0, 2)",0,100000,101000,200000
"(2, 1)",0,2904,3904,200000
"(2, 1)",0,23904,25904,200000
"(2, 1)",0,102904,103904,200000

==> cell-OFFSET.csv <==
stream,frame,offset
0,0,0
1,0,20000

==> cell-QUEUE.csv <==
stream,frame,link,queue
0,0,"(0, 2)",0
0,0,"(2, 1)",0
1,0,"(0, 2)",0
1,0,"(2, 1)",0

==> cell-ROUTE.csv <==
stream,link
0,"(0, 2)"
0,"(2, 1)"
1,"(0, 2)"
1,"(2, 1)"

==> cell-TASK.csv <==
stream,src,dst,size,period,deadline,jitter
0,0,[1],105,100000,100000,100000
1,0,[1],230,200000,200000,200000

# A folder gets a file for each node that sends.
$ tsnc export cell.tsn plan.json --format yang -o devices/ && grep '"name"' devices/*
warning[W727]: the spec has no tolerance, so a frame that is a nanosecond late misses its window
help: set `sync_error` and `margin`, or `use` a profile of "std/devices", and plan again
wrote 2 files as devices/*
devices/plc.json:        "name": "enp1s0",
devices/sw.json:        "name": "eth3",
$ tsnc export cell.tsn plan.json --format tsnkit -o devices -q 2>/dev/null; ls devices
plan-GCL.csv
plan-OFFSET.csv
plan-QUEUE.csv
plan-ROUTE.csv
plan-TASK.csv
plc.json
sw.json
