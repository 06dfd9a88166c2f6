name: chain
description: How goodput falls with each hop when all hops share one channel.
topology: ../topologies/chain.yaml
warmup: 1s
duration: 10s
seeds: 5
sweep:
  topology.layout.nodes: [2, 3, 4, 5]
  flows.0.transport: [udp, tcp]
flows:
  - {pattern: end-to-end, rate: 6Mbps, size: 1300}
