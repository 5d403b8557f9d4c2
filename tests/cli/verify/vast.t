# Cycles of about 1000s whose only common divisor is 2ns: the hyper-cycle has 24 digits.
$ cat >vast.tsn <<'END'
> host a, b;
> link a -> b;
> flow x: a -> b { cycle = 999999999998ns; duration = 1ns; }
> flow y: a -> b { cycle = 999999999994ns; duration = 1ns; }
> END
$ cat >vast.json <<'END'
> {"format": "tsnc-plan", "version": 1, "status": "complete", "tick_ns": 1, "flows": [
>   {"name": "x", "cycle_ns": 999999999998, "latency_ns": 1, "hops": [
>     {"from": "a", "to": "b", "start_ns": 0, "length_ns": 1}]},
>   {"name": "y", "cycle_ns": 999999999994, "latency_ns": 1, "hops": [
>     {"from": "a", "to": "b", "start_ns": 1, "length_ns": 1}]}]}
> END
$ tsnc verify vast.tsn vast.json
valid: 2 of 2 flows planned

# With y at 2ns they meet: 250000000000 * 999999999994 + 2 = 249999999999 * 999999999998.
$ sed 's/"start_ns": 1/"start_ns": 2/' vast.json | tsnc verify vast.tsn -
error[E540]: flows `x` and `y` overlap on `a -> b` at 249999999998500.000000002s
 --> <stdin>:5:5
5 |     {"from": "a", "to": "b", "start_ns": 2, "length_ns": 1}]}]}
  |     ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
note: `y` holds the link from 2ns for 1ns, every 999.999999994s
note: `x` holds the link from 0ns for 1ns, every 999.999999998s
 --> <stdin>:3:5
3 |     {"from": "a", "to": "b", "start_ns": 0, "length_ns": 1}]},
  |     ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^

invalid: 1 fault in the plan
[1]

# 24,000 different cycles are checked at once, unless three more leave them no common divisor.
$ cat >many.py <<'END'
> import json, sys
> flows = [(750000 * (i + 1), 30 * i) for i in range(24000)] + [(6, 1), (10, 2), (15, 3)][:int(sys.argv[1])]
> with open("many.tsn", "w") as spec:
>     print("host a, b;\nlink a -> b;", file=spec)
>     for i, (cycle, _) in enumerate(flows):
>         print(f"flow f{i}: a -> b {{ cycle = {cycle}ns; duration = 1ns; }}", file=spec)
> with open("many.json", "w") as plan:
>     json.dump({"format": "tsnc-plan", "version": 1, "status": "complete", "tick_ns": 1, "flows": [
>         {"name": f"f{i}", "cycle_ns": cycle, "latency_ns": 1,
>          "hops": [{"from": "a", "to": "b", "start_ns": start, "length_ns": 1}]}
>         for i, (cycle, start) in enumerate(flows)]}, plan)
> END
$ python3 many.py 2 && tsnc verify many.tsn many.json
valid: 24002 of 24002 flows planned
$ python3 many.py 3 && tsnc verify many.tsn many.json
error[E545]: `a -> b` cannot be checked: 24003 windows with 24003 different cycles need more than 250000000 comparisons
 --> many.tsn:2:6
2 | link a -> b;
  |      ^^^^^^
help: use fewer different cycles on this link
[2]
