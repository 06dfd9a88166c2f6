// Colouring the nodes by a survey's figures.
"use strict";

function offerFigures(map, figures) {
  const menu = byId("figure");
  byId("figures").hidden = false;
  menu.replaceChildren(...figures.map(figure => html("option", {}, figure.name)), html("option", {}, "nothing"));
  menu.selectedIndex = Math.max(0, figures.findIndex(figure => figure.name === "shared_mbps"));
  menu.onchange = () => {
    const figure = figures[menu.selectedIndex];
    map.fills = figure?.shades.map(shade => figure.key[shade].colour) ?? null;
    showSwatches("shades", figure?.key.map(({colour, label}, shade) => [colour, `${label} (${figure.shades.filter(other => other === shade).length})`]) ?? []);
    if (map.scene) map.redraw();
  };
  menu.onchange();
}
