// Which lines the map has, and their shapes.
"use strict";

const tenths = pixels => Math.round(10 * pixels) / 10;
const pairOf = hop => Math.min(hop.from, hop.to) * 65536 + Math.max(hop.from, hop.to);

// pairsOf returns each link once, with its worse direction. Failed nodes have none.
function pairsOf({links, sites}) {
  const worst = new Map();
  for (const link of links) {
    const key = pairOf(link) * 256 + link.channel;
    if (!sites[link.from].failed && !sites[link.to].failed && !(worst.get(key)?.delivery < link.delivery)) worst.set(key, link);
  }
  return [...worst.values()];
}

const gradeOf = link => link.delivery > 0.9 ? "good" : link.delivery > 0.5 ? "fair" : "poor";

// backboneOf leaves out each link that two shorter ones, no worse and on its channel, can stand in for. So what is
// connected stays so (Toussaint's relative neighbourhood graph, within the links).
function backboneOf(pairs, places) {
  const lengthOf = ({from, to}) => Math.hypot(places[from][0] - places[to][0], places[from][1] - places[to][1]);
  const around = places.map(() => new Map());
  for (const link of pairs) {
    around[link.from].set(link.to * 256 + link.channel, link);
    around[link.to].set(link.from * 256 + link.channel, link);
  }
  return pairs.filter(link => {
    const length = lengthOf(link), grade = gradeOf(link);
    const serves = other => other && lengthOf(other) < length && (other.delivery >= link.delivery || gradeOf(other) === grade);
    for (const [key, first] of around[link.from]) {
      if (first.channel === link.channel && serves(first) && serves(around[link.to].get(key))) return false;
    }
    return true;
  });
}

// weightOf grades routes by how many nodes' ways outward lead over them, so that the trunks stand out.
function weightOf(routes, count) {
  const next = new Map(routes.map(hop => [hop.from, hop.to])), behind = new Map();
  for (const start of next.keys()) {
    const passed = new Set();
    for (let node = start; next.has(node) && !passed.has(node); node = next.get(node)) {
      passed.add(node);
      behind.set(node, (behind.get(node) ?? 0) + 1);
    }
  }
  return ({from}) => behind.get(from) > Math.max(8, count / 30) ? "trunk" : behind.get(from) > Math.max(2, count / 120) ? "branch" : "twig";
}

// lanesOf sets the channels between two nodes side by side. It returns a hop's offset in pixels.
function lanesOf(hops) {
  const width = 4, channels = new Map();
  for (const hop of hops) {
    const known = channels.get(pairOf(hop)) ?? [];
    if (!known.includes(hop.channel)) channels.set(pairOf(hop), [...known, hop.channel].sort());
  }
  return hop => {
    const known = channels.get(pairOf(hop));
    if (!known?.includes(hop.channel)) return 0;
    return Math.sign(hop.to - hop.from) * width * (known.indexOf(hop.channel) - (known.length - 1) / 2);
  };
}

// wedge draws an antenna's main lobe. A narrow one is longer, so that it shows.
function wedge([x, y], {azimuth, width}) {
  const radius = width < 30 ? 60 : 36;
  const at = degrees => `${tenths(x + radius * Math.sin(degrees * Math.PI / 180))} ${tenths(y - radius * Math.cos(degrees * Math.PI / 180))}`;
  return `M${tenths(x)} ${tenths(y)}L${at(azimuth - width / 2)}A${radius} ${radius} 0 ${Number(width > 180)} 1 ${at(azimuth + width / 2)}Z`;
}

function stroke([x1, y1], [x2, y2], offset, withArrow) {
  const length = Math.hypot(x2 - x1, y2 - y1) || 1, alongX = (x2 - x1) / length, alongY = (y2 - y1) / length;
  const at = (along, across) => `${tenths(x1 + along * alongX - across * alongY)} ${tenths(y1 + along * alongY + across * alongX)}`;
  const tip = 0.62 * length, barb = Math.min(4, length / 12);
  return `M${at(0, offset)}L${at(length, offset)}` + (withArrow ? `M${at(tip - 1.6 * barb, offset - barb)}L${at(tip, offset)} ${at(tip - 1.6 * barb, offset + barb)}` : "");
}
