name: peak
description: >-
  The most UDP that one path and two carry. The thesis blames multipath's lower peak on its ten advertisements a second,
  so a third variant sends one.
topology: ../../topologies/two-gateways.yaml
warmup: 40s
duration: 15s
seeds: 10
min_seeds: 10
variants:
  single: {topology.routing.protocol: rnr, topology.nodes.n7.gateway: false}
  multipath: {}
  calm: {topology.routing.advertise_interval: 1s}
flows:
  - {from: n10, to: internet, rate: 15Mbps, size: 1300}     # more than two hops carry
quick: {seeds: 1, duration: 4s}
real:                           # with shorter flows and fewer seeds
  set: {flows.0.tool: iperf2}
  quick: {seeds: 5, min_seeds: 5, fast_warmup: true, duration: 5s}
plots:
  - {name: goodput, title: Peak goodput, kind: bars, x: variant, scale: 125, unit: kB/s}
x-peak: &peak {source: "The M-RNR thesis, section 4.2.2.3", scale: 125, unit: kB/s}
x-causes:
  - &rate >-
    The links are assumed strong enough for 54 Mbit/s; the thesis gives no strengths. At 18 Mbit/s (the assumption bit-rate)
    the peaks are 744 and 606 kB/s.
claims:
  - {<<: *peak, name: "Peak: one path", where: {variant: single}, value: 687, against: {variant: multipath, value: 634}, cause: *rate}
  - {<<: *peak, name: "Peak: multipath", where: {variant: multipath}, value: 634, against: {variant: single, value: 687}, cause: *rate}
  - {name: "Peak: one path over multipath", source: "The M-RNR thesis, section 5.1", where: {variant: single}, over: {variant: multipath}, at_least: 1}
  - {name: Fewer advertisements raise multipath's peak, source: "The M-RNR thesis, section 4.2.2.4", where: {variant: calm}, over: {variant: multipath}, at_least: 1}
