# The 64-node grid of the Hyacinth paper. A node reaches its four neighbours, and interferes twice as far.
# The protocol's periods are the paper's. Signs of life every 50 ms belong to its prototype only.
name: hyacinth
radio: {rate: 6Mbps, rts: true}
propagation: {model: range, range: 250m, interference_range: 500m}
defaults: {channels: [36, 40]}
layout: {kind: grid, rows: 8, columns: 8, spacing: 200m}
gateways: [n9, n13, n41, n45]
routing: {protocol: hyacinth, hello_interval: 1s}
assumptions:
  spacing:
    reason: >-
      The paper gives none. At 200 m interference reaches 2.5 steps of the grid, beyond the two hops that the protocol
      is told. With a range of one step the two agree.
    otherwise: {propagation.range: 201m, propagation.interference_range: 402m}
