name: tcp
description: Five TCP flows in mobile topologies.
topology: ../../topologies/mcr.yaml
warmup: 10s
duration: 30s                   # the report has 100 s
seeds: 2
min_seeds: 10
max_seeds: 10
variants:
  dsr: {topology.routing.protocol: dsr}
  mcr-2: {topology.routing.channels: [36, 40]}
  mcr-3: {topology.routing.channels: [36, 40, 44]}
  mcr-4: {topology.routing.channels: [36, 40, 44, 48]}
  mcr-5: {topology.routing.channels: [36, 40, 44, 48, 52]}
flows:
  - {pattern: random-pairs, count: 5, transport: tcp}
quick: {seeds: 1, duration: 2s, warmup: 6s}
assumptions:
  tcp-window:
    reason: >-
      The report gives none, and 128 KiB is the default here. Configurations of later releases of Qualnet, which it used,
      have buffers of 16 KiB.
    otherwise: {flows.0.window: 16KiB}
plots:
  - {name: goodput, title: TCP (figure 9), kind: lines, x: seed, where: {seed: {max: 10}, variant: [dsr, mcr-2, mcr-5]}, per_run: sum, x_label: Topology, series: {dsr: DSR, mcr-2: "MCR, 2 channels", mcr-3: "MCR, 3 channels", mcr-4: "MCR, 4 channels", mcr-5: "MCR, 5 channels"}}
  - {name: channels, title: "All numbers of channels, on two topologies", kind: bars, x: variant, where: {seed: {max: 2}}, per_run: sum}
  - {name: claims, title: The stated figures, kind: claims}
x-causes:
  - &short >-
    Counted once for each hop, MCR delivers 3.5 times as much as DSR, but its delivered bytes cross 2.4 hops and DSR's
    1.7. TCP also helps the baseline: DSR carries 13.4 Mbit/s with it and 10.5 with UDP, while MCR carries 33 and 39. That
    is where the gap lies; no experiment has shown why the report's differs.
claims:
  - {name: "TCP, 5 channels over DSR", source: &source "Kyasanur and Vaidya, section VI-B", per_run: sum, where: {variant: mcr-5}, over: {variant: dsr}, range: [2.9, 4.1], cause: *short}
  - {name: "TCP, 2 channels over DSR", source: *source, per_run: sum, where: {variant: mcr-2}, over: {variant: dsr}, at_least: 1}
