$ cat > p.tsn <<'END'
> param count = 1;
> param delay = 1us * count;
> param label = "eth0";
> param hosts = [a];
> param limit = none;
> let fixed = 1;
> host hub { send_delay = delay; }
> host hosts;
> for h in hosts { link h -> hub { interface = label; metric_limit = limit; } }
> END
$ tsnc check --flat p.tsn
host a;
host hub { send_delay = 1us; }
link a -> hub { interface = "eth0"; }

# Other params follow, the last -D wins, a string needs no quotes, and a value is an expression.
$ tsnc check --flat p.tsn -D count=9 -D count=3 -D label=1/0/4 -D 'hosts=io[0..2]' -D 'limit = count / 4'
host hub { send_delay = 3us; }
host io[0];
host io[1];
link io[0] -> hub { metric_limit = 0.75; interface = "1/0/4"; }
link io[1] -> hub { metric_limit = 0.75; interface = "1/0/4"; }
$ tsnc check p.tsn -D cuont=2 -D fixed=2 -D count
error[E146]: -D sets `cuont`, but the spec has no such param
help: did you mean `count`?

error[E146]: -D sets `fixed`, but the spec has no such param
help: its params are `count`, `delay`, `label`, `hosts`, `limit`

error[E146]: -D needs NAME=VALUE, but got `count`
help: write it as in `-D cells=16`
[2]
$ tsnc check p.tsn -D delay=5 -D count=many
error[E140]: `count` needs a plain number, but `many` is not defined
 --> -D count:1:1
1 | many
  | ^^^^
help: write the value itself, or define the word with `let`

error[E122]: `send_delay` needs a time, but 5 has no unit
 --> p.tsn:7:25
7 | host hub { send_delay = delay; }
  |                         ^^^^^
help: add a unit: `ns`, `us`, `ms` or `s`
[2]
$ tsnc check p.tsn -D delay=0,25ms
error[E107]: a comma inside a number is ambiguous
 --> -D delay:1:2
1 | 0,25ms
  |  ^
help: write decimals with a point and group digits with `_`, as in `0.25ms` and `10_000ns`
[2]
$ tsnc check p.tsn -D count=
error[E100]: expected a name or a value, but the text ends
 --> -D count:1:1
1 | 
  | ^
help: look for a missing or extra bracket, comma or semicolon here or just before
[2]
$ echo 'host a;' | tsnc check - -D count=2
error[E146]: -D sets `count`, but the spec has no such param
help: declare it in the spec, as in `param cells = 4;`
[2]
