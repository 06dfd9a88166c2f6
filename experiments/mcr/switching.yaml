name: switching
description: Fifteen flows on five channels, as radios take longer to switch.
topology: ../../topologies/mcr.yaml
warmup: 10s
duration: 10s                   # the report has 100 s
seeds: 10
min_seeds: 10
sweep:
  flows.0.transport: [udp, tcp]
  topology.radio.switch_delay: [100us, 1ms, 10ms]
flows:
  - {pattern: random-pairs, count: 15, transport: udp, rate: 30Mbps, size: 1500}
quick: {seeds: 1}
plots:
  - {name: goodput, title: The switching delay (figures 11 and 12), kind: bars, x: topology.radio.switch_delay, per_run: sum, series: {udp: UDP, tcp: TCP}}
  - {name: claims, title: The stated figures, kind: claims}
x-causes:
  - &line >-
    TCP loses 14%, and the report's word is taken to mean over 20%. UDP loses as much, so the model does not show
    the harm to TCP in particular that the report describes. Why not is not known.
claims:
  # "Little" is taken as less than 20%, and "much" as more.
  - {name: UDP at 10 ms over 0.1 ms, source: &source "Kyasanur and Vaidya, section VI-D", per_run: sum, where: {flows.0.transport: udp, topology.radio.switch_delay: 10ms}, over: &fast {topology.radio.switch_delay: 100us}, range: [0.8, 1.2]}
  - {name: TCP at 1 ms over 0.1 ms, source: *source, per_run: sum, where: {flows.0.transport: tcp, topology.radio.switch_delay: 1ms}, over: *fast, range: [0.8, 1.2]}
  - {name: TCP at 10 ms over 0.1 ms, source: *source, per_run: sum, where: {flows.0.transport: tcp, topology.radio.switch_delay: 10ms}, over: *fast, at_most: 0.8, cause: *line}
