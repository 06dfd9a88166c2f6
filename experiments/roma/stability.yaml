name: stability
description: Five hours of routing with no traffic.
topology: ../../topologies/roma.yaml
warmup: 5m
duration: 5h
seeds: 5
quick: {seeds: 2}
plots:
  - {name: changes, title: Route changes of each node, kind: bars, metric: changes.rows, x: node, where: {change: route, time_s: {min: 0}, hops: {min: 1}, seed: 1}, statistic: sum}
claims:
  - name: Route changes in 5 hours
    source: &source Dhananjay et al., section 6.6
    metric: changes.rows
    where: {change: route, time_s: {min: 0}, hops: {min: 1}}
    per_run: sum
    value: 76
  - name: Those that changed channels
    source: *source
    metric: changes.rows
    where: {change: route, time_s: {min: 0}, retuned: true}
    per_run: sum
    value: 59
