name: hidden-b11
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
      - 40
      - 0
      channels:
      - 1
    n2:
      at:
      - 80
      - 0
      channels:
      - 1
  routing:
    protocol: static
    paths:
    - - n0
      - n1
    - - n2
      - n1
warmup: 1s
duration: 6s
seeds: 3
flows:
- from: n0
  to: n1
  transport: udp
  rate: 7Mbps
  size: 1300
- from: n2
  to: n1
  transport: udp
  rate: 7Mbps
  size: 1300
