# The table that people read.
$ tsnc solve net.tsn
flow  cycle  phase  latency  deadline  route
one    10us    0ns      2us       3us  a > s > b
two    15us    0ns      1us         -  c > b

total_latency = 3us (proved optimal)
optimal: 2 of 2 flows planned

# A long route is cut in the middle, and long lists at their end.
$ cat >line.tsn <<'END'
> bridge n[0];
> for i in 1..12 { bridge n[i]; link n[i - 1] -> n[i]; }
> for i in 0..70 { flow f[i]: n[0] -> n[11] { cycle = 45us; duration = 1us; } }
> END
$ tsnc solve line.tsn 2>/dev/null | sed -n '1,2p; 42,45p; 65,$p'
flow   cycle  phase  latency  deadline  route
f[0]    45us    0ns     11us         -  n[0] > n[1] > n[2] > n[3] > (5 more) > n[9] > n[10] > n[11]
(40 of 45 flows shown; -o FILE or --json gives them all)

rejected  reason
f[45]     link `n[0] -> n[1]` is loaded to 155.6% by flows that cannot avoid it
(20 of 25 rejected flows shown; -o FILE or --json gives them all)

utility = 45 (proved the most)
infeasible: 45 of 70 flows planned; it is proved that no plan holds them all

# After an update, the flows that changed get the rows first.
$ sed 's/0..70/0..42/' line.tsn | tsnc solve - -q -o old.json
$ sed 's/0..70/0..43/' line.tsn | tsnc update - --from old.json -o new.json | sed -n '1,2p; 41,$p'
the switch is over 7us after activation; activate no other plan before then
flow   cycle  phase  latency  deadline  change  route
f[0]    45us    0ns     11us         -  kept    n[0] > n[1] > n[2] > n[3] > (5 more) > n[9] > n[10] > n[11]
f[42]   45us   42us     11us         -  new     n[0] > n[1] > n[2] > n[3] > (5 more) > n[9] > n[10] > n[11]
(40 of 43 flows shown; -o FILE or --json gives them all)

update: 42 kept, 0 moved, 1 new; activate at a multiple of 45us
complete: 43 of 43 flows planned
$ sed 's/0..70/0..43/' line.tsn | tsnc verify - new.json --from old.json
valid: 43 of 43 flows planned, and the switch from the old plan is safe
