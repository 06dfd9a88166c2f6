name: single-flow
description: One UDP flow at a time, from a random gateway to other nodes.
topology: ../../topologies/roma.yaml
warmup: 5m
seeds: 10
min_seeds: 10
max_seeds: 40
variants:
  roma: {topology.routing.protocol: roma}
  identical: {topology.routing.protocol: roma-identical}
  common: {topology.routing.protocol: roma-common}
# The paper has 5 gateways with all 23 nodes each. Flows of one run share their floor and gateway, so the same
# CPU says more with a few nodes for each of many gateways.
flows:
  - {pattern: gateway-to-each, count: 4, rate: 6Mbps, size: 1300, duration: 120s}
quick: {seeds: 2, flows.0.count: 8, flows.0.duration: 10s}
real:                           # with shorter flows and fewer seeds
  set: {flows.0.tool: iperf2}
  quick: {seeds: 5, min_seeds: 5, fast_warmup: true, flows.0.count: 6, flows.0.duration: 4s}
plots:
  - {name: goodput-cdf, title: Gateway path goodput (figure 7), kind: cdf, series: {roma: ROMA, identical: identical channels, common: common channel}}
  - {name: by-hops, title: UDP goodput by path length, kind: bars, x: hops, statistic: median}
x-causes:
  - &repeats >-
    Not found. Under both schemes the slowest flows are those that use a channel twice, and they are as many (50 and 52 of
    160 in paths.csv). Their median is 2.19 Mbit/s with identical channels and 2.77 with a common one; the other flows do
    equally well. No experiment has tested why.
claims:
  - {name: "Single flow, median: ROMA", source: &figure "Dhananjay et al., section 6.2", statistic: median, where: {variant: roma}, value: 4.2}
  - {name: "Single flow, median: identical", source: *figure, statistic: median, where: {variant: identical}, value: 4.1}
  - {name: "Single flow, median: common", source: *figure, statistic: median, where: {variant: common}, value: 3.8}
  - {name: "Single flow, 20th percentile: ROMA", source: *figure, statistic: p20, where: {variant: roma}, value: 4.0}
  - {name: "Single flow, 20th percentile: identical", source: *figure, statistic: p20, where: {variant: identical}, value: 3.1}
  - {name: "Single flow, 20th percentile: common", source: *figure, statistic: p20, where: {variant: common}, value: 2.5}
  - {name: "Single flow, median: ROMA over common", source: *figure, statistic: median, where: {variant: roma}, over: {variant: common}, at_least: 1}
  - {name: "Single flow, 20th percentile: ROMA over identical", source: *figure, statistic: p20, where: {variant: roma}, over: {variant: identical}, at_least: 1}
  - {name: "Single flow, 20th percentile: ROMA over common", source: *figure, statistic: p20, where: {variant: roma}, over: {variant: common}, at_least: 1}
  - {name: "Single flow, 20th percentile: identical over common", source: *figure, statistic: p20, where: {variant: identical}, over: {variant: common}, at_least: 1, cause: *repeats}
  - {name: UDP median at 1 hop, source: *figure, statistic: median, where: {variant: roma, hops: 1}, value: 4.4}
  - {name: UDP median at 3 hops, source: *figure, statistic: median, where: {variant: roma, hops: 3}, value: 4.10}
  - {name: UDP median at 4 hops, source: *figure, statistic: median, where: {variant: roma, hops: 4}, value: 4.22}
  - name: Identical channels, 3 hops and more over 1 hop
    source: *figure
    statistic: median
    where: {variant: identical, hops: {min: 2.5}}
    over: {hops: 1}
    at_most: 0.5
