# A bound that equals its limit meets it. Each unbounded element gives its reason.
$ tsnc analyze verdicts.tsn
element tight: blocking, open for 4us of every 8us in 1 interval
  long-run rates: arrivals 500Mbps, service 500Mbps
  curve         delay  backlog   Δh       Δv
  time-variant    6us  3000bit
  direct          6us  3000bit  4us  4000bit
  leftover        6us  3000bit  4us  4000bit
  deadline 6us: met
  buffer 3000bit: enough

element late: blocking, open for 4us of every 8us in 1 interval
  long-run rates: arrivals 500Mbps, service 500Mbps
  curve           delay  backlog   Δh       Δv
  time-variant  6.002us  3001bit
  direct        6.002us  3001bit  4us  4000bit
  leftover      6.002us  3001bit  4us  4000bit
  deadline 6us: MISSED
  buffer 3000bit: TOO SMALL

element flooded: blocking, open for 4us of every 8us in 1 interval
  long-run rates: arrivals 501Mbps, service 500Mbps
  curve             delay    backlog   Δh       Δv
  time-variant  unbounded  unbounded
  direct        unbounded  unbounded  4us  4000bit
  leftover      unbounded  unbounded  4us  4000bit
  unbounded (overload: 501Mbps arrive in the long run, and only 500Mbps are served)
  deadline 1s: MISSED

element locked: blocking, never open
  long-run rates: arrivals 1Mbps, service 0bps
  curve             delay    backlog   Δh    Δv
  time-variant  unbounded  unbounded
  direct        unbounded  unbounded  0ns  0bit
  leftover      unbounded  unbounded  0ns  0bit
  unbounded (the gate never opens)

element drowsy: halt-restart, open for 4us of every 8us in 1 interval
  long-run rates: arrivals 8kbps, service 0bps
  curve             delay    backlog   Δh    Δv
  time-variant  unbounded  unbounded
  direct        unbounded  unbounded  0ns  0bit
  the leftover curve is not valid for halt-restart
  unbounded (the gate always closes before the restarted server has served anything)

element spent: blocking, open for 4us of every 8us in 1 interval
  long-run rates: arrivals 0bps, service 0bps
  curve             delay  backlog         Δh       Δv
  time-variant  unbounded     8bit
  direct        unbounded     8bit  unbounded  1000bit
  leftover      unbounded     8bit  unbounded  1000bit
  unbounded (the service comes to a stop)

without a `size`, an element's frames are taken as divisible
error[E653]: element `late` misses its deadline of 6us: the worst delay is 6.002us
 --> verdicts.tsn:6:9
6 | element late { schedule = half; service = wire; arrival = token_bucket(1001bit, 500Mbps); deadline = 6us; bu...
  |         ^^^^
note: the worst case starts at 4us on the gate's clock

error[E654]: element `late` overflows its buffer of 3000bit: the worst backlog is 3001bit
 --> verdicts.tsn:6:9
6 | element late { schedule = half; service = wire; arrival = token_bucket(1001bit, 500Mbps); deadline = 6us; bu...
  |         ^^^^
note: the worst case starts at 4us on the gate's clock

error[E653]: element `flooded` misses its deadline of 1s: the worst delay is unbounded
 --> verdicts.tsn:7:9
7 | element flooded { schedule = half; service = wire; arrival = token_bucket(1000bit, 501Mbps); deadline = 1s; ...
  |         ^^^^^^^
note: overload: 501Mbps arrive in the long run, and only 500Mbps are served
[1]

$ tsnc analyze verdicts.tsn --json -o results.json 2>/dev/null
[1]

$ head -n 22 results.json
{
  "format": "tsnc-analysis",
  "version": 1,
  "elements": [
    {
      "name": "tight",
      "mode": "blocking",
      "port": null,
      "gate": {"cycle_ns": 8000, "open_ns": 4000, "intervals": 1},
      "rates": {"arrival_bps": 500000000, "service_bps": 500000000},
      "time_variant": {"delay_ns": 6000, "backlog_bit": 3000},
      "direct": {"delay_ns": 6000, "backlog_bit": 3000},
      "leftover": {"delay_ns": 6000, "backlog_bit": 3000},
      "pessimism": {
        "direct": {"delta_h_ns": 4000, "delta_v_bit": 4000},
        "leftover": {"delta_h_ns": 4000, "delta_v_bit": 4000}
      },
      "worst_start": {"for_delay_ns": 4000, "for_backlog_ns": 4000},
      "tight": true,
      "whole_frames": null,
      "unbounded": null,
      "meets_deadline": true,
