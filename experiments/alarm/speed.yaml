name: speed
description: Thirty flows between clients, as these move faster.
topology: ../../topologies/alarm.yaml
warmup: 15s
duration: 30s                   # the paper has 900 s; see README.md
seeds: 2
min_seeds: 10
max_seeds: 30
flows:
  - {pattern: random-pairs, count: 30, among: "c*", rate: 128kbps, size: 512, gap: 100ms}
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
  - {name: delivery, title: Delivery (figure 6), kind: lines, x: variant, metric: delivery_ratio, x_label: &x Top speed (m/s), series: &series {aodv: AODV, aodv-ett: ETT, aodv-wcett: WCETT, aodv-alarm: ALARM}}
  - {name: overhead, title: Routing overhead (figure 6), kind: lines, x: variant, metric: overhead.per_delivered_packet, per_run: sum, x_label: *x, y_label: Routing frames per delivered packet, series: *series}
  - {name: latency, title: Latency (figure 6), kind: lines, x: variant, metric: delay_ms, per_run: mean, weight: received_packets, x_label: *x, y_label: Latency (ms), series: *series}
x-arrived: &arrived {min: 1}    # the paper's latency is that of the packets that arrive
x-causes:
  - &baseline >-
    Plain AODV does much better than in the paper, and the three metrics come out as there. Here it sends on all
    three radios of a router and keeps the link that a request came over first, which spreads its routes over the
    channels. Held to the common channel (common-channel.yaml) it delivers 59% at rest and 49% in motion, near the
    paper's 63% and 46%. The paper does not say that its AODV was held so.
  - &copies >-
    A node passes a request on again whenever a copy with a better metric comes, and plain AODV only once. ALARM
    sends 1.5 times its routing frames at rest and 1.6 times in motion, and so do the other metrics, or more. The
    paper's AODV also delivers less, which raises its overhead for each packet.
