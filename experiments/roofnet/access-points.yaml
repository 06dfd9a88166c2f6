name: access-points
description: >-
  TCP to each of Roofnet's nodes from one to seven well-placed gateways, over the mesh and over single hops. A node that is not
  reached counts as 0.
data: It needs Roofnet's links, imported as "meshlab reproduce roofnet/all-pairs" says.
warmup: 10m
# Placed by the link data: each further gateway reaches the most nodes and then gives the highest sum of 1 / ETT, over links
# that deliver a tenth each way. A node takes the access point with the least ETT.
variants:
  mesh-1: {topology.routing: &rnr {protocol: rnr, interval: 30s, window: 300s}, topology.gateways: [3370]}
  direct-1:
    topology.gateways: [23652]
    topology.routing: {protocol: static, paths: [
      [23652, 23633], [23652, 23634], [23652, 23635], [23652, 23638], [23652, 23642], [23652, 23645], [23652, 23647], [23652, 23651],
      [23652, 23654], [23652, 23734], [23652, 23739], [23652, 23740], [23652, 23741], [23652, 23742], [23652, 23744], [23652, 26207],
      [23652, 36857], [23652, 41109], [23652, 41120], [23652, 43211], [23652, 43220]]}
  mesh-2: {topology.routing: *rnr, topology.gateways: [3370, 23642]}
  direct-2:
    topology.gateways: [23652, 44466]
    topology.routing: {protocol: static, paths: [
      [23652, 23633], [23652, 23634], [23652, 23635], [23652, 23642], [23652, 23645], [23652, 23647], [23652, 23651], [23652, 23654],
      [23652, 23734], [23652, 23739], [23652, 23740], [23652, 23741], [23652, 23742], [23652, 23744], [23652, 26207], [23652, 41109],
      [23652, 43211], [23652, 43220], [44466, 23638], [44466, 23649], [44466, 23752], [44466, 26093], [44466, 3369], [44466, 3370],
      [44466, 36857], [44466, 36878], [44466, 41112], [44466, 41120]]}
  mesh-3: {topology.routing: *rnr, topology.gateways: [3370, 23642, 26093]}
  direct-3:
    topology.gateways: [23652, 44466, 23642]
    topology.routing: {protocol: static, paths: [
      [23642, 23633], [23642, 23654], [23642, 23734], [23642, 26093], [23642, 41105], [23642, 41107], [23642, 41123], [23642, 43209],
      [23652, 23634], [23652, 23635], [23652, 23645], [23652, 23647], [23652, 23651], [23652, 23739], [23652, 23740], [23652, 23741],
      [23652, 23742], [23652, 23744], [23652, 26207], [23652, 41109], [23652, 43211], [23652, 43220], [44466, 23638], [44466, 23649],
      [44466, 23752], [44466, 3369], [44466, 3370], [44466, 36857], [44466, 36878], [44466, 41112], [44466, 41120]]}
  mesh-4: {topology.routing: *rnr, topology.gateways: [3370, 23642, 26093, 3369]}
  direct-4:
    topology.gateways: [23652, 44466, 23642, 26206]
    topology.routing: {protocol: static, paths: [
      [23642, 23633], [23642, 23654], [23642, 23734], [23642, 26093], [23642, 41105], [23642, 41107], [23642, 41123], [23642, 43209],
      [23652, 23634], [23652, 23635], [23652, 23645], [23652, 23647], [23652, 23651], [23652, 23740], [23652, 23741], [23652, 23742],
      [23652, 23744], [23652, 26207], [23652, 41109], [23652, 43211], [23652, 43220], [26206, 23638], [26206, 23739], [26206, 36879],
      [26206, 41112], [44466, 23649], [44466, 23752], [44466, 3369], [44466, 3370], [44466, 36857], [44466, 36878], [44466, 41120]]}
  mesh-5: {topology.routing: *rnr, topology.gateways: [3370, 23642, 26093, 3369, 23741]}
  direct-5:
    topology.gateways: [23652, 44466, 23642, 26206, 23741]
    topology.routing: {protocol: static, paths: [
      [23642, 23633], [23642, 23654], [23642, 23734], [23642, 26093], [23642, 41105], [23642, 41123], [23642, 43209], [23652, 23635],
      [23652, 23645], [23652, 23647], [23652, 23740], [23652, 23742], [23652, 26207], [23652, 43211], [23652, 43220], [23741, 23634],
      [23741, 23641], [23741, 23651], [23741, 23744], [23741, 41107], [23741, 41109], [26206, 23638], [26206, 23739], [26206, 36879],
      [26206, 41112], [44466, 23649], [44466, 23752], [44466, 3369], [44466, 3370], [44466, 36857], [44466, 36878], [44466, 41120]]}
  mesh-6: {topology.routing: *rnr, topology.gateways: [3370, 23642, 26093, 3369, 23741, 44466]}
  direct-6:
    topology.gateways: [23652, 44466, 23642, 26206, 23741, 26093]
    topology.routing: {protocol: static, paths: [
      [23642, 23633], [23642, 23654], [23642, 23734], [23642, 41105], [23642, 41123], [23642, 43209], [23652, 23635], [23652, 23645],
      [23652, 23647], [23652, 23740], [23652, 23742], [23652, 26207], [23652, 43211], [23652, 43220], [23741, 23641], [23741, 23651],
      [23741, 23744], [23741, 41107], [23741, 41109], [26093, 23634], [26093, 23751], [26206, 23638], [26206, 23739], [26206, 36879],
      [26206, 41112], [44466, 23649], [44466, 23752], [44466, 3369], [44466, 3370], [44466, 36857], [44466, 36878], [44466, 41120]]}
  mesh-7: {topology.routing: *rnr, topology.gateways: [3370, 23642, 26093, 3369, 23741, 44466, 26206]}
  direct-7:
    topology.gateways: [23652, 44466, 23642, 26206, 23741, 26093, 3369]
    topology.routing: {protocol: static, paths: [
      [23642, 23633], [23642, 23654], [23642, 23734], [23642, 41105], [23642, 41123], [23642, 43209], [23652, 23635], [23652, 23645],
      [23652, 23647], [23652, 23740], [23652, 23742], [23652, 26207], [23652, 43211], [23652, 43220], [23741, 23641], [23741, 23651],
      [23741, 23744], [23741, 41107], [23741, 41109], [26093, 23634], [26093, 23751], [26206, 23638], [26206, 23739], [26206, 36879],
      [26206, 41112], [3369, 23752], [3369, 36878], [44466, 23649], [44466, 3370], [44466, 36857], [44466, 41120]]}
