name: variation
description: Single UDP flows, with and without the penalty for links whose delivery swings.
topology: ../../topologies/roma.yaml
warmup: 5m
seeds: 5
variants:
  with: {topology.routing.variation_penalty: true}
  without: {topology.routing.variation_penalty: false}
flows:
  - {pattern: gateway-to-each, rate: 6Mbps, size: 1300, duration: 120s}
quick: {flows.0.duration: 10s}
plots:
  - {name: goodput-cdf, title: Paths of two hops and more, kind: cdf, where: {hops: {min: 1.5}}}
x-causes:
  - &steady >-
    The assumed fading of 2 and 3 dB leaves few links that look good and swing, so the penalty has little to avoid.
    At the quick scale the shares with and without it are 72% and 67%; with 6 dB of fading over 10 s they are 60%
    and 44%.
claims:
  - name: Longer paths above 3.5 Mbit/s, with the variation penalty
    source: &source Dhananjay et al., section 6.4
    share_above: 3.5
    where: {variant: with, hops: {min: 1.5}}
    value: 85%
    against: {variant: without, value: 50%}
  - name: Longer paths above 3.5 Mbit/s, without it
    cause: *steady
    source: *source
    share_above: 3.5
    where: {variant: without, hops: {min: 1.5}}
    value: 50%
    against: {variant: with, value: 85%}
