# With --all-plans, the model may have variables and rows of the user's own.
$ printf '%s\n' 'network { tick = 1us; }' 'host a, b;' 'link a -> b;' 'flow f: a -> b { cycle = 50us; duration = 5us; }' 'flow g: a -> b { cycle = 50us; duration = 5us; }' > two.tsn
$ tsnc emit two.tsn --model paths --all-plans -q -o m.lp
$ sed '/^Subject To/a\ mine: phase_g - phase_f - spare = 8.5\n least: spare >= 0.5' m.lp > mine.lp
$ cbc mine.lp solve solu s.sol > /dev/null; tsnc decode two.tsn s.sol --model paths --all-plans
flow  cycle  phase  latency  deadline  route
f      50us    0ns      5us         -  a > b
g      50us   45us      5us         -  a > b

complete: 2 of 2 flows planned
$ tsnc decode two.tsn s.sol --model paths
error[E456]: this is the answer to another model: this one has no variable `spare`
 --> s.sol:4:50
4 |       2 spare                                    0.5                       0
  |                                                  ^^^
help: give decode the spec and flags that emit had: -D, --model, --style, --paths, --configurations, --indicators, --admission
help: if you added that variable, emit and decode with --all-plans
[2]
$ glpsol --lp mine.lp -o s.sol > /dev/null; tsnc decode two.tsn s.sol --model paths --all-plans -q
$ glpsol --lp mine.lp -w s.sol > /dev/null; tsnc decode two.tsn s.sol --model paths --all-plans -q
error[E456]: this is the answer to another model: it has 7 columns, and this one 6
 --> s.sol
help: give decode the spec and flags that emit had: -D, --model, --style, --paths, --configurations, --indicators, --admission
help: to tell your own variables from the model's, decode needs their names: use `glpsol -o`, not `-w`
[2]
$ tsnc emit two.tsn --model paths --all-plans --format smt2 | sed 's/QF_IDL/ALL/; /^(check-sat)/i(declare-const half Real)(assert (= (* 2 half) (- 1)))(assert (= (- phase_g phase_f) 9))' > mine.smt2
$ z3 mine.smt2 | tsnc decode two.tsn - --model paths --all-plans | grep '^g'
g      50us   45us      5us         -  a > b

# An "infeasible" is put down to those rows, also where the model lacks some paths.
$ sed '/^Subject To/a\ mine: phase_g - phase_f >= 10' m.lp > mine.lp
$ cbc mine.lp solve solu s.sol > /dev/null; tsnc decode two.tsn s.sol --model paths --all-plans
error[E468]: CBC proved the model infeasible, and the cause is the rows that you added: the spec by itself has a plan
 --> s.sol:1:1
1 | Infeasible - objective value 0.00000000
  | ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
help: loosen your rows; written as a `constraint` in the spec, `tsnc solve` would name those that clash
[1]
$ sed 's/^link.*/& link spare: a -> b;/' two.tsn > wide.tsn; tsnc decode wide.tsn s.sol --model paths --paths 1 --all-plans 2>&1 | head -n 1
error[E468]: CBC proved the model infeasible, and the cause is the rows that you added: the spec by itself has a plan

# It proves nothing about a spec for which the search finds no plan either.
$ sed 's/= 5us;/& phase = 0us;/' two.tsn > stuck.tsn; tsnc decode stuck.tsn s.sol --all-plans 2>&1 | head -n 1
error[E468]: CBC proved the model infeasible, with any rows that you added

# Nor is a plan optimal just because none with those rows is better.
$ { sed 's/^link.*/& link far: a -> b { propagation = 2us; }/' two.tsn; echo 'minimize total_latency;'; } > far.tsn
$ tsnc emit far.tsn --all-plans | sed '/^Subject To/a\ mine: u_f__a_b = 0' > mine.lp
$ cbc mine.lp solve solu s.sol > /dev/null; tsnc decode far.tsn s.sol --all-plans -q
warning[W465]: CBC calls this plan optimal, but `tsnc solve` finds a better one; its status is `complete`
