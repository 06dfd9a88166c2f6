name: metrics
description: Cross-section goodput under the three routing metrics, when all 20 flows end in the half with two of the four gateways.
topology: ../../topologies/hyacinth.yaml
set:
  topology.layout:
    - {kind: grid, rows: 4, columns: 8, spacing: 200m, prefix: s}
    - {kind: grid, rows: 4, columns: 8, spacing: 200m, prefix: n, origin: [0, 800]}
  topology.gateways: [s9, s13, n9, n13]
seeds: 10
min_seeds: 10
max_seeds: 20
sweep:
  topology.routing.metric: [hops, gateway, path]
load: 0.85
warmup: 165s
search: {delivery: 80%, within: 3%, steps: 4}
flows:                          # the lead holds two phases of balancing
  - {pattern: from-internet, count: 20, among: "s*", rate: [0Mbps, 3Mbps], lead: 135s, duration: 15s}
quick:                          # a third of the periods
  seeds: 1
  topology.routing.advertise_interval: 10s
  topology.routing.balance_interval: 20s
  warmup: 70s
  flows.0.lead: 45s
  flows.0.duration: 5s
  search.steps: 2
plots:
  - {name: goodput, title: Metrics under skewed traffic (figure 13), kind: bars, x: topology.routing.metric, per_run: sum}
claims:
  - name: Metrics under skewed traffic
    source: Raniwala and Chiueh, section V-C2
    per_run: sum
    order: [{topology.routing.metric: path}, {topology.routing.metric: gateway}, {topology.routing.metric: hops}]
  - {name: Path capacity over hop count, source: "Raniwala and Chiueh, section V-C2", per_run: sum, where: {topology.routing.metric: path}, over: {topology.routing.metric: hops}, at_least: 1}
  # "Only slightly better" is taken as a gain of under 20%.
  - {name: Path over gateway capacity, source: "Raniwala and Chiueh, section V-C2", per_run: sum, where: {topology.routing.metric: path}, over: {topology.routing.metric: gateway}, at_most: 1.2}
