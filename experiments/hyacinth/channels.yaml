name: channels
description: Cross-section goodput by the number of channels, with two and with four radios a node.
topology: ../../topologies/hyacinth.yaml
seeds: 3
min_seeds: 10
max_seeds: 10
variants:
  2: {topology.routing.channels: [36, 40], load: 0.25}
  3: {topology.routing.channels: [36, 40, 44], load: 0.35}
  6: {topology.routing.channels: [36, 40, 44, 48, 52, 56], load: 0.6}
  9: {topology.routing.channels: [36, 40, 44, 48, 52, 56, 60, 64, 149], load: 0.8}
  12: {topology.routing.channels: [36, 40, 44, 48, 52, 56, 60, 64, 149, 153, 157, 161], load: 0.9}
sweep:
  topology.defaults.channels: [[36, 40], [36, 40, 44, 48]]
warmup: 165s
search: {delivery: 80%, within: 3%, steps: 4}
flows:                          # the lead holds two phases of balancing
  - {pattern: from-internet, count: 30, rate: [0Mbps, 3Mbps], lead: 135s, duration: 15s}
quick:                          # a third of the periods
  seeds: 1
  topology.routing.advertise_interval: 10s
  topology.routing.balance_interval: 20s
  warmup: 70s
  flows.0.lead: 45s
  flows.0.duration: 5s
  search.steps: 2
assumptions:
  spacing:
    reason: >-
      The paper gives none. At 200 m interference reaches 2.5 steps of the grid, beyond the two hops that the protocol
      is told. With a range of one step the two agree.
    otherwise: {topology.propagation.range: 201m, topology.propagation.interference_range: 402m}
plots:
  - {name: goodput, title: Radios and channels (figure 8), kind: lines, x: variant, per_run: sum, x_label: Channels, series: {"[36, 40]": 2 radios, "[36, 40, 44, 48]": 4 radios}}
x-causes:
  - &reuse >-
    Found in part. The air allows the paper's result, and the distributed choice of channels falls short of it. At the
    quick scale with ten seeds it carries 22 Mbit/s on 6 channels and 31 on 12. The central planner (--set
    topology.routing.protocol=hyacinth-central --set flows.0.lead=2s) carries 31 and 32, a ratio of 1.04. On 6 channels
    98% of the failed attempts collide with a hidden sender. Interference reaches further than the protocol is told; the
    assumption spacing tries how much that explains.
claims:
  # Levelling off is taken as a gain of under 20% from 6 channels to 12.
  - {name: "2 radios: 12 channels over 6", source: &source "Raniwala and Chiueh, section V-B1", per_run: sum, where: {variant: 12, topology.defaults.channels: [36, 40]}, over: {variant: 6}, at_most: 1.2, cause: *reuse}
  - {name: "4 radios: 12 channels over 6", source: *source, per_run: sum, where: {variant: 12, topology.defaults.channels: [36, 40, 44, 48]}, over: {variant: 6}, at_least: 1.2}
  - {name: "2 radios: more channels carry more", source: *source, per_run: sum, where: {topology.defaults.channels: [36, 40]}, order: [{variant: 12}, {variant: 6}, {variant: 2}]}
