# `--start auto` finds the plan itself, and CBC takes it.
$ tsnc emit ring.tsn --start auto --start-format cbc -o m.lp
warning[W420]: the largest M is 200351 units of 5ns, and solvers are exact only below 100000
note: a solver may overlap two windows, which `tsnc decode` catches, or wrongly answer "infeasible"
help: set `network { tick = 20ns; }`, or use `--format smt2`, which is exact
wrote m.lp: 19 variables, 24 rows
wrote m.mst: a MIP start
$ cbc m.lp mipstart m.mst solve | grep -c 'MIPStart provided solution'
1

# It keeps to the candidates, or says that it cannot.
$ printf '%s\n' 'network { tick = 1us; }' 'host a, b; link a -> b; link far: a -> b { propagation = 1us; }' 'param count = 2;' 'for i in 0..count { flow f[i]: a -> b { cycle = 10us; duration = 6us; } }' > two.tsn
$ tsnc emit two.tsn --model paths --paths 1 --start auto -o one.lp; ls one.lp
error[E408]: no plan that solves this model was found, so there is no MIP start
help: raise `--time-limit` or `--paths`, use `--admission`, or leave out `--start`
ls: cannot access 'one.lp': No such file or directory
[2]
$ tsnc emit two.tsn --model paths --paths 1 --admission --start auto -q -o one.lp; grep -c '^admit.* 1$' one.mst
1
$ tsnc emit two.tsn -D count=3 --start auto -o three.lp 2>&1 | head -n 1
error[E470]: no plan exists on any routes: these 3 flows cannot coexist

# A plan in a file of that name comes first.
$ echo nonsense > auto; tsnc emit ring.tsn --start auto -o m.lp 2>&1 | head -n 1
error[E501]: this is not a plan file: it does not start with `{`
