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
claims:
  - {name: TCP over two paths stays slow, source: "The M-RNR thesis, section 4.2.2.4", where: {variant: multipath}, scale: 125, unit: kB/s, at_most: 60}
