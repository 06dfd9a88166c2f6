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
claims:
  # The thesis's differences are a few percent, so the usual 20% would confirm anything.
  - {name: "Delivery at 2 Mbit/s: one path", source: &source "The M-RNR thesis, figure 27", metric: delivery_ratio, where: {flow: 1, flows.0.rate: 2Mbps, variant: single}, value: 0.91, within: 5%, against: {variant: multipath, value: 1.00}}
  - {name: "Delivery at 2 Mbit/s: multipath", source: *source, metric: delivery_ratio, where: {flow: 1, flows.0.rate: 2Mbps, variant: multipath}, value: 1.00, within: 5%, against: {variant: single, value: 0.91}}
  - {name: "Goodput at 2 Mbit/s: multipath over one path", source: *source, where: {flow: 1, flows.0.rate: 2Mbps, variant: multipath}, over: {variant: single}, value: 1.02, within: 5%}
  - {name: "Delivery at 4 Mbit/s: one path", source: *source, metric: delivery_ratio, where: {flow: 1, flows.0.rate: 4Mbps, variant: single}, value: 0.89, within: 5%, against: {variant: multipath, value: 1.00}}
  - {name: "Delivery at 4 Mbit/s: multipath", source: *source, metric: delivery_ratio, where: {flow: 1, flows.0.rate: 4Mbps, variant: multipath}, value: 1.00, within: 5%, against: {variant: single, value: 0.89}}
  - {name: "Goodput at 4 Mbit/s: multipath over one path", source: *source, where: {flow: 1, flows.0.rate: 4Mbps, variant: multipath}, over: {variant: single}, value: 0.977, within: 5%}
  - {name: "Delivery at 11 Mbit/s: one path", source: *source, metric: delivery_ratio, where: {flow: 1, flows.0.rate: 11Mbps, variant: single}, value: 0.88, within: 5%, against: {variant: multipath, value: 0.93}}
  - {name: "Delivery at 11 Mbit/s: multipath", source: *source, metric: delivery_ratio, where: {flow: 1, flows.0.rate: 11Mbps, variant: multipath}, value: 0.93, within: 5%, against: {variant: single, value: 0.88}}
  - {name: "Goodput at 11 Mbit/s: multipath over one path", source: *source, where: {flow: 1, flows.0.rate: 11Mbps, variant: multipath}, over: {variant: single}, value: 0.924, within: 5%}
