name: tcp
description: Five TCP flows in ten mobile topologies.
topology: ../../topologies/mcr.yaml
warmup: 10s
duration: 100s
seeds: 10
variants:
  dsr: {topology.routing.protocol: dsr}
  mcr-2: {topology.routing.channels: [36, 40]}
  mcr-5: {topology.routing.channels: [36, 40, 44, 48, 52]}
flows:
  - {pattern: random-pairs, count: 5, transport: tcp}
quick: {seeds: 2, duration: 10s}
plots:
  - {name: goodput, title: TCP (figure 9), kind: bars, x: seed, per_run: sum, x_label: Topology}
x-causes:
  - &short >-
    TCP helps the baseline: DSR carries 14.1 Mbit/s with it and 9.1 with UDP, nearly all on short paths (1.6 hops
    for the mean bit, against MCR's 2.3), while MCR carries 34 and 37. In five runs of 20 s the ratio is 2.75;
    without DSR's retransmissions it is 2.80, and with an interference range of 700m 2.40.
claims:
  - {name: "TCP, 5 channels over DSR", source: "Kyasanur and Vaidya, section VI-B", per_run: sum, where: {variant: mcr-5}, over: {variant: dsr}, range: [2.9, 4.1], cause: *short}
