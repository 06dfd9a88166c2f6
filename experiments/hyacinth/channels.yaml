name: channels
description: Cross-section goodput by the number of channels, with two and with four radios a node.
topology: ../../topologies/hyacinth.yaml
set:
  # A third of the paper's periods, so that three phases of balancing fit into a minute of traffic.
  topology.routing.advertise_interval: 10s
  topology.routing.balance_interval: 20s
seeds: 3
variants:
  2: {topology.routing.channels: [36, 40], load: 0.25}
  4: {topology.routing.channels: [36, 40, 44, 48], load: 0.45}
  6: {topology.routing.channels: [36, 40, 44, 48, 52, 56], load: 0.6}
  9: {topology.routing.channels: [36, 40, 44, 48, 52, 56, 60, 64, 149], load: 0.8}
  12: {topology.routing.channels: [36, 40, 44, 48, 52, 56, 60, 64, 149, 153, 157, 161], load: 0.9}
sweep:
  topology.defaults.channels: [[36, 40], [36, 40, 44, 48]]
warmup: 90s
search: {delivery: 80%, within: 2%, steps: 5}
flows:
  - {pattern: from-internet, count: 30, rate: [0Mbps, 3Mbps], lead: 60s, duration: 10s}
quick: {seeds: 1}
plots:
  - {name: goodput, title: Radios and channels (figure 8), kind: lines, x: variant, per_run: sum, x_label: Channels}
x-causes:
  - &reuse >-
    Six channels are enough for this grid, but nodes that each take the least loaded channel within k+1 hops do not
    find the reuse that it takes. hyacinth-central carries 36.3 Mbit/s on 6 channels and 37.9 on 12. So does
    Hyacinth where interference reaches no further than frames (interference_range 250m, k 1): 35.0 and 37.3.
claims:
  # Levelling off is taken as a gain of under 20% from 6 channels to 12.
  - {name: "2 radios: 12 channels over 6", source: &source "Raniwala and Chiueh, section V-B1", per_run: sum, where: {variant: 12, topology.defaults.channels: [36, 40]}, over: {variant: 6}, at_most: 1.2, cause: *reuse}
  - {name: "4 radios: 12 channels over 6", source: *source, per_run: sum, where: {variant: 12, topology.defaults.channels: [36, 40, 44, 48]}, over: {variant: 6}, at_least: 1.2}
