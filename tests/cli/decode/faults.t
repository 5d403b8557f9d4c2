$ tsnc emit pair.tsn --model paths --format lpsolve | lp_solve -S3 >good.txt
$ tsnc decode pair.tsn good.txt --model paths | tail -n 1
complete: 2 of 2 flows planned

# No answer at all.
$ tsnc decode pair.tsn - </dev/null
error[E451]: the solver's answer is empty
 --> <stdin>
help: see the solver's log: some write nothing when they find no solution or cannot read the model
[2]
$ tsnc decode pair.tsn pair.tsn
error[E450]: this is not a solver's answer in any known format
 --> pair.tsn:1:1
1 | # Two flows, and two ways from a to b.
  | ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
help: pass the solution file, not the log, of Gurobi, CPLEX, CBC, GLPK, HiGHS or SCIP, or what `lp_solve -S3`, z3 or cvc5 prints
[2]
$ tsnc solve pair.tsn --json | tsnc decode pair.tsn -
error[E450]: this JSON has no `SolutionInfo`, so it is not an answer of Gurobi
 --> <stdin>
help: to check a plan file, use `tsnc verify`
[2]
$ echo '<html></html>' | tsnc decode pair.tsn -
error[E450]: this XML has no `CPLEXSolution`, so it is not an answer of CPLEX
 --> <stdin>
[2]

# Damaged ones.
$ printf 'phase_first 0\nphase_second two\n' | tsnc decode pair.tsn - --model paths
error[E452]: expected a number in this answer of the solver
 --> <stdin>:2:14
2 | phase_second two
  |              ^^^
help: pass the file as the solver wrote it
[2]
$ printf 'phase_first 0\nphase_first 1\n' | tsnc decode pair.tsn - --model paths
error[E452]: `phase_first` has a value already
 --> <stdin>:2:13
2 | phase_first 1
  |             ^
help: pass one solution, in a file that was empty before the run
[2]
$ head -n 6 good.txt | tsnc decode pair.tsn - --model paths
error[E453]: the answer of lp_solve is cut off: it lacks 7 of the 9 values
 --> <stdin>
help: let the solver finish writing, check the disk for room, and copy the whole file
[2]
$ printf '(error "line 9: unknown constant")\nsat\n' | tsnc decode pair.tsn -
error[E455]: the SMT solver reported an error, so its answer does not count
 --> <stdin>:1:8
1 | (error "line 9: unknown constant")
  |        ^^^^^^^^^^^^^^^^^^^^^^^^^^
help: give it the file as `tsnc emit` wrote it; only z3 reads `minimize`
[2]

# lp_solve prints six digits, and this phase has seven.
$ printf 'bridge a, b; link a -> b;\nflow f: a -> b { cycle = 2ms; duration = 1ns; phase = 1234567ns; }\n' >fine.tsn
$ tsnc emit fine.tsn --format mps -o fine.mps 2>/dev/null; lp_solve -S3 -fmps fine.mps | tsnc decode fine.tsn -
error[E454]: lp_solve printed this value with too few digits, so its exact value is lost
 --> <stdin>:5:23
5 | t_f__a_b              1.23457e+06
  |                       ^^^^^^^^^^^
help: lp_solve prints 6 digits: use `tsnc solve --engine lpsolve`, or set a coarser `tick`
[2]
$ glpsol --freemps fine.mps -o coarse.txt -w exact.txt >/dev/null; tsnc decode fine.tsn coarse.txt 2>&1 | grep -v -e '-->' -e ' | '
error[E454]: GLPK printed this value with too few digits, so its exact value is lost
help: `glpsol -o` prints 6 digits: write the answer with `-w` instead
$ tsnc decode fine.tsn exact.txt
flow  cycle       phase  latency  deadline  route
f       2ms  1.234567ms      1ns         -  a > b

complete: 1 of 1 flow planned

