name: web-saturation
description: The web traffic at which 80% of the responses are complete within 3 s of the last request.
topology: ../../topologies/hyacinth.yaml
warmup: 135s
drain: 3s
seeds: 10
min_seeds: 10
max_seeds: 10
variants:
  single: {topology.routing.protocol: hyacinth-single, topology.routing.metric: hops, load: 0.45}
  hyacinth: {load: 3}
search: {delivery: 80%, within: 4%, steps: 3}
flows:                          # four sets of 12 nodes, each drawn on its own, with 1 to 4 requests a second
  - {pattern: to-internet, count: 12, transport: web, interval: 1s, lead: 10s, duration: 20s}
  - {pattern: to-internet, count: 12, transport: web, interval: 500ms, lead: 10s, duration: 20s}
  - {pattern: to-internet, count: 12, transport: web, interval: 333ms, lead: 10s, duration: 20s}
  - {pattern: to-internet, count: 12, transport: web, interval: 250ms, lead: 10s, duration: 20s}
quick:                          # a third of the periods
  seeds: 1
  topology.routing.advertise_interval: 10s
  topology.routing.balance_interval: 20s
  warmup: 45s
  flows.*.lead: 3s
  flows.*.duration: 7s
  search.steps: 2
plots:
  - {name: claims, title: The stated figures, kind: claims}
claims:
  - {name: Web traffic at saturation over one channel, source: "Raniwala and Chiueh, section V-A", metric: received_packets, per_run: sum, where: {variant: hyacinth}, over: {variant: single}, at_least: 4}