claims:
  - {name: "Delivery at rest: AODV", source: &source "Pirzada et al., section 5.6.2", metric: delivery_ratio, where: {variant: 0, topology.routing.protocol: aodv}, value: 63%}
  - {name: "Delivery at rest: ETT", source: *source, metric: delivery_ratio, where: {variant: 0, topology.routing.protocol: aodv-ett}, value: 72%, against: {topology.routing.protocol: aodv, value: 63%}}
  - {name: "Delivery at rest: WCETT", source: *source, metric: delivery_ratio, where: {variant: 0, topology.routing.protocol: aodv-wcett}, value: 84%, against: {topology.routing.protocol: aodv, value: 63%}}
  - {name: "Delivery at rest: ALARM", source: *source, metric: delivery_ratio, where: {variant: 0, topology.routing.protocol: aodv-alarm}, value: 90%, against: {topology.routing.protocol: aodv, value: 63%}}
  - {name: "Delivery at rest: the order", source: *source, metric: delivery_ratio, where: {variant: 0}, order: [{topology.routing.protocol: aodv-alarm}, {topology.routing.protocol: aodv-wcett}, {topology.routing.protocol: aodv-ett}, {topology.routing.protocol: aodv}]}
  - {name: "Delivery at up to 20 m/s: AODV", source: *source, metric: delivery_ratio, where: {variant: 20, topology.routing.protocol: aodv}, value: 46%, cause: *baseline}
  - {name: "Delivery at up to 20 m/s: ETT", source: *source, metric: delivery_ratio, where: {variant: 20, topology.routing.protocol: aodv-ett}, value: 60%, against: {topology.routing.protocol: aodv, value: 46%}, cause: *baseline}
  - {name: "Delivery at up to 20 m/s: WCETT", source: *source, metric: delivery_ratio, where: {variant: 20, topology.routing.protocol: aodv-wcett}, value: 64%, against: {topology.routing.protocol: aodv, value: 46%}, cause: *baseline}
  - {name: "Delivery at up to 20 m/s: ALARM", source: *source, metric: delivery_ratio, where: {variant: 20, topology.routing.protocol: aodv-alarm}, value: 67%, against: {topology.routing.protocol: aodv, value: 46%}, cause: *baseline}
  - {name: "Delivery at up to 20 m/s: the order", source: *source, metric: delivery_ratio, where: {variant: 20}, order: [{topology.routing.protocol: aodv-alarm}, {topology.routing.protocol: aodv-wcett}, {topology.routing.protocol: aodv-ett}, {topology.routing.protocol: aodv}], cause: *baseline}
  - {name: "Overhead at 0 m/s: ALARM over AODV", source: *source, metric: overhead.per_delivered_packet, per_run: sum, where: {variant: 0, topology.routing.protocol: aodv-alarm}, over: {topology.routing.protocol: aodv}, at_most: 1, cause: *copies}
  - {name: "Overhead at 0 m/s: ALARM over ETT", source: *source, metric: overhead.per_delivered_packet, per_run: sum, where: {variant: 0, topology.routing.protocol: aodv-alarm}, over: {topology.routing.protocol: aodv-ett}, at_most: 1}
  - {name: "Overhead at 0 m/s: ALARM over WCETT", source: *source, metric: overhead.per_delivered_packet, per_run: sum, where: {variant: 0, topology.routing.protocol: aodv-alarm}, over: {topology.routing.protocol: aodv-wcett}, at_most: 1}
  - {name: "Overhead at 20 m/s: ALARM over AODV", source: *source, metric: overhead.per_delivered_packet, per_run: sum, where: {variant: 20, topology.routing.protocol: aodv-alarm}, over: {topology.routing.protocol: aodv}, at_most: 1, cause: *copies}
  - {name: "Overhead at 20 m/s: ALARM over ETT", source: *source, metric: overhead.per_delivered_packet, per_run: sum, where: {variant: 20, topology.routing.protocol: aodv-alarm}, over: {topology.routing.protocol: aodv-ett}, at_most: 1}
  - {name: "Overhead at 20 m/s: ALARM over WCETT", source: *source, metric: overhead.per_delivered_packet, per_run: sum, where: {variant: 20, topology.routing.protocol: aodv-alarm}, over: {topology.routing.protocol: aodv-wcett}, at_most: 1}
  - {name: "Delivery at rest: ALARM over AODV", source: *source, metric: delivery_ratio, where: {variant: 0, topology.routing.protocol: aodv-alarm}, over: {topology.routing.protocol: aodv}, at_least: 1}
  - {name: "Delivery at rest: ALARM over ETT", source: *source, metric: delivery_ratio, where: {variant: 0, topology.routing.protocol: aodv-alarm}, over: {topology.routing.protocol: aodv-ett}, at_least: 1}
  - {name: "Delivery at rest: ALARM over WCETT", source: *source, metric: delivery_ratio, where: {variant: 0, topology.routing.protocol: aodv-alarm}, over: {topology.routing.protocol: aodv-wcett}, at_least: 1}
  - {name: "Delivery at up to 20 m/s: ALARM over AODV", source: *source, metric: delivery_ratio, where: {variant: 20, topology.routing.protocol: aodv-alarm}, over: {topology.routing.protocol: aodv}, at_least: 1, cause: *baseline}
  - {name: "Delivery at up to 20 m/s: ALARM over ETT", source: *source, metric: delivery_ratio, where: {variant: 20, topology.routing.protocol: aodv-alarm}, over: {topology.routing.protocol: aodv-ett}, at_least: 1}
  - {name: "Delivery at up to 20 m/s: ALARM over WCETT", source: *source, metric: delivery_ratio, where: {variant: 20, topology.routing.protocol: aodv-alarm}, over: {topology.routing.protocol: aodv-wcett}, at_least: 1}
  - {name: "Overhead at 20 m/s: WCETT over ETT", source: *source, metric: overhead.per_delivered_packet, per_run: sum, where: {variant: 20, topology.routing.protocol: aodv-wcett}, over: {topology.routing.protocol: aodv-ett}, at_most: 1}
  - {name: "Latency at 0 and 20 m/s: ETT over AODV", source: *source, metric: delay_ms, per_run: mean, weight: received_packets, where: {variant: [0, 20], topology.routing.protocol: aodv-ett, received_packets: *arrived}, over: {topology.routing.protocol: aodv}, at_most: 1}
  - {name: "Latency at 0 and 20 m/s: WCETT over AODV", source: *source, metric: delay_ms, per_run: mean, weight: received_packets, where: {variant: [0, 20], topology.routing.protocol: aodv-wcett, received_packets: *arrived}, over: {topology.routing.protocol: aodv}, at_most: 1}
  - {name: "Latency at 0 and 20 m/s: ALARM over AODV", source: *source, metric: delay_ms, per_run: mean, weight: received_packets, where: {variant: [0, 20], topology.routing.protocol: aodv-alarm, received_packets: *arrived}, over: {topology.routing.protocol: aodv}, at_most: 1}
  - {name: "Latency of ALARM: 20 m/s over rest", source: *source, metric: delay_ms, per_run: mean, weight: received_packets, where: {variant: 20, topology.routing.protocol: aodv-alarm, received_packets: *arrived}, over: {variant: 0}, at_least: 1}
