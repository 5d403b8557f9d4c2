# Answers that users hold: to the models as tsnc first wrote them for plan version 1. They must always decode.
$ for model in joint paths; do for solver in cbc glpk z3; do
> tsnc decode pair.tsn answers/first_$model.$solver --model $model | tail -n 1; done; done | uniq -c
      6 complete: 2 of 2 flows planned

# As HiGHS 1.15 wrote them.
$ for file in answers/highs*; do tsnc decode pair.tsn $file --model paths | tail -n 1; done | uniq -c
      3 complete: 2 of 2 flows planned

# To a model for plans of version 2 that left no room for the gap after other traffic.
$ tsnc decode installed.tsn answers/installed_clear.cbc | tail -n 1
complete: 1 of 1 flow planned
$ tsnc decode installed.tsn answers/installed_tight.cbc
error[E457]: this answers an earlier model of the spec, and sends a frame while the gap after other traffic may still be on the wire
 --> answers/installed_tight.cbc
help: emit the model again, which now leaves room for that gap
[2]
