# Answers that users hold: to the models as the first release wrote them. They must always decode.
$ for model in joint paths; do for solver in cbc glpk z3; do
> tsnc decode pair.tsn answers/first_$model.$solver --model $model | tail -n 1; done; done | uniq -c
      6 complete: 2 of 2 flows planned

# As HiGHS 1.15 wrote them.
$ for file in answers/highs*; do tsnc decode pair.tsn $file --model paths | tail -n 1; done | uniq -c
      3 complete: 2 of 2 flows planned
