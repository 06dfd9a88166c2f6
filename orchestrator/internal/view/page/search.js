// Finding nodes by a part of their names.
"use strict";

// Typing marks all that match. Enter goes to the first, and then to the next.
function listenToSearch(map, select) {
  const box = byId("search"), plain = text => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  let matches = [], next = 0;
  box.oninput = () => {
    const wanted = plain(box.value.trim()), names = (map.scene?.sites ?? []).map(site => plain(site.name));
    const rank = index => names[index] === wanted ? 0 : names[index].startsWith(wanted) ? 1 : 2;
    matches = [...names.keys()].filter(index => wanted && names[index].includes(wanted)).sort((a, b) => rank(a) - rank(b));
    next = 0;
    byId("found").textContent = wanted ? `${matches.length || "none"} found` : "";
    map.found = new Set(matches);
    if (map.scene) map.redraw();
  };
  box.onkeydown = event => {
    if (event.key !== "Enter" || event.isComposing || !matches.length) return;
    const index = matches[next];
    byId("found").textContent = `${next + 1} of ${matches.length}`;
    next = (next + 1) % matches.length;
    map.visit([index]);
    select(map.scene.sites[index].name);
  };
}