seeds: 1
min_seeds: 10
max_seeds: 10
flows:
  - {pattern: to-internet, in_turn: true, transport: ping, duration: 30s, gap: 15s}
  - {pattern: from-internet, in_turn: true, transport: tcp, start: 30s, duration: 15s, gap: 30s}
quick: {seeds: 1, flows.0.among: "2374*", flows.1.among: "2374*", flows.1.duration: 5s, flows.1.gap: 40s}
plots:
  - {name: goodput, title: Mesh and access points (figure 5), kind: bars, x: variant, where: {transport: tcp}, scale: 125, unit: kB/s}
x-tcp: &tcp {source: &source "The M-RNR thesis, figure 5", scale: 125, unit: kB/s}
x-causes:
  - &links >-
    The links are not those of the thesis's day. Single hops, where no relay collides, miss by more than the mesh does, and
    our best-placed access point reaches fewer nodes than the thesis's, at several times their speed. The experiment leads
    shows what slower links would do.
claims:
  - {<<: *tcp, name: "One gateway: mesh", where: {transport: tcp, variant: mesh-1}, value: 119.0, against: {variant: direct-1, value: 20.47}, cause: *links}
  - {<<: *tcp, name: "One gateway: access points", where: {transport: tcp, variant: direct-1}, value: 20.47, against: {variant: mesh-1, value: 119.0}, cause: *links}
  - {name: "One gateway: mesh over access points", source: *source, where: {transport: tcp, variant: mesh-1}, over: {variant: direct-1}, at_least: 1}
  - {name: "One gateway: nodes that access points reach", source: *source, where: {transport: tcp, variant: direct-1}, share_above: 0, value: 61%}
  - {<<: *tcp, name: "Five gateways: mesh", where: {transport: tcp, variant: mesh-5}, value: 255.5, against: {variant: direct-5, value: 144.86}, cause: *links}
  - {<<: *tcp, name: "Five gateways: access points", where: {transport: tcp, variant: direct-5}, value: 144.86, against: {variant: mesh-5, value: 255.5}, cause: *links}
  - {name: "Five gateways: mesh over access points", source: *source, where: {transport: tcp, variant: mesh-5}, over: {variant: direct-5}, at_least: 1}
  - {name: "Five gateways: nodes that access points reach", source: *source, where: {transport: tcp, variant: direct-5}, share_above: 0, value: 100%}
