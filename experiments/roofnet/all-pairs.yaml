name: all-pairs
description: >-
  TCP between pairs of Roofnet's nodes in turn, 70 for each seed. The links are MIT's measurements of 2004, and the radios are
  fitted to those alone. The published throughputs were measured separately, so the network was not quite the same.
data: >-
  It needs the link summaries of Aguayo et al., "Link-level Measurements from an 802.11b Mesh Network": the file
  summaries_06060624xx, of which the repository dgc-rhul/frontier on GitHub has a copy. Convert it with
  "meshlab import summaries_06060624xx --out roofnet.yaml".
warmup: 10m
variants:                       # with the probes of the deployed network
  plain: {topology.routing: &rnr {protocol: rnr, interval: 30s, window: 300s}}
  rts: {topology.routing: *rnr, topology.radio.rts: true}
seeds: 10
min_seeds: 10
flows:
  - {pattern: all-pairs, count: 70, transport: ping, duration: 30s, gap: 15s}
  - {pattern: same-pairs, transport: tcp, start: 30s, duration: 15s, gap: 30s}
quick: {seeds: 1, flows.0.count: 12}
plots:
  - {name: by-hops, title: TCP by path length (figures 3 and 6), kind: bars, x: hops, where: {transport: tcp}, scale: 125, unit: kB/s, series: {plain: without RTS/CTS, rts: with RTS/CTS}}
x-tcp: &tcp {scale: 125, unit: kB/s}
assumptions:
  receiver:
    reason: In the link data, delivery reaches 50% at 8 dB more than the textbook's curves need. The same is taken to hold against other frames.
    first_result: &first >-
      With textbook receivers, 7 attempts and a queue of 100, TCP over 1 to 5 hops gave 457, 207, 144, 105 and 85 kB/s.
    otherwise: {topology.radio.implementation_loss: 0dB}
  preambles:
    reason: >-
      Middling links lose about as much at 1 as at 5.5 Mbit/s, so the loss is put in the preamble, which all rates share. The
      thesis says that Roofnet's cards sensed carriers, and not energy.
    first_result: *first
    otherwise: {topology.radio.link_loss: bytes, topology.radio.carrier_sense: -94dBm}
  click:
    reason: Click's configuration for Roofnet has 16 attempts and a queue of 10. The thesis does not say which version ran.
    first_result: *first
    otherwise: {topology.radio.attempts: 7, topology.radio.queue: 100}
  cold-start:
    reason: As in the thesis, 30 s of pings find the route, and all 15 s of the transfer count.
    first_result: The transfer ran for 8 s unmeasured and then for 10 s. With the first radios that gave the same 457, 207, 144, 105 and 85 kB/s.
    otherwise: {flows.1.lead: 8s, flows.1.duration: 10s, flows.1.gap: 35s}
x-causes:
  - &part >-
    Found in part; the experiment leads has the numbers. Radios fitted to the link data take 3 hops from 132 to 91 kB/s,
    mostly through lost preambles. The rest is already there over one hop, and the links are of another day. With the
    thesis's mean delivery of 80% for our 87%, 3 hops give 83 kB/s; with no link above 5.5 Mbit/s, which nothing in the link
    data supports, 67. The thesis's own two tables differ by 39% at one hop.
