name: ftp
description: Nine nodes in 19 m × 10 m, with gateways in two corners. All the others download, or upload.
topology:
  radio: {rate: auto}
  propagation: {model: range, range: 9.9m, interference_range: 19.8m}
  defaults: {channels: [36, 40]}
  nodes:
    n1: {at: [0, 0]}
    n2: {at: [0, 5]}
    n3: {at: [0, 10]}
    n4: {at: [9.5, 0]}
    n5: {at: [9.5, 5]}
    n6: {at: [9.5, 10]}
    n7: {at: [19, 0]}
    n8: {at: [19, 5]}
    n9: {at: [19, 10]}
  gateways: [n1, n9]
warmup: 80s
seeds: 10
min_seeds: 10
max_seeds: 20
variants:
  single: {topology.routing.protocol: hyacinth-single}
  hyacinth: {topology.routing.protocol: hyacinth}
sweep:
  flows.0.pattern: [from-internet, to-internet]
flows:
  - {pattern: from-internet, transport: tcp, lead: 15s, duration: 5s}
quick: {seeds: 1, warmup: 30s, flows.0.lead: 1s, flows.0.duration: 2s}
assumptions:
  layout:
    reason: >-
      The paper's text gives neither positions nor flows, but it has paths of two hops. So the nodes stand in a grid,
      reach only their neighbours, and interfere twice as far, as in its simulations.
    first_result: >-
      With path loss by distance at 1 mW, every node was one hop from a gateway, and the totals were 75 and 23.5
      Mbit/s.
    otherwise: {topology.propagation: log-distance, topology.radio.tx_power: 1mW}
  flows:
    reason: The paper's text does not say which nodes download. Here all do; otherwise only those that are two hops from a gateway.
    otherwise: {flows.0.among: [n3, n5, n7]}
  bit-rate:
    reason: >-
      The paper gives none. Rate control finds 54 Mbit/s on these clean links.
    otherwise: {topology.radio.max_rate: 24Mbps}
x-causes:
  - &site >-
    The total depends on which nodes download, which the paper's text does not say. With all seven, each of the
    gateways' four radios carries 24 Mbit/s. With only the three that are two hops away (the assumption flows, --quick
    --seeds 3) the totals are 48 and 11 Mbit/s, both within 20% of the paper's. The assumptions bit-rate (59 and 6.4)
    and layout (77 and 22) do not give both.
real:                           # with fewer seeds
  set: {flows.0.tool: iperf2}
  quick: {seeds: 5, min_seeds: 5, fast_warmup: true}
plots:
  - {name: goodput, title: FTP totals (section VI-C1), kind: bars, x: flows.0.pattern, per_run: sum, x_label: Direction, series: {single: one channel, hyacinth: Hyacinth}}
  - {name: claims, title: The stated figures, kind: claims}
claims:
  - {name: "FTP total: Hyacinth", source: &source "Raniwala and Chiueh, section VI-C1", per_run: sum, where: {variant: hyacinth, flows.0.pattern: from-internet}, value: 55.58, against: {variant: single, value: 11.32}, cause: *site}
  - {name: "FTP total: one channel", source: *source, per_run: sum, where: {variant: single, flows.0.pattern: from-internet}, value: 11.32, against: {variant: hyacinth, value: 55.58}}
  - {name: "FTP total: Hyacinth over one channel", source: *source, per_run: sum, where: {variant: hyacinth, flows.0.pattern: from-internet}, over: {variant: single}, value: 4.91, cause: *site}
  # "Similar gains" is taken as that of the downloads.
  - {name: "FTP uploads: Hyacinth over one channel", source: *source, per_run: sum, where: {variant: hyacinth, flows.0.pattern: to-internet}, over: {variant: single}, value: 4.91}
