// The map. Lines of one style share a path, which keeps a large mesh quick to draw.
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

// showPaths takes the attributes of each. What has not changed is left alone, so the browser need not paint it again.
function showPaths(id, paths) {
  const group = byId(id), content = JSON.stringify(paths);
  if (group.shown !== content) group.replaceChildren(...paths.map(attributes => svg("path", attributes)));
  group.shown = content;
}

class MeshMap {
  root = byId("frame");
  drawing = byId("map");
  // The camera has the place in the middle, and pixels for each metre. Until it is steered it shows the whole mesh.
  camera = {x: 0, y: 0, scale: 1, steered: false};
  // held has the places of nodes that are being dragged, until the lab has them there.
  held = new Map();
  selected = "";
  // found has the indexes that a search has matched, and fills each node's colour under a survey's figure.
  found = new Set();
  fills = null;
  // course is the chosen flow's: its hops now and at other times, and each node's losses.
  course = null;

  constructor() {
    new ResizeObserver(() => this.scene && (this.camera.steered ? this.redraw() : this.fit())).observe(this.root);
  }

  // show takes an arrangement if the nodes are others than before.
  show(scene, arrangement) {
    const linksKey = scene.links_tag + scene.sites.map(site => Number(site.failed ?? 0)).join("");
    this.scene = scene;
    if (arrangement || linksKey !== this.linksKey) Object.assign(this, {linksKey, pairs: pairsOf(scene), offsetOf: lanesOf(scene.links), backbone: null});
    if (arrangement) {
      this.arrangement = arrangement;
      this.marks = scene.sites.map((site, index) => this.markOf(site, index));
      byId("sites").replaceChildren(...this.marks);
      const far = arrangement.far.filter(Boolean).length;
      Object.assign(byId("fit-all"), {hidden: !far, textContent: `With ${far} far off`});
      this.fit();
    }
    this.redraw();
  }

  markOf(site, index) {
    const shape = site.interferer ? svg("path", {d: "M0-7 7 6H-7Z"})
      : site.gateway ? svg("rect", {x: -7, y: -7, width: 14, height: 14}) : svg("circle", {r: 6});
    return svg("g", {tabindex: 0, role: "button", "aria-label": site.name, "data-index": index}, shape, svg("text", {y: -11}, site.name));
  }

  placeOf(index) {
    return this.held.get(index) ?? this.scene.sites[index].at ?? this.arrangement.places[index];
  }

  // fit frames the bulk of the mesh, since one wrong position would shrink it to a dot.
  fit(withFar = false) {
    const indexes = [...this.scene.sites.keys()].filter(index => withFar || !this.arrangement.far[index]);
    // A few nodes are not spread to the edges, which leaves room to drag them apart.
    this.camera = {...this.framing([...indexes.map(index => this.placeOf(index)), ...this.scene.walls.flat()], Math.min(1, indexes.length / 6)), steered: withFar};
    this.redraw();
  }

  framing(places, share) {
    const margin = 130, {clientWidth, clientHeight} = this.root, {low, high} = boundsOf(places);
    const scale = share * Math.min(Math.max(50, clientWidth - margin) / (high[0] - low[0]), Math.max(50, clientHeight - margin) / (high[1] - low[1]));
    return {x: (low[0] + high[0]) / 2, y: (low[1] + high[1]) / 2, scale: Number.isFinite(scale) ? scale : 1};
  }

  // visit shows some nodes with the nearest others, unless they can be told apart already.
  visit(indexes) {
    const others = 12, places = indexes.map(index => this.placeOf(index));
    if (!places.length || !this.crowded && places.every(place => this.shows(this.toScreen(place)))) return;
    const {x, y} = this.framing(places, 1);
    const distances = this.scene.sites.map((_, index) => Math.hypot(this.placeOf(index)[0] - x, this.placeOf(index)[1] - y)).filter(Boolean).sort((a, b) => a - b);
    const reach = distances[Math.min(others, distances.length - 1)] ?? 1;
    this.camera = {...this.framing([...places, [x - reach, y - reach], [x + reach, y + reach]], 0.9), steered: true};
    this.redraw();
  }

