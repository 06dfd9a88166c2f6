name: web-response
description: The time to fetch a web object as requests grow more frequent.
topology: ../../topologies/hyacinth.yaml
warmup: 135s
drain: 5s
seeds: 3
min_seeds: 10
max_seeds: 20
variants:
  single: {topology.routing.protocol: hyacinth-single, topology.routing.metric: hops}
  hyacinth: {}
sweep:
  load: [0.1, 0.2, 0.4, 0.8, 1.6]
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
plots:
  - {name: response, title: Web response time (figure 7), kind: lines, x: load, metric: response_ms, x_label: Requests a second at the least popular nodes, y_scale: log, series: {single: one channel, hyacinth: Hyacinth}}
claims:
  # At a load that one channel still carries. "Drastically" is taken as half or less.
  - {name: Web response time over that on one channel, source: &source "Raniwala and Chiueh, section V-A", metric: response_ms, where: {variant: hyacinth, load: 0.2}, over: {variant: single}, at_most: 0.5}
  # "Rapidly" is taken as faster than the load.
  - {name: "One channel: response time at twice the load", source: *source, metric: response_ms, where: {variant: single, load: 0.2}, over: {load: 0.1}, at_least: 2}
