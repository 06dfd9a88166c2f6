name: daemons-clocks
description: babeld and BIRD under both clocks, with a TCP transfer and then a cut.
topology: ../topologies/ring.yaml
set: {topology.routing.interval: 1s}
wait: {for: routes, timeout: 2m}
duration: 45s
seeds: 20
sweep:
  topology.routing.protocol: [babeld, bird-ospf]
  clock: [virtual, real]
flows:
  - {from: far, to: internet, rate: 100kbps, size: 250, start: 20s}
  - {from: far, to: internet, transport: tcp, start: 10s, duration: 5s}
events:
  - {at: 25s, link: [near, gw], cut: true}
quick: {seeds: 1}
plots:
  - {name: convergence, kind: bars, x: topology.routing.protocol, by: clock, metric: runs.converged_s, title: Time until every pair has a path}
  - {name: outage, kind: bars, x: topology.routing.protocol, by: clock, metric: outage_ms, where: {flow: 1}, title: Outage after the cut}
  - {name: goodput, kind: bars, x: topology.routing.protocol, by: clock, metric: goodput_mbps, where: {flow: 2}, title: TCP over two hops}