  toScreen([x, y]) {
    const {camera, size} = this;
    return [size.width / 2 + (x - camera.x) * camera.scale, size.height / 2 - (y - camera.y) * camera.scale];
  }

  toPlace({clientX, clientY}) {
    const {camera} = this, box = this.root.getBoundingClientRect();
    return [camera.x + (clientX - box.x - box.width / 2) / camera.scale, camera.y - (clientY - box.y - box.height / 2) / camera.scale];
  }

  shows([x, y], margin = 0) {
    return x > -margin && y > -margin && x < this.size.width + margin && y < this.size.height + margin;
  }

  redraw() {
    if (this.gliding) return;
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      this.draw();
    });
  }

  // steer follows a gesture that has moved the camera. A large drawing is moved whole, and drawn anew once the gesture rests.
  steer() {
    const large = 200, rest = 120, {camera, drawn} = this;
    camera.steered = true;
    if (!drawn || this.scene.sites.length < large) return this.redraw();
    this.drawing.style.transform = `translate(${(drawn.x - camera.x) * camera.scale}px, ${(camera.y - drawn.y) * camera.scale}px) scale(${camera.scale / drawn.scale})`;
    clearTimeout(this.gliding);
    this.gliding = setTimeout(() => {
      this.gliding = null;
      this.redraw();
    }, rest);
  }

  draw() {
    const roomForName = 6000, {scene} = this;
    this.size = this.root.getBoundingClientRect();
    this.drawn = {...this.camera};
    this.drawing.style.transform = "";
    this.points = scene.sites.map((_, index) => this.toScreen(this.placeOf(index)));
    // The room that a node has is that of the squares which have any, as a mesh may fill little of the window.
    const visible = this.points.filter(point => this.shows(point)), side = 160;
    const room = new Set(visible.map(([x, y]) => `${Math.floor(x / side)} ${Math.floor(y / side)}`)).size * side * side / visible.length;
    this.crowded = visible.length > 60 && room < roomForName;
    this.drawing.setAttribute("class", [this.crowded && "crowded", this.course && "following", this.fills && "coloured"].filter(Boolean).join(" "));
    const size = this.crowded ? Math.max(0.4, Math.min(1, Math.round(Math.sqrt(room) / 6) / 10)) : 1;
    this.fanOut(this.crowded ? 7 * size : 18);
    this.drawLines();
    this.drawSites(size);
    this.drawLosses();
    this.drawRuler();
  }

  // fanOut spreads the nodes that share a position, as on one roof, or only the last could be seen and clicked.
  fanOut(pixels) {
    const goldenAngle = 2.39996, sharing = new Map();
    for (const point of this.points) {
      const key = point.join(), before = sharing.get(key) ?? 0;
      sharing.set(key, before + 1);
      point[0] += pixels * Math.sqrt(before) * Math.cos(goldenAngle * before);
      point[1] += pixels * Math.sqrt(before) * Math.sin(goldenAngle * before);
    }
  }

  drawLines() {
    const {scene, points, crowded} = this, {width, height} = this.size, margin = width / 4;
    const beside = (a, b, axis, length) => Math.max(a[axis], b[axis]) < -margin || Math.min(a[axis], b[axis]) > length + margin;
    const drawHops = (id, hops, styleOf, withArrow) => {
      const paths = new Map();
      for (const hop of hops) {
        const from = points[hop.from], to = points[hop.to], key = `${styleOf(hop)} ${hop.channel}`;
        if (beside(from, to, 0, width) || beside(from, to, 1, height)) continue;
        paths.set(key, (paths.get(key) ?? "") + stroke(from, to, this.offsetOf(hop) / (crowded ? 2 : 1), withArrow));
      }
      showPaths(id, [...paths].map(([key, d]) => ({d, class: key.split(" ")[0] + (key.endsWith(" 0") ? " wired" : ""), stroke: colourOf(Number(key.split(" ")[1]))})));
    };
    let links = this.pairs;
    if (crowded) {
      const own = link => link.from === scene.detail?.node || link.to === scene.detail?.node;
      this.backbone ??= backboneOf(links, scene.sites.map((_, index) => this.placeOf(index)));
      links = [...new Set([...this.backbone, ...links.filter(own)])];
    }
    drawHops("links", byId("show-links").checked ? links : [], gradeOf);
    drawHops("routes", byId("show-routes").checked ? scene.routes : [], crowded ? weightOf(scene.routes, points.length) : () => "route", !crowded);
    drawHops("traffic", scene.traffic, () => "traffic");
    drawHops("course", this.course?.hops ?? [], hop => hop.now ? "taken" : "other", true);
    showPaths("beams", crowded ? [] : scene.sites.flatMap((site, index) => (site.beams ?? []).map(beam => ({d: wedge(points[index], beam), color: colourOf(beam.channel)}))));
    byId("walls").setAttribute("d", scene.walls.map(wall => `M${this.toScreen(wall[0])}L${this.toScreen(wall[1])}`).join(""));
  }

  drawSites(size) {
    const {sites} = this.scene, placed = sites.some(site => site.at);
    const marked = index => sites[index].name === this.selected || this.found.has(index) || this.course?.nodes.has(index);
    const named = this.named(marked);
    sites.forEach((site, index) => {
      const mark = this.marks[index], point = this.points[index], near = this.shows(point, this.size.width / 4);
      const kinds = {
        site: true, gateway: site.gateway, failed: site.failed, interferer: site.interferer, unplaced: placed && !site.at, away: !near,
        selected: site.name === this.selected, found: this.found.has(index), passed: this.course?.nodes.has(index), named: named.has(index),
      };
      const attributes = {class: Object.keys(kinds).filter(kind => kinds[kind]).join(" "), color: this.fills?.[index] ?? "#fff", transform: `translate(${point.map(tenths)})`};
      const scale = marked(index) ? 1 : site.gateway ? Math.max(size, 0.7) : size;
      const content = near ? [...Object.values(attributes), scale].join() : attributes.class;
      if (mark.shown === content) return;
      fill(mark, attributes, []).shown = content;
      mark.firstChild.setAttribute("transform", `scale(${scale})`);
      // On top, or the crowd would cover its name.
      if (this.crowded && kinds.named && mark !== document.activeElement) mark.parentNode.append(mark);
    });
  }

  // named returns the nodes whose names have room: first the marked ones, then gateways, and unless it is crowded all others.
  named(marked) {
    const most = 300, letter = 6.5, line = 13, {sites} = this.scene, taken = [], named = new Set();
    const rank = index => sites[index].name === this.selected ? 0 : marked(index) ? 1 : sites[index].gateway ? 2 : 3;
    const wanted = [...sites.keys()].filter(index => this.shows(this.points[index]) && (rank(index) < 3 || !this.crowded));
    for (const index of wanted.sort((a, b) => rank(a) - rank(b)).slice(0, most)) {
      const [x, y] = this.points[index], half = letter * sites[index].name.length / 2;
      if (taken.some(other => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < line)) continue;
      taken.push({x, y, half});
      named.add(index);
    }
    return named;
  }

  // drawLosses gives each loss an area in proportion.
  drawLosses() {
    const losses = [...this.course?.losses ?? []], most = Math.max(...losses.map(([, loss]) => loss.all));
    const disc = (index, packets) => {
      const hole = 7, radius = tenths(Math.sqrt(hole ** 2 + 30 + 600 * packets / most)), [x, y] = this.points[index].map(tenths);
      return packets ? `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0` : "";
    };
    showPaths("lost", losses.length ? ["all", "sofar"].map(part => ({class: part, d: losses.map(([index, loss]) => disc(index, loss[part])).join("")})) : []);
  }

  drawRuler() {
    const ruler = byId("ruler"), metres = round(120 / this.camera.scale), placed = this.scene.sites.some(site => site.at);
    ruler.firstChild.setAttribute("d", placed ? `M1 16v4h${metres * this.camera.scale}v-4` : "");
    const length = metres >= 1000 ? `${brief(metres / 1000)} km` : `${brief(metres)} m`;
    ruler.children[1].textContent = placed ? length : "";
    fill(ruler.lastChild, {x: placed ? 140 : 5}, []).textContent =
      (placed ? "" : "These nodes have no positions; they are arranged by their links. ") + (this.crowded ? "Zoom in for all links and names." : "");
  }
}
