// Following one flow of a replay: its paths, and where and when it loses packets.
"use strict";

// offerFlows lists those first that lose the most. It keeps the choice if it can, so that runs can be compared.
function offerFlows(flows) {
  const menu = byId("flows"), chosen = menu.value;
  const describe = ({flow, from, to, transport, delivery}) => `${flow}: ${from} → ${to}, ${transport}` + (delivery === null ? "" : `, ${(100 * delivery).toFixed(1)}% delivered`);
  byId("following").hidden = !flows.length;
  menu.replaceChildren(html("option", {value: 0}, "Follow a flow…"), ...flows.toSorted((a, b) => b.lost - a.lost).map(flow => html("option", {value: flow.flow}, describe(flow))));
  menu.value = flows.some(flow => String(flow.flow) === chosen) ? chosen : 0;
}

// A path stands for the intervals that it touches, or that of a single packet could never be seen.
const inUse = (path, time, interval) => !path.arrived || time >= Math.floor(path.start / interval) * interval && time <= (Math.floor(path.end / interval) + 1) * interval;
const pathsAt = ({paths, interval}, time) => {
  const exact = paths.filter(path => path.start <= time && time <= path.end);
  return exact.length ? exact : paths.filter(path => inUse(path, time, interval));
};

// courseOf returns what the map draws. The host "internet" has the index -1, and no place.
function courseOf({flow, time, sites}, {from, to}) {
  const hops = new Map(), losses = new Map(), now = new Set(pathsAt(flow, time));
  for (const path of [...flow.paths, ...now]) {
    for (const hop of path.hops) if (hop.from >= 0 && hop.to >= 0) hops.set(`${hop.from} ${hop.to} ${hop.channel}`, {...hop, now: now.has(path)});
  }
  for (const loss of flow.losses.filter(loss => loss.node >= 0)) {
    const {all, sofar} = losses.get(loss.node) ?? {all: 0, sofar: 0};
    losses.set(loss.node, {all: all + loss.packets, sofar: sofar + (loss.time < time ? loss.packets : 0)});
  }
  const ends = [from, to].map(name => sites.findIndex(site => site.name === name)).filter(index => index >= 0);
  return {hops: [...hops.values()], losses, nodes: new Set([...ends, ...losses.keys(), ...[...hops.values()].flatMap(hop => [hop.from, hop.to])])};
}

function showFlow({flow, time, sites}, end) {
  byId("flow").hidden = !flow;
  if (!flow) return;
  const nameOf = index => sites[index]?.name ?? "internet";
  const spell = path => path.hops.length ? [path.hops[0].from, ...path.hops.map(hop => hop.to)].map(nameOf).join(" → ") : "its source";
  const now = pathsAt(flow, time).map(path => path.arrived ? spell(path) : `Nothing arrives. It gets as far as ${spell(path)}.`);
  byId("path").textContent = [...new Set(now)].join("\n") || (flow.paths.length ? "Nothing arrives at this time." : "This run has no record of the flow's path.");

  const rows = new Map();
  for (const loss of flow.losses) {
    const key = `${loss.node} ${loss.cause}`, [, , sofar, all] = rows.get(key) ?? [0, 0, 0, 0];
    rows.set(key, [nameOf(loss.node), loss.cause, sofar + (loss.time < time ? loss.packets : 0), all + loss.packets]);
  }
  const worst = [...rows.values()].sort((a, b) => b[3] - a[3]), causes = [...new Set(worst.map(row => row[1]))];
  const colourOfCause = cause => palette[(causes.indexOf(cause) + 1) % palette.length];
  showTable("Losses", ["at", "cause", "so far", "in all"], worst, "flow-tables");
  showSwatches("causes", causes.map(cause => [colourOfCause(cause), cause]));
  showTimeline(flow, time, end, colourOfCause, spell);
}

const timeline = {left: 40, right: 334, top: 8, bottom: 78};

function showTimeline(flow, time, end, colourOfCause, spell) {
  const {left, right, top, bottom} = timeline, mostBars = 100;
  const step = flow.interval * Math.ceil(end / flow.interval / mostBars), bars = Math.ceil(end / step - 1e-9);
  const x = at => left + (right - left) * Math.max(0, Math.min(1, at / end));
  const stacks = Array.from({length: bars}, () => new Map());
  for (const loss of flow.losses) {
    const stack = stacks[Math.max(0, Math.min(bars - 1, Math.floor(loss.time / step + 1e-9)))];
    stack.set(loss.cause, (stack.get(loss.cause) ?? 0) + loss.packets);
  }
  const peak = Math.max(1, ...stacks.map(stack => [...stack.values()].reduce((sum, packets) => sum + packets, 0)));
  const box = (from, to, y, height, colour, title) => svg("rect", {x: x(from), width: Math.max(1, x(to) - x(from)), y, height, fill: colour}, svg("title", {}, title));
  const boxes = stacks.flatMap((stack, i) => {
    let y = bottom;
    return [...stack].sort().map(([cause, packets]) => {
      const height = (bottom - top) * packets / peak;
      return box(i * step, (i + 1) * step, y -= height, height, colourOfCause(cause), `${cause}: ${packets}`);
    });
  });
  const arrived = flow.paths.filter(path => path.arrived), greys = ["#1c2430", "#9aa5b1", "#5a6573", "#c9d0d8"];
  const greyOf = new Map([...new Set(arrived.map(spell))].map((way, i) => [way, greys[i % greys.length]]));
  byId("timeline").replaceChildren(
    ...boxes, ...arrived.map(path => box(path.start, path.end, bottom + 4, 8, greyOf.get(spell(path)), spell(path))),
    svg("path", {class: "axis", d: `M${left} ${top}V${bottom}H${right}`}),
    svg("path", {class: "cursor", d: time >= 0 ? `M${x(time)} ${top}V${bottom + 14}` : ""}),
    label(left - 4, top + 6, "end", String(peak)), label(left - 4, bottom, "end", "0"), label(left - 4, bottom + 12, "end", "path"),
    label(left, bottom + 26, "start", "0 s"), label((left + right) / 2, bottom + 26, "middle", `lost in each ${brief(step)} s`), label(right, bottom + 26, "end", `${brief(end)} s`));
}

// shareOfRun returns the share of the run at which the time line was clicked.
function shareOfRun(event) {
  const {x} = new DOMPoint(event.clientX, event.clientY).matrixTransform(byId("timeline").getScreenCTM().inverse());
  return Math.max(0, (x - timeline.left) / (timeline.right - timeline.left));
}
