name: cross-section
description: The goodput at which 80% of 30 flows arrives, on 60 random points of a 9×9 grid with 4 random gateways.
topology: ../../topologies/hyacinth.yaml
set:
  topology.layout: {kind: grid-sample, rows: 9, columns: 9, spacing: 200m, nodes: 60, connected: 250m}
  topology.gateways: 4
seeds: 10
min_seeds: 10
max_seeds: 20
variants:                       # those that do not balance need less of a lead
  single: {topology.routing.protocol: hyacinth-single, topology.routing.metric: hops, flows.0.lead: 45s, load: 0.1}
  per-gateway: {topology.routing.protocol: hyacinth-per-gateway, topology.routing.metric: hops, flows.0.lead: 45s, load: 0.2}
  identical: {topology.routing.protocol: hyacinth-identical, topology.routing.metric: hops, flows.0.lead: 45s, load: 0.2}
  virtual-control: {topology.routing.protocol: hyacinth, load: 0.6}
  control-radio: {topology.routing.protocol: hyacinth-control-radio, topology.defaults.channels: [36, 40, 165], load: 0.6}
  central: {topology.routing.protocol: hyacinth-central, flows.0.lead: 5s, load: 0.7}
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
  bit-rate:
    reason: The paper gives none for its simulations. The topology has the lowest of 802.11a.
    otherwise: {topology.radio.rate: 12Mbps}
plots:
  - {name: goodput, title: Cross-section goodput (figure 6), kind: bars, x: seed, where: {seed: {max: 10}}, per_run: sum, x_label: Topology, series: {single: one channel, virtual-control: Hyacinth, control-radio: "Hyacinth, control radio", central: central, identical: identical channels, per-gateway: a channel for each gateway}}
  - {name: claims, title: The stated figures, kind: claims}
claims:
  - {name: Hyacinth over one channel, source: &source "Raniwala and Chiueh, section V-A", per_run: sum, where: {variant: virtual-control}, over: {variant: single}, range: [6, 7]}
  - {name: Identical channels over one channel, source: *source, per_run: sum, where: {variant: identical}, over: {variant: single}, value: 2}
  - {name: Central over distributed, source: *source, per_run: sum, where: {variant: central}, over: {variant: virtual-control}, value: 1}
  - {name: A control radio over the virtual control network, source: *source, per_run: sum, where: {variant: control-radio}, over: {variant: virtual-control}, value: 1}
  # "Not much improvement" is taken as less than identical channels give.
  - {name: A channel for each gateway over one channel, source: *source, per_run: sum, where: {variant: per-gateway}, over: {variant: single}, range: [1, 2]}
  - {name: Hyacinth over identical channels, source: *source, per_run: sum, where: {variant: virtual-control}, over: {variant: identical}, at_least: 1}
