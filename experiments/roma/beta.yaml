name: beta
description: The length of gateway paths as the metric gives more weight to the bottleneck.
topology: ../../topologies/roma.yaml
warmup: 5m
seeds: 24
min_seeds: 10
sweep:
  topology.routing.beta: [0.7, 0.8, 0.9]
flows:
  - {pattern: gateway-to-each, rate: 50kbps, size: 500, duration: 2s, gap: 0s}
quick: {seeds: 2}
plots:
  - {name: length, title: Path length by β, kind: lines, x: topology.routing.beta, metric: hops, x_label: β}
claims:
  - {name: Mean path length at β = 0.7, source: &source "Dhananjay et al., section 6", metric: hops, where: {topology.routing.beta: 0.7}, value: 1.98, input: true}
  - {name: Mean path length at β = 0.8, source: *source, metric: hops, where: {topology.routing.beta: 0.8}, value: 2.1, input: true}
  - {name: Mean path length at β = 0.9, source: *source, metric: hops, where: {topology.routing.beta: 0.9}, value: 2.63, input: true}
  - {name: Paths lengthen with β, source: *source, metric: hops, order: [{topology.routing.beta: 0.9}, {topology.routing.beta: 0.8}, {topology.routing.beta: 0.7}]}
