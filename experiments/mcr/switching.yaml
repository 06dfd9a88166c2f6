name: switching
description: Fifteen flows on five channels, as radios take longer to switch.
topology: ../../topologies/mcr.yaml
warmup: 10s
duration: 10s                   # the report has 100 s
seeds: 2
min_seeds: 10
max_seeds: 10
variants:
  dsr: {topology.routing.protocol: dsr}
  100us: {topology.radio.switch_delay: 100us}
  1ms: {topology.radio.switch_delay: 1ms}
  10ms: {topology.radio.switch_delay: 10ms}
sweep:
  flows.0.transport: [udp, tcp]
flows:
  - {pattern: random-pairs, count: 15, transport: udp, rate: 30Mbps, size: 1500}
quick: {seeds: 1, duration: 2s, warmup: 6s}
assumptions:
  tcp-window:
    reason: >-
      The report gives none, and 128 KiB is the default here. Configurations of later releases of Qualnet, which it used,
      have buffers of 16 KiB.
    otherwise: {flows.0.window: 16KiB}
plots:
  - {name: goodput, title: The switching delay (figures 11 and 12), kind: bars, x: variant, per_run: sum, x_label: "DSR, and MCR by its switching delay", series: {udp: UDP, tcp: TCP}}
  - {name: claims, title: The stated figures, kind: claims}
claims:
  # "Little" is taken as less than 20%, and "much" as more.
  - {name: UDP at 10 ms over 0.1 ms, source: &source "Kyasanur and Vaidya, section VI-D", per_run: sum, where: {flows.0.transport: udp, variant: 10ms}, over: &fast {variant: 100us}, range: [0.8, 1.2]}
  - {name: UDP at 10 ms over DSR, source: *source, per_run: sum, where: {flows.0.transport: udp, variant: 10ms}, over: {variant: dsr}, at_least: 1}
  - {name: TCP at 1 ms over 0.1 ms, source: *source, per_run: sum, where: {flows.0.transport: tcp, variant: 1ms}, over: *fast, range: [0.8, 1.2]}
  - {name: TCP at 10 ms over 0.1 ms, source: *source, per_run: sum, where: {flows.0.transport: tcp, variant: 10ms}, over: *fast, at_most: 0.8}
  - {name: TCP at 10 ms over DSR, source: *source, per_run: sum, where: {flows.0.transport: tcp, variant: 10ms}, over: {variant: dsr}, at_least: 1}
