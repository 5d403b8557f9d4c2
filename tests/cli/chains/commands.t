$ tsnc solve line.tsn -q -o plan.json; sed -n '/"tasks"/,$p' plan.json
  "tasks": [
    {"name": "sense", "node": "sensor", "start_ns": 0},
    {"name": "control", "node": "plc", "start_ns": 24000}
  ],
  "chains": [
    {"name": "loop", "latency_ns": 65000}
  ],
  "rejected": []
}
$ tsnc export line.tsn plan.json --format csv | grep -e ^kind -e ^task
kind,flow,from,to,link,interface,start_ns,length_ns,cycle_ns,frames,start_delay_ns,priority,copy,waits,mac,vlan
task,sense,sensor,,,,0,10000,200000,1,,,,,,
task,control,plc,,,,24000,30000,200000,1,,,,,,
$ tsnc export line.tsn plan.json --format csv --node plc | grep ^task
task,control,plc,,,,24000,30000,200000,1,,,,,,
$ tsnc report line.tsn plan.json -o page.html -q; grep -o '<td>[a-z]*</td>.*class="track"><i.*' page.html | sed 's/<[/]*t[dr][^>]*>/ /g'
 sense  task  0ns  10us  <i class="task" style="margin-left:0.00%;width:15.38%"></i>  
 value  flow  10us  14us  <i class="flow" style="margin-left:15.38%;width:21.54%"></i>  
 control  task  24us  30us  <i class="task" style="margin-left:36.92%;width:46.15%"></i>  
 command  flow  56us  9us  <i class="flow" style="margin-left:86.15%;width:13.85%"></i>  

# Clocks that are worse than planned make the controller read the value before.
$ tsnc simulate line.tsn plan.json | grep -A1 ^chain
chain  greatest age  promised  deadline  verdict
loop           65us      65us      80us  kept
$ tsnc simulate line.tsn plan.json --sync-error 500ns 2>&1 | grep 'result of chain'
error[E829]: a result of chain `loop` was 665.272us old, but 65us was promised

# The verifier.
$ sed 's/"node": "plc", "start_ns": 24000/"node": "plc", "start_ns": 23000/' plan.json >bad.json; tsnc verify line.tsn bad.json 2>&1 | head -1
error[E548]: chain `loop` has a latency of 265us, and misses its deadline of 80us
$ sed 's/"node": "plc", "start_ns": 24000/"node": "drive", "start_ns": 24000/' plan.json >bad.json; tsnc verify line.tsn bad.json 2>&1 | head -1
error[E547]: task `control` runs on `plc`, not on `drive`
$ sed 's/"loop", "latency_ns": 6/"loop", "latency_ns": 5/' plan.json >bad.json; tsnc verify line.tsn bad.json 2>&1 | head -1
error[E548]: chain `loop` has a latency of 65us, not 55us
$ sed '/"name": "loop"/d' plan.json >bad.json; tsnc verify line.tsn bad.json 2>&1 | head -1
error[E546]: the status is `complete`, but the plan lacks chain `loop`
$ (cat line.tsn; echo 'constraint late: phase(command) >= 100us or uses(value, round);') >late.tsn; tsnc verify late.tsn plan.json 2>&1 | head -1
error[E549]: the plan breaks constraint `late`: it has phase(command) = 56us, uses(value, round) = 0

# A longer route pushes the task, and that the next flow.
$ tsnc update line.tsn -D cut=true --from plan.json 2>&1 | grep -v '^ \|^[0-9]'
warning[W609]: task `control` moves from 24us to 29us

warning[W583]: `value` cannot run on as it is: the link near -> far is gone
note: it was planned anew, ahead of new flows, and shifts by 5us
flow     priority  cycle  phase  latency  jitter  deadline  change                        route
value           7  200us   10us     19us     0ns         -  moved +5us, 1 frame affected  sensor > near > round > far > plc
command         7  200us   61us      9us     0ns         -  moved +5us, 1 frame affected  plc > far > drive

task     cycle  phase  duration  node
sense    200us    0ns      10us  sensor
control  200us   29us      30us  plc

chain  latency  deadline
loop      70us      80us

