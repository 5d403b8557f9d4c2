# The clash as a spec of its own.
$ tsnc solve gaps.tsn -q --core core.tsn 2> /dev/null; cat core.tsn
# This part of a spec has no plan. It is minimal: nothing in it can be spared.
bridge a;
bridge b;
link a <-> b;
flow beat: a -> b { cycle = 10us; duration = 4us; }
flow long[0]: a -> b { cycle = 20us; duration = 3.5us; }
flow long[1]: a -> b { cycle = 20us; duration = 3.5us; }
flow long[2]: a -> b { cycle = 20us; duration = 3.5us; }
$ tsnc solve detour.tsn -q --core none.tsn; ls none.tsn
ls: cannot access 'none.tsn': No such file or directory
[2]
$ tsnc solve gaps.tsn -o core.tsn --core core.tsn
error[E010]: the plan and the core need a file each
help: name another file with `--core`, or print only the core: `--core - -q`
[2]
$ tsnc solve gaps.tsn --core gaps.tsn
error[E012]: `gaps.tsn` is an input of this command, and would be lost
help: give the output another name
[2]

# A flow without windows is in no model.
$ printf '%s\n' 'host a, b;' 'link a -> b { rate = 1Mbps; }' 'flow f: a -> b { scheduled = false; cycle = 1s; size = 100B; deadline = 1us; priority = 5; }' > slow.tsn
$ tsnc solve slow.tsn -q --core none.tsn 2>&1 | tail -n 2
warning[W473]: no core was written, since the proof is about flows without windows
help: no model holds such flows; `tsnc analyze` shows their bounds

# A plainly impossible spec has a model only with --force. The rows then show the clash.
$ printf '%s\n' 'network { tick = 1us; }' 'host a, b; bridge s; link a -> s; link s -> b;' 'flow f: a -> b { cycle = 9us; duration = 2us; deadline = 3us; }' > late.tsn
$ tsnc emit late.tsn 2>&1 | tail -n 1
help: `--force` writes the model all the same
$ tsnc emit late.tsn --force -o m.lp; grep -E '^ (leave|deadline)' m.lp
warning[W424]: the model has no solution, as a solver can confirm: flow `f`: its deadline is 3us, but its quickest route takes 4us over 2 links (E301)
 --> late.tsn:3:58
3 | flow f: a -> b { cycle = 9us; duration = 2us; deadline = 3us; }
  |                                                          ^^^
wrote m.lp: 6 variables, 8 rows
 leave_f: u_f__a_s = 1
 deadline_f: 2 u_f__a_s <= 1

# A proof by Z3 in words: fixed phases, a fixed flow that cuts up the gaps, and several links.
$ printf '%s\n' 'network { tick = 1us; }' 'host a, b; link a -> b;' 'flow f: a -> b { cycle = 10us; duration = 2us; phase = 1us; }' > one.tsn
$ { cat one.tsn; echo 'flow g: a -> b { cycle = 20us; duration = 2us; phase = 12us; }'; } | tsnc solve - -q 2>&1 | grep 'note: their'
note: their fixed phases make them meet on link `a -> b`: `f` takes it from 1us to 3us of every 10us, and `g` from 12us to 14us of every 20us
$ { cat one.tsn; echo 'flow g: a -> b { cycle = 10us; duration = 2us; phase = 6us; } flow h: a -> b { cycle = 10us; duration = 4us; }'; } | tsnc solve - -q 2>&1 | grep 'note: the gaps'
note: the gaps that `f` and `g` leave on link `a -> b` are too short for `h`: it needs 4us every 10us, and in no plan does a gap of more than 3us come that often
$ printf '%s\n' 'network { tick = 1us; }' 'host a, b; link a -> b; link two: a -> b;' 'for i in 0..3 { flow f[i]: a -> b { cycle = 10us; duration = 6us; } }' | tsnc solve - -q 2>&1 | grep 'note: wherever'
note: wherever `f[0]` and `f[1]` go, the gaps left on the way of `f[2]` are too short for it, or come at times when it cannot be there

# What would cure it: frames that go apart.
$ { cat one.tsn; echo 'flow g: a -> b { cycle = 10us; duration = 2us; phase = 6us; } flow h: a -> b { cycle = 10us; duration = 2us; frames = 2; }'; } | tsnc solve - -q 2>&1 | grep 'help: they'
help: they can coexist if the frames of a message may go apart: set `back_to_back = false`
