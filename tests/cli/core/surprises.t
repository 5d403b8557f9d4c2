# What a user could not guess is said, with its cause and its cure.

# Writing a default chooses the timing rules of plan version 2, under which a coarse tick costs room.
$ cat > coarse.tsn <<'END'
> param tick = 5us;
> network { rate = 1Gbps; processing = 1us; tick = tick; }
> host cam, box; bridge one, two;
> link cam -> one; link one -> two; link two -> box;
> for i in 0..4 { flow view[i]: cam -> box { cycle = 40us; size = 90B; } }
> END
$ tsnc solve coarse.tsn | tail -n 1
complete: 4 of 4 flows planned
$ sed 's/box;$/box { preemption = false; }/' coarse.tsn > written.tsn
$ tsnc solve written.tsn -q 2>&1 | sed -n '/W015/,$p'
warning[W015]: under the timing rules of plan version 2, the tick of 5us widens a window at every bridge: that of flow `view[2]` on `two -> box` by 10us, to 15us
note: this chose those rules, as does anything that version 1 lacks, even at its default
 --> written.tsn:4:53
4 | link cam -> one; link one -> two; link two -> box { preemption = false; }
  |                                                     ^^^^^^^^^^
help: set a finer `tick`, or none; more flows may then fit
$ for command in check emit; do tsnc $command written.tsn 2>&1 | grep -c W015; done
1
1
$ tsnc solve written.tsn -Dtick=100ns | tail -n 1
complete: 4 of 4 flows planned

# The engine that is asked for plans or refuses, also when not all flows fit. A stand-in is named.
$ cat > full.tsn <<'END'
> param ends = [x];
> host t, x, y; bridge sw; link t -> sw; link sw -> x; link sw -> y;
> for i in 0..4 { flow f[i]: t -> ends { cycle = 20us; duration = 6us; } }
> END
$ tsnc solve full.tsn --engine gfh 2>&1 | grep -E '^(error|warning|infeasible)'
error[E305]: link `t -> sw` is loaded to 120% by flows that cannot avoid it
error[E305]: link `sw -> x` is loaded to 120% by flows that cannot avoid it
infeasible: 3 of 4 flows planned; it is proved that no plan holds them all
$ tsnc solve full.tsn --engine gfh -D 'ends=[x, y]' 2>&1 | grep -E '^(error|warning|infeasible)'
error[E305]: link `t -> sw` is loaded to 120% by flows that cannot avoid it
error[E305]: link `sw -> x` is loaded to 120% by flows that cannot avoid it
error[E305]: link `sw -> y` is loaded to 120% by flows that cannot avoid it
error[E401]: a conflict graph cannot express several listeners
$ tsnc solve full.tsn --engine z3 2>&1 | grep -E '^(error|warning|infeasible)'
error[E305]: link `t -> sw` is loaded to 120% by flows that cannot avoid it
error[E305]: link `sw -> x` is loaded to 120% by flows that cannot avoid it
warning[W017]: not all flows fit, so the native search chooses among them in place of `z3`
infeasible: 3 of 4 flows planned; it is proved that no plan holds them all

# Cycles that seldom meet make a long gate list.
$ cat > odd.tsn <<'END'
> param other = 7010us;
> param most = none;
> network { rate = 1Gbps; sync_error = 50ns; max_gate_entries = most; }
> host t, x; link t <-> x { interface = ["eth0", "eth0"]; }
> flow fast: t -> x { cycle = 1ms; size = 70B; }
> flow slow: t -> x { cycle = other; size = 70B; }
> END
$ tsnc solve odd.tsn -q -o plan.json
warning[W016]: a gate list has 1601 entries in a cycle of 701ms, on port `t -> x`; few devices hold more than 1024
 --> odd.tsn:4:17
4 | host t, x; link t <-> x { interface = ["eth0", "eth0"]; }
  |                 ^^^^^^^
note: a list runs until the cycles of all the port's flows start together again
help: state the device's `max_gate_entries`, and tsnc shortens the list; or choose cycles that are multiples of each other
$ tsnc export odd.tsn plan.json --format yang -o gates.json 2>&1 | head -n 1; grep -c time-interval-value gates.json
warning[W016]: a gate list has 1601 entries in a cycle of 701ms, on port `t -> x`; few devices hold more than 1024
1601
$ tsnc solve odd.tsn -Dother=2100us >/dev/null
the longest gate list has 61 entries in a cycle of 21ms, on port `t -> x`
$ tsnc solve odd.tsn -Dmost=64 >/dev/null

# The talker sends every copy, so they all cross its one cable.
$ cat > copies.tsn <<'END'
> network { rate = 100Mbps; }
> host t, x; bridge p, q; link t <-> p; link upper: p <-> q; link lower: p <-> q; link q <-> x { rate = 1Gbps; }
> flow f: t -> x { cycle = 150us; size = 1000B; redundancy = 2; }
> END
$ tsnc check copies.tsn -q
error[E311]: flow `f`: all 2 copies must cross link `t -> p`, and would load it to 108.8%
 --> copies.tsn:3:6
3 | flow f: t -> x { cycle = 150us; size = 1000B; redundancy = 2; }
  |      ^
note: the talker sends every copy, and each goes all the way: no bridge makes or drops one
 --> copies.tsn:2:30
2 | host t, x; bridge p, q; link t <-> p; link upper: p <-> q; link lower: p <-> q; link q <-> x { rate = 1Gbps; }
  |                              ^^^^^^^
help: add a second cable here, make this one faster, or send less
[1]
