name: crowd-b11-8
topology:
  radio:
    capture: false
    standard: 802.11b
    rate: 11Mbps
  propagation:
    model: log-distance
    exponent: 3
    reference_loss: 46.7dB
  nodes:
    n0:
      at:
      - 0
      - 0
      channels:
      - 1
    n1:
      at:
      - 5
      - 0
      channels:
      - 1
    n2:
      at:
      - 5
      - 1
      channels:
      - 1
    n3:
      at:
      - 5
      - 2
      channels:
      - 1
    n4:
      at:
      - 5
      - 3
      channels:
      - 1
    n5:
      at:
      - 5
      - 4
      channels:
      - 1
    n6:
      at:
      - 5
      - 5
      channels:
      - 1
    n7:
      at:
      - 5
      - 6
      channels:
      - 1
    n8:
      at:
      - 5
      - 7
      channels:
      - 1
  routing:
    protocol: static
    paths:
    - - n1
      - n0
    - - n2
      - n0
    - - n3
      - n0
    - - n4
      - n0
    - - n5
      - n0
    - - n6
      - n0
    - - n7
      - n0
    - - n8
      - n0
warmup: 1s
duration: 6s
seeds: 3
flows:
- from: n1
  to: n0
  transport: udp
  rate: 2Mbps
  size: 800
- from: n2
  to: n0
  transport: udp
  rate: 2Mbps
  size: 800
- from: n3
  to: n0
  transport: udp
  rate: 2Mbps
  size: 800
- from: n4
  to: n0
  transport: udp
  rate: 2Mbps
  size: 800
- from: n5
  to: n0
  transport: udp
  rate: 2Mbps
  size: 800
- from: n6
  to: n0
  transport: udp
  rate: 2Mbps
  size: 800
- from: n7
  to: n0
  transport: udp
  rate: 2Mbps
  size: 800
- from: n8
  to: n0
  transport: udp
  rate: 2Mbps
  size: 800
