name: selection
description: Cross-section goodput under the three criteria for choosing a channel.
topology: ../../topologies/hyacinth.yaml
set:
  # A third of the paper's periods, so that two phases of balancing fit into the lead.
  topology.routing.advertise_interval: 10s
  topology.routing.balance_interval: 20s
seeds: 10
min_seeds: 10
sweep:
  topology.routing.selection: [nodes, usage, priority]
load: 0.8
warmup: 75s
search: {delivery: 80%, within: 3%, steps: 4}
flows:
  - {pattern: from-internet, count: 30, rate: [0Mbps, 3Mbps], lead: 45s, duration: 10s}
quick: {seeds: 1}
plots:
  - {name: goodput, title: Criteria for a channel (figure 11), kind: bars, x: topology.routing.selection, per_run: sum}
  - {name: claims, title: The stated figures, kind: claims}
claims:
  - {name: Usage beats counting nodes, source: &source "Raniwala and Chiueh, section V-C1", per_run: sum, order: [{topology.routing.selection: usage}, {topology.routing.selection: nodes}]}
  - {name: Priority over usage alone, source: *source, per_run: sum, where: {topology.routing.selection: priority}, over: {topology.routing.selection: usage}, value: 1}
