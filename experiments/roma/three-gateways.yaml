name: three-gateways
description: Nine UDP flows at once, through three random gateways to random nodes.
topology: ../../topologies/roma.yaml
set: {topology.gateways: 3}
warmup: 5m
duration: 120s
seeds: 60
min_seeds: 10
max_seeds: 60
variants:
  roma: {topology.routing.protocol: roma}
  identical: {topology.routing.protocol: roma-identical}
  common: {topology.routing.protocol: roma-common}
flows:
  - {pattern: from-internet, count: 9, rate: 6Mbps, size: 1300}
quick: {seeds: 2, duration: 20s}
real:                           # with shorter flows and fewer seeds
  set: {flows.0.tool: iperf2}
  quick: {seeds: 5, min_seeds: 5, fast_warmup: true, duration: 10s}
plots:
  - {name: total-cdf, title: Total goodput with three gateways, kind: cdf, per_run: sum, series: {roma: ROMA, identical: identical channels, common: common channel}}
x-causes:
  - &full >-
    Found in part. Flows of one hop carry 74% of the total, which depends on what other users leave of channel 6. With
    --seeds 10 it is 11.3 Mbit/s, and 9.7 with --set 'topology.interferers.*.load=30%', which is still too much.
claims:
  - {name: "3 gateways, median total: ROMA", source: &source "Dhananjay et al., section 6.3", per_run: sum, statistic: median, where: {variant: roma}, value: 14.8, against: {variant: common, value: 10}}
  - {name: "3 gateways, median total: identical", source: *source, per_run: sum, statistic: median, where: {variant: identical}, value: 7, against: {variant: roma, value: 14.8}, cause: *full}
  - {name: "3 gateways, median total: common", source: *source, per_run: sum, statistic: median, where: {variant: common}, value: 10, against: {variant: roma, value: 14.8}}
  - {name: "3 gateways: ROMA over identical", source: *source, per_run: sum, statistic: median, where: {variant: roma}, over: {variant: identical}, at_least: 1}
  - {name: "3 gateways: ROMA over common", source: *source, per_run: sum, statistic: median, where: {variant: roma}, over: {variant: common}, at_least: 1}
  - {name: "3 gateways: common over identical", source: *source, per_run: sum, statistic: median, where: {variant: common}, over: {variant: identical}, at_least: 1}