claims:
  - {<<: *tcp, name: "All pairs, 1 hop", source: "The M-RNR thesis, figure 3", where: {transport: tcp, variant: plain, hops: 1}, value: 316.4, against: {hops: 2, value: 97.7}, cause: *part}
  - {<<: *tcp, name: "All pairs, 2 hops", source: "The M-RNR thesis, figure 3", where: {transport: tcp, variant: plain, hops: 2}, value: 97.7, against: {hops: 1, value: 316.4}, cause: *part}
  - {<<: *tcp, name: "All pairs, 3 hops", source: "The M-RNR thesis, figure 3", where: {transport: tcp, variant: plain, hops: 3}, value: 46.0, against: {hops: 1, value: 316.4}, cause: *part}
  - {<<: *tcp, name: "All pairs, 4 hops", source: "The M-RNR thesis, figure 3", where: {transport: tcp, variant: plain, hops: 4}, value: 33.9, against: {hops: 1, value: 316.4}, cause: *part}
  - {<<: *tcp, name: "All pairs, 5 hops", source: "The M-RNR thesis, figure 3", where: {transport: tcp, variant: plain, hops: 5}, value: 27.3, against: {hops: 1, value: 316.4}, cause: *part}
  - {<<: *tcp, name: "All pairs, 6 hops", source: "The M-RNR thesis, figure 3", where: {transport: tcp, variant: plain, hops: 6}, value: 30.5, against: {hops: 1, value: 316.4}, cause: *part}
  - {<<: *tcp, name: "All pairs, 7 hops", source: "The M-RNR thesis, figure 3", where: {transport: tcp, variant: plain, hops: 7}, value: 22.5, against: {hops: 1, value: 316.4}, cause: *part}
  - {<<: *tcp, name: "All pairs, 8 hops", source: "The M-RNR thesis, figure 3", where: {transport: tcp, variant: plain, hops: 8}, value: 20.5, against: {hops: 1, value: 316.4}, cause: *part}
  - {<<: *tcp, name: "All pairs, 9 hops", source: "The M-RNR thesis, figure 3", where: {transport: tcp, variant: plain, hops: 9}, value: 19.2, against: {hops: 1, value: 316.4}, cause: *part}
  - {name: Mean path length, source: "The M-RNR thesis, the pairs of figure 3", metric: hops, where: {transport: tcp, variant: plain}, value: 3.17}
  - {<<: *tcp, name: "Without RTS/CTS, 1 hop", source: "The M-RNR thesis, figure 6", where: {transport: tcp, variant: plain, hops: 1}, value: 228, against: {variant: rts, value: 166}, cause: *part}
  - {<<: *tcp, name: "With RTS/CTS, 1 hop", source: "The M-RNR thesis, figure 6", where: {transport: tcp, variant: rts, hops: 1}, value: 166, against: {variant: plain, value: 228}, cause: *part}
  - {<<: *tcp, name: "Without RTS/CTS, 2 hops", source: "The M-RNR thesis, figure 6", where: {transport: tcp, variant: plain, hops: 2}, value: 82, against: {variant: rts, value: 76}, cause: *part}
  - {<<: *tcp, name: "With RTS/CTS, 2 hops", source: "The M-RNR thesis, figure 6", where: {transport: tcp, variant: rts, hops: 2}, value: 76, against: {variant: plain, value: 82}, cause: *part}
  - {<<: *tcp, name: "Without RTS/CTS, 3 hops", source: "The M-RNR thesis, figure 6", where: {transport: tcp, variant: plain, hops: 3}, value: 41, cause: *part}
  - {<<: *tcp, name: "With RTS/CTS, 3 hops", source: "The M-RNR thesis, figure 6", where: {transport: tcp, variant: rts, hops: 3}, value: 42, cause: *part}
  - {<<: *tcp, name: "Without RTS/CTS, 4 hops", source: "The M-RNR thesis, figure 6", where: {transport: tcp, variant: plain, hops: 4}, value: 40, cause: *part}
  - {<<: *tcp, name: "With RTS/CTS, 4 hops", source: "The M-RNR thesis, figure 6", where: {transport: tcp, variant: rts, hops: 4}, value: 36, cause: *part}
  - {<<: *tcp, name: "Without RTS/CTS, 5 hops", source: "The M-RNR thesis, figure 6", where: {transport: tcp, variant: plain, hops: 5}, value: 21, cause: *part}
  - {<<: *tcp, name: "With RTS/CTS, 5 hops", source: "The M-RNR thesis, figure 6", where: {transport: tcp, variant: rts, hops: 5}, value: 25, cause: *part}
  - {name: "1 hop: without RTS/CTS over with it", source: "The M-RNR thesis, figure 6", where: {transport: tcp, variant: plain, hops: 1}, over: {variant: rts}, at_least: 1}
  - {name: RTS/CTS does not help, source: "The M-RNR thesis, section 1.2.5.4", where: {transport: tcp, variant: rts}, over: {variant: plain}, at_most: 1}
