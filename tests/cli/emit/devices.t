# A frame waits, and the flows get different priorities.
$ tsnc emit devices.tsn -o m.lp
warning[W422]: the model leaves out the limits of gate lists, such as `max_gate_entries` of link `sw -> c`
 --> devices.tsn:9:6
9 | link sw -> c { max_gate_entries = entries; }
  |      ^^^^^^^
help: `tsnc decode` refuses an answer that breaks one, and `tsnc solve` meets them
wrote m.lp: 21 variables, 29 rows
$ cbc m.lp solve solu m.sol >/dev/null; tsnc decode devices.tsn m.sol -o plan.json
flow  priority  cycle  phase  latency  jitter  deadline  route
f            6   20us    0ns      5us     0ns         -  a > sw > c
g            7   20us    0ns      9us     2us         -  b > sw (waits 3us) > c

complete: 2 of 2 flows planned
$ tsnc emit devices.tsn -q -o m.lp --start plan.json --start-format cbc 2>/dev/null
$ grep wait m.mst
...wait_g__sw_c 1

# No model holds the limits of lists, so decode checks them, and the engines too.
$ tsnc emit devices.tsn -D entries=1 --format smt2 2>/dev/null | z3 -in | tsnc decode devices.tsn - -D entries=1
error[E467]: the answer of the SMT solver solves the model, but its gate list breaks `max_gate_entries` of link `sw -> c`
 --> devices.tsn:9:6
9 | link sw -> c { max_gate_entries = entries; }
  |      ^^^^^^^
help: no model holds these limits: use `tsnc solve`, or emit a spec without `max_wait`, whose gates may stay open
[3]
$ tsnc solve devices.tsn -D entries=1 --engine z3
rejected  reason
f         z3 found only plans whose gate lists do not fit their ports
g         z3 found only plans whose gate lists do not fit their ports

utility = 0 (no upper bound is known)
partial: 0 of 2 flows planned; a plan for all may still exist
[3]

# The best subset.
$ tsnc emit devices.tsn -D wait=0us --admission -o best.lp; grep -e 'objective is' -e obj: best.lp
wrote best.lp: 9 variables, 10 rows
\ The objective is minus the utility of the flows admitted, in units of 0.5.
 obj: - 4 admit_f - 3 admit_g
$ cbc best.lp solve solu best.sol >/dev/null; tsnc decode devices.tsn best.sol -D wait=0us --admission -o best.json
flow  priority  cycle  phase  latency  jitter  deadline  route
f            7   20us    0ns      5us     0ns         -  a > sw > c

rejected  reason
g         no plan holds every flow

utility = 2 (proved the most)
infeasible: 1 of 2 flows planned; it is proved that no plan holds them all
[1]
$ sed 's/^Optimal/Stopped on time/' best.sol | tsnc decode devices.tsn - -D wait=0us --admission | tail -n 2
utility = 2 (no upper bound is known)
partial: 1 of 2 flows planned; a plan for all may still exist
$ tsnc decode devices.tsn best.sol --admission 2>&1 | head -n 1
error[E456]: this is the answer to another model: it was made from another spec, or with other parameters
$ tsnc emit devices.tsn -q -D wait=0us --admission -o best.lp --start best.json; grep admit best.mst
admit_f 1
admit_g 0
$ echo unsat | tsnc decode devices.tsn - --admission 2>&1 | head -n 1
error[E464]: the SMT solver says that the model is infeasible, but it may always leave out every flow
$ tsnc emit devices.tsn --admission --style textbook
error[E401]: the textbook style cannot express `--admission`
help: use `--style compact`, the default
[2]

# Off the tick, the model asks more of a free gap than the rules do.
$ cat >gap.tsn <<EOF
> network { tick = 1us; }
> bridge a, b;
> link a -> b { free_gap = 8500ns; }
> flow f: a -> b { cycle = 10us; duration = 1500ns; }
> EOF
$ tsnc emit gap.tsn --format smt2 | z3 -in | tsnc decode gap.tsn -
warning[W423]: the model is stricter than the `free_gap` of link `a -> b`, so its "infeasible" and "optimal" prove nothing
 --> gap.tsn:3:6
3 | link a -> b { free_gap = 8500ns; }
  |      ^^^^^^
help: it rounds the gap to the `tick` and the `gate_step`, and tries one gate cycle; `tsnc solve` also tries a model that errs to the other side
error[E466]: the SMT solver says that the model is infeasible, but it is stricter than the `free_gap` of link `a -> b`
 --> <stdin>:1:1
1 | unsat
  | ^^^^^
help: it rounds the gap to the `tick` and the `gate_step`, and tries one gate cycle; `tsnc solve` also tries a model that errs to the other side
[3]
$ tsnc solve gap.tsn --engine z3 -q -o gap.json
$ tsnc emit gap.tsn -q -o gap.lp --start gap.json 2>&1 | grep -A1 ^error
error[E407]: `gap.json` is valid, but the model is stricter: the plan breaks its row `gap_a_b`
help: start from a plan of `tsnc solve`, or leave out `--start`
