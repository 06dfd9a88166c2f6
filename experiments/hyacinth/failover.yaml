name: failover
description: Node 6 fails, and its child, node 3, turns to node 2.
topology:
  defaults: {channels: [36, 40]}
  nodes:
    n9: {at: [0, 0], gateway: true}
    n6: {at: [40, 0]}
    n3: {at: [80, 0]}
    n2: {at: [120, 0]}
    n4: {at: [160, 0]}
    n1: {at: [200, 0], gateway: true}
  routing: {protocol: hyacinth, metric: hops}
warmup: 30s
duration: 4s
interval: 10ms
seeds: 20
min_seeds: 10
flows:
  - {from: internet, to: n3, rate: 2Mbps, size: 500}
events:
  - {at: 2s, fail: n6}
real:                           # with fewer seeds
  set: {flows.0.tool: iperf2}
  quick: {seeds: 10, fast_warmup: true}
plots:
  - {name: goodput, title: Recovery (figure 18), kind: time, where: {seed: 1}}
  - {name: claims, title: The stated figures, kind: claims}
assumptions:
  hellos:
    reason: >-
      The paper gives 150 ms for detection, and not its interval between hellos. Three of 50 ms were chosen to make
      that time, so detection is an input.
    otherwise: {topology.routing.hello_interval: 100ms}
x-causes:
  - &tables >-
    The paper puts all but 151 ms down mostly to changing its routing tables under Windows, which takes no time here.
    What is modelled agrees: after the detection the radio changes channel in 5 ms, and the JOIN is answered in 1 ms, as
    in the paper. With hellos half as often (the assumption hellos) detection takes 300 ms and recovery 310, so the rest
    stays 10 ms.
claims:
  - name: Recovery from a parent's failure
    cause: *tables
    source: &source Raniwala and Chiueh, section VI-C2
    metric: outage_ms
    range: [600, 700]
  - {name: Detection of the failure, source: *source, metric: changes.time_s, where: {node: n3, time_s: {min: 2}}, per_run: min, scale: 1000, offset: -2000, unit: ms, value: 150, input: true}
