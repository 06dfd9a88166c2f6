# Two relays between a gateway and a node, for watching a protocol fail over.
name: diamond
radio: {rate: 6Mbps}
nodes:
  gw: {at: [0, 0], gateway: true}
  left: {at: [35, 15]}
  right: {at: [35, -15]}
  far: {at: [70, 0]}
routing: {protocol: dv}
