name: chain
description: One saturated UDP flow along a chain whose nodes all sense each other.
topology:
  radio: {rate: 54Mbps, switch_delay: 100us}
  propagation: {model: range, range: 50m, interference_range: 400m}
  defaults: {channels: [36, 40]}
  layout: {kind: chain, nodes: 2, spacing: 40m}
  routing: {protocol: mcr}
warmup: 20s
duration: 20s
seeds: 5
variants:
  dsr: {topology.routing.protocol: dsr}
  mcr-2: {topology.routing.channels: [36, 40]}
  mcr-3: {topology.routing.channels: [36, 40, 44]}
  mcr-4: {topology.routing.channels: [36, 40, 44, 48]}
  mcr-5: {topology.routing.channels: [36, 40, 44, 48, 52]}
sweep:
  topology.layout.nodes: [2, 3, 4, 5, 6, 7, 8, 9, 10]
flows:
  - {pattern: end-to-end, rate: 32Mbps, size: 1500}
quick: {seeds: 2, duration: 5s}
plots:
  - {name: goodput, title: Chains (figure 6), kind: lines, x: topology.layout.nodes, x_label: Nodes}
x-causes:
  - &shared >-
    A node knows the channels of two hops around it, so receivers three or four hops apart may take the same one,
    and here all sense each other. Of 40 seeds, the 8 in which all five receivers differ carry 29.0 Mbit/s, as one
    hop does, and the other 32 carry 14.6.
claims:
  - {name: "5 channels: 3 hops over 1", source: &source "Kyasanur and Vaidya, section VI-A", where: {variant: mcr-5, topology.layout.nodes: 4}, over: {topology.layout.nodes: 2}, range: [0.8, 1.2]}
  - {name: "5 channels: 5 hops over 1", source: *source, where: {variant: mcr-5, topology.layout.nodes: 6}, over: {topology.layout.nodes: 2}, range: [0.8, 1.2], cause: *shared}
  # "Falls quickly" is taken as by half within three hops.
  - {name: "DSR: 3 hops over 1", source: *source, where: {variant: dsr, topology.layout.nodes: 4}, over: {topology.layout.nodes: 2}, at_most: 0.5}
