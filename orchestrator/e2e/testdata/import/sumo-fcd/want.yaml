files: [fcd.xml]
why: "SUMO's floating car data lists a vehicle at each step while it is on the road."
nodes: 3
traffic:
  - {from: bus, to: van, start: 1s, arrives: true}
  - {from: bus, to: van, start: 7s, arrives: false}
  - {from: bus, to: taxi, start: 1s, arrives: false}
  - {from: bus, to: taxi, start: 7s, arrives: true}
