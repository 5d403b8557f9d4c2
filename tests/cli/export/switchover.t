# The plan of an update is not safe by itself.
$ cat >ring.tsn <<'END'
> param turn = false;
> network { margin = 100ns; }
> bridge a, b, c, d;
> link a -> b { interface = "eth0"; }
> link a -> c { interface = "eth1"; }
> link b -> d { interface = "eth0"; }
> link c -> d { interface = "eth0"; }
> flow f: a -> d { cycle = 100us; duration = 10us; phase = 85us; route = [a, c if turn else b, d]; }
> END
$ tsnc solve ring.tsn -q -o old.json
$ tsnc update ring.tsn -D turn=true --from old.json -q -o new.json
$ tsnc export ring.tsn new.json -D turn=true --format yang -o all.json
warning[W725]: this plan replaces a running one, and its gate lists have no windows for old frames in flight
help: `--from OLD_PLAN --at NS -o FOLDER/` writes the steps of a safe switch

# The new route has a spare VLAN, and the old one's ports open their gates in the end.
$ tsnc export ring.tsn new.json -D turn=true --format taprio --from old.json --at 1000000000 -o steps/
warning[W729]: flow `f` changes its route, and the steps set no forwarding
 --> ring.tsn:8:6
8 | flow f: a -> d { cycle = 100us; duration = 10us; phase = 85us; route = [a, c if turn else b, d]; }
  |      ^
help: forward its VLAN of steps.csv along the new route in step 1, or export as linux, or YANG with --tables bridge
wrote 7 files as steps/*
$ cat steps/steps.csv
step,time_ns,action,node,file,flow,phase_ns,priority,mac,vlan
1,1000000000,load,a,1-a.sh,,,,,
1,1000000000,load,b,1-b.sh,,,,,
1,1000000000,load,c,1-c.sh,,,,,
2,1000100000,stop,a,,f,,,,
2,1000100000,start,a,,f,85000,7,03:f3:79:36:54:78,3
3,1000200000,load,a,3-a.sh,,,,,
3,1000200000,load,b,3-b.sh,,,,,
3,1000200000,load,c,3-c.sh,,,,,
4,1000300000,change,a,,f,85000,7,03:f3:79:36:54:78,2
$ grep -h -e '^ *base-time [0-9]' -e '^ *sched-entry' steps/1-b.sh steps/3-b.sh | tr -s ' '
 base-time 1000000000 \
 sched-entry S 80 5200 \
 sched-entry S 7f 89800 \
 sched-entry S 80 5000 \
 base-time 1000200000 \
 sched-entry S ff 1000000 \

# Usage.
$ tsnc export ring.tsn new.json --format yang --from old.json -o steps/
error[E010]: --from and --at go together
help: --from names the running plan, and --at says by when you will have loaded the first step, in ns on the network's clock
[2]
$ tsnc export ring.tsn new.json --format yang --from old.json --at 0
error[E010]: a switch has several steps, so this needs -o FOLDER/
[2]
$ tsnc export ring.tsn new.json --format inet --from old.json --at 0 -o steps/
error[E010]: --from needs the format linux, taprio, yang, xml or yang-patch
[2]
$ tsnc export ring.tsn new.json -D turn=true --format yang --from old.json --at 9223372036854775000 -o steps/
error[E716]: the switch would not end within 63 bits of nanoseconds
help: give an earlier --at, or cycles that divide each other
[2]

# Early frames may overtake where gates stay open for windows that are empty.
$ tsnc solve early.tsn -q -o old.json
$ grep -v '^flow near' early.tsn >later.tsn; tsnc update later.tsn --from old.json -q -o new.json
$ tsnc export later.tsn new.json --format yang --from old.json --at 0 -o late/ 2>&1 | grep -A 4 '^error'
error[E716]: during the switch, flow `far` may reach port `c -> d` 1.2us early and overtake another
 --> later.tsn:8:6
8 | link c -> d;
  |      ^^^^^^
help: make both plans with a finer `tick`, or with a `sync_error`

# The new window of `f` would open the gate behind which an old frame waits.
$ cat >held.tsn <<'END'
> param later = false;
> network { scheduled_priorities = [6, 7]; }
> host a, b, c;
> bridge s { processing = 1us; }
> link a -> s; link b -> s; link s -> c;
> let late = { cycle = 100us; duration = 4us; phase = 95us; };
> flow f: a -> c { use late; priority = 7 if later else 6; }
> if not later { flow held: b -> c { use late; priority = 7; max_wait = 9us; } }
> END
$ tsnc solve held.tsn -q -o old.json; tsnc update held.tsn -D later=true --from old.json -q -o new.json
$ tsnc export held.tsn new.json -D later=true --format yang --from old.json --at 0 -o held/ 2>&1 | grep W731
warning[W731]: flow `f` runs now, and the steps stop it for 200us or more
