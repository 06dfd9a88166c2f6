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
claims:
  - name: Longer paths above 3.5 Mbit/s, with the variation penalty
    source: &source Dhananjay et al., section 6.4
    share_above: 3.5
    where: {variant: with, hops: {min: 1.5}}
    value: 85%
    against: {variant: without, value: 50%}
  - name: Longer paths above 3.5 Mbit/s, without it
    source: *source
    share_above: 3.5
    where: {variant: without, hops: {min: 1.5}}
    value: 50%
    against: {variant: with, value: 85%}
