name: leads
description: >-
  The transfers of all-pairs with textbook radios, with each of the ways in which Roofnet's differed, and with all of them.
  The last two variants go beyond the link data, to show what would close the gap that remains.
data: It needs Roofnet's links, imported as "meshlab reproduce roofnet/all-pairs" says.
warmup: 10m
x-routing: &rnr {topology.routing: {protocol: rnr, interval: 30s, window: 300s}}
x-undone:
  - &receiver {topology.radio.implementation_loss: 0dB}
  - &sensing {topology.radio.carrier_sense: -94dBm}
  - &bytes {topology.radio.link_loss: bytes}
  - &click {topology.radio.attempts: 7, topology.radio.queue: 100}
variants:
  textbook: {<<: [*rnr, *receiver, *sensing, *bytes, *click]}
  click: {<<: [*rnr, *receiver, *sensing, *bytes]}
  receiver: {<<: [*rnr, *sensing, *bytes, *click]}
  lost-acks: {<<: [*rnr, *receiver, *sensing, *click]}
  lost-preambles: {<<: [*rnr, *receiver, *click]}      # ACKs are lost, and weak links are not always sensed
  all: *rnr
  worse-links: {<<: *rnr, topology.propagation.bursts: {links: 100%, loss: 8%}}     # from 87% to the thesis's 80%
  slower-links: {<<: *rnr, topology.radio.max_rate: 5.5Mbps}
seeds: 6
flows:
  - {pattern: all-pairs, count: 35, transport: ping, duration: 30s, gap: 15s}
  - {pattern: same-pairs, transport: tcp, start: 30s, duration: 15s, gap: 30s}
quick: {seeds: 1, flows.0.count: 8}
plots:
  - {name: by-hops, title: TCP by path length, kind: bars, x: hops, where: {transport: tcp, hops: [1, 2, 3, 4, 5]}, scale: 125, unit: kB/s}
