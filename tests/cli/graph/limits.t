$ cat >crowd.tsn <<'END'
> host a, b; link a -> b;
> for i in 0..2 { flow f[i]: a -> b { cycle = 10ms; duration = 1us; } }
> END
$ tsnc emit crowd.tsn --format dimacs --configurations 600000
error[E610]: the conflict graph is too large with 600000 configurations for each flow
note: the limits are 1000000 vertices, 4000000 windows and 16000000 edges
help: lower --configurations
[2]
$ tsnc emit crowd.tsn --model cover --max-terms 10
error[E611]: the max-cover model would have more than 10 coefficients
help: lower --configurations, or raise --max-terms
[2]
