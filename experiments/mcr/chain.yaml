name: chain
description: One saturated UDP flow along a chain whose nodes all sense each other.
topology:
  radio: {rate: 54Mbps, switch_delay: 100us}
  propagation: {model: range, range: 50m, interference_range: 400m}
  defaults: {channels: [36, 40]}
  layout: {kind: chain, nodes: 2, spacing: 40m}
  routing: {protocol: mcr}
warmup: 20s
duration: 1s                    # the report has 100 s, but nothing changes once the channels have settled
seeds: 30                       # five hops carry either all or half, so a few seeds may all show the same
min_seeds: 20
variants:
  dsr: {topology.routing.protocol: dsr}
  mcr-2: {topology.routing.channels: [36, 40]}
  mcr-5: {topology.routing.channels: [36, 40, 44, 48, 52]}
sweep:
  topology.layout.nodes: [2, 3, 4, 5, 6, 8, 10]
flows:
  - {pattern: end-to-end, rate: 32Mbps, size: 1500, lead: 500ms}
quick: {seeds: 2}
plots:
  - {name: goodput, title: Chains (figure 6), kind: lines, x: topology.layout.nodes, x_label: Nodes, series: {dsr: DSR, mcr-2: "MCR, 2 channels", mcr-5: "MCR, 5 channels"}}
  - {name: claims, title: The stated figures, kind: claims}
x-causes:
  - &shared >-
    A node knows the channels of two hops around it, so receivers three or four hops apart may take the same one,
    and here all sense each other. Of the 30 seeds, 6 carry 29.4 Mbit/s, as one hop does, and the other 24 carry
    half of that.
claims:
  - {name: "5 channels: 3 hops over 1", source: &source "Kyasanur and Vaidya, section VI-A", where: {variant: mcr-5, topology.layout.nodes: 4}, over: {topology.layout.nodes: 2}, range: [0.8, 1.2]}
  - {name: "5 channels: 5 hops over 1", source: *source, where: {variant: mcr-5, topology.layout.nodes: 6}, over: {topology.layout.nodes: 2}, range: [0.8, 1.2], cause: *shared}
  # "Falls quickly" is taken as by half within three hops.
  - {name: "DSR: 3 hops over 1", source: *source, where: {variant: dsr, topology.layout.nodes: 4}, over: {topology.layout.nodes: 2}, at_most: 0.5}
  - {name: "5 hops: 5 channels over DSR", source: *source, where: {variant: mcr-5, topology.layout.nodes: 6}, over: {variant: dsr}, at_least: 1}
