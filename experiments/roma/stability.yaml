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
claims:
  - name: Route changes in 5 hours
    cause: >-
      Paths that are equally good swap whenever a probe collides, since a node takes a better path at once. In the
      experiment flapping, steady links without other users still give 2,018 changes; 598 with shorter bursts, which
      collide less, and 163 if a path must be 10% better. The paper describes nothing that damps this.
    source: &source Dhananjay et al., section 6.6
    metric: changes.rows
    where: {change: route, time_s: {min: 0}, hops: {min: 1}}
    per_run: sum
    value: 76
  - name: Those that changed channels
    cause: >-
      The assumed other users and fading. In the experiment flapping there are 550 such changes, 149 without the other
      users, and 58 without fading and loss in bursts too.
    source: *source
    metric: changes.rows
    where: {change: route, time_s: {min: 0}, retuned: true}
    per_run: sum
    value: 59
