name: cross-section
description: The goodput at which 80% of 30 flows arrives, on 60 random points of a 9×9 grid with 4 random gateways.
topology: ../../topologies/hyacinth.yaml
set:
  topology.layout: {kind: grid-sample, rows: 9, columns: 9, spacing: 200m, nodes: 60, connected: 250m}
  topology.gateways: 4
seeds: 10
variants:
  single: {topology.routing.protocol: hyacinth-single, topology.routing.metric: hops, load: 0.1}
  per-gateway: {topology.routing.protocol: hyacinth-per-gateway, topology.routing.metric: hops, load: 0.2}
  identical: {topology.routing.protocol: hyacinth-identical, topology.routing.metric: hops, load: 0.2}
  virtual-control: {topology.routing.protocol: hyacinth, load: 0.6}
  control-radio: {topology.routing.protocol: hyacinth-control-radio, topology.defaults.channels: [36, 40, 165], load: 0.6}
  central: {topology.routing.protocol: hyacinth-central, flows.0.lead: 5s, load: 0.7}
warmup: 180s
search: {delivery: 80%, within: 2%, steps: 5}
flows:
  - {pattern: from-internet, count: 30, rate: [0Mbps, 3Mbps], lead: 150s, duration: 10s}
quick: {seeds: 2}
plots:
  - {name: goodput, title: Cross-section goodput (figure 6), kind: bars, x: seed, per_run: sum, x_label: Topology}
x-causes:
  - &revises >-
    The central planner goes on to revise its routes for as long as the true interference falls. On the first five
    topologies it carries 22.6 Mbit/s, and 18.6 with that step left out, against Hyacinth's 17.0. Six times as many
    balancing phases do not close the gap (17.2).
claims:
  - {name: Hyacinth over one channel, source: &source "Raniwala and Chiueh, section V-A", per_run: sum, where: {variant: virtual-control}, over: {variant: single}, range: [6, 7]}
  - {name: Identical channels over one channel, source: *source, per_run: sum, where: {variant: identical}, over: {variant: single}, value: 2}
  - {name: Central over distributed, source: *source, per_run: sum, where: {variant: central}, over: {variant: virtual-control}, value: 1, cause: *revises}
  - {name: A control radio over the virtual control network, source: *source, per_run: sum, where: {variant: control-radio}, over: {variant: virtual-control}, value: 1}
  # "Not much improvement" is taken as less than identical channels give.
  - {name: A channel for each gateway over one channel, source: *source, per_run: sum, where: {variant: per-gateway}, over: {variant: single}, range: [1, 2]}
