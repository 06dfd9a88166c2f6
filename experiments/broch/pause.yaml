name: pause
description: Twenty light UDP flows among 50 nodes, from constant motion to none.
topology:
  # The power and the sensitivity give a range of 250 m.
  radio: {standard: 802.11b, rate: 2Mbps, tx_power: 24.5dBm, sensitivity: -64.4dBm, carrier_sense: -78.07dBm, queue: 50, rts: true}
  propagation: {model: two-ray}
  defaults: {channels: [1], mobility: {model: random-waypoint, speed: [0m/s, 20m/s], pause: 0s, pause_first: true}}
  layout: {kind: random, nodes: 50, area: [1500, 300]}
  routing: {protocol: dsr}
duration: 900s
seeds: 2
min_seeds: 10
max_seeds: 10
variants:
  0: {topology.defaults.mobility.pause: 0s}
  30: {topology.defaults.mobility.pause: 30s}
  60: {topology.defaults.mobility.pause: 60s}
  120: {topology.defaults.mobility.pause: 120s}
  300: {topology.defaults.mobility.pause: 300s}
  600: {topology.defaults.mobility.pause: 600s}
  900: {topology.defaults.mobility.pause: 900s}
sweep:
  topology.routing.protocol: [aodv, dsr]
flows:
  - {pattern: random-pairs, count: 20, size: 64, rate: 2048bps, gap: 1s}    # four packets a second
quick: {seeds: 1, duration: 30s}
assumptions:
  carrier-sense:
    reason: It reaches 550 m, the default of ns-2, which the paper used.
    otherwise: {topology.radio.carrier_sense: -64.4dBm}
  rts:
    reason: RTS/CTS goes before every unicast frame, as by default in ns-2.
    otherwise: {topology.radio.rts: false}
plots:
  - {name: delivery, title: Packets delivered, kind: lines, x: variant, metric: delivery_ratio, x_label: &x Pause (s), y_range: [0.9, 1], series: &series {aodv: AODV, dsr: DSR}}
  - {name: overhead, title: Routing overhead, kind: lines, x: variant, metric: overhead.control_frames, per_run: sum, x_label: *x, y_label: Routing frames, series: *series}
  - {name: hops, title: Path length, kind: lines, x: variant, metric: hops, x_label: *x, series: *series}
  - {name: claims, title: The stated figures, kind: claims}
claims:
  # The paper says these of every pause time. They are judged at the hardest.
  - {name: "AODV's delivery, in constant motion", source: &source "Broch, Maltz, Johnson, Hu and Jetcheva", metric: delivery_ratio, where: {variant: 0, topology.routing.protocol: aodv}, at_least: 95%}
  - {name: "DSR's delivery, in constant motion", source: *source, metric: delivery_ratio, where: {variant: 0, topology.routing.protocol: dsr}, at_least: 95%}
  - {name: "Overhead in constant motion: DSR over AODV", source: *source, metric: overhead.control_frames, per_run: sum, where: {variant: 0, topology.routing.protocol: dsr}, over: {topology.routing.protocol: aodv}, at_most: 1}
