# The 64-node grid of the Hyacinth paper. A node reaches its four neighbours, and interferes twice as far.
# The protocol's periods are the paper's. Signs of life every 50 ms belong to its prototype only.
# The paper gives no spacing, and no bit rate. At 200 m interference reaches nodes that are three hops away, and the
# protocol is told two. Experiments try both under their own assumptions, since each repeats a whole search.
name: hyacinth
radio: {rate: 6Mbps, rts: true}
propagation: {model: range, range: 250m, interference_range: 500m}
defaults: {channels: [36, 40]}
layout: {kind: grid, rows: 8, columns: 8, spacing: 200m}
gateways: [n9, n13, n41, n45]
routing: {protocol: hyacinth, hello_interval: 1s}
