$ tsnc check line.tsn
3 hosts, 1 bridge, 6 directed links, 2 flows
not counted below: 1 flow with `scheduled = false` or `auto`
hyper-cycle 1ms, tick 1ns
busiest links, on the quickest routes:
  a -> sw  1%  1 flow
  sw -> b  1%  1 flow

$ tsnc solve line.tsn -o plan.json
flow  priority  cycle  phase  latency  jitter  deadline  route
beat         7    1ms    0ns  18.08us     0ns         -  a > sw > b

unscheduled  priority  latency    jitter  deadline  route
log                 3  183.2us  145.12us     200us  a > sw > b

complete: 2 of 2 flows planned

$ tsnc analyze line.tsn --plan plan.json --json
{
  "format": "tsnc-analysis",
  "version": 1,
  "elements": [],
  "flows": [
    {"name": "log", "priority": 3, "delay_ns": 183200, "jitter_ns": 145120, "deadline_ns": 200000, "proved": true, "left_out": false, "method": "hop_by_hop",
    "listeners": [{"node": "b", "delay_ns": 183200, "jitter_ns": 145120, "method": "hop_by_hop"}],
    "costliest": {"port": "a -> sw", "delay_ns": 92560, "cause": "a lower frame that has started"},
    "hops": [
      {"port": "a -> sw", "delay_ns": 92560, "cause": "a lower frame that has started"},
      {"port": "sw -> b", "delay_ns": 92560, "cause": "a lower frame that has started"}]}
  ],
  "ports": [
    {"port": "a -> sw", "queues": [
      {"priorities": [3], "delay_ns": 92560, "backlog_bit": 4000, "cause": "a lower frame that has started"}],
    "backlog_bit": 4000},
    {"port": "sw -> b", "queues": [
      {"priorities": [3], "delay_ns": 92560, "backlog_bit": 4000, "cause": "a lower frame that has started"}],
    "backlog_bit": 4000}
  ]
}

$ tsnc analyze line.tsn
error[E651]: the bounds of the unscheduled flows depend on the windows, which need a plan
 --> line.tsn
help: make one with `tsnc solve SPEC -o plan.json`, and add `--plan plan.json`
[2]

$ tsnc analyze line.tsn --plan plan.json --plot line.svg
error[E650]: --plot draws elements, and the spec has none
 --> line.tsn
help: the script of `--script net.py` plots a port: `python3 net.py 'a -> b'`
[2]

$ tsnc report line.tsn plan.json | sed -n '/<section id="bounds">/,/<.section>/p' | sed 's/<[^>]*>/ /g' | tr -s ' '
 Bounds of unscheduled flows 1 of 1 proved; those nearest their limits come first 
 Flow Priority Delay Jitter Deadline Why, and hop by hop 
 log 3 183.2us 145.12us 200us a -&#62; sw costs most, 92.56us, through a lower frame that has started a -&#62; sw 92.56us a lower frame that has started sw -&#62; b 92.56us a lower frame that has started at b 183.2us in all 
 

# A stored plan is held to the deadlines of the spec.
$ tsnc verify line.tsn plan.json -D limit=150us
error[E660]: flow `log` is not proved to be on time: its delay bound of 183.2us is above its deadline of 150us
 --> line.tsn:11:6
11 | flow log: a -> b { scheduled = false; priority = 3; cycle = 1ms; size = 230B; deadline = limit; }
   |      ^^^
note: a -> sw costs most, 92.56us, through a lower frame that has started
help: take traffic off that port; `tsnc analyze` tries other cures for the first few flows

invalid: 1 fault in the plan
[1]

$ tsnc export line.tsn plan.json --format yang --guard 1542B -o gates.json 2>&1 | grep -A5 W662
warning[W662]: under these gate lists, flow `log` is not proved to be on time: its delay bound of 428us is above its deadline of 200us
 --> line.tsn:11:6
11 | flow log: a -> b { scheduled = false; priority = 3; cycle = 1ms; size = 230B; deadline = limit; }
   |      ^^^
note: a -> sw costs most, 214.96us, through the shut gate and its guard bands
help: the proof holds without the guard band, minimum interval or limits of this export; put the port's limits into the spec

