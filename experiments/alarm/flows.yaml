name: flows
description: More and more flows between clients that move at 1 m/s.
topology: ../../topologies/alarm.yaml
warmup: 15s
duration: 30s                   # the paper has 900 s; see README.md
seeds: 2
min_seeds: 10
max_seeds: 20
flows:
  - {pattern: random-pairs, count: 50, among: "c*", rate: 128kbps, size: 512, gap: 100ms}
quick: {seeds: 1, duration: 15s, sweep: {topology.routing.protocol: [aodv, aodv-ett, aodv-wcett, aodv-alarm], flows.0.count: [10, 30, 50]}}
sweep:
  topology.routing.protocol: [aodv, aodv-ett, aodv-wcett, aodv-alarm]
  flows.0.count: [10, 20, 30, 40, 50]
plots:
  - {name: delivery, title: Delivery (figure 7), kind: lines, x: flows.0.count, metric: delivery_ratio, x_label: &x Flows, series: &series {aodv: AODV, aodv-ett: ETT, aodv-wcett: WCETT, aodv-alarm: ALARM}}
  - {name: overhead, title: Routing overhead (figure 7), kind: lines, x: flows.0.count, metric: overhead.per_delivered_packet, per_run: sum, x_label: *x, y_label: Routing frames per delivered packet, series: *series}
  - {name: latency, title: Latency (figure 7), kind: lines, x: flows.0.count, metric: delay_ms, per_run: mean, weight: received_packets, x_label: *x, y_label: Latency (ms), series: *series}
x-arrived: &arrived {min: 1}    # the paper's latency is that of the packets that arrive
x-causes:
  - &copies >-
    As with 30 flows, where speed.yaml takes it apart: ALARM passes on copies of requests, starts its searches at a
    wider ring, and sends hellos when idle. That was not repeated with 50 flows.
claims:
  - {name: "Delivery of 50 flows: ALARM", source: &source "Pirzada et al., section 5.6.3", metric: delivery_ratio, where: &alarm {flows.0.count: 50, topology.routing.protocol: aodv-alarm}, value: 65%}
  - {name: "Delivery of 50 flows: ALARM over AODV", source: *source, metric: delivery_ratio, where: *alarm, over: {topology.routing.protocol: aodv}, at_least: 1}
  - {name: "Delivery of 50 flows: ALARM over ETT", source: *source, metric: delivery_ratio, where: *alarm, over: {topology.routing.protocol: aodv-ett}, at_least: 1}
  - {name: "Delivery of 50 flows: ALARM over WCETT", source: *source, metric: delivery_ratio, where: *alarm, over: {topology.routing.protocol: aodv-wcett}, at_least: 1}
  - {name: "Delivery of 10 flows: ALARM over ETT", source: *source, metric: delivery_ratio, where: {flows.0.count: 10, topology.routing.protocol: aodv-alarm}, over: {topology.routing.protocol: aodv-ett}, range: [0.95, 1.05]}
  - {name: "Delivery of 10 flows: ALARM over WCETT", source: *source, metric: delivery_ratio, where: {flows.0.count: 10, topology.routing.protocol: aodv-alarm}, over: {topology.routing.protocol: aodv-wcett}, range: [0.95, 1.05]}
  - {name: "Overhead of ETT: 50 flows over 10", source: *source, metric: overhead.per_delivered_packet, per_run: sum, where: {flows.0.count: 50, topology.routing.protocol: aodv-ett}, over: {flows.0.count: 10}, at_least: 1}
  - {name: "Overhead of WCETT: 50 flows over 10", source: *source, metric: overhead.per_delivered_packet, per_run: sum, where: {flows.0.count: 50, topology.routing.protocol: aodv-wcett}, over: {flows.0.count: 10}, at_least: 1}
  - {name: "Overhead of 50 flows: ALARM over AODV", source: *source, metric: overhead.per_delivered_packet, per_run: sum, where: {flows.0.count: 50, topology.routing.protocol: aodv-alarm}, over: {topology.routing.protocol: aodv}, at_most: 1, cause: *copies}
  - {name: "Latency of AODV: 50 flows over 10", source: *source, metric: delay_ms, per_run: mean, weight: received_packets, where: {flows.0.count: 50, topology.routing.protocol: aodv, received_packets: *arrived}, over: {flows.0.count: 10}, at_least: 1}
  - {name: "Latency of ETT: 50 flows over 10", source: *source, metric: delay_ms, per_run: mean, weight: received_packets, where: {flows.0.count: 50, topology.routing.protocol: aodv-ett, received_packets: *arrived}, over: {flows.0.count: 10}, at_least: 1}
  - {name: "Latency of WCETT: 50 flows over 10", source: *source, metric: delay_ms, per_run: mean, weight: received_packets, where: {flows.0.count: 50, topology.routing.protocol: aodv-wcett, received_packets: *arrived}, over: {flows.0.count: 10}, at_least: 1}
  - {name: "Latency of ALARM: 50 flows over 10", source: *source, metric: delay_ms, per_run: mean, weight: received_packets, where: {flows.0.count: 50, topology.routing.protocol: aodv-alarm, received_packets: *arrived}, over: {flows.0.count: 10}, at_least: 1}
  - {name: "Latency of 30 flows: ALARM over WCETT", source: *source, metric: delay_ms, per_run: mean, weight: received_packets, where: {flows.0.count: 30, topology.routing.protocol: aodv-alarm, received_packets: *arrived}, over: {topology.routing.protocol: aodv-wcett}, range: [0.8, 1.2]}
  - {name: "Latency of 50 flows: WCETT over ALARM", source: *source, metric: delay_ms, per_run: mean, weight: received_packets, where: {flows.0.count: 50, topology.routing.protocol: aodv-wcett, received_packets: *arrived}, over: {topology.routing.protocol: aodv-alarm}, at_most: 1}