update: 0 kept, 2 moved, 0 new; activate at a multiple of 200us
complete: 2 of 2 flows, 2 of 2 tasks and 1 of 1 chain planned
$ tsnc update line.tsn -D cut=true --from plan.json --defensive -q --json 2>/dev/null | grep -A1 rejected_chains
  "rejected_chains": [
    {"name": "loop", "reason": "no room was found beside the active flows that keeps chain `loop`"}
$ (cat line.tsn; echo 'constraint late: phase(command) >= 100us;') >late.tsn; tsnc update late.tsn --from plan.json 2>&1 | head -1
error[E608]: the running flows break constraint `late`, and no permitted move was found that mends it

# The new words stay free as names.
$ cat >names.tsn <<'END'
> let phase = 2us; let latency(x) = 2 * x;
> template chain(task, constraint) { host task, constraint; link task -> constraint; }
> chain # of two hosts
>   (task, uses);
> flow chain: task -> uses { cycle = 1ms; duration = latency(phase); phase = phase; }
> END
$ tsnc check --flat names.tsn
host task;
host uses;
link task -> uses;
flow chain: task -> uses { cycle = 1ms; duration = 4us; phase = 2us; }

# Tasks alone, and an objective below zero.
$ echo 'host a; task t: a { cycle = 1ms; duration = 1us; due = 500us; } minimize 1us - phase(t) / 2;' >alone.tsn
$ tsnc solve alone.tsn -q -o alone.json; grep objective alone.json; tsnc verify alone.tsn alone.json
  "objective": {"name": "linear", "value": -248500, "lower_bound": -248500},
valid: 0 of 0 flows and 1 of 1 task planned
$ echo 'host a; chain c a -> b; task t a { cycle = 1ms; } chain d: a -> 2 * 1us -> b; constraint phase(a) > 0us;' | tsnc check - 2>&1 | grep -v '^ \|^1'
error[E100]: expected `:`, found `a`
help: a name and a colon come first, as in `task control: ecu { ... }`, `chain braking: a -> b;` and `constraint early: phase(a) <= 1ms;`

error[E100]: expected `:`, found `a`
help: a name and a colon come first, as in `task control: ecu { ... }`, `chain braking: a -> b;` and `constraint early: phase(a) <= 1ms;`

error[E100]: expected `,`, `;` or `{`, found `*`
help: look for a missing or extra bracket, comma or semicolon here or just before

error[E100]: expected `:`, found `>`
help: a name and a colon come first, as in `task control: ecu { ... }`, `chain braking: a -> b;` and `constraint early: phase(a) <= 1ms;`

# Contradictions are proved at once, however many constraints they take.
$ (cat line.tsn; echo 'constraint one: phase(command) - phase(value) > 150us; constraint two: phase(value) >= phase(sense) + 49.5us;') | tsnc check - 2>&1 | grep '^error\|^note'
error[E343]: the phase of flow `command` must be at least 201us, but its cycle, `phase` or `due` allows at most 199.999us
note: constraint `one` ties the phase of flow `command` to the phase of flow `value`
note: constraint `two` ties the phase of flow `value` to the phase of task `sense`
$ cat >row.tsn <<'END'
> host a, b; link a -> b;
> for i in 0..5000 {
>   flow f[i]: a -> b { cycle = 1s; duration = 1us; }
>   constraint next[i]: phase(f[i]) > phase(f[(i + 1) % 5000]);
> }
> END
$ tsnc check row.tsn 2>&1 | grep '^error\|more$'
error[E343]: constraints ask the phase of flow `f[0]` to lie after itself
note: and 4988 more

# An update takes a running tree off a node that it must now avoid.
$ (cat line.tsn; echo 'flow news: sensor -> [plc, drive] { cycle = 200us; duration = 4us; }') >tree.tsn; tsnc solve tree.tsn -q -o tree.json
$ echo 'constraint away: not uses(news, near, far);' >>tree.tsn; tsnc update tree.tsn --from tree.json 2>&1 | grep '^warning\|^news' | cut -c1-150
warning[W583]: `news` cannot run on as it is: constraint `away` keeps it off the link near -> far
news            7  200us    0ns     19us     0ns         -  moved +5us, 1 frame affected  sensor > near > round > far {> plc, > drive}
