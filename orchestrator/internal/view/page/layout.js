// Places for the nodes that have none.
"use strict";

function boundsOf(places) {
  const bounds = {low: [Infinity, Infinity], high: [-Infinity, -Infinity]};
  for (const place of places) {
    for (const axis of [0, 1]) {
      bounds.low[axis] = Math.min(bounds.low[axis], place[axis]);
      bounds.high[axis] = Math.max(bounds.high[axis], place[axis]);
    }
  }
  return bounds;
}

// layOut follows Fruchterman and Reingold, "Graph Drawing by Force-directed Placement". Placed nodes stay.
function layOut(sites, links) {
  const placed = sites.filter(site => site.at).map(site => site.at);
  const {low, high} = boundsOf(placed.length ? placed : [[0, 0]]);
  const size = Math.max(high[0] - low[0], high[1] - low[1]) || 100;
  const centre = [0, 1].map(axis => (low[axis] + high[axis]) / 2);
  const places = sites.map((site, i) => site.at ?? [Math.cos, Math.sin].map((wave, axis) => centre[axis] - size / 2 * wave(2 * Math.PI * i / sites.length)));
  const free = [...sites.keys()].filter(i => !sites[i].at);
  const spacing = size / Math.sqrt(sites.length) / (placed.length ? 4 : 1);
  const rounds = free.length && Math.min(300, Math.floor(3e7 / free.length / sites.length));
  const pulls = sites.map(() => []);
  for (const link of links) {
    pulls[link.from].push([link.to, link.delivery / 2]);
    pulls[link.to].push([link.from, link.delivery / 2]);
  }
  for (let left = rounds; left > 0; left--) {
    for (const i of free) {
      const [x, y] = places[i];
      let forceX = centre[0] - x, forceY = centre[1] - y;
      for (const other of places) {
        const dx = x - other[0], dy = y - other[1], push = spacing ** 2 / (dx * dx + dy * dy || Infinity);
        forceX += dx * push;
        forceY += dy * push;
      }
      for (const [j, strength] of pulls[i]) {
        const dx = places[j][0] - x, dy = places[j][1] - y, pull = strength * Math.hypot(dx, dy) / spacing;
        forceX += dx * pull;
        forceY += dy * pull;
      }
      const step = Math.min(0.2, size / 10 * left / rounds / Math.hypot(forceX, forceY));
      places[i] = [x + step * forceX, y + step * forceY];
    }
  }
  return places;
}
