name: ftp
description: Nine nodes in 20 m × 10 m at 1 mW, with gateways in two corners. The paper's text gives neither positions nor flows, so they stand in a grid and all download.
topology:
  radio: {rate: auto, tx_power: 1mW}
  defaults: {channels: [36, 40]}
  nodes:
    n1: {at: [0, 0]}
    n2: {at: [0, 5]}
    n3: {at: [0, 10]}
    n4: {at: [10, 0]}
    n5: {at: [10, 5]}
    n6: {at: [10, 10]}
    n7: {at: [20, 0]}
    n8: {at: [20, 5]}
    n9: {at: [20, 10]}
  gateways: [n1, n9]
warmup: 80s
seeds: 5
variants:
  single: {topology.routing.protocol: hyacinth-single}
  hyacinth: {topology.routing.protocol: hyacinth}
flows:
  - {pattern: from-internet, transport: tcp, lead: 60s, duration: 20s}
quick: {seeds: 1, flows.0.lead: 5s}
x-causes:
  - &layout >-
    The positions are assumed. Here every node is one hop from a gateway, at up to 54 Mbit/s, and the two gateways
    do not sense each other. With carrier_sense -95dBm the totals are 75 and 18.5 Mbit/s, and with max_rate 24Mbps
    as well they are 58 and 14.4.
claims:
  - {name: "FTP total: Hyacinth", source: &source "Raniwala and Chiueh, section VI-C1", per_run: sum, where: {variant: hyacinth}, value: 55.58, against: {variant: single, value: 11.32}, cause: *layout}
  - {name: "FTP total: one channel", source: *source, per_run: sum, where: {variant: single}, value: 11.32, against: {variant: hyacinth, value: 55.58}, cause: *layout}
