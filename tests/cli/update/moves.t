$ tsnc solve examples/update/before.tsn -q -o old.json

# Only a move makes room.
$ tsnc update examples/update/after.tsn --from old.json --defensive
flow   cycle  phase  latency  deadline  change  route
brake  100us    0ns  67.04us         -  kept    plc > near > far > drive
speed  100us   50us  67.04us         -  kept    plc > near > far > drive

rejected  reason
video     no room was found without moving an active flow

update: 2 kept, 0 moved, 0 new; activate at a multiple of 200us
partial: 2 of 3 flows planned; a plan for all may still exist
the switch is over 43us after activation; activate no other plan before then
[3]
$ tsnc update examples/update/after.tsn --from old.json --engine gfh
flow   cycle  phase   latency  deadline  change                         route
brake  100us    0ns   67.04us         -  kept                           plc > near > far > drive
speed  100us   30us   67.04us         -  moved -20us, 1 frame affected  plc > near > far > drive
video  100us   20us  157.04us         -  new                            camera > near > far > screen

update: 1 kept, 1 moved, 1 new; activate at a multiple of 200us
complete: 3 of 3 flows planned
the switch is over 43us after activation; activate no other plan before then

# Each limit forbids it.
$ cp examples/update/network.tsn .
$ for limit in 'max_shift = 19us' 'max_affected = 0' 'pinned = true'; do
>   sed "s/max_shift = 40us/$limit/" examples/update/after.tsn >limited.tsn
>   for engine in search gfh; do tsnc update limited.tsn --from old.json --engine $engine 2>&1 | grep ^update:; done
> done
update: 2 kept, 0 moved, 0 new; activate at a multiple of 200us
update: 2 kept, 0 moved, 0 new; activate at a multiple of 200us
update: 2 kept, 0 moved, 0 new; activate at a multiple of 200us
update: 2 kept, 0 moved, 0 new; activate at a multiple of 200us
update: 2 kept, 0 moved, 0 new; activate at a multiple of 200us
update: 2 kept, 0 moved, 0 new; activate at a multiple of 200us

# What an update leaves out, it names.
$ (cat examples/update/after.tsn; echo 'minimize total_latency;') | tsnc update - --from old.json --style textbook -q 2>&1 | grep -A1 -e W601 -e help
warning[W601]: --style has no effect on `update`, which builds no model

warning[W601]: `update` does not minimise total_latency: it disturbs the running flows as little as it can
 --> <stdin>:8:10
--
help: `solve` minimises it, with a plan that the network must restart for
