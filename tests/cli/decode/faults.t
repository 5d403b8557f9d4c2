$ tsnc emit pair.tsn --model paths --format lpsolve | lp_solve -S3 >good.txt
$ tsnc decode pair.tsn good.txt --model paths | tail -n 1

# No answer at all.
$ tsnc decode pair.tsn - </dev/null
$ tsnc decode pair.tsn pair.tsn
$ tsnc solve pair.tsn --json | tsnc decode pair.tsn -
$ echo '<html></html>' | tsnc decode pair.tsn -

# Damaged ones.
$ printf 'phase_first 0\nphase_second two\n' | tsnc decode pair.tsn - --model paths
$ printf 'phase_first 0\nphase_first 1\n' | tsnc decode pair.tsn - --model paths
$ head -n 6 good.txt | tsnc decode pair.tsn - --model paths
$ printf '(error "line 9: unknown constant")\nsat\n' | tsnc decode pair.tsn -

# lp_solve prints six digits, and this phase has seven.
$ printf 'bridge a, b; link a -> b;\nflow f: a -> b { cycle = 2ms; duration = 1ns; phase = 1234567ns; }\n' >fine.tsn
$ tsnc emit fine.tsn --format mps -o fine.mps 2>/dev/null; lp_solve -S3 -fmps fine.mps | tsnc decode fine.tsn -
$ glpsol --freemps fine.mps -o coarse.txt -w exact.txt >/dev/null; tsnc decode fine.tsn coarse.txt 2>&1 | grep -v -e '-->' -e ' | '
$ tsnc decode fine.tsn exact.txt

# Answers to other models.
$ tsnc decode pair.tsn good.txt 2>&1 | grep -v -e '-->' -e ' | '
$ tsnc decode pair.tsn good.txt --model paths -D busy=3us 2>&1 | grep -v -e '-->' -e ' | '
$ printf 'x 1\n' | tsnc decode pair.tsn -

# Values that break the model: a fraction, and two windows at once.
$ sed 's/^phase_first .*/phase_first 0.5/' good.txt | tsnc decode pair.tsn - --model paths 2>&1 | grep -v -e '-->' -e ' | '
$ sed -E 's/^(phase_\w+|p_\w+__1) .*/\1 0/; s/^(p_\w+__0) .*/\1 1/' good.txt | tsnc decode pair.tsn - --model paths
