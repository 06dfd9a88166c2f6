name: udp
description: Five saturated UDP flows in mobile topologies.
topology: ../../topologies/mcr.yaml
warmup: 10s
duration: 40s                   # the report has 100 s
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
  - {pattern: random-pairs, count: 5, transport: udp, rate: 30Mbps, size: 1500}
quick: {seeds: 1, duration: 2s, warmup: 6s}
plots:
  - {name: goodput, title: UDP (figure 7), kind: lines, x: seed, where: &ten {seed: {max: 10}, variant: [dsr, mcr-2, mcr-5]}, per_run: sum, x_label: Topology, series: &series {dsr: DSR, mcr-2: "MCR, 2 channels", mcr-3: "MCR, 3 channels", mcr-4: "MCR, 4 channels", mcr-5: "MCR, 5 channels"}}
  - {name: delay, title: Delay (figure 8), kind: lines, x: seed, where: *ten, metric: delay_ms, x_label: Topology, series: *series}
  - {name: channels, title: "All numbers of channels, on two topologies", kind: bars, x: variant, where: {seed: {max: 2}}, per_run: sum}
  - {name: claims, title: The stated figures, kind: claims}
claims:
  - {name: "UDP, 2 channels over DSR", source: &source "Kyasanur and Vaidya, section VI-B", per_run: sum, where: {variant: mcr-2}, over: {variant: dsr}, range: [1.2, 2.75]}
  - {name: "UDP, 5 channels over DSR", source: *source, per_run: sum, where: {variant: mcr-5}, over: {variant: dsr}, range: [3, 6.5]}
  - {name: "UDP, 5 channels over 2", source: *source, per_run: sum, where: {variant: mcr-5}, over: {variant: mcr-2}, at_least: 1}
  # "Substantially" is taken as by more than 20%.
  - {name: "Delay, 2 channels over DSR", source: *source, metric: delay_ms, where: {variant: mcr-2}, over: {variant: dsr}, at_most: 0.8}
  - {name: "Delay, 5 channels over DSR", source: *source, metric: delay_ms, where: {variant: mcr-5}, over: {variant: dsr}, at_most: 0.8}
