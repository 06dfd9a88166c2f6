name: roma-docker
description: The ROMA site in containers with iperf3, beside the same flows in virtual time. It needs root, and four minutes.
topology: ../topologies/roma.yaml
warmup: 60s
variants:
  virtual: {}
  docker: {clock: real, runtime: docker, flows.0.tool: iperf3}
flows:
  - {pattern: gateway-to-each, count: 16, rate: 6Mbps, size: 1300, duration: 6s, gap: 3s}
plots:
  - {name: goodput, kind: bars, x: to, x_label: Node}
