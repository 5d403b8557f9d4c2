# Impossible.
$ tsnc solve gaps.tsn -q
error[E470]: no plan exists on any routes: these 4 flows cannot coexist
note: flow `beat`, every 10us
 --> gaps.tsn:9:6
9 | flow beat: a -> b { cycle = 10us * scale; duration = 4us * scale; }
  |      ^^^^
note: flow `long[0]`, every 20us
 --> gaps.tsn:11:8
11 |   flow long[i]: a -> b { cycle = 20us * scale; duration = 3500ns * scale; }
   |        ^^^^^^^
note: flow `long[1]`, every 20us
 --> gaps.tsn:11:8
11 |   flow long[i]: a -> b { cycle = 20us * scale; duration = 3500ns * scale; }
   |        ^^^^^^^
note: flow `long[2]`, every 20us
 --> gaps.tsn:11:8
11 |   flow long[i]: a -> b { cycle = 20us * scale; duration = 3500ns * scale; }
   |        ^^^^^^^
note: link `a -> b` must carry `beat` (4us every 10us), `long[0]` (3.5us every 20us), `long[1]` (3.5us every 20us) and `long[2]` (3.5us every 20us)
 --> gaps.tsn:6:6
6 | link a <-> b;
  |      ^^^^^^^
note: the gaps that `beat`, `long[0]` and `long[1]` leave on link `a -> b` are too short for `long[2]`: it needs 3.5us every 20us, and in no plan does a gap of more than 2.5us come that often
note: the set is minimal: without any one of them, the others fit
note: the proof assumes that no frame waits at a bridge, and that each flow is strictly periodic
note: no `max_wait` would help
help: they can coexist if windows may differ from cycle to cycle: set `strictly_periodic = false`
help: drop one of them, or make room: shorter windows, cycles that divide each other, looser limits, free phases or another link
[1]
$ tsnc solve gaps.tsn --engine lpsolve 2>/dev/null
flow     cycle  phase  latency  deadline  route
idle      10us    0ns      1us         -  b > a
beat      10us    6us      4us         -  a > b
long[0]   20us    0ns    3.5us         -  a > b
long[2]   20us   10us    3.5us         -  a > b

rejected  reason
long[1]   cannot coexist with `beat`, `long[0]` and `long[2]`

utility = 4 (proved the most)
infeasible: 4 of 5 flows planned; it is proved that no plan holds them all
[1]

# The culprits are found in a network too large for a model of it all.
$ tsnc solve mesh.tsn -q --time-limit 60 2>&1 | grep -e ^error -e '^note: flow' -e minimal
error[E470]: no plan exists on any routes: these 4 flows cannot coexist
note: flow `beat`, every 1ms
note: flow `long[0]`, every 2ms
note: flow `long[1]`, every 2ms
note: flow `long[2]`, every 2ms
note: the set is minimal: without any one of them, the others fit

# Impossible on these paths. Without --model, the solver goes on to other routes.
$ tsnc solve detour.tsn --engine z3 --model paths --paths 1
error[E471]: no plan exists on 1 candidate path for each flow: these 2 flows cannot coexist
note: flow `first`, every 10us
 --> detour.tsn:7:6
7 | flow first: a -> b { cycle = 10us; duration = 6us; }
  |      ^^^^^
note: flow `second`, every 10us
 --> detour.tsn:8:6
8 | flow second: a -> b { cycle = 10us; duration = 6us; }
  |      ^^^^^^
note: link `a -> b` must carry `first` (6us every 10us) and `second` (6us every 10us)
 --> detour.tsn:3:6
3 | link a -> b;
  |      ^^^^^^
note: wherever `first` goes, the gaps left on the way of `second` are too short for it, or come at times when it cannot be there
note: the set is minimal: without any one of them, the others fit
note: the proof assumes that no frame waits at a bridge, and that each flow is strictly periodic
help: other routes may still work: raise --paths, or leave out --model
rejected  reason
first     cannot coexist with `second` on the candidate paths
second    cannot coexist with `first` on the candidate paths

partial: 0 of 2 flows planned; a plan for all may still exist
[3]
$ tsnc solve detour.tsn --engine z3 --paths 1 | tail -n 1
complete: 2 of 2 flows planned

# lp_solve's "infeasible" is no proof when the coefficients are large.
$ tsnc solve gaps.tsn --engine lpsolve -D scale=100 -D extra=1ns -q
warning[W472]: lp_solve's floating point is too coarse for this model, so its answer proves nothing
help: set a coarser `tick`, or use `--engine z3`, which is exact
[3]

# The max-cover model plans what it can and proves nothing.
$ tsnc solve gaps.tsn --engine z3 --model cover --configurations 8 | tail -n 1
partial: 4 of 5 flows planned; a plan for all may still exist
