# Each case changes one thing in a valid plan, or in its spec.
$ tsnc verify net.tsn plan.json
$ tsnc verify net.tsn plan.json --quiet

# The list of flows, and the header.
$ sed 's/"two"/"tow"/' plan.json | tsnc verify net.tsn -
$ sed 's/"rejected": \[/&{"name": "one"}/' plan.json | tsnc verify net.tsn -
$ sed 's/"complete"/"infeasible"/' plan.json | tsnc verify net.tsn -
$ sed 's/tick = 10ns/tick = 20ns/' net.tsn | tsnc verify - plan.json
$ sed 's/cycle = 10us/cycle = 20us/' net.tsn | tsnc verify - plan.json

# Routes.
$ sed '7s/"start_ns"/"link": "spare", &/' plan.json | tsnc verify net.tsn -
$ sed '6d' plan.json | tsnc verify net.tsn -
$ sed '7d' plan.json | tsnc verify net.tsn -
$ sed '7s/},/}]},/; 8d' plan.json | tsnc verify net.tsn -
$ sed '8s/"b"/"s"/' plan.json | tsnc verify net.tsn -
$ sed '7s/"t"/"c"/; 8s/"t"/"c"/' plan.json | tsnc verify net.tsn -
$ sed 's/deadline = 3us/route = [a, s, b]/' net.tsn | tsnc verify - plan.json
$ sed 's/duration = 1us; metric/size = 40B; frames = 2; metric/; s/c <-> s;/c <-> s { rate = 960Mbps; }/' net.tsn |
>   tsnc verify - plan.json

# Times.
$ sed '6s/: 0/: -9223372036854775808/' plan.json | tsnc verify net.tsn -
$ sed '6s/: 0/: 5/' plan.json | tsnc verify net.tsn -
$ sed 's/deadline = 3us/phase = 2us/' net.tsn | tsnc verify - plan.json
$ sed '7s/"start_ns": 1000/"start_ns": 1010/' plan.json | tsnc verify net.tsn -
$ sed '8s/1000}/990}/' plan.json | tsnc verify net.tsn -
$ sed '9s/3000/2999/' plan.json | tsnc verify net.tsn -
$ sed '6s/: 0/: 9500/' plan.json | tsnc verify net.tsn -
$ sed '10s/6000/13500/; 11s/7000/14500/; 12s/8000/15500/' plan.json >late.json
$ sed 's/tick/wrap = false; tick/' net.tsn | tsnc verify - late.json
$ sed 's/deadline = 3us/deadline = 2999ns/' net.tsn | tsnc verify - plan.json

# Links. The second frame of `two` meets the third of `one`.
$ sed '10s/6000/5990/; 11s/7000/6990/; 12s/8000/7990/' plan.json | tsnc verify net.tsn -
$ sed 's/metric_limit = 2/metric_limit = 1.4/' net.tsn | tsnc verify - plan.json

# The objective.
$ sed '3s/6000/5999/' plan.json | tsnc verify net.tsn -
$ sed '3s/3000/6001/' plan.json | tsnc verify net.tsn -
$ sed 's/"complete"/"optimal"/' plan.json | tsnc verify net.tsn -
$ sed '3d' plan.json | tsnc verify net.tsn -
$ sed 's/total_latency/peak_metric/' net.tsn | tsnc verify - plan.json
$ sed '/minimize/d' net.tsn | tsnc verify - plan.json
