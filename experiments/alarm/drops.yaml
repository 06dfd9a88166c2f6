name: drops
description: Why packets are lost under fifty flows.
topology: ../../topologies/alarm.yaml
warmup: 15s
duration: 30s                   # the paper has 900 s; see README.md
seeds: 1
min_seeds: 10
max_seeds: 10
flows:
  - {pattern: random-pairs, count: 50, among: "c*", rate: 128kbps, size: 512, gap: 100ms}
sweep:
  topology.routing.protocol: [aodv, aodv-ett, aodv-wcett, aodv-alarm]
variants:                       # the top speed
  0: &rest {topology.layout.1.mobility: none}
  5: {topology.layout.1.mobility.speed: [1m/s, 5m/s]}
  10: {topology.layout.1.mobility.speed: [1m/s, 10m/s]}
  15: {topology.layout.1.mobility.speed: [1m/s, 15m/s]}
  20: &fastest {topology.layout.1.mobility.speed: [1m/s, 20m/s]}
quick: {seeds: 1, duration: 15s, variants: {0: *rest, 20: *fastest}}
plots:
  - {name: queue, title: Frames dropped at a full queue (figure 5), kind: lines, x: variant, metric: drops.count, where: {cause: queue_full}, per_run: sum, x_label: &x Top speed (m/s), y_label: Frames dropped at a full queue, series: &series {aodv: AODV, aodv-ett: ETT, aodv-wcett: WCETT, aodv-alarm: ALARM}}
  - {name: link, title: Frames given up on a broken link (figure 5), kind: lines, x: variant, metric: drops.count, where: {cause: [retry_limit, no_route]}, per_run: sum, x_label: *x, y_label: Frames given up on a broken link, series: *series}
assumptions:
  metric:
    reason: >-
      The paper counts drops at full queues and on broken links. The latter are taken to be the frames that a radio
      gave up and the packets that then had no route. A frame that is withdrawn from a broken link is no loss yet.
    first_result: >-
      Under the first definition of the drops, ALARM had 1.13 times those of AODV.
    otherwise: {claims.0.where.cause: [queue_full, retry_limit, withdrawn]}
x-causes:
  - &baseline >-
    Plain AODV spreads over the channels, and does much better than in the paper. With 30 flows at rest (speed.yaml,
    seeds 1 to 10) it drops 5,700 frames at queues and ETT 7,000; held to the common channel (common-channel.yaml) it
    drops 10,500. That was not repeated with 50 flows.
claims:
  - {name: "Drops at queues and links: ALARM over AODV", source: &source "Pirzada et al., section 5.6.1", metric: drops.count, per_run: sum, where: {variant: [0, 20], cause: [queue_full, retry_limit, no_route], topology.routing.protocol: aodv-alarm}, over: {topology.routing.protocol: aodv}, at_most: 1}
  - {name: "Drops at queues: ALARM over AODV", source: *source, metric: drops.count, per_run: sum, where: {variant: [0, 20], cause: queue_full, topology.routing.protocol: aodv-alarm}, over: {topology.routing.protocol: aodv}, at_most: 1}
  - {name: "Drops on links: ALARM over AODV", source: *source, metric: drops.count, per_run: sum, where: {variant: [0, 20], cause: [retry_limit, no_route], topology.routing.protocol: aodv-alarm}, over: {topology.routing.protocol: aodv}, at_most: 1}
  - {name: "Drops at queues: ETT over AODV", source: *source, metric: drops.count, per_run: sum, where: {variant: [0, 20], cause: queue_full, topology.routing.protocol: aodv-ett}, over: {topology.routing.protocol: aodv}, at_most: 1, cause: *baseline}
  - {name: "Drops on links: ETT over AODV", source: *source, metric: drops.count, per_run: sum, where: {variant: [0, 20], cause: [retry_limit, no_route], topology.routing.protocol: aodv-ett}, over: {topology.routing.protocol: aodv}, at_least: 1}
