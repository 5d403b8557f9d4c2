# Addresses that flows share, in the spec or only in the plan.

$ cat > star.tsn <<'END'
> param vlan = none;
> param mac = none;
> param far = y;
> network { rate = 1Gbps; sync_error = 50ns; }
> host t, x, y; bridge sw; for h in [t, x, y] { link h <-> sw; }
> flow one: t -> x { cycle = 1ms; size = 70B; mac = mac; vlan = vlan; }
> flow two: t -> far { cycle = 1ms; size = 70B; mac = mac; vlan = vlan; }
> END

# With no other routes, the clash is proved.
$ tsnc solve star.tsn -Dvlan=0 -Dmac='"03:00:00:00:00:01"'
error[E528]: flows `one` and `two` have the same address in VLAN 1, but bridge `sw` must send them different ways
 --> star.tsn:7:6
7 | flow two: t -> far { cycle = 1ms; size = 70B; mac = mac; vlan = vlan; }
  |      ^^^
note: the other is here
 --> star.tsn:6:6
6 | flow one: t -> x { cycle = 1ms; size = 70B; mac = mac; vlan = vlan; }
  |      ^^^
note: bridges put frames with `vlan = 0` into VLAN 1
help: they have no other routes: change a `mac` or `vlan`, or leave it out to have it chosen
[1]

# An edited plan is refused where a bridge would mix the flows up. Elsewhere the export keeps what it states.
$ tsnc solve star.tsn --json | sed 's/"mac": "[^"]*"/"mac": "03:00:00:00:00:01"/' > plan.json
$ tsnc verify star.tsn plan.json
error[E528]: flows `one` and `two` have the same address in VLAN 2, but bridge `sw` must send them different ways
 --> star.tsn:7:6
7 | flow two: t -> far { cycle = 1ms; size = 70B; mac = mac; vlan = vlan; }
  |      ^^^
note: the other is here
 --> star.tsn:6:6
6 | flow one: t -> x { cycle = 1ms; size = 70B; mac = mac; vlan = vlan; }
  |      ^^^
help: change a `mac` or `vlan` in the plan or the spec, or plan again

invalid: 1 fault in the plan
[1]
$ tsnc solve star.tsn -Dfar=x --json | sed 's/"mac": "[^"]*"/"mac": "03:00:00:00:00:01"/' > plan.json
$ tsnc export star.tsn -Dfar=x plan.json --format csv 2>/dev/null | grep ^send | cut -d, -f2,15,16
one,03:00:00:00:00:01,2
two,03:00:00:00:00:01,2

# In a plan of version 2, `vlans` is anyone's key. From version 3 on it must fit the copies and the spec.
$ sed 's/"vlan": 2/&, "vlans": "mine"/' plan.json | tsnc verify star.tsn -Dfar=x -
valid: 2 of 2 flows planned
$ tsnc solve star.tsn -Dvlan=0 -q -o plan.json
$ grep -o '"vlan.*\], "cycle' plan.json
"vlan": 0, "vlans": [0], "cycle
"vlan": 0, "vlans": [0], "cycle
$ sed 's/"vlans": \[0\]/"vlans": [0, 0]/' plan.json | tsnc verify star.tsn -Dvlan=0 - 2>&1 | head -n 1
error[E504]: `vlans` must be a number from 0 to 4094 for each copy
$ tsnc verify star.tsn -Dvlan=4 plan.json 2>&1 | head -n 1
error[E514]: flow `one` was planned with vlans = 0, but in the spec it is 4

# YANG can keep the priority only in a whole tag. Linux gives the frame its tag back.
$ tsnc export star.tsn -Dvlan=0 plan.json --format yang -o gates.json 2>&1 | grep -A4 W739
warning[W739]: bridges put flow `one` into VLAN 1, so the ports on its route now send that VLAN tagged
 --> star.tsn:6:6
6 | flow one: t -> x { cycle = 1ms; size = 70B; mac = mac; vlan = vlan; }
  |      ^^^
help: that keeps its priority; a `vlan` of its own leaves other traffic untagged
$ tsnc export star.tsn -Dvlan=0 plan.json --format linux --node sw 2>/dev/null | grep ' 4094'
sw-eth0 4094
sw-eth1 4094
sw-eth2 4094
sw-eth1 03:ae:ac:1f:8d:78 4094
sw-eth2 03:4f:ad:75:fe:6a 4094
sw-eth1 03:ae:ac:1f:8d:78 4094:0 0xf
sw-eth2 03:4f:ad:75:fe:6a 4094:0 0xf
sw-eth0 03:ae:ac:1f:8d:78 4094
sw-eth0 03:4f:ad:75:fe:6a 4094

# A model knows nothing of addresses.
$ cat > square.tsn <<'END'
> network { rate = 1Gbps; }
> host t, u; bridge a, b, c, d; link t -> a; link a -> b; link a -> c; link b -> d; link c -> d; link d -> u;
> for i in 0..2 { flow f[i]: t -> u { cycle = 10us; size = 70B; mac = "03:00:00:00:00:01"; vlan = 8; } }
> END
$ tsnc emit square.tsn -q -o square.lp
warning[W529]: flow `f[0]` shares an address and VLAN, and the model does not know of that
 --> square.tsn:3:22
3 | for i in 0..2 { flow f[i]: t -> u { cycle = 10us; size = 70B; mac = "03:00:00:00:00:01"; vlan = 8; } }
  |                      ^^^^
note: in the iteration with i = 0
 --> square.tsn:3:5
3 | for i in 0..2 { flow f[i]: t -> u { cycle = 10us; size = 70B; mac = "03:00:00:00:00:01"; vlan = 8; } }
  |     ^
help: `decode` refuses routes on which a bridge cannot tell them apart; give the flows a `route`
