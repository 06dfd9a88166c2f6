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
seeds: 20                       # five hops carry either all or half, so a few seeds may all show the same
min_seeds: 20
max_seeds: 320
variants:
  dsr: &dsr {topology.routing.protocol: dsr}
  mcr-2: {topology.routing.channels: [36, 40]}
  mcr-3: {topology.routing.channels: [36, 40, 44]}
  mcr-4: {topology.routing.channels: [36, 40, 44, 48]}
  mcr-5: &five {topology.routing.channels: [36, 40, 44, 48, 52]}
sweep:
  topology.layout.nodes: [2, 3, 4, 5, 6, 7, 8, 9, 10]
flows:
  - {pattern: end-to-end, rate: 32Mbps, size: 1500, lead: 500ms}
quick: {seeds: 2}
real:                           # the report had no testbed
  set: {flows.0.tool: iperf2}
  quick:
    seeds: 10
    min_seeds: 10
    fast_warmup: true
    duration: 2s
    flows.0.lead: 1s
    variants: {dsr: *dsr, mcr-5: *five}
    sweep.topology.layout.nodes: [2, 4, 5, 6]
plots:
  - {name: goodput, title: Chains (figure 6), kind: lines, x: topology.layout.nodes, x_label: Nodes, series: {dsr: DSR, mcr-2: "MCR, 2 channels", mcr-3: "MCR, 3 channels", mcr-4: "MCR, 4 channels", mcr-5: "MCR, 5 channels"}}
  - {name: claims, title: The stated figures, kind: claims}
x-causes:
  - &shared >-
    A node knows the channels of two hops around it, so receivers three or four hops apart may take the same one, and
    here all sense each other. By chance alone, five would differ in 22% of the seeds, and in 72% with 12 channels.
    Over 200 seeds of 200 ms they did in 28%, and in 76% with 12 `topology.routing.channels`. Those seeds carried 28.4 to
    29.9 Mbit/s, as one hop does, and all the others 12.6 to 16.2.
claims:
  # "The same" is taken as within 20%, and "degrading" as a loss of more.
  - {name: "1 hop: 5 channels over DSR", source: &source "Kyasanur and Vaidya, section VI-A", where: {variant: mcr-5, topology.layout.nodes: 2}, over: {variant: dsr}, range: [0.8, 1.2]}
  - {name: "5 channels: 3 hops over 1", source: *source, where: {variant: mcr-5, topology.layout.nodes: 4}, over: &one {topology.layout.nodes: 2}, range: [0.8, 1.2]}
  - {name: "5 channels: 4 hops over 1", source: *source, where: {variant: mcr-5, topology.layout.nodes: 5}, over: *one, range: [0.8, 1.2]}
  - {name: "5 channels: 5 hops over 1", source: *source, where: {variant: mcr-5, topology.layout.nodes: 6}, over: *one, range: [0.8, 1.2], cause: *shared}
  - {name: "5 channels: 6 to 9 hops over 1", source: *source, where: {variant: mcr-5, topology.layout.nodes: &long [7, 8, 9, 10]}, over: *one, at_most: 0.8}
  # "Falls quickly" is taken as by half within three hops.
  - {name: "DSR: 3 hops over 1", source: *source, where: {variant: dsr, topology.layout.nodes: 4}, over: *one, at_most: 0.5}
  - {name: "5 hops: 5 channels over DSR", source: *source, where: {variant: mcr-5, topology.layout.nodes: 6}, over: {variant: dsr}, at_least: 1}
  - {name: "6 to 9 hops: more channels carry more", source: *source, where: {topology.layout.nodes: *long}, order: [{variant: mcr-5}, {variant: mcr-4}, {variant: mcr-3}, {variant: mcr-2}, {variant: dsr}]}
