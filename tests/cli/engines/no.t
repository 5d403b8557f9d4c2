# Impossible.
$ tsnc solve gaps.tsn -q
$ tsnc solve gaps.tsn --engine lpsolve 2>/dev/null

# The culprits are found in a network too large for a model of it all.
$ tsnc solve mesh.tsn -q --time-limit 200 2>&1 | grep -e ^error -e '^note: flow' -e minimal

# Impossible on these paths. Without --model, the solver goes on to other routes.
$ tsnc solve detour.tsn --engine z3 --model paths --paths 1
$ tsnc solve detour.tsn --engine z3 --paths 1 | tail -n 1

# Gave up.
$ tsnc solve detour.tsn --engine z3 --time-limit 0

# lp_solve's "infeasible" is no proof when the coefficients are large.
$ tsnc solve gaps.tsn --engine lpsolve -D scale=100 -D extra=1ns -q

# The max-cover model plans what it can and proves nothing.
$ tsnc solve gaps.tsn --engine z3 --model cover --configurations 8 | tail -n 1
