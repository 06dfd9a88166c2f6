name: tcp
description: Five TCP flows in mobile topologies.
topology: ../../topologies/mcr.yaml
warmup: 10s
duration: 20s                   # the report has 100 s
seeds: 20
min_seeds: 10
variants:
  dsr: {topology.routing.protocol: dsr}
  mcr-5: {topology.routing.channels: [36, 40, 44, 48, 52]}
flows:
  - {pattern: random-pairs, count: 5, transport: tcp}
quick: {seeds: 2}
plots:
  - {name: goodput, title: TCP (figure 9), kind: bars, x: seed, per_run: sum, x_label: Topology, series: {dsr: DSR, mcr-2: "MCR, 2 channels", mcr-5: "MCR, 5 channels"}}
  - {name: claims, title: The stated figures, kind: claims}
x-causes:
  - &short >-
    TCP helps the baseline, as its sources do not fill the channel with packets that are dropped further on: DSR
    carries 12.7 Mbit/s with it and 8.9 with UDP, while MCR carries 30 and 33.
claims:
  - {name: "TCP, 5 channels over DSR", source: "Kyasanur and Vaidya, section VI-B", per_run: sum, where: {variant: mcr-5}, over: {variant: dsr}, range: [2.9, 4.1], cause: *short}
