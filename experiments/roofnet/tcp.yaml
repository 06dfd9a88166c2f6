name: tcp
description: TCP over one path, and over two with and without reordering, which the thesis leaves as future work.
topology: ../../topologies/two-gateways.yaml
warmup: 40s
duration: 30s
seeds: 10
variants:
  single: {topology.routing.protocol: rnr}
  multipath: {topology.routing.reorder: false}
  reordered: {topology.routing.reorder: true}
flows:
  - {from: n10, to: internet, transport: tcp}
quick: {seeds: 3}
plots:
  - {name: goodput, title: TCP, kind: bars, x: variant}
