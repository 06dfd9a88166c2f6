name: stability
description: Five hours of routing with no traffic.
topology: ../../topologies/roma.yaml
warmup: 5m
duration: 5h
seeds: 5
quick: {seeds: 2}
plots:
  - {name: changes, title: Route changes of each node, kind: bars, metric: changes.rows, x: node, where: {change: route, time_s: {min: 0}, hops: {min: 1}, seed: 1}, statistic: sum}
x-causes:
  - &swings >-
    The assumed fading and foreign peaks move the metric by more than the 10% at which a node changes its path, a
    threshold that the paper does not state. In one hour, over three seeds, there are 229 changes; 78 without
    fading; 21 without interferers too; and 71 with threshold 0.7. The paper has 15 an hour.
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
