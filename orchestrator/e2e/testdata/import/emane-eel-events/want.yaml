files: [scenario.eel]
why: "In EMANE's EEL, a sentence holds from its time on."
nodes: 3
links: [{between: [1, 2], path_loss: 70dB}]
says: [3 timed events, antennaprofile]
traffic:
  - {from: 1, to: 3, start: 1s, arrives: false}
  - {from: 1, to: 3, start: 5s, arrives: true}
  - {from: 3, to: 1, start: 5s, arrives: false}
  - {from: 2, to: 1, start: 9s, arrives: false}
