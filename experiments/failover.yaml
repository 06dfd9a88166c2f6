name: failover
description: Each relay fails in turn, and the routing protocol moves the flow to the other.
topology: ../topologies/diamond.yaml
warmup: 20s
duration: 80s
seeds: 5
variants:
  patient: {topology.routing.hold: 6}
  hasty: {topology.routing.hold: 2}
flows:
  - {from: far, to: internet, rate: 1Mbps}
events:
  - {at: 10s, fail: left}
  - {at: 25s, restore: left}
  - {at: 55s, fail: right}
claims:
  - name: A shorter hold loses fewer packets
    metric: delivery_ratio
    order: [{variant: hasty}, {variant: patient}]
