name: web-response
description: The time to fetch a web object as requests grow more frequent.
topology: ../../topologies/hyacinth.yaml
set:
  # A third of the paper's periods, as in the other experiments.
  topology.routing.advertise_interval: 10s
  topology.routing.balance_interval: 20s
warmup: 45s
drain: 5s
seeds: 2
variants:
  single: {topology.routing.protocol: hyacinth-single, topology.routing.metric: hops}
  hyacinth: {}
sweep:
  load: [0.1, 0.2, 0.4, 0.8, 1.2]
flows:                          # four sets of 12 nodes, each drawn on its own, with 1 to 4 requests a second
  - {pattern: to-internet, count: 12, transport: web, interval: 1s, lead: 10s, duration: 10s}
  - {pattern: to-internet, count: 12, transport: web, interval: 500ms, lead: 10s, duration: 10s}
  - {pattern: to-internet, count: 12, transport: web, interval: 333ms, lead: 10s, duration: 10s}
  - {pattern: to-internet, count: 12, transport: web, interval: 250ms, lead: 10s, duration: 10s}
quick: {seeds: 1}
plots:
  - {name: response, title: Web response time (figure 7), kind: lines, x: load, metric: response_ms, x_label: Requests a second at the least popular nodes, y_scale: log, series: {single: one channel, hyacinth: Hyacinth}}
