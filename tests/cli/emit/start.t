$ tsnc solve pair.tsn -q -o plan.json

$ tsnc emit pair.tsn --model paths -o m.lp --start plan.json && cat m.mst
wrote m.lp: 11 variables, 15 rows
wrote m.mst: a MIP start
# MIP start from tsnc, with objective value 5
peak_metric 5
p_brake__0 0
p_brake__1 1
p_train__0 1
phase_brake 5
c_brake__sw_plc 0
phase_train 1
c_train__sw_plc 0
k_brake__train__io_0_sw 1
k_brake__train__sw_plc 1
tsnc_paths4_compact_3510b7bb 7660

$ tsnc emit pair.tsn --model paths -q -o m.mps --start plan.json --start-format cplex --start-output -
<?xml version = "1.0"?>
<CPLEXSolution version="1.2">
 <header solutionName="tsnc" objectiveValue="5"/>
 <variables>
  <variable name="phase_brake" index="0" value="5"/>
  <variable name="phase_train" index="1" value="1"/>
  <variable name="p_brake__0" index="2" value="0"/>
  <variable name="p_brake__1" index="3" value="1"/>
  <variable name="p_train__0" index="4" value="1"/>
  <variable name="c_brake__sw_plc" index="5" value="0"/>
  <variable name="c_train__sw_plc" index="6" value="0"/>
  <variable name="k_brake__train__io_0_sw" index="7" value="1"/>
  <variable name="k_brake__train__sw_plc" index="8" value="1"/>
  <variable name="peak_metric" index="9" value="5"/>
  <variable name="tsnc_paths4_compact_3510b7bb" index="10" value="7660"/>
 </variables>
</CPLEXSolution>

# Options that do not go together.
$ tsnc emit pair.tsn --start plan.json
error[E404]: the model and its MIP start need a file each
help: name them with `-o FILE.lp` and `--start-output FILE.mst`
[2]

$ tsnc emit pair.tsn --start plan.json -o m.mst
error[E404]: the model and its MIP start need a file each
help: name them with `-o FILE.lp` and `--start-output FILE.mst`
[2]

$ tsnc emit pair.tsn --start plan.json -o m.smt2
error[E403]: the solvers of this format take no MIP start
help: use `--format lp` or `--format mps`
[2]

$ tsnc emit pair.tsn --start plan.json -o m.lp --model cover
error[E403]: the cover model has no MIP start
help: use `--model joint` or `--model paths`
[2]

$ tsnc emit pair.tsn --start plan.json -o m.lp --indicators --start-format cbc
error[E403]: CBC misreads indicator constraints
help: leave out `--indicators`
[2]

$ tsnc emit pair.tsn --start-format cbc -o m.lp
error[E403]: there is no plan to make a MIP start from
help: name one with `--start PLAN`, or have one found with `--start auto`
[2]

# The plan takes a path that the model lacks.
$ sed 's/network {/& tick = 1us;/' ring.tsn > coarse.tsn; tsnc solve coarse.tsn -q -o detour.json

$ tsnc emit coarse.tsn --model paths --paths 1 --start detour.json -o m.lp
error[E406]: `detour.json` sends flow `g` along a path that is not among its candidates
 --> coarse.tsn:9:6
9 | flow g: a -> c { cycle = cycle; size = 200B; metric = 1; }
  |      ^
help: use `--model joint`, or at least `--paths 2`
[2]

# The plan is partial, or does not fit the spec.
$ printf 'bridge a, b; link a -> b; flow f: a -> b { cycle = 2us; duration = 1us; }\n' > one.tsn

$ echo '{"format": "tsnc-plan", "version": 1, "status": "partial", "tick_ns": 1, "flows": [],
> "rejected": [{"name": "f", "reason": "no time"}]}' > partial.json

$ tsnc emit one.tsn --start partial.json -o m.lp
error[E405]: a MIP start needs every flow, and `partial.json` leaves out `f`
 --> one.tsn:1:32
1 | bridge a, b; link a -> b; flow f: a -> b { cycle = 2us; duration = 1us; }
  |                                ^
help: give `tsnc solve` more time, use `--admission`, or leave out `--start`
[2]

$ tsnc emit one.tsn --start plan.json -o m.lp 2>/dev/null
[1]

# If the start cannot be written, neither is the model.
$ tsnc emit pair.tsn --start plan.json -o new.lp --start-output nowhere/m.mst; ls new.lp
error[E011]: cannot write `nowhere/m.mst`: No such file or directory
ls: cannot access 'new.lp': No such file or directory
[2]

$ tsnc emit pair.tsn --start plan.json -o new.lp --start-output plan.json
error[E012]: `plan.json` is an input of this command, and would be lost
help: give the output another name
[2]
