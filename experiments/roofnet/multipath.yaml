name: multipath
description: UDP to the Internet over one path and over two, with cross traffic at the gateways.
topology: ../../topologies/two-gateways.yaml
warmup: 40s
duration: 15s
seeds: 10
min_seeds: 10
max_seeds: 40
# The thesis asked its source for 2, 4 and 11 Mbit/s, and its ratios are of what the source did send: these rates.
variants:
  single-2: {<<: &single {topology.routing.protocol: rnr, topology.nodes.n7.gateway: false, flows.3.rate: 1kbps}, flows.0.rate: 1845kbps}
  single-4: {<<: *single, flows.0.rate: 3444kbps}
  single-11: {<<: *single, flows.0.rate: 5626kbps}
  multipath-2: {flows.0.rate: 1723kbps}
  multipath-4: {flows.0.rate: 3008kbps}
  multipath-11: {flows.0.rate: 5073kbps}
flows:
  - {from: n10, to: internet, rate: 2Mbps, size: 1300}
  - {from: n10, to: internet, transport: ping, lead: 30s, duration: 1s}
  - {from: n17, to: internet, rate: 1Mbps, size: 1300}
  - {from: n21, to: internet, rate: 1Mbps, size: 1300}
quick: {seeds: 2}
real:                           # with shorter flows and fewer seeds
  set: {flows.0.tool: iperf2}
  quick: {seeds: 5, min_seeds: 5, fast_warmup: true, duration: 8s, flows.1.lead: 12s}
plots:
  - {name: goodput, title: Goodput (figure 27), kind: bars, x: variant, where: {flow: 1}}
  - {name: claims, title: The stated figures, kind: claims}
assumptions:
  cross-traffic:
    reason: >-
      Its rate is not published.
    otherwise: {flows.2.rate: 4Mbps}
x-causes:
  - &clean >-
    Not found, and probably not in the air. The thesis's one path loses a tenth at every load, yet multipath, which sends
    half of its packets the same way, loses none. A lossy link would cost multipath half as much. Hidden senders (the
    assumption sensing, 4 seeds) make a loss that grows with the load: one path delivers 0.99, 0.69 and 0.47, and multipath
    0.97, 0.86 and 0.54. The thesis itself suspects bugs in its sending code.
claims:
  # The thesis's differences are a few percent, so the usual 20% would confirm anything.
  - {name: "Delivery at 2 Mbit/s: one path", source: &source "The M-RNR thesis, figure 27", metric: delivery_ratio, where: {flow: 1, variant: single-2}, value: 0.91, within: 5%, cause: *clean}
  - {name: "Delivery at 2 Mbit/s: multipath", source: *source, metric: delivery_ratio, where: {flow: 1, variant: multipath-2}, value: 1.0, within: 5%}
  - {name: "Delivery at 2 Mbit/s: multipath over one path", source: *source, metric: delivery_ratio, where: {flow: 1, variant: multipath-2}, over: {variant: single-2}, at_least: 1, cause: *clean}
  - {name: "Delivery at 4 Mbit/s: one path", source: *source, metric: delivery_ratio, where: {flow: 1, variant: single-4}, value: 0.89, within: 5%, cause: *clean}
  - {name: "Delivery at 4 Mbit/s: multipath", source: *source, metric: delivery_ratio, where: {flow: 1, variant: multipath-4}, value: 1.0, within: 5%}
  - {name: "Delivery at 4 Mbit/s: multipath over one path", source: *source, metric: delivery_ratio, where: {flow: 1, variant: multipath-4}, over: {variant: single-4}, at_least: 1, cause: *clean}
  - {name: "Delivery at 11 Mbit/s: one path", source: *source, metric: delivery_ratio, where: {flow: 1, variant: single-11}, value: 0.88, within: 5%, cause: *clean}
  - {name: "Delivery at 11 Mbit/s: multipath", source: *source, metric: delivery_ratio, where: {flow: 1, variant: multipath-11}, value: 0.93, within: 5%, cause: *clean}
  - {name: "Delivery at 11 Mbit/s: multipath over one path", source: *source, metric: delivery_ratio, where: {flow: 1, variant: multipath-11}, over: {variant: single-11}, at_least: 1, cause: *clean}
