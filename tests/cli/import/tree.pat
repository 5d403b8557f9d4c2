{
  "_note": "private keys are skipped",
  "drive": {"sources": ["plc"], "destinations": ["Förderband 1"], "cycle_time_ns": 250000,
    "frame_size_b": 128, "max_latency_ns": 40000, "deadline_ns": null, "redundancy": 1},
  "belt-speed": {"sources": ["Förderband 1"], "destinations": ["plc", "sw1"], "cycle_time_ns": 1000000,
    "frame_size_b": 300, "max_latency_ns": null, "_source": "test",
    "route": [["Förderband 1", "sw2", "e5"], ["sw2", "sw1", "e3"], ["sw1", "plc", "e1"]]}
}
