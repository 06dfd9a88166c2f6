name: drops
description: The frames that radios drop before channels have been balanced by usage, and two periods later. Routes stay.
topology: ../../topologies/hyacinth.yaml
set: {topology.routing.metric: hops}
warmup: 165s
seeds: 10
min_seeds: 10
max_seeds: 20
variants:
  before: {flows.0.lead: 1s}
  after: {flows.0.lead: 135s}
load: 0.8
flows:
  - {pattern: from-internet, count: 30, rate: [0Mbps, 3Mbps], duration: 5s}
quick:                          # a third of the periods
  seeds: 1
  topology.routing.advertise_interval: 10s
  topology.routing.balance_interval: 20s
  warmup: 70s
  variants.after: {flows.0.lead: 45s}
plots:
  - {name: radios, title: Drops before and after balancing (figure 12), kind: cdf, metric: radios.dropped_frames, where: {offered_frames: {min: 100}}, scale: 0.2, unit: 1/s, y_range: [0.75, 1], x_label: Frames that a radio with traffic drops in a second}
claims:
  # "Substantially" is taken as a fifth or more.
  - {name: Drops after balancing over those before, source: "Raniwala and Chiueh, section V-C1", metric: radios.dropped_frames, per_run: sum, where: {variant: after}, over: {variant: before}, at_most: 0.8}
