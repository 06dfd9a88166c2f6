name: alarm-iperf
description: ALARM's testbed in real time with iperf, beside the same flows in virtual time. It needs root, and a minute.
topology: ../topologies/alarm-testbed.yaml
warmup: 5s
duration: 22s
variants:
  virtual: {}
  real: {clock: real, flows.0.tool: iperf2}
sweep:
  topology.routing.protocol: [aodv, aodv-alarm]
flows:
  - {from: client, to: server, rate: 20Mbps, size: 1470, start: 2s}
  # The paper congests channel 36 on every hop, until queues build up. It gives no rate; these just fill the channel.
  - &load {from: client, to: m1, rate: 750kbps, broadcast: true, arrivals: poisson}
  - {<<: *load, from: m1, to: m2}
  - {<<: *load, from: m2, to: server}
  - {<<: *load, from: client, to: r1}
  - {<<: *load, from: r1, to: r2}
  - {<<: *load, from: r2, to: r3}
  - {<<: *load, from: r3, to: server}
plots:
  - {name: goodput, kind: bars, x: topology.routing.protocol, where: {flow: 1}}
