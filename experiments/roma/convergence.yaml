name: convergence
description: Short UDP flows from a random gateway to each node, begun at several times after all nodes have started.
topology: ../../topologies/roma.yaml
seeds: 10
min_seeds: 10
max_seeds: 10
sweep:
  warmup: [15s, 150s, 300s, 1200s]     # a node investigates one link every 150 s
flows:
  - {pattern: gateway-to-each, rate: 6Mbps, size: 1300, duration: 2s, gap: 500ms}
quick: {seeds: 1}
plots:
  - {name: goodput, title: Goodput by time since the start, kind: lines, x: warmup, x_label: Time since the start (s)}
claims:
  # A node typically has its best path after one or two investigations, so six more should gain nothing.
  - {name: Goodput after two investigations over that after eight, source: "Dhananjay et al., section 6.2", where: {warmup: 300s}, over: {warmup: 1200s}, value: 1, within: 5%}
