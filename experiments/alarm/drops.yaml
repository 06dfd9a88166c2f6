name: drops
description: Why packets are lost under fifty flows.
topology: ../../topologies/alarm.yaml
warmup: 15s
duration: 60s                   # the paper has 50 seeds of 900 s, which take days
seeds: 5
flows:
  - {pattern: random-pairs, count: 50, among: "c*", rate: 128kbps, size: 512, gap: 100ms}
quick: {seeds: 1, duration: 30s}
sweep:
  topology.routing.protocol: [aodv, aodv-ett, aodv-wcett, aodv-alarm]
variants:                       # the top speed
  0: {topology.layout.1.mobility: none}
  20: {topology.layout.1.mobility.speed: [1m/s, 20m/s]}
# A frame that is withdrawn from a broken link is no loss yet: it goes another way, or ends as no_route.
plots:
  - {name: queue, title: Frames dropped at a full queue (figure 5), kind: bars, x: variant, metric: drops.count, where: {cause: queue_full}, per_run: sum, x_label: &x Top speed (m/s)}
  - {name: link, title: Frames given up on a broken link, kind: bars, x: variant, metric: drops.count, where: {cause: [retry_limit, no_route]}, per_run: sum, x_label: *x}
claims:
  - {name: "Drops at queues and links: ALARM over AODV", source: "Pirzada et al., section 5.6.1", metric: drops.count, per_run: sum, where: {cause: [queue_full, retry_limit, no_route], topology.routing.protocol: aodv-alarm}, over: {topology.routing.protocol: aodv}, at_most: 1}
