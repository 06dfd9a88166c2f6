name: tcp
description: One TCP flow at a time, from a random gateway to other nodes.
topology: ../../topologies/roma.yaml
warmup: 5m
seeds: 10
min_seeds: 10
max_seeds: 40
flows:                          # a few for each of many gateways, as in single-flow.yaml
  - {pattern: gateway-to-each, count: 4, transport: tcp, duration: 120s}
quick: {seeds: 2, flows.0.count: 8, flows.0.duration: 10s}
real:                           # with shorter flows and fewer seeds
  set: {flows.0.tool: iperf2}
  quick: {seeds: 5, min_seeds: 5, fast_warmup: true, flows.0.count: 8, flows.0.duration: 4s}
plots:
  - {name: by-hops, title: TCP goodput by path length, kind: bars, x: hops, statistic: median}
claims:
  - {name: TCP median at 3 hops, source: &source "Dhananjay et al., section 6.2", statistic: median, where: {hops: 3}, value: 3.38}
  - {name: TCP median at 4 hops, source: *source, statistic: median, where: {hops: 4}, value: 3.48}
