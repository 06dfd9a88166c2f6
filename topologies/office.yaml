# A small office: two radios a node, walls, fading, a measured link and a neighbour's network.
name: office
radio: {rate: auto}
propagation:
  model: log-distance
  exponent: 3
  shadowing: 2dB
  fading: {model: rician, k: 10dB, coherence: 200ms}
  bands:
    2.4GHz: {reference_loss: 40dB}
defaults: {channels: [40, 11]}
nodes:
  gw: {at: [0, 0], gateway: true}
  hall: {at: [20, 5]}
  kitchen: {at: [24, 26]}
  lab: {at: [42, 0]}
  library: {at: [48, 24]}
  annex: {at: [72, 12], channels: [11]}
walls:
  - {from: [32, -5], to: [32, 32], loss: {2.4GHz: 5dB, 5GHz: 8dB}}
  - {from: [60, -5], to: [60, 32], loss: 10dB}
links:
  - {from: annex, to: lab, delivery: 70%}
interferers:
  next-door: {at: [10, 45], channel: 9, load: 10%}
routing: {protocol: static}
