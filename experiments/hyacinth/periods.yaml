name: periods
description: One set of 30 flows gives way to another, under three periods of balancing. Nodes advertise twice a period.
topology: ../../topologies/hyacinth.yaml
seeds: 3
min_seeds: 10
max_seeds: 20
variants:                       # the first set has two phases of balancing, and the second has six
  20: {topology.routing.advertise_interval: 10s, topology.routing.balance_interval: 20s, warmup: 70s, flows.0.lead: 40s, flows.1.duration: 120s}
  60: {warmup: 160s, flows.0.lead: 130s, flows.1.duration: 360s}
  120: {topology.routing.advertise_interval: 60s, topology.routing.balance_interval: 120s, warmup: 295s, flows.0.lead: 265s, flows.1.duration: 720s}
interval: 5s
load: 0.8
flows:
  - {pattern: from-internet, count: 30, rate: [0Mbps, 3Mbps], duration: 5s}
  - {pattern: from-internet, count: 30, rate: [0Mbps, 3Mbps], start: 5s}
quick:
  seeds: 1
  variants.60: {warmup: 160s, flows.0.lead: 5s, flows.1.duration: 60s}
  variants.120: {topology.routing.advertise_interval: 60s, topology.routing.balance_interval: 120s, warmup: 295s, flows.0.lead: 5s, flows.1.duration: 120s}
plots:
  - {name: goodput, title: Convergence by the period (figure 15), kind: lines, metric: throughput.goodput_mbps, x: time_s, where: {time_s: [5, 25, 45, 65, 85, 120, 180, 240, 300, 360]}, per_run: sum, series: {"20": period of 20 s, "60": 60 s, "120": 120 s}}
  - {name: overhead, title: Control traffic of all nodes (figure 15), kind: lines, metric: overhead.control_kbps, x: variant, per_run: sum, x_label: Period of balancing (s)}
x-causes:
  - &hops >-
    Found in part. The paper does not say how it counts. Here a message counts on every hop, for all 64 nodes; one node
    sends 0.9 kbit/s at 60 s. Without traffic (--set load=0.001, three seeds) the sums are still 101 and 37 kbit/s. With
    signs of life once a minute as well (topology.routing.hello_interval=1m) they are 96 and 32: the periodic messages
    alone fall with the period as the paper's do, and are six times its figures.
claims:
  # As in adaptation.yaml.
  - name: "Period of 20 s: goodput after two periods over that after five"
    source: &source Raniwala and Chiueh, section V-D
    metric: throughput.goodput_mbps
    per_run: sum
    where: {variant: 20, time_s: {min: 45, max: 60}}
    over: {time_s: {min: 105, max: 120}}
    at_least: 0.95
  # The paper sets its overhead against the whole network's goodput, so it is taken as that of all nodes.
  - {name: Control traffic at a period of 20 s, source: *source, metric: overhead.control_kbps, per_run: sum, where: {variant: 20}, at_most: 15, cause: *hops}
  - {name: Control traffic at a period of 60 s, source: *source, metric: overhead.control_kbps, per_run: sum, where: {variant: 60}, value: 5, cause: *hops}
  - {name: A longer period has less control traffic, source: *source, metric: overhead.control_kbps, per_run: sum, order: [{variant: 20}, {variant: 60}]}
