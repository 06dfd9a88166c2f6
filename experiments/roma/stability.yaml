name: stability
description: Five hours of routing with no traffic.
topology: ../../topologies/roma.yaml
warmup: 5m
duration: 5h
seeds: 10
min_seeds: 10
quick: {seeds: 1, duration: 30m, claims.0.scale: 10, claims.1.scale: 10}
plots:
  - {name: changes, title: Route changes of each node, kind: bars, metric: changes.rows, x: node, where: {change: route, time_s: {min: 0}, hops: {min: 1}, seed: 1}, statistic: sum, y_label: Route changes with seed 1}
  - {name: claims, title: The stated figures, kind: claims}
assumptions:
  hysteresis:
    reason: >-
      A node takes the best path on its home channels at once, as in section 4.1.
    first_result: >-
      A new path had to be 10% better, and there were 1,021 changes in five hours.
    otherwise: {topology.routing.hysteresis: 0.9}
  threshold:
    reason: >-
      The paper does not give the threshold of Algorithm 1. It is 0.9 here.
    otherwise: {topology.routing.threshold: 0.7}
x-causes:
  - &swings >-
    Found in part. A node takes the best path on its home channels at once, so it changes whenever two paths swap
    places. Without the assumed fading and the other users, 1232 changes remain, and 80 that change channels: the
    estimates from probes on lossy links still vary. The paper describes nothing that damps this.
claims:
  - name: Route changes in 5 hours
    cause: *swings
    source: &source Dhananjay et al., section 6.6
    metric: changes.rows
    where: {change: route, time_s: {min: 0}, hops: {min: 1}}
    per_run: sum
    value: 76
  - name: Those that changed channels
    cause: *swings
    source: *source
    metric: changes.rows
    where: {change: route, time_s: {min: 0}, retuned: true}
    per_run: sum
    value: 59
