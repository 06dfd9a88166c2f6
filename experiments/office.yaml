name: office
description: Downloads to each desk in turn, beside web traffic and pings.
topology: ../topologies/office.yaml
warmup: 1s
seeds: 5
variants:
  basic: {}
  rts: {topology.radio.rts: true}
flows:
  - {pattern: gateway-to-each, transport: tcp, duration: 4s}
  - {pattern: to-internet, count: 2, transport: web, interval: 500ms, duration: 24s}
  - {from: annex, to: gw, transport: ping, interval: 200ms, duration: 24s}
plots:
  - {name: by-hops, title: Downloads by path length, kind: bars, x: hops, where: {transport: tcp}, statistic: median}
  - {name: response, title: Time to fetch a page, kind: cdf, metric: response_ms, where: {transport: web}}
