name: common-channel
description: >-
  A variant that the paper does not describe: plain AODV held to the common channel, where it is a much weaker
  baseline. It is shown beside speed.yaml, and no claim rests on it.
topology: ../../topologies/alarm.yaml
set: {topology.layout.0.channels: [1], topology.routing.protocol: aodv}
warmup: 15s
duration: 30s
seeds: 10
flows:
  - {pattern: random-pairs, count: 30, among: "c*", rate: 128kbps, size: 512, gap: 100ms}
quick: {seeds: 1, duration: 15s}
variants:                       # the top speed
  0: {topology.layout.1.mobility: none}
  20: {topology.layout.1.mobility.speed: [1m/s, 20m/s]}
