# The first set of nodes in the M-RNR thesis's figure 25: the sender 10 has a path of two hops to each
# gateway, and metal keeps the two paths from being neighbours. 17 and 21 send cross traffic. Signal strengths
# are not published, so links are clean and everyone senses everyone. The bit rate is the lowest of 802.11g at
# which two hops carry the thesis's peak of 5.5 Mbit/s.
name: two-gateways
radio: {standard: 802.11g, rate: 18Mbps, broadcast_rate: 6Mbps, carrier_sense: -90dBm}
propagation: {model: fixed, path_loss: 102dB}
defaults: {channels: [1]}
nodes: {n10: {}, n16: {}, n11: {}, n20: {gateway: true}, n7: {gateway: true}, n17: {}, n21: {}}
links:
  - {between: [n10, n16], path_loss: 70dB}
  - {between: [n16, n20], path_loss: 70dB}
  - {between: [n10, n11], path_loss: 70dB}
  - {between: [n11, n7], path_loss: 70dB}
  - {between: [n17, n20], path_loss: 70dB}
  - {between: [n21, n7], path_loss: 70dB}
routing: {protocol: m-rnr}
