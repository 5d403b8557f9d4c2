# A plan through a pipe.
$ tsnc emit pair.tsn --format smt2 | z3 -in | tsnc decode pair.tsn - | tail -n 1
complete: 2 of 2 flows planned

# With small coefficients and every route in the model, "infeasible" is a proof.
$ tsnc emit three.tsn -o three.lp && cbc three.lp solve solu three.sol >/dev/null
wrote three.lp: 15 variables, 25 rows
$ tsnc decode three.tsn three.sol -o plan.json 2>&1 | grep -v -e '-->' -e ' | '; ls plan.json
error[E461]: CBC proved the model infeasible, so no plan exists on any routes
help: `tsnc solve` names a minimal set of flows that cannot coexist
ls: cannot access 'plan.json': No such file or directory
[2]

# A plainly impossible spec gives no model, and the pipe still ends in "impossible".
$ tsnc emit pair.tsn -D busy=11us --format smt2 2>/dev/null | z3 -in | tsnc decode pair.tsn - -D busy=11us 2>/dev/null
[1]

# With large coefficients, only from an exact solver.
$ printf 'This problem is infeasible\n' | tsnc decode three.tsn - -D extra=1ns -D scale=100
error[E463]: lp_solve says that the model is infeasible, but with coefficients up to 2000000 floating point proves nothing
 --> <stdin>:1:1
1 | This problem is infeasible
  | ^^^^^^^^^^^^^^^^^^^^^^^^^^
help: set a coarser `tick`, or use `tsnc solve`, which is exact
[3]
$ echo unsat | tsnc decode three.tsn - -D extra=1ns -D scale=100
error[E461]: the SMT solver proved the model infeasible, so no plan exists on any routes
 --> <stdin>:1:1
1 | unsat
  | ^^^^^
help: `tsnc solve` names a minimal set of flows that cannot coexist
[1]

# Not on some of the paths.
$ tsnc emit pair.tsn -D busy=6us --model paths --paths 1 --format lpsolve | lp_solve -S3 |
> tsnc decode pair.tsn - -D busy=6us --model paths --paths 1
error[E462]: lp_solve says that the model is infeasible, but it has only 1 candidate path for each flow
 --> <stdin>:1:1
1 | This problem is infeasible
  | ^^^^^^^^^^^^^^^^^^^^^^^^^^
help: a plan does exist: raise --paths, or use `tsnc solve`
[3]

# Nor when there is a plan.
$ echo unsat | tsnc decode pair.tsn -
error[E464]: the SMT solver says that the model is infeasible, but `tsnc solve` finds a plan
 --> <stdin>:1:1
1 | unsat
  | ^^^^^
help: check that it read the model of this spec, with no cutoff; if so, it is mistaken
[2]

# Nor from CBC on indicator constraints, which it takes for plain rows.
$ tsnc decode three.tsn three.sol --indicators 2>&1 | grep -v -e '-->' -e ' | '
error[E464]: CBC misreads indicator constraints, so it has solved another model
help: emit and decode without --indicators

# Stopping proves nothing.
$ echo Timeout | tsnc decode pair.tsn -
error[E460]: lp_solve stopped before it had a solution, which proves nothing
 --> <stdin>:1:1
1 | Timeout
  | ^^^^^^^
help: give it more time, try --model paths, or use `tsnc solve`
[3]

# The best plan on some of the paths need not be the best.
$ (cat pair.tsn; echo 'minimize peak_metric;') | sed 's/busy; }/busy; metric = 1; }/' >peak.tsn
$ tsnc emit peak.tsn --model paths --paths 1 --format lpsolve | lp_solve -S3 |
> tsnc decode peak.tsn - --model paths --paths 1 -q
warning[W465]: lp_solve calls this plan optimal, but `tsnc solve` finds a better one; its status is `complete`