# A flow that is not proved is left out, and `analyze` shows why.
$ tsnc solve line.tsn -D limit=150us -o late.json
flow  priority  cycle  phase  latency  jitter  deadline  route
beat         7    1ms    0ns  18.08us     0ns         -  a > sw > b

rejected  reason
log       its delay bound of 183.2us is above its deadline of 150us: a -> sw costs most, 92.56us, through a lower frame that has started; tried, and each is enough: `preemption` with 3 in `express` on every port; windows, by `scheduled = auto`

utility = 1 (no upper bound is known)
partial: 1 of 2 flows planned; a plan for all may still exist
[3]

$ tsnc analyze line.tsn -D limit=150us --plan late.json
unscheduled  priority    delay    jitter  deadline  verdict   costliest port
log                 3  183.2us  145.12us     150us  LEFT OUT  a -> sw

flow log, if all that the plan leaves out were sent
  a -> sw  92.56us  a lower frame that has started
  sw -> b  92.56us  a lower frame that has started
  at b     183.2us  in all, hop by hop; jitter 145.12us
error[E660]: flow `log` is not proved to be on time: its delay bound of 183.2us is above its deadline of 150us
 --> line.tsn:11:6
11 | flow log: a -> b { scheduled = false; priority = 3; cycle = 1ms; size = 230B; deadline = limit; }
   |      ^^^
note: a -> sw costs most, 92.56us, through a lower frame that has started
help: tried, and each is enough: `preemption` with 3 in `express` on every port; windows, by `scheduled = auto`
[1]

# No plan can help a flow that is late in an empty network.
$ tsnc solve line.tsn -D limit=30us -q
error[E301]: flow `log`: its deadline is 30us, but its quickest route takes 38.08us over 2 links
 --> line.tsn:11:90
11 | flow log: a -> b { scheduled = false; priority = 3; cycle = 1ms; size = 230B; deadline = limit; }
   |                                                                                          ^^^^^
help: raise the deadline to 38.08us, or shorten the route or its delays
[1]

$ tsnc check line.tsn -D limit=30us -q
error[E301]: flow `log`: its deadline is 30us, but its quickest route takes 38.08us over 2 links
 --> line.tsn:11:90
11 | flow log: a -> b { scheduled = false; priority = 3; cycle = 1ms; size = 230B; deadline = limit; }
   |                                                                                          ^^^^^
help: raise the deadline to 38.08us, or shorten the route or its delays
[1]

$ tsnc solve line.tsn -D limit=1s -D hog=100Mbps
flow  priority  cycle  phase  latency  jitter  deadline  route
beat         7    1ms    0ns  18.08us     0ns         -  a > sw > b

unscheduled  priority  latency    jitter  deadline  route
log                 3  183.2us  145.12us        1s  a > sw > b

rejected  reason
bulk      its route is not shown to carry it: at priority 4 of sw -> b, overloaded: more arrives than the port can send; tried, and none is enough: `priority = 6`; 4 in `asynchronous_shaped` on every port; `preemption` with 4 in `express` on every port

utility = 2 (no upper bound is known)
partial: 2 of 3 flows planned; a plan for all may still exist
[3]

# A model has only the scheduled flows, and `decode` adds the rest.
$ tsnc emit line.tsn -q -o line.lp --start plan.json && cbc line.lp solve solu line.sol >/dev/null
warning[W670]: the model leaves out 1 flow with `scheduled = false` or `auto`, such as `log`
 --> line.tsn:11:6
11 | flow log: a -> b { scheduled = false; priority = 3; cycle = 1ms; size = 230B; deadline = limit; }
   |      ^^^
help: it has no rows for their routes or deadlines; `tsnc decode` adds these flows to the solver's windows, and checks their bounds

$ tsnc decode line.tsn line.sol | tail -4
unscheduled  priority  latency    jitter  deadline  route
log                 3  183.2us  145.12us     200us  a > sw > b

complete: 2 of 2 flows planned

$ tsnc decode line.tsn line.sol -D limit=150us -q
[3]
