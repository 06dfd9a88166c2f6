name: flows
description: More and more saturated UDP flows.
topology: ../../topologies/mcr.yaml
warmup: 10s
duration: 10s                   # the report has 100 s
seeds: 20
min_seeds: 10
variants:
  dsr: {topology.routing.protocol: dsr}
  mcr-2: {topology.routing.channels: [36, 40]}
  mcr-5: {topology.routing.channels: [36, 40, 44, 48, 52]}
sweep:
  flows.0.count: [1, 4, 12]
flows:
  - {pattern: random-pairs, count: 1, transport: udp, rate: 30Mbps, size: 1500}
quick: {seeds: 1}
plots:
  - {name: goodput, title: The number of flows (figure 10), kind: lines, x: flows.0.count, per_run: sum, x_label: Flows, series: {dsr: DSR, mcr-2: "MCR, 2 channels", mcr-5: "MCR, 5 channels"}}
  - {name: claims, title: The stated figures, kind: claims}
x-causes:
  - &collapse >-
    Five channels can carry eight times as much as one only if DSR collapses under contention. Here its total falls
    only from 9.3 Mbit/s at 4 flows to 8.6 at 12, while MCR carries 27.
claims:
  - {name: "1 flow, 5 channels over DSR", source: &source "Kyasanur and Vaidya, section VI-C", per_run: sum, where: {variant: mcr-5, flows.0.count: 1}, over: {variant: dsr}, value: 1.5}
  - {name: "12 flows, 5 channels over DSR", source: *source, per_run: sum, where: {variant: mcr-5, flows.0.count: 12}, over: {variant: dsr}, value: 8, cause: *collapse}
