name: flows
description: More and more saturated UDP flows.
topology: ../../topologies/mcr.yaml
warmup: 10s
duration: 40s                   # the report has 100 s
seeds: 2
min_seeds: 10
max_seeds: 40
variants:
  dsr: {topology.routing.protocol: dsr}
  mcr-2: {topology.routing.channels: [36, 40]}
  mcr-3: {topology.routing.channels: [36, 40, 44]}
  mcr-4: {topology.routing.channels: [36, 40, 44, 48]}
  mcr-5: {topology.routing.channels: [36, 40, 44, 48, 52]}
sweep:
  flows.0.count: [1, 4, 8, 12, 15]
flows:
  - {pattern: random-pairs, count: 1, transport: udp, rate: 30Mbps, size: 1500}
quick: {seeds: 1, duration: 2s, warmup: 6s}
plots:
  - {name: goodput, title: The number of flows (figure 10), kind: lines, x: flows.0.count, per_run: sum, x_label: Flows, series: {dsr: DSR, mcr-2: "MCR, 2 channels", mcr-3: "MCR, 3 channels", mcr-4: "MCR, 4 channels", mcr-5: "MCR, 5 channels"}}
  - {name: claims, title: The stated figures, kind: claims}
x-causes:
  - &collapse >-
    Five channels carry 4.8 times as many frames as DSR's one, so a gain of 8 needs a DSR that collapses, and why the
    report's did was not found. Over 10 seeds of 10 s, DSR carries 9.4 Mbit/s, 8.1 with `retransmissions: 0`, and 8.6
    without `promiscuous` and `cached_replies`; MCR on one channel carries 9.5, so its routing loses nothing to DSR's.
claims:
  - {name: "1 flow, 5 channels over DSR", source: &source "Kyasanur and Vaidya, section VI-C", per_run: sum, where: {variant: mcr-5, flows.0.count: 1}, over: {variant: dsr}, value: 1.5}
  - {name: "12 flows, 5 channels over DSR", source: *source, per_run: sum, where: {variant: mcr-5, flows.0.count: 12}, over: {variant: dsr}, value: 8, cause: *collapse}
