# Switches between plans of version 2. In old.json, `late` still waits at t after activation.
$ sed 's/: 5020/: 48000/; s/: 7020/: 50000/; s/14000, "waits"/56980, "waits"/' devices.json > old.json
$ cat > switch <<'END'
> sed "$1" devices.tsn > new.tsn; sed "$2" "${3:-devices.json}" > new.json
> tsnc verify new.tsn new.json --from old.json 2>&1 | grep -E '^(error|valid)'
> END
$ sh switch '' '' old.json
valid: 4 of 5 flows planned, and the switch from the old plan is safe
$ sh switch '' ''
valid: 4 of 5 flows planned, and the switch from the old plan is safe
$ sh switch '' '/"tree"/s/"priority": 7/"priority": 6/'
error[E590]: `tree` meets a frame of the old plan's `late` in the queue of t -> b, 3.308us after activation
$ sh switch 's/jitter = 1us/pinned = true/' 's/"late", "priority": 6/"late", "priority": 7/'
valid: 4 of 5 flows planned, and the switch from the old plan is safe
$ sh switch 's/max_wait = 10us/&; pinned = true/' 's/56980/56981/; s/10100/10101/' old.json
error[E593]: `late` is pinned, but moves
$ sh switch 's/max_wait = 10us/&; max_shift = 0ns/' 's/: 48000/: 47000/; s/"start_ns": 50000/"start_ns": 49000/; s/10100/11100/' old.json
valid: 4 of 5 flows planned, and the switch from the old plan is safe

# A pinned flow cannot stay where a port has lost a queue, or where it must now deliver sooner.
$ sh switch 's/max_wait = 10us/&; pinned = true/; s/margin = 20ns/&; queues = 3/' 's/"late", "priority": 6/"late", "priority": 7/'
valid: 4 of 5 flows planned, and the switch from the old plan is safe
$ sh switch 's/max_wait = 10us/&; pinned = true; due = 20us/' ''
valid: 4 of 5 flows planned, and the switch from the old plan is safe

# A listener leaves. The other keeps its promise.
$ cat > leave <<'END'
> s/"latency_ns": 4782, "jitter_ns": 670, "l/"latency_ns": 4762, "jitter_ns": 650, "l/
> /"node": "b"/d; /"to": "b", "start_ns": 3408/d
> END
$ sh switch 's/\[b, c\]/c/; s/jitter = 1us/pinned = true/' "$(cat leave)"
valid: 4 of 5 flows planned, and the switch from the old plan is safe
$ sh switch 's/\[b, c\]/c/; s/jitter = 1us/pinned = true/' "$(cat leave); /\"tree\"/s/: 7,/: 6,/"
error[E593]: `tree` is pinned, but moves

# A bridge on the old tree starts to listen. As with any listener that joins, no limit binds.
$ sh switch 's/late: a -> b/late: a -> [s, b]/; s/max_wait = 10us/&; pinned = true/' ''
valid: 4 of 5 flows planned, and the switch from the old plan is safe

# Each listener's shift is checked.
$ sh switch '' 's/"tree", /&"shift_ns": 0, /; s/"node": "c", /&"shift_ns": 5, /'
error[E596]: `tree` does not shift by 5ns at `c`, as the plan says

# Old plans that no network can run.
$ cp old.json good.json; sed 's/"sync_error_ns": 100/"sync_error_ns": -1/' good.json > old.json; sh switch
error[E580]: the old plan's clock error is out of range
$ sed 's/"node": "c"/"node": "d"/' good.json > old.json; sh switch
error[E580]: no network can run the old plan's `tree`: its hops do not reach its listeners
$ sed 's/"start_ns": 48000/&, "waits": true/' good.json > old.json; sh switch
error[E580]: no network can run the old plan's `late`: it waits at its talker
$ sed '/"from": "s", "to": "u"/d' good.json > old.json; sh switch
error[E580]: no network can run the old plan's `twice`: its hops do not join up
