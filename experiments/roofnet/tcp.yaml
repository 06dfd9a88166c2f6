name: tcp
description: TCP over one path, and over two with and without reordering, which the thesis leaves as future work.
topology: ../../topologies/two-gateways.yaml
warmup: 40s
duration: 30s
seeds: 3
min_seeds: 10
max_seeds: 20
variants:
  single: {topology.routing.protocol: rnr}
  multipath: {topology.routing.reorder: false}
  reordered: {topology.routing.reorder: true}
flows:
  - {from: n10, to: internet, transport: tcp}
quick: {seeds: 1, duration: 5s}
plots:
  - {name: goodput, title: TCP, kind: bars, x: variant}
assumptions:
  equal-paths:
    reason: The thesis blames reordering, and says nothing of how its two paths differed. Here they are alike.
    otherwise: {topology.links.0.delay: 50ms}
x-causes:
  - &alike >-
    The two paths are alike here, so few packets overtake each other. With 50 ms more on one (the assumption equal-paths),
    TCP falls from 595 to 89 kB/s. The thesis does not say how its paths differed.
claims:
  - {name: TCP over two paths stays slow, source: "The M-RNR thesis, section 4.2.2.4", where: {variant: multipath}, scale: 125, unit: kB/s, at_most: 60, cause: *alike}
