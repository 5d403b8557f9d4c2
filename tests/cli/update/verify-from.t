$ tsnc update line.tsn --from old.json -D has_leave=false -D has_join=true -q -o new.json
$ tsnc verify line.tsn new.json --from old.json -D has_leave=false -D has_join=true
valid: 2 of 2 flows planned, and the switch from the old plan is safe

# Without its delay, `join` meets a frame of the removed flow.
$ sed 's/"start_delay_ns": [0-9]*/"start_delay_ns": 0/' new.json >bad.json
$ tsnc verify line.tsn bad.json --from old.json -D has_leave=false -D has_join=true
error[E590]: `join` meets a frame of the old plan's `leave` on b -> c, 9us after activation
 --> line.tsn:24:20
24 | if has_join { flow join: b -> c { cycle = 20us; duration = 8us; } }
   |                    ^^^^
help: let `tsnc update` plan the switch

invalid: 1 fault in the switch from the old plan
[1]

$ try() { sed "$1" new.json >bad.json; tsnc verify line.tsn bad.json --from old.json -D has_leave=false -D has_join=true 2>&1 | head -1; }
> try 's/"start_delay_ns": [0-9]*/"start_delay_ns": 50000/'
> try 's/"activation_period_ns": 20000/"activation_period_ns": 10000/'
> try 's/"name": "stay",/& "start_delay_ns": 10000,/'
> try 's/"name": "stay",/& "shift_ns": 1000, "frames_affected": 1,/'
error[E594]: `join` waits 50us, which is not a whole number of its 20us cycles
error[E595]: activation every 10us would cut the 20us cycle of `join` in the new plan
error[E592]: the active flow `stay` is paused for 10us
error[E596]: `stay` shifts by 0ns and affects 0 frames, but the plan says 1us and 1

# A move of 2us, against each limit.
$ sed 's/"start_ns": 0,/"start_ns": 2000,/; s/25000/27000/' old.json >moved.json
$ tsnc verify line.tsn moved.json --from old.json -D most_shift=2us -D most_affected=1
valid: 2 of 2 flows planned, and the switch from the old plan is safe
$ for limit in pin=true most_shift=1us most_affected=0; do tsnc verify line.tsn moved.json --from old.json -D $limit 2>&1 | head -1; done
error[E593]: `stay` is pinned, but moves
error[E593]: `stay` shifts by 2us, past its max_shift of 1us
error[E593]: moving `stay` affects 1 frame, past its max_affected of 0

$ echo '{"format": "tsnc-plan", "version": 1, "status": "partial", "tick_ns": 1000, "flows": [],
>   "rejected": [{"name": "stay", "reason": "tired"}]}' >evicted.json
$ tsnc verify line.tsn evicted.json --from old.json -D has_leave=false
error[E591]: the active flow `stay` is missing from the new plan
 --> line.tsn:20:6
20 | flow stay: a -> c {
   |      ^^^^

invalid: 1 fault in the switch from the old plan
[1]
