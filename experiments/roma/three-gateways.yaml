name: three-gateways
description: Nine UDP flows at once, through three random gateways to random nodes.
topology: ../../topologies/roma.yaml
set: {topology.gateways: 3}
warmup: 5m
duration: 120s
seeds: 60
variants:
  roma: {topology.routing.protocol: roma}
  identical: {topology.routing.protocol: roma-identical}
  common: {topology.routing.protocol: roma-common}
flows:
  - {pattern: from-internet, count: 9, rate: 6Mbps, size: 1300}
quick: {seeds: 10, duration: 20s}
plots:
  - {name: total-cdf, title: Total goodput with three gateways, kind: cdf, per_run: sum}
x-causes:
  - &full >-
    Both channels run full, mostly with flows of one hop, and channel 6 has only the assumed 10% of foreign load. At
    the quick scale the median is 10.9; with carrier_sense -101dBm it is 10.5, and with 40% of foreign load on
    channel 6 as well it is 7.4.
claims:
  - {name: "3 gateways, median total: ROMA", source: &source "Dhananjay et al., section 6.3", per_run: sum, statistic: median, where: {variant: roma}, value: 14.8, against: {variant: common, value: 10}}
  - {name: "3 gateways, median total: identical", source: *source, per_run: sum, statistic: median, where: {variant: identical}, value: 7, against: {variant: roma, value: 14.8}, cause: *full}
  - {name: "3 gateways, median total: common", source: *source, per_run: sum, statistic: median, where: {variant: common}, value: 10, against: {variant: roma, value: 14.8}}
