name: ring
description: Seven nodes in a ring. From far, the way through near has two hops, and the other five.
radio: {rate: 12Mbps}
nodes: {gw: {gateway: true}, near: {}, far: {}, r1: {}, r2: {}, r3: {}, r4: {}}
links:
  - {between: [gw, near], path_loss: 70dB}
  - {between: [near, far], path_loss: 70dB}
  - {between: [far, r1], path_loss: 70dB}
  - {between: [r1, r2], path_loss: 70dB}
  - {between: [r2, r3], path_loss: 70dB}
  - {between: [r3, r4], path_loss: 70dB}
  - {between: [r4, gw], path_loss: 70dB}
