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
  - {name: stated, title: Delivery where the paper states it, kind: bars, x: variant, metric: delivery_ratio, where: {variant: [0, 20]}, x_label: *x, series: *series}
  - {name: overhead, title: Routing overhead (figure 6), kind: lines, x: variant, metric: overhead.per_delivered_packet, per_run: sum, x_label: *x, y_label: Routing frames per delivered packet, series: *series}
  - {name: latency, title: Latency (figure 6), kind: lines, x: variant, metric: delay_ms, per_run: mean, weight: received_packets, x_label: *x, y_label: Latency (ms), series: *series}
x-arrived: &arrived {min: 1}    # the paper's latency is that of the packets that arrive
x-causes:                       # their figures are of seeds 1 to 10, at rest and in motion
  - &baseline >-
    Plain AODV does much better than in the paper. It sends a request on all three radios of a router and keeps the
    link that it came over first, which takes a quarter to a third of its data frames off the common channel. Held to
    that channel (common-channel.yaml) it delivers 59% at rest and 51% in motion, not 78% and 76%. That is near the
    paper's 63% and 46%, and below all three metrics. Its latency is then 880 and 1000 ms, above ETT's 550 and 680.
    The paper does not say that its AODV was held so.
  - &order >-
    ETT is below AODV, which spreads over the channels and would be last on one (common-channel.yaml). Why WCETT is
    not below ALARM was not found. ALARM takes 3.6 hops to its 3.2, and puts 14% more data frames on the common
    channel. Its copies of requests are not the cause: with --set topology.routing.better_copies=false it still
    delivers 84%.
  - &copies >-
    ALARM sends 0.35 routing frames per packet at rest and 0.84 in motion, and AODV 0.24 and 0.51. Without the copies
    of requests that the paper prescribes (--set topology.routing.better_copies=false) it sends 0.31 and 0.64, and
    with AODV's first ring too (ttl_start=1) 0.27 and 0.59. It also sends hellos when idle, which was not tried
    otherwise. A weaker baseline does not explain it: AODV on the common channel sends 0.23 and 0.76.
claims:
  - {name: "Delivery at rest: AODV", source: &source "Pirzada et al., section 5.6.2", metric: delivery_ratio, where: {variant: 0, topology.routing.protocol: aodv}, value: 63%, cause: *baseline}
  - {name: "Delivery at rest: ETT", source: *source, metric: delivery_ratio, where: {variant: 0, topology.routing.protocol: aodv-ett}, value: 72%, against: {topology.routing.protocol: aodv, value: 63%}, cause: *baseline}
  - {name: "Delivery at rest: WCETT", source: *source, metric: delivery_ratio, where: {variant: 0, topology.routing.protocol: aodv-wcett}, value: 84%, against: {topology.routing.protocol: aodv, value: 63%}}
  - {name: "Delivery at rest: ALARM", source: *source, metric: delivery_ratio, where: {variant: 0, topology.routing.protocol: aodv-alarm}, value: 90%, against: {topology.routing.protocol: aodv, value: 63%}}
  - {name: "Delivery at rest: the order", source: *source, metric: delivery_ratio, where: {variant: 0}, order: [{topology.routing.protocol: aodv-alarm}, {topology.routing.protocol: aodv-wcett}, {topology.routing.protocol: aodv-ett}, {topology.routing.protocol: aodv}], cause: *order}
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
  - {name: "Latency at 0 and 20 m/s: ETT over AODV", source: *source, metric: delay_ms, per_run: mean, weight: received_packets, where: {variant: [0, 20], topology.routing.protocol: aodv-ett, received_packets: *arrived}, over: {topology.routing.protocol: aodv}, at_most: 1, cause: *baseline}
  - {name: "Latency at 0 and 20 m/s: WCETT over AODV", source: *source, metric: delay_ms, per_run: mean, weight: received_packets, where: {variant: [0, 20], topology.routing.protocol: aodv-wcett, received_packets: *arrived}, over: {topology.routing.protocol: aodv}, at_most: 1}
  - {name: "Latency at 0 and 20 m/s: ALARM over AODV", source: *source, metric: delay_ms, per_run: mean, weight: received_packets, where: {variant: [0, 20], topology.routing.protocol: aodv-alarm, received_packets: *arrived}, over: {topology.routing.protocol: aodv}, at_most: 1}
  - {name: "Latency of ALARM: 20 m/s over rest", source: *source, metric: delay_ms, per_run: mean, weight: received_packets, where: {variant: 20, topology.routing.protocol: aodv-alarm, received_packets: *arrived}, over: {variant: 0}, at_least: 1}
