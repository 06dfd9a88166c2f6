name: udp
description: Five saturated UDP flows in mobile topologies.
topology: ../../topologies/mcr.yaml
warmup: 10s
duration: 20s                   # the report has 100 s
seeds: 20
min_seeds: 10
variants:
  dsr: {topology.routing.protocol: dsr}
  mcr-2: {topology.routing.channels: [36, 40]}
  mcr-5: {topology.routing.channels: [36, 40, 44, 48, 52]}
flows:
  - {pattern: random-pairs, count: 5, transport: udp, rate: 30Mbps, size: 1500}
quick: {seeds: 2}
plots:
  - {name: goodput, title: UDP (figure 7), kind: bars, x: seed, per_run: sum, x_label: Topology, series: {dsr: DSR, mcr-2: "MCR, 2 channels", mcr-5: "MCR, 5 channels"}}
  - {name: delay, title: Delay (figure 8), kind: bars, x: seed, metric: delay_ms, x_label: Topology}
  - {name: claims, title: The stated figures, kind: claims}
claims:
  - {name: "UDP, 2 channels over DSR", source: &source "Kyasanur and Vaidya, section VI-B", per_run: sum, where: {variant: mcr-2}, over: {variant: dsr}, range: [1.2, 2.75]}
  - {name: "UDP, 5 channels over DSR", source: *source, per_run: sum, where: {variant: mcr-5}, over: {variant: dsr}, range: [3, 6.5]}
  - {name: "UDP, 5 channels over 2", source: *source, per_run: sum, where: {variant: mcr-5}, over: {variant: mcr-2}, at_least: 1}
