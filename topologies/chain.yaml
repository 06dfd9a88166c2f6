# Five nodes in a row on one channel. Each hears only its neighbours.
name: chain
radio: {standard: 802.11a, rate: 6Mbps}
propagation: {model: log-distance, exponent: 3, reference_loss: 46.7dB}
layout: {kind: chain, nodes: 5, spacing: 40m}
routing: {protocol: static}
