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
seeds: 5
variants:
  both: {}
  B: {flows: [&b {from: B, to: A, rate: 1Mbps, size: 1472, arrivals: poisson, broadcast: true}]}
  C: {flows: [&c {<<: *b, from: C}]}
  D: {flows: [*b, {<<: *c, to: D}]}    # both send, and C's frames are counted at D
sweep:
  # The thesis averages over rates that its text does not list. These reach from light load to saturation.
  load: [0.5, 1.5, 2.5, 3.5, 4.5, 5.5]
flows:
  - *b
  - *c
plots:
  - {name: goodput, title: Goodput at A (figures 18 to 20), kind: lines, x: load, by: [variant, from], where: {to: A, variant: [both, B, C]}, x_label: Sending rate (Mbit/s)}
x-loss: &loss {source: "The M-RNR thesis, figure 16", metric: delivery_ratio, scale: -1, offset: 1}
x-causes:
  - &clean >-
    The thesis did not measure this link alone, so it is assumed to lose nothing, and D does not hear B. With a loss
    of 12% as an input the result is 12%: in the model, B's sending adds nothing to it.
claims:
  - {<<: *loss, name: "Loss alone, B to A (an input)", where: {variant: B}, value: 7.4%}
  - {<<: *loss, name: "Loss alone, C to A (an input)", where: {variant: C}, value: 22.6%}
  - {<<: *loss, name: "Loss together, B to A", where: {variant: both, from: B}, value: 50.4%, against: {variant: B, value: 7.4%}}
  - {<<: *loss, name: "Loss together, C to A", where: {variant: both, from: C}, value: 74.9%, against: {variant: C, value: 22.6%}}
  - {<<: *loss, name: "Loss together, C to D", where: {variant: D, to: D}, value: 11.7%, cause: *clean}
