name: chain-a12-5-rts
topology:
  radio:
    capture: false
    standard: 802.11a
    rate: 12Mbps
    rts: true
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
      - 35
      - 0
      channels:
      - 36
    n2:
      at:
      - 70
      - 0
      channels:
      - 36
    n3:
      at:
      - 105
      - 0
      channels:
      - 36
    n4:
      at:
      - 140
      - 0
      channels:
      - 36
    n5:
      at:
      - 175
      - 0
      channels:
      - 36
  routing:
    protocol: static
    paths:
    - - n0
      - n1
      - n2
      - n3
      - n4
      - n5
warmup: 1s
duration: 6s
seeds: 3
flows:
- from: n0
  to: n5
  transport: udp
  rate: 6Mbps
  size: 1000
