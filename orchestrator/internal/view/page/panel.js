// The side panel: the selected node, the channels and the throughput.
"use strict";

// showTable keeps a table's box, and with it how far it is scrolled.
function showTable(title, header, rows, parent = "tables") {
  const id = `table-${title}`;
  if (!byId(id)) byId(parent).append(html("div", {id}, html("h3"), html("div", {class: "scroll"})));
  const box = byId(id), line = (tag, cells) => html("tr", {}, ...cells.map(cell => html(tag, {}, String(cell ?? ""))));
  box.firstChild.textContent = rows.length ? title : `${title}: none`;
  const content = JSON.stringify(rows);
  if (box.shown !== content) box.lastChild.replaceChildren(rows.length ? html("table", {}, line("th", header), ...rows.map(row => line("td", row))) : "");
  box.shown = content;
}

// showSwatches takes pairs of a colour and its meaning.
function showSwatches(id, pairs) {
  byId(id).replaceChildren(...pairs.map(([colour, meaning]) => {
    const swatch = html("i");
    swatch.style.background = colour;
    return html("span", {}, swatch, meaning);
  }));
}

function showDetail(scene, {mode, figures}) {
  const {detail} = scene;
  byId("detail").hidden = !detail;
  if (!detail) return;
  const site = scene.sites[detail.node];
  byId("selected").textContent = site.name;
  byId("address").textContent = detail.address + (site.at ? ` at ${site.at.map(Math.round).join(", ")}` : "") + (site.height ? `, ${Math.round(site.height)} m up` : "");
  Object.assign(byId("power"), {hidden: mode !== "live" || scene.emulator.fixed, textContent: site.failed ? "Restore" : "Fail"});
  if (figures) showTable("Survey", ["figure", "value"], figures.map(figure => [figure.name, figure.cells[detail.node]]));
  showTable("Radios", ["name", "channel", ...mode === "still" ? [] : ["busy", "sent", "retries"], "kind"],
    (detail.radios ?? []).map(r => [r.name, channelName(r.channel), ...mode === "still" ? [] : r.counts ? [percent(r.counts.busy), r.counts.sent, r.counts.retries] : ["", "", ""], r.kind]));
  showTable("Neighbours", ["heard by", "channel", "dBm", "delivery", "rate"],
    (detail.neighbours ?? []).map(n => [n.name, channelName(n.channel), n.channel ? n.signal_dbm.toFixed(1) : "", percent(n.delivery), n.rate]));
  showTable("Routes", ["to", "via", "channel", "hops"], (detail.routes ?? []).map(r => [r.to, r.via, channelName(r.channel), r.hops || ""]));
  if (mode !== "still") showTable("Drops", ["where", "cause", "count"], (detail.drops ?? []).map(d => [d.where, d.cause, d.count]));
  const {overhead} = detail;
  if (mode === "replay") showTable("Overhead", ["warm-up frames", "later frames", "kbit/s"], overhead ? [[overhead.warmup_frames, overhead.frames, brief(overhead.kbps)]] : []);
}

function showChannels(scene) {
  const channels = new Set([...Object.keys(scene.airtime).map(Number), ...[...scene.links, ...scene.routes].map(hop => hop.channel)]);
  byId("channels").replaceChildren(...[...channels].sort((a, b) => a - b).map(channel => {
    const swatch = html("i"), busy = scene.airtime[channel];
    swatch.style.background = colourOf(channel);
    return html("div", {}, swatch, html("span", {}, channelName(channel)), ...busy === undefined ? [] : [html("meter", {value: busy}), html("span", {}, percent(busy))]);
  }));
}

// showThroughput draws from start to end, with a cursor at now.
function showThroughput(series, start, end, now) {
  const left = 34, right = 334, top = 8, bottom = 102;
  const peak = Math.max(0.01, ...series.map(point => point[1])), ceiling = Math.ceil(peak / round(peak / 2)) * round(peak / 2);
  const x = time => left + (right - left) * (time - start) / (end - start || 1), y = rate => bottom - (bottom - top) * rate / ceiling;
  const seconds = time => `${Number(time.toFixed(end - start < 10 ? 1 : 0))} s`;
  byId("chart").replaceChildren(
    svg("path", {class: "axis", d: `M${left} ${top}V${bottom}H${right}`}),
    svg("path", {class: "series", d: series.map(([time, rate], i) => `${i ? "L" : "M"}${x(time)} ${y(rate)}`).join("")}),
    svg("path", {class: "cursor", d: now >= start && now < end ? `M${x(now)} ${top}V${bottom}` : ""}),
    label(left - 4, top + 6, "end", brief(ceiling)), label(left - 4, bottom, "end", "0"),
    label(left, bottom + 14, "start", seconds(start)), label(right, bottom + 14, "end", seconds(end)));
  const nearest = series.reduce((best, point) => Math.abs(point[0] - now) < Math.abs(best[0] - now) ? point : best, series[0]);
  byId("rate").textContent = nearest && now >= start ? `${brief(nearest[1])} Mbit/s` : "";
}
