# The 50 mobile nodes of the MCR report. It states no ranges for them. These keep the network connected
# nearly always, and the bit rate is that of its chains.
name: mcr
radio: {rate: 54Mbps, switch_delay: 100us}
propagation: {model: range, range: 125m, interference_range: 375m}
defaults: {channels: [36, 40], mobility: {model: random-waypoint, speed: 10m/s}}
layout: {kind: random, nodes: 50, area: [500, 500], connected: 125m}
routing: {protocol: mcr}
