// Helpers for building the page. Text only ever becomes text nodes, so no name can be markup.
"use strict";

const byId = id => document.getElementById(id);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) => fill(document.createElementNS(byId("map").namespaceURI, tag), attributes, children);
const label = (x, y, anchor, text) => svg("text", {x, y, "text-anchor": anchor}, text);

const percent = share => `${Math.round(100 * share)}%`;
const brief = number => String(Number(number.toPrecision(3)));
const channelName = channel => channel ? String(channel) : "wired";

// round returns the greatest of 1, 2, 5, 10, 20 and so on that is not above a number.
function round(number) {
  const power = 10 ** Math.floor(Math.log10(number));
  return power * ([5, 2].find(step => step * power <= number) ?? 1);
}

// The first six are Okabe and Ito's, as in the plots.
const palette = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6a3d9a", "#8c6d31", "#b2182b", "#7f9a00", "#003c5f", "#e7298a"];

// A channel keeps the colour that it got first.
const colourOf = (() => {
  const given = new Map([[0, "#444"]]);
  return channel => {
    if (!given.has(channel)) given.set(channel, palette[(given.size - 1) % palette.length]);
    return given.get(channel);
  };
})();
