# A large M draws a warning, and the suggested tick ends it.
$ tsnc emit ring.tsn -q -o m.lp
warning[W420]: the largest M is 200351 units of 5ns, and solvers are exact only below 100000
note: a solver may overlap two windows, which `tsnc decode` catches, or wrongly answer "infeasible"
help: set `network { tick = 20ns; }`, or use `--format smt2`, which is exact

$ sed 's/network {/& tick = 20ns;/' ring.tsn | tsnc emit - -q -o m.lp

$ tsnc emit ring.tsn -q -o m.smt2

$ tsnc emit ring.tsn -q -o m.lp -D cycle=999999ns
warning[W420]: the largest M is 1000000 units of 1ns, and solvers are exact only below 100000
note: a solver may overlap two windows, which `tsnc decode` catches, or wrongly answer "infeasible"
help: no `tick` of 11ns or more divides all cycles and phases; `--format smt2` is exact

$ sed 's/1ms/999999ns/' ring.tsn | tsnc emit - -q -o m.lp
warning[W420]: the largest M is 1001758 units of 1ns, and solvers are exact only below 100000
note: a solver may overlap two windows, which `tsnc decode` catches, or wrongly answer "infeasible"
help: set `network { tick = 11ns; }`, or use `--format smt2`, which is exact

$ sed 's/network {/& tick = 1us;/' ring.tsn | tsnc emit - -q -o m.lp -D metric=0.000001
warning[W421]: the largest metric is 1000000 times the metrics' gcd, and solvers are exact only below 100000
help: round the metrics to fewer digits, or use `--format smt2`, which is exact

# An absurd model is refused, and leaves no file.
$ tsnc emit ring.tsn --style textbook -D cycle=999990ns -o big.lp
error[E400]: the model would have about 480004800121 coefficients, and the limit is 20000000
help: use `--style compact`, whose size does not depend on the hyper-cycle
help: `tsnc solve --engine search` needs no model, and `--max-terms` raises the limit
[2]

$ tsnc emit ring.tsn --model paths --style textbook -o big.lp
error[E400]: the model would have about 338400015 coefficients, and the limit is 20000000
help: use `--style compact`, whose size does not depend on the hyper-cycle
help: set a coarser `tick`: there is a variable for every 5ns of a cycle
help: `tsnc solve --engine search` needs no model, and `--max-terms` raises the limit
[2]

$ tsnc emit ring.tsn --max-terms 50 -o big.lp
error[E400]: the model would have about 99 coefficients, and the limit is 50
help: use `--model paths`, or give the flows deadlines that rule out detours
help: `tsnc solve --engine search` needs no model, and `--max-terms` raises the limit
[2]

$ tsnc emit ring.tsn --model paths --max-terms 50 -o big.lp; ls big.lp
error[E400]: the model would have about 63 coefficients, and the limit is 50
help: take fewer candidates than `--paths 4`
help: `tsnc solve --engine search` needs no model, and `--max-terms` raises the limit
ls: cannot access 'big.lp': No such file or directory
[2]

# What a model or format cannot express.
$ sed 's/metric = 1;/metric = [1, 2];/' ring.tsn | tsnc emit -
error[E401]: the joint model cannot express the list metric of flow `f`
 --> <stdin>:8:6
8 | flow f: a -> c { cycle = 1ms; size = 100B; metric = metric; }
  |      ^
help: use `--model paths`, or give the metric as one number
[2]

$ tsnc emit pair.tsn --indicators --format lpsolve
error[E402]: this format has no indicator constraints
help: use `--format lp` or `--format mps`, or leave out `--indicators`
[2]

$ tsnc emit pair.tsn --indicators -o m.smt2
error[E402]: this format has no indicator constraints
help: use `--format lp` or `--format mps`, or leave out `--indicators`: SMT-LIB2 needs no big-M anyway
[2]

# A spec that is plainly impossible gets no model.
$ tsnc emit ring.tsn -D cycle=1us -o none.lp 2>/dev/null; echo $?; ls none.lp
1
ls: cannot access 'none.lp': No such file or directory
[2]
