name: load
description: Single UDP flows beside a foreign sender on channel 6 in the middle of the floor, with and without load awareness.
topology: ../../topologies/roma.yaml
set:
  topology.interferers.added: {at: [36, 18], channel: 6, load: 40%}
warmup: 5m
seeds: 5
variants:
  aware: {topology.routing.load_awareness: true}
  unaware: {topology.routing.load_awareness: false}
sweep:
  topology.interferers.added.load: [10%, 40%, 100%]
flows:
  - {pattern: gateway-to-each, rate: 6Mbps, size: 1300, duration: 120s}
quick: {flows.0.duration: 5s, seeds: 3}
plots:
  - {name: goodput, title: Goodput by foreign load, kind: lines, x: topology.interferers.added.load, x_label: Foreign load on channel 6 (%)}
x-causes:
  - &little >-
    The sender costs unaware ROMA little on this floor, so there is little to win back: mean goodput is 4.0 Mbit/s
    without it and 3.5 with it, which bounds the gain near 1.15. A sender that the whole floor hears (tx_power
    40dBm) gives no larger gain. The paper's position of it, and which of its paths it measured, are not known.
claims:
  # The paper's "slight" and "none" are taken as a ratio of 1.
  - {name: Gain from load awareness at 10% load, source: &source "Dhananjay et al., section 6.5", where: {variant: aware, topology.interferers.added.load: 10%}, over: {variant: unaware}, value: 1}
  - {name: Gain from load awareness at 40% load, source: *source, where: {variant: aware, topology.interferers.added.load: 40%}, over: {variant: unaware}, value: 1.7, cause: *little}
  - {name: Gain from load awareness at 100% load, source: *source, where: {variant: aware, topology.interferers.added.load: 100%}, over: {variant: unaware}, value: 1}
