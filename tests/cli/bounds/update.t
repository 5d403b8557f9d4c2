$ tsnc solve line.tsn -q -o plan.json

# Requests come in while the running flow keeps its proof, and not otherwise.
$ tsnc update line.tsn --from plan.json -D tick_size=64B -o next.json
flow  priority  cycle    phase  latency  jitter  deadline  change  route
beat         7    1ms      0ns  18.08us     0ns         -  kept    a > sw > b
tick         7    1ms  13.28us  11.52us     0ns         -  new     c > sw > b

unscheduled  priority   latency    jitter  deadline  route
log                 3  189.92us  151.84us     200us  a > sw > b

update: 1 kept, 0 moved, 1 new; activate at a multiple of 1ms
complete: 3 of 3 flows planned

$ tsnc verify line.tsn next.json -D tick_size=64B --from plan.json
valid: 3 of 3 flows planned, and the switch from the old plan is safe

$ tsnc update line.tsn --from plan.json -D tick_size=1500B -D hog=1Mbps | tail -6
bulk      it would cost `log` its proof: its delay bound of 406.576us is above its deadline of 200us
tick      it would cost `log` its proof: its delay bound of 294.8us is above its deadline of 200us

update: 1 kept, 0 moved, 0 new; activate at a multiple of 1ms
utility = 2 (no upper bound is known)
partial: 2 of 4 flows planned; a plan for all may still exist

# A running flow that the spec now asks too much of is stopped, with a warning.
$ tsnc update line.tsn --from plan.json -D limit=150us -q
warning[W584]: `log` runs now, but the new plan stops it: its delay bound of 183.2us is above its deadline of 150us: a -> sw costs most, 92.56us, through a lower frame that has started
 --> line.tsn:11:6
11 | flow log: a -> b { scheduled = false; priority = 3; cycle = 1ms; size = 230B; deadline = limit; }
   |      ^^^
[3]

# A flow may give up its windows, and get them back.
$ sed 's/105B;/& scheduled = false; priority = 2;/' line.tsn > free.tsn

$ tsnc update free.tsn --from plan.json -q -o free.json && tsnc verify free.tsn free.json --from plan.json
valid: 2 of 2 flows planned, and the switch from the old plan is safe

$ tsnc update line.tsn --from free.json -q -o back.json && tsnc verify line.tsn back.json --from free.json
warning[W583]: `beat` runs without windows, and now gets some
 --> line.tsn:10:6
10 | flow beat: a -> b { cycle = 1ms; size = 105B; }
   |      ^^^^
help: its frames may be lost or out of order during the switch
valid: 2 of 2 flows planned, and the switch from the old plan is safe
