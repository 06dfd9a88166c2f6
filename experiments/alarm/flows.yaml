name: flows
description: More and more flows between clients that move at 1 m/s.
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
  flows.0.count: [10, 50]
plots:
  - {name: delivery, title: Delivery (figure 7), kind: bars, x: flows.0.count, metric: delivery_ratio, x_label: &x Flows, series: {aodv: AODV, aodv-ett: ETT, aodv-wcett: WCETT, aodv-alarm: ALARM}}
  - {name: overhead, title: Routing overhead, kind: lines, x: flows.0.count, metric: overhead.per_delivered_packet, per_run: sum, x_label: *x, y_label: Routing frames per delivered packet}
  - {name: latency, title: Latency, kind: lines, x: flows.0.count, metric: delay_ms, x_label: *x, y_scale: log}
claims:
  - {name: "Delivery of 50 flows: ALARM", source: &source "Pirzada et al., section 5.6.3", metric: delivery_ratio, where: &alarm {flows.0.count: 50, topology.routing.protocol: aodv-alarm}, value: 65%}
  - {name: "Delivery of 50 flows: ALARM over AODV", source: *source, metric: delivery_ratio, where: *alarm, over: {topology.routing.protocol: aodv}, at_least: 1}
  - {name: "Delivery of 50 flows: ALARM over ETT", source: *source, metric: delivery_ratio, where: *alarm, over: {topology.routing.protocol: aodv-ett}, at_least: 1}
  - {name: "Delivery of 50 flows: ALARM over WCETT", source: *source, metric: delivery_ratio, where: *alarm, over: {topology.routing.protocol: aodv-wcett}, at_least: 1}
