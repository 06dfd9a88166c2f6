name: flapping
description: What makes routes change. An hour with no traffic, as the sources of noise are taken away or small gains are ignored.
topology: ../../topologies/roma.yaml
warmup: 5m
duration: 1h
seeds: 6
variants:
  site: {}
  site-damped: {topology.routing.hysteresis: 0.9}
  alone: {topology.interferers: {}}
  steady: &steady {topology.interferers: {}, topology.propagation.bands.*.fading.sigma: 0dB, topology.propagation.bursts.links: 0%}
  steady-short: {<<: *steady, topology.routing.probe_size: 100}     # bursts that seldom overlap
  steady-damped: {<<: *steady, topology.routing.hysteresis: 0.9}
quick: {seeds: 1}
plots:
  - {name: changes, title: Route changes by their source, kind: bars, metric: changes.rows, x: variant, by: retuned, where: {change: route, time_s: {min: 0}, hops: {min: 1}}, per_run: sum, scale: 5, y_label: Route changes in 5 hours, series: {"false": on the same channels, "true": with a change of channels}}
