# The nodes of the M-RNR thesis's figure 25a; those of 25b make the same graph. The sender 10 has a path of two hops to each
# gateway, and metal keeps the two paths from being neighbours. 17 and 21 send cross traffic, and 13 and 22 only run the protocol.
name: two-gateways
radio: {standard: 802.11g, rate: auto, carrier_sense: -90dBm}
propagation: {model: fixed, path_loss: 102dB}
defaults: {channels: [1]}
nodes: {n10: {}, n16: {}, n11: {}, n20: {gateway: true}, n7: {gateway: true}, n17: {}, n21: {}, n13: {}, n22: {}}
links:
  - {between: [n10, n16], path_loss: 70dB}
  - {between: [n16, n20], path_loss: 70dB}
  - {between: [n10, n11], path_loss: 70dB}
  - {between: [n11, n7], path_loss: 70dB}
  - {between: [n17, n20], path_loss: 70dB}
  - {between: [n21, n7], path_loss: 70dB}
  - {between: [n13, n11], path_loss: 70dB}
  - {between: [n22, n16], path_loss: 70dB}
routing: {protocol: m-rnr}
assumptions:
  bit-rate:
    reason: >-
      The thesis has 802.11g with the protocol's own choice of rates, and gives no signal strengths. The links are
      strong and clean here, so that choice is free.
    first_result: >-
      The rate was fixed at 18 Mbit/s, the lowest at which two hops carry the thesis's peak of 5.5 Mbit/s, which is an
      outcome. Multipath then delivered 0.98 at 4 Mbit/s.
    otherwise: {radio.rate: 18Mbps}
  sensing:
    reason: >-
      Everyone senses everyone, as all stand on one floor.
    otherwise: {radio.carrier_sense: -82dBm}
  floods:
    reason: >-
      The thesis's cards ran in mixed 802.11b and g, where Click broadcasts at 1 Mbit/s, and two more nodes passed the
      advertisements on. It does not say whom those two heard.
    first_result: >-
      Without those two nodes and with broadcasts at 6 Mbit/s, both protocols delivered 1.00 at all three loads.
    otherwise: {radio.broadcast_rate: 6Mbps, nodes.n13.channels: [11], nodes.n22.channels: [11]}
  probes:
    reason: >-
      The thesis does not give their period. One second lets a run in real time start within a minute; Roofnet itself took 30 s.
    otherwise: {routing.interval: 10s, routing.window: 30s}
