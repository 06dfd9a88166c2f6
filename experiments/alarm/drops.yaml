name: drops
description: Why packets are lost under fifty flows.
topology: ../../topologies/alarm.yaml
warmup: 15s
duration: 30s                   # the paper has 50 seeds of 900 s, which take days
seeds: 10
min_seeds: 10
flows:
  - {pattern: random-pairs, count: 50, among: "c*", rate: 128kbps, size: 512, gap: 100ms}
quick: {seeds: 1}
sweep:
  topology.routing.protocol: [aodv, aodv-ett, aodv-wcett, aodv-alarm]
variants:                       # the top speed
  0: {topology.layout.1.mobility: none}
  20: {topology.layout.1.mobility.speed: [1m/s, 20m/s]}
plots:
  - {name: queue, title: Frames dropped at a full queue (figure 5), kind: bars, x: variant, metric: drops.count, where: {cause: queue_full}, per_run: sum, x_label: &x Top speed (m/s), y_label: Frames dropped at a full queue, series: {aodv: AODV, aodv-ett: ETT, aodv-wcett: WCETT, aodv-alarm: ALARM}}
  - {name: link, title: Frames given up on a broken link, kind: bars, x: variant, metric: drops.count, where: {cause: [retry_limit, no_route]}, per_run: sum, x_label: *x, y_label: Frames given up on a broken link}
assumptions:
  metric:
    reason: >-
      The paper counts drops at full queues and on broken links. The latter are taken to be the frames that a radio
      gave up and the packets that then had no route. A frame that is withdrawn from a broken link is no loss yet.
    first_result: >-
      Under the first definition of the drops, ALARM had 1.13 times those of AODV.
    otherwise: {claims.0.where.cause: [queue_full, retry_limit, withdrawn]}
claims:
  - {name: "Drops at queues and links: ALARM over AODV", source: "Pirzada et al., section 5.6.1", metric: drops.count, per_run: sum, where: {cause: [queue_full, retry_limit, no_route], topology.routing.protocol: aodv-alarm}, over: {topology.routing.protocol: aodv}, at_most: 1}
