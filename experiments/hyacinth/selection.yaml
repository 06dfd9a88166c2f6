name: selection
description: Cross-section goodput under the three criteria for choosing a channel.
topology: ../../topologies/hyacinth.yaml
seeds: 10
min_seeds: 10
max_seeds: 10
sweep:
  topology.routing.selection: [nodes, usage, priority]
load: 0.9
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
plots:
  - {name: goodput, title: Criteria for a channel (figure 11), kind: bars, x: topology.routing.selection, per_run: sum}
  - {name: claims, title: The stated figures, kind: claims}
x-causes:
  - &ceiling >-
    Found in part. Counting nodes leaves no room for such a gain. It carries 33 Mbit/s, and the four gateways can carry
    38: one alone carries 9.6 in the experiment gateways. Why counting did worse in the paper is not found; it does not
    give this figure's setting.
claims:
  - {name: Usage beats counting nodes, source: &source "Raniwala and Chiueh, section V-C1", per_run: sum, order: [{topology.routing.selection: usage}, {topology.routing.selection: nodes}]}
  # "Substantial" is taken as a gain of 20% or more.
  - {name: Usage over counting nodes, source: *source, per_run: sum, where: {topology.routing.selection: usage}, over: {topology.routing.selection: nodes}, at_least: 1.2, cause: *ceiling}
  - {name: Priority over usage alone, source: *source, per_run: sum, where: {topology.routing.selection: priority}, over: {topology.routing.selection: usage}, value: 1}
