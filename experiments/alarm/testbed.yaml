name: testbed
description: UDP from the client to the server, with channel 36 congested.
topology: ../../topologies/alarm-testbed.yaml
warmup: 5s
duration: 22s                   # the paper gives no length
seeds: 10
min_seeds: 10
max_seeds: 80
sweep:
  topology.routing.protocol: [aodv, aodv-alarm]
  flows.0.rate: [1Mbps, 5Mbps, 10Mbps, 15Mbps, 20Mbps]
flows:
  - {from: client, to: server, rate: 1Mbps, size: 1470, start: 2s}
  - &load {from: client, to: m1, rate: 750kbps, broadcast: true, arrivals: poisson}
  - {<<: *load, from: m1, to: m2}
  - {<<: *load, from: m2, to: server}
  - {<<: *load, from: client, to: r1}
  - {<<: *load, from: r1, to: r2}
  - {<<: *load, from: r2, to: r3}
  - {<<: *load, from: r3, to: server}
  - {from: client, to: server, transport: ping, interval: 200ms, start: 2s}
quick: {seeds: 2}
real:                           # at the full load only
  set: {flows.0.tool: iperf2}
  quick: {seeds: 10, sweep.flows.0.rate: [20Mbps]}
plots:
  - {name: goodput, title: Goodput (figure 9), kind: lines, x: flows.0.rate, where: {flow: 1}, series: &series {aodv: AODV, aodv-ett: ETT, aodv-wcett: WCETT, aodv-alarm: ALARM}}
  - {name: latency, title: Round trip of a ping (figure 9), kind: lines, x: flows.0.rate, metric: response_ms, where: {flow: 9}, series: *series}
  - {name: claims, title: The stated figures, kind: claims}
assumptions:
  congestion:
    reason: >-
      The paper congests channel 36 on every hop until queues build up, and gives no rate. Seven flows of 750 kbit/s
      just fill the channel.
    first_result: >-
      At 500 kbit/s, ALARM took three hops and gained 1.01 times. It then read its queues too seldom.
    otherwise: {flows.1.rate: 500kbps, flows.2.rate: 500kbps, flows.3.rate: 500kbps, flows.4.rate: 500kbps, flows.5.rate: 500kbps, flows.6.rate: 500kbps, flows.7.rate: 500kbps}
claims:
  - {name: "Testbed: hops of AODV", source: &source "Pirzada et al., section 6.3", metric: hops, where: {flow: 1, topology.routing.protocol: aodv}, value: 3, within: 10%}
  - {name: "Testbed: hops of ALARM", source: *source, metric: hops, where: {flow: 1, topology.routing.protocol: aodv-alarm}, value: 4, within: 10%}
  - {name: "Testbed: goodput of ALARM over AODV", source: *source, where: {flow: 1, topology.routing.protocol: aodv-alarm}, over: {topology.routing.protocol: aodv}, at_least: 1}
  - {name: "Testbed: latency of ALARM over AODV", source: *source, metric: response_ms, where: {flow: 9, topology.routing.protocol: aodv-alarm}, over: {topology.routing.protocol: aodv}, at_most: 1}
