# Intervals are sorted and touching ones merge. Curves take their simplest form.
$ cat > gates.tsn <<'END'
> element b {
>   port = x -> y; guard = 2us; buffer = 2kB;
>   arrival = bursts(1kB, 8us, 2us) + token_bucket(1000bit, 250Mbps) + bursts(1kB, 8us);
> }
> element a { schedule = gate; mode = halt_restart; deadline = 5us; use load;
>   service = piecewise([[0us, 0bit], [1us, 0bit], [2us, 1000bit]], 1Gbps); }
> element c { schedule = shut; use load;
>   service = piecewise([[1us, 1B], [2us, 2B], [3us, 2B]], 1Mbps); }
> element d { port = y -> x; guard = 1522B; use load; service = rate_latency(1Gbps, 0us); }
> let load = { arrival = token_bucket(1kB, 1Mbps); };
> schedule gate { cycle = 8us; open = [6us..8us, 1us..2us, 0us..1us, 2us..3us]; }
> schedule shut { cycle = 1ms; open = []; }
> link only: x <-> y { rate = 100Mbps; }
> host x, y;
> END
$ tsnc check --flat gates.tsn | tee flat.tsn
host x;
host y;
link only: x <-> y { rate = 100Mbps; }
schedule gate { cycle = 8us; open = [0ns..3us, 6us..8us]; }
schedule shut { cycle = 1ms; open = []; }
element a { schedule = gate; mode = halt_restart; service = rate_latency(1Gbps, 1us); arrival = token_bucket(1000B, 1Mbps); deadline = 5us; }
element b { port = only: x -> y; guard = 2us; service = constant_rate(100Mbps); arrival = token_bucket(125B, 250Mbps) + bursts(1000B, 8us, 0ns) + bursts(1000B, 8us, 2us); buffer = 2000B; }
element c { schedule = shut; service = piecewise([[2us, 2B], [3us, 2B]], 1Mbps); arrival = token_bucket(1000B, 1Mbps); }
element d { port = only: y -> x; guard = 1522B; service = constant_rate(1Gbps); arrival = token_bucket(1000B, 1Mbps); }
$ tsnc check --flat flat.tsn | cmp - flat.tsn

# Interfaces, routes and metrics.
$ tsnc check --flat - <<'END'
> network { wrap = false; cut_through = 24B; }
> host b, a; bridge s { cut_through = off; }
> link s <-> a { interface = ["swp1", "eth \"0\""]; }
> link s -> b { interface = "swp2"; } link b -> s;
> flow f: a -> b { cycle = 4us; duration = 1us; route = [a, s, b]; metric = [0.25, 1]; pinned = true; }
> flow g: b -> a { cycle = 4us; duration = 1us; metric = [0, 0]; }
> flow h: b -> a { cycle = 4us; duration = 1us; metric = [0.5]; }
> minimize total_latency;
> END
network { wrap = false; }
host a;
host b;
bridge s;
link a <-> s { interface = ["eth \"0\"", "swp1"]; }
link b -> s;
link s -> b { interface = "swp2"; }
flow f: a -> b { cycle = 4us; duration = 1us; route = [a, s, b]; metric = [0.25, 1]; pinned = true; }
flow g: b -> a { cycle = 4us; duration = 1us; }
flow h: b -> a { cycle = 4us; duration = 1us; metric = 0.5; }
minimize total_latency;

# Each index of a name may be a list; a list in round brackets is indexed as any other.
$ echo 'host k[0..2][[3, 5]], m[0..2][7], (n[0..3])[1];' | tsnc check --flat -
host k[0][3];
host k[0][5];
host k[1][3];
host k[1][5];
host m[0][7];
host m[1][7];
host n[1];
