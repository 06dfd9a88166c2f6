name: daemons
description: Four routing daemons on one mesh, each with a hello every second. A link under a flow is cut for good.
topology: ../topologies/ring.yaml
set: {topology.routing.interval: 1s}
wait: {for: routes, timeout: 2m}
duration: 60s
seeds: 30
sweep:
  topology.routing.protocol: [babeld, batmand, bird-ospf, frr-ospf]
flows:
  - {from: far, to: internet, rate: 100kbps, size: 250}
events:
  # The first paths need not be the shortest, so the daemons get time to settle.
  - {at: 30s, link: [near, gw], cut: true}
quick: {seeds: 1}
plots:
  - {name: convergence, kind: bars, x: topology.routing.protocol, metric: runs.converged_s, title: Time until every pair has a path}
  - {name: outage, kind: bars, x: topology.routing.protocol, metric: outage_ms, title: Outage after the cut}
  - {name: overhead, kind: bars, x: topology.routing.protocol, metric: overhead.control_kbps, per_run: sum, title: Routing traffic of all nodes}
