name: gateways
description: Cross-section goodput on a 9×9 grid as gateways are added.
topology: ../../topologies/hyacinth.yaml
set:
  topology.layout: {kind: grid, rows: 9, columns: 9, spacing: 200m}
seeds: 3
min_seeds: 10
max_seeds: 10
variants:
  1: {topology.gateways: [n40], load: 0.25}
  3: {topology.gateways: [n40, n10, n70], load: 0.6}
  5: {topology.gateways: [n40, n10, n70, n16, n64], load: 1}
  9: {topology.gateways: [n40, n10, n70, n16, n64, n13, n67, n37, n43], load: 1.8}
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
  - {name: goodput, title: The number of gateways (figure 9), kind: lines, x: variant, per_run: sum, x_label: Gateways}
claims:
  - {name: More gateways carry more, source: "Raniwala and Chiueh, section V-B2", per_run: sum, order: [{variant: 9}, {variant: 3}, {variant: 1}]}
