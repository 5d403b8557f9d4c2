$ echo 'host a;' | tsnc analyze -
error[E650]: the spec has no element to analyse
 --> <stdin>
help: add one, such as `element uplink { port = sw1 -> sw2; arrival = token_bucket(3kB, 50Mbps); }`
[2]

$ tsnc analyze examples/analysis/port.tsn
error[E651]: element `video` takes its gate from port `sw1 -> sw2`, which needs a plan
 --> examples/analysis/port.tsn:23:9
23 | element video {
   |         ^^^^^
help: make one with `tsnc solve SPEC -o plan.json`, and add `--plan plan.json`
[2]

$ tsnc analyze too_large.tsn
error[E652]: element `full` is too large to analyse exactly
 --> too_large.tsn:2:9
2 | element full { schedule = gate; service = constant_rate(1Gbps); arrival = bursts(13333333bit, 33333333ns) + ...
  |         ^^^^
note: its gate has 1 open interval in a cycle of 1ms
note: its gate and bursts repeat together only after 33333.333s
help: its backlog may last for very long: leave it more spare capacity, or replace bursts by a token_bucket of their size and mean rate
[2]

$ tsnc analyze examples/analysis/gate.tsn --json --script -
error[E655]: two outputs would both go to `<stdout>`
help: give each of -o, --script and --plot a file of its own
[2]

$ tsnc analyze examples/analysis/gate.tsn --plot same -o same
error[E655]: two outputs would both go to `same`
help: give each of -o, --script and --plot a file of its own
[2]

# A plan that leaves a flow out is analysed as it is, with a warning.
$ tsnc solve crowded.tsn -q -o plan.json 2>/dev/null
[1]

$ tsnc analyze crowded.tsn --plan plan.json -q
warning[W656]: the plan leaves out 1 flow, so a complete one would close the gates longer
 --> plan.json

warning[W659]: element `rest` takes frames as divisible, but its gate is open for at most 4us
 --> crowded.tsn:6:9
6 | element rest { port = a -> b; arrival = token_bucket(1kB, 1Mbps); }
  |         ^^^^
help: whole frames may take much longer; give it the `size` of the largest
