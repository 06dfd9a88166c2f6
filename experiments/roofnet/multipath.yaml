name: multipath
description: UDP to the Internet over one path and over two, with cross traffic at the gateways.
topology: ../../topologies/two-gateways.yaml
warmup: 40s
duration: 15s
seeds: 10
variants:
  single: {topology.routing.protocol: rnr, topology.nodes.n7.gateway: false, flows.3.rate: 1kbps}
  multipath: {}
sweep:
  flows.0.rate: [2Mbps, 4Mbps, 11Mbps]
flows:
  - {from: n10, to: internet, rate: 2Mbps, size: 1300}
  - {from: n10, to: internet, transport: ping, lead: 30s, duration: 1s}
  # The rate of the cross traffic is not published.
  - {from: n17, to: internet, rate: 1Mbps, size: 1300}
  - {from: n21, to: internet, rate: 1Mbps, size: 1300}
quick: {seeds: 3}
plots:
  - {name: goodput, title: Goodput (figure 27), kind: bars, x: flows.0.rate, where: {flow: 1}}
x-causes:
  - &clean >-
    The links are assumed clean, as the thesis gives no figures for them, and below saturation seven attempts then
    deliver everything. Cross traffic from hidden senders (carrier_sense -82dBm) does not change that. What lost a
    tenth in the thesis is not known; it suspects its own sending code.
  - &offered >-
    The thesis's source sent only 5.6 and 5.1 Mbit/s of the 11, and its ratio is of what was sent. Here all 11
    count. At a rate of 5.6Mbps one path delivers 1.00 and multipath 0.80.
  - &cross >-
    With one path the second gateway is off, and its cross traffic with it, so multipath has twice as much beside
    it. With the same cross traffic in both the ratio is 0.93.
claims:
  # The thesis's differences are a few percent, so the usual 20% would confirm anything.
  - {name: "Delivery at 2 Mbit/s: one path", source: &source "The M-RNR thesis, figure 27", metric: delivery_ratio, where: {flow: 1, flows.0.rate: 2Mbps, variant: single}, value: 0.91, within: 5%, against: {variant: multipath, value: 1.00}, cause: *clean}
  - {name: "Delivery at 2 Mbit/s: multipath", source: *source, metric: delivery_ratio, where: {flow: 1, flows.0.rate: 2Mbps, variant: multipath}, value: 1.00, within: 5%, against: {variant: single, value: 0.91}}
  - {name: "Goodput at 2 Mbit/s: multipath over one path", source: *source, where: {flow: 1, flows.0.rate: 2Mbps, variant: multipath}, over: {variant: single}, value: 1.02, within: 5%}
  - {name: "Delivery at 4 Mbit/s: one path", source: *source, metric: delivery_ratio, where: {flow: 1, flows.0.rate: 4Mbps, variant: single}, value: 0.89, within: 5%, against: {variant: multipath, value: 1.00}, cause: *clean}
  - {name: "Delivery at 4 Mbit/s: multipath", source: *source, metric: delivery_ratio, where: {flow: 1, flows.0.rate: 4Mbps, variant: multipath}, value: 1.00, within: 5%, against: {variant: single, value: 0.89}}
  - {name: "Goodput at 4 Mbit/s: multipath over one path", source: *source, where: {flow: 1, flows.0.rate: 4Mbps, variant: multipath}, over: {variant: single}, value: 0.977, within: 5%}
  - {name: "Delivery at 11 Mbit/s: one path", source: *source, metric: delivery_ratio, where: {flow: 1, flows.0.rate: 11Mbps, variant: single}, value: 0.88, within: 5%, against: {variant: multipath, value: 0.93}, cause: *offered}
  - {name: "Delivery at 11 Mbit/s: multipath", source: *source, metric: delivery_ratio, where: {flow: 1, flows.0.rate: 11Mbps, variant: multipath}, value: 0.93, within: 5%, against: {variant: single, value: 0.88}, cause: *offered}
  - {name: "Goodput at 11 Mbit/s: multipath over one path", source: *source, where: {flow: 1, flows.0.rate: 11Mbps, variant: multipath}, over: {variant: single}, value: 0.924, within: 5%, cause: *cross}
