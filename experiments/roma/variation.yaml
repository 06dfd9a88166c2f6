name: variation
description: Single UDP flows, with and without the penalty for links whose delivery swings.
topology: ../../topologies/roma.yaml
warmup: 5m
seeds: 10
min_seeds: 10
max_seeds: 10
variants:
  with: {topology.routing.variation_penalty: true}
  without: {topology.routing.variation_penalty: false}
flows:                          # a few for each of many gateways, as in single-flow.yaml
  - {pattern: gateway-to-each, count: 4, rate: 6Mbps, size: 1300, duration: 120s}
quick: {seeds: 2, flows.0.count: 8, flows.0.duration: 10s}
plots:
  - {name: goodput-cdf, title: Paths of two hops and more, kind: cdf, where: {hops: {min: 1.5}}, series: {with: with the variation penalty, without: without it}}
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
  - {name: The penalty raises that share, source: *source, share_above: 3.5, where: {variant: with, hops: {min: 1.5}}, over: {variant: without}, at_least: 1}
