$ tsnc update line.tsn --from old.json --engine z3
error[E010]: this engine cannot plan around a running network
help: `update` takes --engine auto, search or gfh
[2]

# Old plans that no network can run. The output stays as it was.
$ try() { sed "$1" old.json >bad.json; cp bad.json copy.json; tsnc update line.tsn --from bad.json -o bad.json 2>&1 | head -1; cmp bad.json copy.json; }
> try 's/"from": "b", "to": "c", "start_ns": 25000/"from": "a", "to": "c", "start_ns": 25000/'
> try 's/"to": "c", "start_ns": 25000/"to": "c", "start_ns": 0/'
> try 's/"start_ns": 25000/"start_ns": 25001/'
> try 's/"start_ns": 4000/"start_ns": 9000/'
> try 's/"length_ns": 2000}]/"length_ns": 11000}]/'
> try 's/"latency_ns": 27000/"latency_ns": 5/'
> try 's/"leave"/"stay"/'
> try 's/"start_ns": 4000/"start_ns": 1000/; s/29000/26000/'
> try 's/25000/900000000000000/; s/27000/900000000002000/'
error[E580]: no network can run the old plan's `stay`: its hops do not join up
error[E580]: no network can run the old plan's `stay`: a hop starts no later than the one before it
error[E580]: no network can run the old plan's `stay`: a start is out of range or off the tick
error[E580]: no network can run the old plan's `leave`: it is sent past the end of its cycle
error[E580]: no network can run the old plan's `stay`: a window is empty or longer than the cycle
error[E580]: no network can run the old plan's `stay`: its latency does not fit its hops
error[E580]: no network can run the old plan's `stay`: it is listed twice
error[E580]: no network can run the old plan's `leave`: it collides with `stay`
error[E581]: the old plan has more than 4000000 frames in flight

# Three cycles without a common factor.
$ cat >primes.tsn <<'END'
> host a, b, c; link a <-> b; link a -> c;
> flow f: a -> b { cycle = 999999937ns; duration = 1us; }
> flow g: b -> a { cycle = 999999929ns; duration = 1us; }
> flow h: a -> c { cycle = 999999893ns; duration = 1us; }
> END
$ tsnc update primes.tsn --from old.json
error[E582]: the cycles of the old and new plan never start together within 292 years
help: choose cycles that are multiples of one another
[2]
