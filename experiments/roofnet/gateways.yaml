name: gateways
description: TCP to each of Roofnet's nodes from its gateway. The link data does not say which three were the gateways, so each seed draws them.
data: It needs Roofnet's links, imported as "meshlab reproduce roofnet/all-pairs" says.
warmup: 10m
variants:
  three: {topology.gateways: 3, topology.routing: {protocol: rnr, interval: 30s, window: 300s}}
seeds: 10
min_seeds: 10
flows:
  - {pattern: to-internet, in_turn: true, transport: ping, duration: 30s, gap: 15s}
  - {pattern: from-internet, in_turn: true, transport: tcp, start: 30s, duration: 15s, gap: 30s}
quick: {seeds: 1, flows.0.among: "2374*", flows.1.among: "2374*"}
plots:
  - {name: by-hops, title: TCP from the gateway (figure 4), kind: bars, x: hops, where: {transport: tcp}, scale: 125, unit: kB/s}
x-tcp: &tcp {source: "The M-RNR thesis, figure 4", scale: 125, unit: kB/s}
x-causes:
  - &links >-
    As in all-pairs, and the experiment leads: found in part. The gateways are drawn, so they are not Roofnet's either.
claims:
  - {<<: *tcp, name: "From the gateway, 1 hop", where: {transport: tcp, hops: 1}, value: 357.2, against: {hops: 2, value: 112.0}, cause: *links}
  - {<<: *tcp, name: "From the gateway, 2 hops", where: {transport: tcp, hops: 2}, value: 112.0, against: {hops: 1, value: 357.2}, cause: *links}
  - {<<: *tcp, name: "From the gateway, 3 hops", where: {transport: tcp, hops: 3}, value: 52.8, against: {hops: 1, value: 357.2}, cause: *links}
  - {<<: *tcp, name: "From the gateway, 4 hops", where: {transport: tcp, hops: 4}, value: 47.3, against: {hops: 1, value: 357.2}, cause: *links}