# Answers to other models.
$ tsnc decode pair.tsn good.txt 2>&1 | grep -v -e '-->' -e ' | '
error[E456]: this is the answer to another model: it is of the kind `paths4_compact`, but the flags ask for `joint_compact`
help: give decode the spec and flags that emit had: -D, --model, --style, --paths, --configurations, --indicators, --admission
$ tsnc decode pair.tsn good.txt --model paths -D busy=3us 2>&1 | grep -v -e '-->' -e ' | '
error[E456]: this is the answer to another model: it was made from another spec, or with other parameters
help: give decode the spec and flags that emit had: -D, --model, --style, --paths, --configurations, --indicators, --admission
$ printf 'x 1\n' | tsnc decode pair.tsn -
error[E456]: this is the answer to another model: this one has no variable `x`
 --> <stdin>:1:3
1 | x 1
  |   ^
help: give decode the spec and flags that emit had: -D, --model, --style, --paths, --configurations, --indicators, --admission
help: if you added that variable, emit and decode with --all-plans
[2]

# Phases are continuous for the solver, so fractions there are rounded.
$ sed -E 's/^(phase_first) .*/\1 0.5/; s/^(phase_second) .*/\1 2.4999999/; s/^(p_\w+__1) .*/\1 0/; s/^(p_\w+__0) .*/\1 1/; s/^(k_\w+) .*/\1 0/' good.txt |
> tsnc decode pair.tsn - --model paths
flow    cycle  phase  latency  deadline  route
first    10us    0ns      4us         -  a > b
second   10us    4us      4us         -  a > b

complete: 2 of 2 flows planned

# Values that break the model: a fraction, and two windows at once.
$ sed 's/^p_first__0 .*/p_first__0 0.5/' good.txt | tsnc decode pair.tsn - --model paths 2>&1 | grep -v -e '-->' -e ' | '
error[E457]: `p_first__0` must be a whole number from 0 to 1
help: solve the model as an integer program, not its relaxation, and pass the file as the solver wrote it
$ sed -E 's/^(phase_\w+|p_\w+__1) .*/\1 0/; s/^(p_\w+__0) .*/\1 1/' good.txt | tsnc decode pair.tsn - --model paths
error[E457]: in whole numbers, the answer of lp_solve breaks the row `after_first__second__a_b`
 --> <stdin>
help: pass the file as the solver wrote it

error[E540]: flows `first` and `second` overlap on `a -> b` at 0ns
 --> pair.tsn:11:6
11 | flow second: a -> b { cycle = 10us; duration = busy; }
   |      ^^^^^^
note: `second` holds the link from 0ns for 4us, every 10us
note: `first` holds the link from 0ns for 4us, every 10us
 --> pair.tsn:10:6
10 | flow first: a -> b { cycle = 10us; duration = busy; }
   |      ^^^^^
[2]

# Forms that hold no usable answer.
$ lp_solve -S1 -fmps fine.mps | tsnc decode fine.tsn -
error[E458]: this answer of lp_solve leaves out the values
 --> <stdin>
help: lp_solve prints them from `-S2` on
[2]
$ glpsol --freemps fine.mps --nomip -w relaxed.txt >/dev/null; tsnc decode fine.tsn relaxed.txt 2>&1 | grep -v -e '-->' -e ' | '
error[E458]: this answer of GLPK is to the linear relaxation only
help: leave out `--nomip` and `--interior`
$ echo '{"SolutionInfo": {"Status": 2, "SolCount": 1}}' | tsnc decode pair.tsn -
error[E458]: this answer of Gurobi leaves out the values
 --> <stdin>
help: the JSON of Gurobi 9.0 and 9.1, and of any model with tags, holds only tagged variables: use `ResultFile=s.sol`
[2]
$ gzip -c good.txt | tsnc decode pair.tsn - 2>&1 | tail -n 1
help: unpack a compressed answer first, as with `gzip -dc s.sol.gz |`; from CBC, take `solu` and not the binary `saveSolution`
