# Every command has the same idea of a valid plan and of a safe switch.

$ cat > line.tsn <<'END'
> param limit = 2ms;
> param relaxed = false;
> network { rate = 100Mbps; processing = 3us; }
> host plc, drive; bridge sw; link plc <-> sw; link sw <-> drive;
> flow setpoint: plc -> drive { cycle = 500us; size = 80B; }
> flow log: plc -> drive { cycle = 4ms; size = 900B; scheduled = false; priority = 2; deadline = limit; }
> if relaxed { flow alarm: plc -> drive { cycle = 2ms; size = 120B; scheduled = auto; priority = 4; } }
> else { flow alarm: plc -> drive { cycle = 2ms; size = 120B; } }
> END
$ tsnc solve line.tsn -q -o plan.json

# A bound that misses its deadline makes the plan invalid. Nothing is exported, and nothing is built on it.
$ tsnc verify line.tsn plan.json -Dlimit=200us 2>&1 | grep -E '^(error|invalid)'
error[E660]: flow `log` is not proved to be on time: its delay bound of 585.72us is above its deadline of 200us
invalid: 1 fault in the plan
$ tsnc export line.tsn plan.json -Dlimit=200us --format csv -o out.csv 2>/dev/null; echo $?; ls out.csv
1
ls: cannot access 'out.csv': No such file or directory
[2]
$ tsnc failures line.tsn plan.json -Dlimit=200us 2>/dev/null
[1]

# The commands that show a plan still show it, and fail.
$ tsnc report line.tsn plan.json -Dlimit=200us -o page.html 2>/dev/null; echo $?; grep -o 'id="verdict".*' page.html
1
id="verdict" class="infeasible">invalid: a flow without windows is not proved to be on time</p>
$ tsnc simulate line.tsn plan.json -Dlimit=200us 2>/dev/null >table; echo $?; grep -c '^log ' table
1
1
$ tsnc analyze line.tsn --plan plan.json -Dlimit=200us >/dev/null 2>&1
[1]

# A flow that gives up its windows stops at activation, and starts again after the switch.
$ tsnc solve line.tsn -Drelaxed=true -q -o next.json
$ tsnc verify line.tsn next.json -Drelaxed=true --from plan.json
valid: 3 of 3 flows planned, and the switch from the old plan is safe
$ tsnc export line.tsn next.json -Drelaxed=true --from plan.json --at 0 --format yang -q -o steps/ 2>/dev/null
$ grep alarm steps/steps.csv | cut -d, -f1,3,6
2,stop,alarm
4,start,alarm

# A simulation in which a flow sends nothing has shown nothing about it.
$ tsnc simulate line.tsn plan.json --duration 1ns --margin 300us --rounds 1
warning[W826]: flow `alarm` and 1 more sent no frame
 --> line.tsn:8:13
8 | else { flow alarm: plc -> drive { cycle = 2ms; size = 120B; } }
  |             ^^^^^
help: raise --duration, now 1ns, so that it spans a whole cycle of each flow
flow      listener  arrived      least   greatest  promised  deadline  jitter  promised  verdict
setpoint  drive         0/0          -          -   17.08us         -       -       0ns  untried
alarm     drive         0/0          -          -   23.48us         -       -       0ns  untried
log       drive         1/1  325.548us  325.548us  585.72us       2ms     0ns  437.44us  kept

1 round of 1ns: 2 frame hops
unfinished: 1 of 3 flows kept every promise
[3]
