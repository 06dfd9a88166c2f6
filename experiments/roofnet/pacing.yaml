name: pacing
description: >-
  UDP over two routes of two hops, paced and as fast as the source can send. The thesis does not name its routes, which
  carried 70 kB/s unpaced. These are the two of least ETT, with no node in common, that came closest to that.
data: It needs Roofnet's links, imported as "meshlab reproduce roofnet/all-pairs" says.
variants:
  fixed: {topology.routing: {protocol: static, paths: [[41109, 23741, 23744], [23654, 41120, 44466]]}}
sweep:
  load: [50, 70, 107, 125, 175, 250, 500]       # kB/s
seeds: 3
min_seeds: 10
max_seeds: 40
flows:
  - {from: 41109, to: 23744, rate: 8kbps, size: 1472, duration: 15s}
  - {from: 23654, to: 44466, rate: 8kbps, size: 1472, duration: 15s, start: 20s}
quick: {seeds: 1}
plots:
  - {name: goodput, title: Pacing, kind: lines, x: load, by: flow, scale: 125, unit: kB/s, x_label: Sending rate (kB/s)}
assumptions:
  receivers:
    reason: They are those that the importer fits to the link data, as in all-pairs.
    otherwise: {topology.radio.implementation_loss: 0dB, topology.radio.link_loss: bytes, topology.radio.carrier_sense: -94dBm}
x-source: &source {source: "The M-RNR thesis, section 1.2.5.4"}
x-causes:
  - &weak >-
    This route is slow for a weak link, and not for contention: it carries 63 to 69 kB/s at every pace from 70 up. The
    thesis selected its routes, and the other one here gains as they did. With textbook receivers (the assumption receivers)
    both carry about twice as much unpaced, and lose by this pacing.
claims:
  - {<<: *source, name: "Unpaced, two hops", where: {load: 500}, scale: 125, unit: kB/s, value: 70, input: true}
  - {<<: *source, name: "Paced to 107 kB/s, over unpaced", where: {flow: 1, load: 107}, over: {load: 500}, value: 1.53}
  - {<<: *source, name: "Paced to 125 kB/s, over unpaced", where: {flow: 2, load: 125}, over: {load: 500}, value: 1.79, cause: *weak}
