name: placement
description: Cross-section goodput with four gateways spread out, and side by side.
topology: ../../topologies/hyacinth.yaml
seeds: 10
min_seeds: 10
max_seeds: 10
variants:
  uniform: {load: 0.85}
  centre: {topology.gateways: [n27, n28, n35, n36], load: 0.75}
  edge: {topology.gateways: [n2, n3, n4, n5], load: 0.5}
warmup: 165s
search: {delivery: 80%, within: 3%, steps: 4}
flows:                          # the lead holds two phases of balancing
  - {pattern: from-internet, count: 30, rate: [0Mbps, 3Mbps], lead: 135s, duration: 15s}
quick:                          # a third of the periods
  seeds: 1
  topology.routing.advertise_interval: 10s
  topology.routing.balance_interval: 20s
  warmup: 70s
  flows.0.lead: 45s
  flows.0.duration: 5s
  search.steps: 2
plots:
  - {name: goodput, title: The placement of gateways (figure 10), kind: bars, x: variant, per_run: sum, x_label: Placement of the gateways}
  - {name: claims, title: The stated figures, kind: claims}
claims:
  # "Most of the benefit" is taken as more than half.
  - {name: Gateways side by side over spread out, source: "Raniwala and Chiueh, section V-B3", per_run: sum, where: {variant: [centre, edge]}, over: {variant: uniform}, range: [0.5, 1]}
