name: all-pairs
description: >-
  TCP between every pair of Roofnet's nodes in turn. The links are MIT's measurements of 2004, and nothing is
  fitted. The published throughputs were measured separately, so the network was not quite the same.
data: >-
  It needs the link summaries of Aguayo et al., "Link-level Measurements from an 802.11b Mesh Network": the file
  summaries_06060624xx, of which the repository dgc-rhul/frontier on GitHub has a copy. Convert it with
  "meshlab import summaries_06060624xx --out roofnet.yaml".
warmup: 10m
variants:                       # with the probes of the deployed network
  plain: {topology.routing: &rnr {protocol: rnr, interval: 30s, window: 300s}}
  rts: {topology.routing: *rnr, topology.radio.rts: true}
flows:                          # 30 s of pings find the route, as in the measurement
  - {pattern: all-pairs, transport: ping, duration: 30s, gap: 15s}
  - {pattern: all-pairs, transport: tcp, start: 30s, duration: 15s, gap: 30s}
plots:
  - {name: by-hops, title: TCP by path length (figures 3 and 6), kind: bars, x: hops, where: {transport: tcp}, scale: 125, unit: kB/s}
x-tcp: &tcp {scale: 125, unit: kB/s}
x-causes:
  - &part >-
    Found only in part. The links are broadcast measurements of another day, with no foreign load and no loss that
    grows under load. On 400 pairs, 1 to 5 hops carry 457, 217, 126, 88 and 73 kB/s. A further 30% of loss in long
    bursts gives 284, 135, 90, 64 and 53, and 30% of foreign airtime 369, 160, 96, 69 and 53. Hiding the senders of
    the weaker half of the links takes off 14% at most. None of these makes throughput fall as steeply with hops as
    it did in Roofnet. The thesis's own two tables differ by 39% at one hop.
claims:
  - {<<: *tcp, name: "All pairs, 1 hop", source: "The M-RNR thesis, figure 3", where: {transport: tcp, variant: plain, hops: 1}, value: 316.4, against: {hops: 2, value: 97.7}, cause: *part}
  - {<<: *tcp, name: "All pairs, 2 hops", source: "The M-RNR thesis, figure 3", where: {transport: tcp, variant: plain, hops: 2}, value: 97.7, against: {hops: 1, value: 316.4}, cause: *part}
  - {<<: *tcp, name: "All pairs, 3 hops", source: "The M-RNR thesis, figure 3", where: {transport: tcp, variant: plain, hops: 3}, value: 46.0, against: {hops: 1, value: 316.4}, cause: *part}
  - {<<: *tcp, name: "All pairs, 4 hops", source: "The M-RNR thesis, figure 3", where: {transport: tcp, variant: plain, hops: 4}, value: 33.9, against: {hops: 1, value: 316.4}, cause: *part}
  - {<<: *tcp, name: "All pairs, 5 hops", source: "The M-RNR thesis, figure 3", where: {transport: tcp, variant: plain, hops: 5}, value: 27.3, against: {hops: 1, value: 316.4}, cause: *part}
  - {<<: *tcp, name: "Without RTS/CTS, 1 hop", source: "The M-RNR thesis, figure 6", where: {transport: tcp, variant: plain, hops: 1}, value: 228, against: {variant: rts, value: 166}, cause: *part}
  - {<<: *tcp, name: "With RTS/CTS, 1 hop", source: "The M-RNR thesis, figure 6", where: {transport: tcp, variant: rts, hops: 1}, value: 166, against: {variant: plain, value: 228}, cause: *part}
  - {<<: *tcp, name: "Without RTS/CTS, 2 hops", source: "The M-RNR thesis, figure 6", where: {transport: tcp, variant: plain, hops: 2}, value: 82, against: {variant: rts, value: 76}, cause: *part}
  - {<<: *tcp, name: "With RTS/CTS, 2 hops", source: "The M-RNR thesis, figure 6", where: {transport: tcp, variant: rts, hops: 2}, value: 76, against: {variant: plain, value: 82}, cause: *part}
  - {<<: *tcp, name: "Without RTS/CTS, 3 hops", source: "The M-RNR thesis, figure 6", where: {transport: tcp, variant: plain, hops: 3}, value: 41, against: {variant: rts, value: 42}, cause: *part}
  - {<<: *tcp, name: "With RTS/CTS, 3 hops", source: "The M-RNR thesis, figure 6", where: {transport: tcp, variant: rts, hops: 3}, value: 42, against: {variant: plain, value: 41}, cause: *part}
