name: weak-a18
topology:
  radio:
    capture: false
    standard: 802.11a
    rate: 18Mbps
    sensitivity: -90dBm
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
      - 36
    n1:
      at:
      - 61
      - 0
      channels:
      - 36
  routing:
    protocol: static
    paths:
    - - n0
      - n1
warmup: 1s
duration: 6s
seeds: 3
flows:
- from: n0
  to: n1
  transport: udp
  rate: 16Mbps
  size: 1300
