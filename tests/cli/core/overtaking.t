# The tick brings `early` to the bridge while the train is still joining the queue.
$ cat > spec.tsn <<'END'
> network { rate = 1Gbps; tick = 10us; }
> host a, b; bridge sw; link a -> sw; link sw -> b;
> flow train: sw -> b { cycle = 100us; size = 105B; frames = 8; phase = 0us; }
> flow early: a -> b { cycle = 100us; size = 105B; phase = 0us; }
> END
$ tsnc solve spec.tsn -qo plan.json
warning[W014]: on port `sw -> b`, flow `early` may overtake flow `train` in the queue and make it late
 --> spec.tsn:2:42
2 | host a, b; bridge sw; link a -> sw; link sw -> b;
  |                                          ^^^^^^^
help: `tsnc export` will refuse this plan: plan with a finer `tick`
$ sed 's/tick = 10us/tick = 1us/; /early/s/0us; }/7us; }/' spec.tsn | tsnc solve - -q
