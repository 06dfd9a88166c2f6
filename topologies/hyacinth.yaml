# The 64-node grid of the Hyacinth paper. A node reaches its four neighbours, and interferes twice as far.
# The paper states no bit rate or spacing. Its simulations have no signs of life every 50 ms, as its prototype does.
name: hyacinth
radio: {rate: 6Mbps, rts: true}
propagation: {model: range, range: 250m, interference_range: 500m}
defaults: {channels: [36, 40]}
layout: {kind: grid, rows: 8, columns: 8, spacing: 200m}
gateways: [n9, n13, n41, n45]
routing: {protocol: hyacinth, hello_interval: 1s}
