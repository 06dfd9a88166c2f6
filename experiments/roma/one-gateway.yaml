name: one-gateway
description: Three UDP flows at once, from one random gateway to random nodes.
topology: ../../topologies/roma.yaml
warmup: 5m
duration: 120s
seeds: 60
min_seeds: 10
max_seeds: 60
flows:
  - {pattern: from-internet, count: 3, rate: 6Mbps, size: 1300}
quick: {seeds: 2, duration: 20s}
real:                           # with shorter flows and fewer seeds
  set: {flows.0.tool: iperf2}
  quick: {seeds: 5, min_seeds: 5, fast_warmup: true, duration: 10s}
plots:
  - {name: total-cdf, title: Total goodput with one gateway, kind: cdf, per_run: sum}
claims:
  - {name: "1 gateway, median total", source: "Dhananjay et al., section 6.3", per_run: sum, statistic: median, value: 4.58}
