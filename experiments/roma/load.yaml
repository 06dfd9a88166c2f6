name: load
description: Single UDP flows beside a foreign sender on channel 6 in the middle of the floor, with and without load awareness.
topology: ../../topologies/roma.yaml
set:
  topology.interferers.added: {at: [36, 18], channel: 6, load: 40%}
warmup: 5m
seeds: 10
min_seeds: 10
max_seeds: 10
variants:
  aware: {topology.routing.load_awareness: true}
  unaware: {topology.routing.load_awareness: false}
sweep:
  topology.interferers.added.load: [10%, 40%, 100%]
flows:                          # a few for each of many gateways, as in single-flow.yaml
  - {pattern: gateway-to-each, count: 4, rate: 6Mbps, size: 1300, duration: 120s}
quick: {seeds: 2, flows.0.count: 8, flows.0.duration: 10s}
plots:
  - {name: goodput, title: Goodput by foreign load, kind: lines, x: topology.interferers.added.load, x_label: Foreign load on channel 6 (%), series: {aware: load-aware, unaware: not load-aware}}
  - {name: claims, title: The stated figures, kind: claims}
assumptions:
  paths:
    reason: >-
      Which paths the paper measured is not known. Here the gateway is on channels 40 and 11, as elsewhere in the
      paper, and the claims are about paths of two hops and more, of which only some use channel 6. Otherwise the
      gateway itself is on channel 6.
    first_result: >-
      The gain at 40% load was averaged over all paths, and was 1.09.
    otherwise: {topology.routing.channels_2ghz: [6, 11, 1]}
x-causes:
  - &half >-
    Only half of these paths use channel 6 (15 of 30 in paths.csv). On those, awareness moves 11 away and raises goodput
    from 2.43 to 3.48 Mbit/s, or 1.43 times. The others have nothing to gain. Which paths the paper measured is not known.
claims:
  # No path of one hop uses channel 6, and the paper's point is about longer ones. Its "slight" and "none"
  # are taken as a ratio of 1.
  - {name: Gain from load awareness at 10% load, source: &source "Dhananjay et al., section 6.5", where: {variant: aware, hops: {min: 1.5}, topology.interferers.added.load: 10%}, over: {variant: unaware}, value: 1}
  - {name: Gain from load awareness at 40% load, source: *source, where: {variant: aware, hops: {min: 1.5}, topology.interferers.added.load: 40%}, over: {variant: unaware}, value: 1.7, cause: *half}
  - {name: Gain from load awareness at 100% load, source: *source, where: {variant: aware, hops: {min: 1.5}, topology.interferers.added.load: 100%}, over: {variant: unaware}, value: 1}
  - {name: Load awareness helps at 40% load, source: *source, where: {variant: aware, hops: {min: 1.5}, topology.interferers.added.load: 40%}, over: {variant: unaware}, at_least: 1}
