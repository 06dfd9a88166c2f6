name: capture
description: B and C cannot hear each other, and broadcast to A alone and together. D hears only C.
topology:
  radio: {standard: 802.11b, broadcast_rate: 11Mbps}
  nodes: {A: {}, B: {}, C: {}, D: {}}
  defaults: {channels: [1]}
  # Inputs: the strengths of figure 17, and the losses of single senders. C to D was not measured alone.
  links:
    - {between: [B, A], path_loss: 44dB, delivery: 92.6%}
    - {between: [C, A], path_loss: 48dB, delivery: 77.4%}
    - {between: [C, D], path_loss: 42dB}
  routing: {protocol: none}
duration: 20s
seeds: 10
min_seeds: 10
max_seeds: 40
variants:
  both: {}
  B: {flows: [&b {from: B, to: A, rate: 1Mbps, size: 1472, arrivals: poisson, broadcast: true}]}
  C: {flows: [&c {<<: *b, from: C}]}
  D: {flows: [*b, {<<: *c, to: D}]}    # both send, and C's frames are counted at D
sweep:
  # 1.26 and 5.2 follow from the two points that the thesis states: 2.2 Mbit/s with 13% lost, and 2.9 with 72%.
  load: [0.5, 1.26, 1.5, 2.5, 3.5, 4.5, 5.2, 5.5]
flows:
  - *b
  - *c
quick: {seeds: 2, duration: 4s}
real:                           # shorter; iperf cannot broadcast, so meshlab sends
  quick: {seeds: 5, min_seeds: 5, duration: 2s, drain: 200ms}
plots:
  - {name: goodput, title: Goodput at A (figures 18 to 20), kind: lines, x: load, by: [variant, from], where: {to: A, variant: [both, B, C]}, x_label: Sending rate (Mbit/s), series: {"B, B": B alone, "C, C": C alone, "both, B": B with C, "both, C": C with B}}
  - {name: claims, title: The stated figures, kind: claims}
x-even: &even {load: [0.5, 1.5, 2.5, 3.5, 4.5, 5.5]}
x-point: &point {source: "The M-RNR thesis, section 4.1.2.3"}
x-loss: &loss {source: "The M-RNR thesis, figure 16", metric: delivery_ratio, scale: -1, offset: 1}
assumptions:
  loads:
    reason: >-
      The thesis averages over its experiments, and does not list their rates. These reach from light load to
      saturation. The mean loss of two senders follows from that choice, so it is marked as an input.
    first_result: >-
      The sweep was chosen with the thesis's 50% and 75% in view, and gave 54.5% and 63.3%.
      The two loads and three claims of the thesis's section 4.1.2.3 were added with that sweep's results known.
    otherwise: {sweep.load: [1.26, 4.5, 5.2, 5.5]}
  hidden:
    reason: The thesis says that B and C do not receive each other, though A hears both at about -30 dBm.
    otherwise: {topology.propagation: {model: fixed, path_loss: 100dB}, topology.radio.carrier_sense: -90dBm}
  bit-rate:
    reason: The thesis does not give it. Only 11 Mbit/s lets a sender offer 5.2.
    otherwise: {topology.radio.broadcast_rate: 5.5Mbps}
  link-to-d:
    reason: The thesis did not measure C to D alone. It is the strongest link, and is taken to lose nothing; the other two lost 15% on average.
    otherwise: {topology.links.2.delivery: 85%}
x-causes:
  - &clean >-
    The thesis did not measure this link alone, so it is taken to lose nothing, and D does not hear B. With the mean loss of
    the other two links (the assumption link-to-d) it loses 15%.
  - &light >-
    The thesis's 13% at this load is no more than its senders lost alone, so their frames did not overlap. Hidden senders'
    frames must. If B and C sense each other (the assumption hidden) A gets 2.14 Mbit/s, but their mean losses are then 15
    and 29%, for the thesis's 50 and 75. No one site gives both.
  - &margin >-
    B is 4 dB stronger than C, and 11 Mbit/s needs 6.4, so an overlap destroys both frames. At 5.5 Mbit/s (the assumption
    bit-rate) B survives, and A gets 2.95 Mbit/s; but nearly all is then B's, whose peak is 3.1. The thesis lies between the
    two, and gives neither its bit rate nor its frames' size.
claims:
  - {<<: *loss, name: "Loss alone, B to A", where: {<<: *even, variant: B}, value: 7.4%, input: true}
  - {<<: *loss, name: "Loss alone, C to A", where: {<<: *even, variant: C}, value: 22.6%, input: true}
  - {<<: *loss, name: "Loss together, B to A", where: {<<: *even, variant: both, from: B}, value: 50.4%, input: true}
  - {<<: *loss, name: "Loss together, C to A", where: {<<: *even, variant: both, from: C}, value: 74.9%, input: true}
  - {<<: *loss, name: "Loss together, C to D", where: {<<: *even, variant: D, to: D}, value: 11.7%, cause: *clean}
  - {<<: *loss, name: "B loses more together than alone", where: {<<: *even, variant: both, from: B}, over: {variant: B}, at_least: 1}
  - {<<: *loss, name: "C loses more together than alone", where: {<<: *even, variant: both, from: C}, over: {variant: C}, at_least: 1}
  # Capture: of what each delivers alone, the stronger keeps 54% and the weaker 32%.
  - {name: The stronger sender keeps more, source: "The M-RNR thesis, figure 16", metric: delivery_ratio, where: *even, order: [{from: B, variant: both}, {from: C, variant: both}], over: {variant: [B, C]}}
  - {<<: *point, name: Both at 1.26 Mbit/s, per_run: sum, where: {variant: both, load: 1.26}, value: 2.2, cause: *light}
  - {<<: *point, name: Both at 5.2 Mbit/s, per_run: sum, where: {variant: both, load: 5.2}, value: 2.9, cause: *margin}
  - {<<: *point, name: The most of B beside C, statistic: max, where: {variant: both, from: B}, value: 1.8, cause: *margin}
