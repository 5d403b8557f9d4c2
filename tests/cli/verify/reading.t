# Files that are no well-formed plans.
$ tsnc verify net.tsn net.tsn
$ tsnc verify net.tsn - </dev/null
$ sed 's/tsnc-plan/other/' plan.json | tsnc verify net.tsn -
$ head -c 300 plan.json | tsnc verify net.tsn -
$ sed '6s/},$/}/' plan.json | tsnc verify net.tsn -
$ sed '12s/}$/},/' plan.json | tsnc verify net.tsn -
$ sed 's/"status"/“status”/' plan.json | tsnc verify net.tsn -
$ sed 's/"one"/"o\\u0000"/' plan.json | tsnc verify net.tsn -
$ sed 's/3000}/99999999999999999999}/' plan.json | tsnc verify net.tsn -
$ cat plan.json plan.json | tsnc verify net.tsn -
$ sed 's/"rejected"/"flows"/' plan.json | tsnc verify net.tsn -

# A later version is named, whatever else has changed in it.
$ sed 's/"version": 1,//; s/"hops"/"path"/; s/"rejected"/"version": 2, &/' plan.json | tsnc verify net.tsn -

# Keys that are missing or of the wrong kind.
$ sed 's/, "tick_ns": 10//' plan.json | tsnc verify net.tsn -
$ sed '11s/"start_ns"/"start"/' plan.json | tsnc verify net.tsn -
$ sed 's/15000/"15us"/' plan.json | tsnc verify net.tsn -
$ sed 's/7000/7000.5/' plan.json | tsnc verify net.tsn -
$ sed 's/"complete"/"done"/' plan.json | tsnc verify net.tsn -
$ sed 's/"total_latency"/"jitter"/' plan.json | tsnc verify net.tsn -
$ sed 's/"rejected": \[/&"three"/' plan.json | tsnc verify net.tsn -
$ sed 's/"rejected": \[\]/"rejected": {}/' plan.json | tsnc verify net.tsn -

# Unknown keys, nulls, whole numbers with a fraction, and other encodings do no harm.
$ sed 's/"name"/"note": [{"x": 1}], "link": null, &/; s/"from"/"link": null, &/; s/15000/1.5e4/' plan.json | tsnc verify net.tsn -
$ sed 's/$/\r/' plan.json | iconv -t UTF-16 | tsnc verify net.tsn -
