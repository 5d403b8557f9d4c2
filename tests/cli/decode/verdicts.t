# A plan through a pipe.
$ tsnc emit pair.tsn --format smt2 | z3 -in | tsnc decode pair.tsn - | tail -n 1

# With small coefficients and every route in the model, "infeasible" is a proof.
$ tsnc emit three.tsn -o three.lp && cbc three.lp solve solu three.sol >/dev/null
$ tsnc decode three.tsn three.sol -o plan.json 2>&1 | grep -v -e '-->' -e ' | '; ls plan.json

# With large ones, only from an exact solver.
$ printf 'This problem is infeasible\n' | tsnc decode three.tsn - -D extra=1ns -D scale=100
$ echo unsat | tsnc decode three.tsn - -D extra=1ns -D scale=100

# Not on some of the paths.
$ tsnc emit pair.tsn -D busy=6us --model paths --paths 1 --format lpsolve | lp_solve -S3 |
> tsnc decode pair.tsn - -D busy=6us --model paths --paths 1

# Nor when there is a plan.
$ echo unsat | tsnc decode pair.tsn -

# Stopping proves nothing.
$ echo Timeout | tsnc decode pair.tsn -

# The best plan on some of the paths need not be the best.
$ (cat pair.tsn; echo 'minimize peak_metric;') | sed 's/busy; }/busy; metric = 1; }/' >peak.tsn
$ tsnc emit peak.tsn --model paths --paths 1 --format lpsolve | lp_solve -S3 |
> tsnc decode peak.tsn - --model paths --paths 1 -q
