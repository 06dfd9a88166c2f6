// Selecting, dragging, panning and zooming.
"use strict";

// actions has select(name), canMove(site) and move(index, place).
function listenToGestures(map, actions) {
  const indexAt = event => Number(event.target.closest?.("[data-index]")?.dataset.index ?? -1);
  const select = index => actions.select(map.scene.sites[index]?.name ?? "");
  let grip;

  map.root.addEventListener("pointerdown", event => {
    if (event.button !== 0 || !map.scene) return;
    grip = {index: indexAt(event), place: map.toPlace(event), x: event.clientX, y: event.clientY, moved: false};
    map.root.setPointerCapture(event.pointerId);
  });
  map.root.addEventListener("pointermove", event => {
    const slack = 4;
    if (!grip || !(grip.moved ||= Math.hypot(event.clientX - grip.x, event.clientY - grip.y) > slack)) return;
    const place = map.toPlace(event);
    if (grip.index >= 0 && actions.canMove(map.scene.sites[grip.index])) {
      actions.move(grip.index, place);
      map.camera.steered = true;
      map.redraw();
    } else {
      map.camera.x += grip.place[0] - place[0];
      map.camera.y += grip.place[1] - place[1];
      map.steer();
    }
  });
  map.root.addEventListener("pointerup", () => {
    if (grip && !grip.moved) select(grip.index);
    grip = null;
  });
  map.root.addEventListener("pointercancel", () => grip = null);
  map.root.addEventListener("wheel", event => {
    event.preventDefault();
    const before = map.toPlace(event), {camera} = map;
    camera.scale = Math.min(1e4, Math.max(1e-6, camera.scale * Math.exp(-event.deltaY / (event.deltaMode ? 15 : 500))));
    const after = map.toPlace(event);
    Object.assign(camera, {x: camera.x + before[0] - after[0], y: camera.y + before[1] - after[1]});
    if (map.scene) map.steer();
  }, {passive: false});
  map.root.addEventListener("keydown", event => {
    if (event.key === "Enter" || event.key === " ") select(indexAt(event));
    if (event.key === "Escape") select(-1);
  });
  byId("fit").onclick = () => map.scene && map.fit();
  byId("fit-all").onclick = () => map.fit(true);
  byId("show-links").onchange = byId("show-routes").onchange = () => map.scene && map.redraw();
}
