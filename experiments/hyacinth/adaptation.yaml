name: adaptation
description: One set of 30 flows gives way to another, 600 s after the nodes have started.
topology: ../../topologies/hyacinth.yaml
warmup: 540s
seeds: 10
min_seeds: 10
max_seeds: 10
interval: 5s
load: 0.8
flows:
  - {pattern: from-internet, count: 30, rate: [0Mbps, 3Mbps], lead: 510s, duration: 60s}
  - {pattern: from-internet, count: 30, rate: [0Mbps, 3Mbps], start: 60s, duration: 360s}
quick:                          # a third of the periods
  seeds: 1
  topology.routing.advertise_interval: 10s
  topology.routing.balance_interval: 20s
  warmup: 70s
  flows.0.lead: 45s
  flows.0.duration: 5s
  flows.1.start: 5s
  flows.1.duration: 120s
  claims.0.where: {time_s: {min: 45, max: 60}}
  claims.0.over: {time_s: {min: 105, max: 120}}
plots:
  - {name: goodput, title: Adapting to new traffic (figure 14), kind: lines, metric: throughput.goodput_mbps, x: time_s, per_run: sum}
claims:
  # Having converged is taken as the third period carrying 95% of what the sixth does.
  - name: Goodput after two periods over that after five
    source: Raniwala and Chiueh, section V-D
    metric: throughput.goodput_mbps
    per_run: sum
    where: {time_s: {min: 180, max: 235}}
    over: {time_s: {min: 360, max: 415}}
    at_least: 0.95
