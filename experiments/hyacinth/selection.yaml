name: selection
description: Cross-section goodput under the three criteria for choosing a channel.
topology: ../../topologies/hyacinth.yaml
set:
  # A third of the paper's periods, so that three phases of balancing fit into a minute of traffic.
  topology.routing.advertise_interval: 10s
  topology.routing.balance_interval: 20s
seeds: 5
sweep:
  topology.routing.selection: [nodes, usage, priority]
load: 0.8
warmup: 90s
search: {delivery: 80%, within: 2%, steps: 5}
flows:
  - {pattern: from-internet, count: 30, rate: [0Mbps, 3Mbps], lead: 60s, duration: 10s}
quick: {seeds: 1}
plots:
  - {name: goodput, title: Criteria for a channel (figure 11), kind: bars, x: topology.routing.selection, per_run: sum}
x-causes:
  - &plenty >-
    With 12 channels a node nearly always finds one that few others use, so the two criteria tie. With 6 channels,
    over three seeds, usage carries 20.5 Mbit/s and counting nodes 19.0.
claims:
  - {name: Usage beats counting nodes, source: &source "Raniwala and Chiueh, section V-C1", per_run: sum, order: [{topology.routing.selection: usage}, {topology.routing.selection: nodes}], cause: *plenty}
  - {name: Priority over usage alone, source: *source, per_run: sum, where: {topology.routing.selection: priority}, over: {topology.routing.selection: usage}, value: 1}
