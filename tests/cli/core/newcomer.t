# Words and habits from elsewhere.
$ echo 'host a; flow f: a -> a { rate = 60Hz; } task t: a { wcet = 1ms; }' | tsnc check - 2>&1 | grep ^help
help: give it two different nodes
help: it belongs to `network` or `link`
help: for so many times a second, write `frequency`
help: did you mean `duration`?
$ tsnc plan net.tsn
error[E010]: there is no command `plan`
help: did you mean `tsnc solve`?
[2]
$ tsnc check net.tsn --json
error[E010]: this command has no option `--json`
help: `--diagnostics json` writes its messages as JSON
[2]

# An attribute that holds only sometimes: three wrong ways, and the one that they lead to.
$ spec() { echo "host a, b; link a -> b; flow f: a -> b { cycle = 1ms; duration = 1us; $1 }"; }
> for way in 'if urgent { pinned = true; }' 'pinned = true ? true : false;' 'back_to_back = none;'; do
>   spec "$way" | tsnc check - 2>&1 | grep -e ^error -e ^help
> done
> spec 'use { phase = 5us; } if 1 < 2 else {}; use { due = 0ns; } if 2 < 1 else {};' | tsnc solve -
error[E102]: this `{` is not closed
help: add `}` where the block ends
help: for attributes that hold only sometimes, write `use { ... } if condition else {};`
error[E104]: stray character `?` (U+003F)
help: a choice between two values is written `a if condition else b`
error[E140]: `back_to_back` needs `true` or `false`, and cannot be `none`
help: write a value; to set an attribute only sometimes, write `use { ... } if condition else {};`
flow  cycle  phase  latency  deadline  route
f       1ms    5us      1us         -  a > b

complete: 1 of 1 flow planned

# Imported requests are no network.
$ echo 'flow f: "02:00:00:00:00:01" -> b { cycle = 1ms; size = 64B; }' | tsnc check - 2>&1 | grep -m 2 ^help
help: give the station that address, as in `host plc { mac = "02:00:00:00:00:01"; }`
help: this spec has no nodes: `import` it into that of your network

# Gates in software need a margin, whatever other tolerances there are.
$ echo 'param m = 0us; param mode = software; network { rate = 1Gbps; sync_error = 1us; margin = m; port_mode = mode; }' >net.tsn
$ echo 'host a, b; link a <-> b { interface = "eth0"; } flow f: a -> b { cycle = 1ms; size = 64B; }' >>net.tsn
$ for set in m=0us m=50us mode=offload; do
>   echo $set; tsnc solve net.tsn -D $set -q -o plan.json
>   tsnc export net.tsn plan.json -D $set --format linux -o all.sh 2>&1 | grep -e ^warning -e ^help
> done; true
m=0us
warning[W727]: port `a -> b` works its gates in software but has no `margin`, so its frames will miss their windows
help: `use` a profile of "std/devices", such as `software_taprio`, and plan again
m=50us
mode=offload
