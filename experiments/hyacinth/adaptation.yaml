name: adaptation
description: One set of 30 flows gives way to another after a minute, with the paper's periods.
topology: ../../topologies/hyacinth.yaml
warmup: 180s
seeds: 5
interval: 10s
load: 0.8
flows:
  - {pattern: from-internet, count: 30, rate: [0Mbps, 3Mbps], lead: 150s, duration: 60s}
  - {pattern: from-internet, count: 30, rate: [0Mbps, 3Mbps], start: 60s, duration: 360s}
quick: {seeds: 1}
plots:
  - {name: goodput, title: Adapting to new traffic (figure 14), kind: lines, metric: throughput.goodput_mbps, x: time_s, per_run: sum}
x-causes:
  - &rising >-
    Most of the loss is made up within one period: by the minute, goodput is 29.5 Mbit/s before the change, then
    27.9, 29.4, 29.3, 29.7, 30.9 and 31.5. But nodes go on finding better parents, 9 of them in the last minute, so
    the later level that the claim compares with keeps rising.
claims:
  # Having converged is taken as 95% of what the sixth period carries.
  - name: Goodput after two periods over that after five
    cause: *rising
    source: Raniwala and Chiueh, section V-D
    metric: throughput.goodput_mbps
    per_run: sum
    where: {time_s: {min: 180, max: 235}}
    over: {time_s: {min: 360, max: 415}}
    at_least: 0.95
