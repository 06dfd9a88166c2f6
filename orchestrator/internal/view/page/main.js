// Talks to `meshlab view`, and hands its answers to the parts of the page.
"use strict";

const token = new URLSearchParams(location.search).get("token");
const map = new MeshMap();
let outline;

async function ask(path, query = {}, options = {}) {
  const response = await fetch(`${path}?${new URLSearchParams({token, ...query})}`, options).catch(() => {
    throw new Error("meshlab view has ended");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

// A refusal stays for a while; other trouble goes with the next good answer.
function complain(error, lasting = 0) {
  if (!error && performance.now() < complain.until) return;
  complain.until = performance.now() + lasting;
  Object.assign(byId("problem"), {hidden: !error, textContent: error?.message ?? ""});
}

// latest returns a function that runs work. Calls that come meanwhile are served by one more run.
function latest(work) {
  let running, wanted = false;
  return () => {
    wanted = true;
    return running ??= (async () => {
      while (wanted) {
        wanted = false;
        await work().catch(complain);
      }
      running = null;
    })();
  };
}

function showHealth(complaint, praise) {
  Object.assign(byId("health"), {hidden: !complaint && !praise, className: complaint ? "late" : "", textContent: complaint ? `Fell behind: ${complaint}` : praise});
}

// settled has the dragged places that the lab has been told of.
const settled = new Map();
// shown says which nodes the map has been arranged for, and which flow it follows.
const shown = {cast: null, flow: null};

const refresh = latest(async () => {
  const told = new Map(settled);
  const question = {run: outline.run, time: player.time.toFixed(6)}, flow = byId("flows").value;
  const scene = await ask("picture", {...question, selected: map.selected, flow, links: map.scene?.links_tag ?? ""});
  if (scene.links_tag === map.scene?.links_tag) scene.links = map.scene.links;
  for (const list of ["walls", "links", "routes", "traffic", "throughput"]) scene[list] ??= [];
  const cast = JSON.stringify([question.run, scene.sites.map(site => [site.name, site.gateway])]);
  const arrangement = cast === shown.cast ? null : await ask("arrangement", question);
  if (question.run !== outline.run) return; // another has been chosen meanwhile, and will be asked for
  for (const [index, place] of told) if (map.held.get(index) === place) map.held.delete(index);
  document.title = `${scene.name} · meshlab`;
  byId("name").textContent = scene.name;
  byId("facts").textContent = `${scene.sites.filter(site => !site.interferer).length} nodes, ${scene.protocol}`;
  showChannels(scene);
  map.course = scene.flow ? courseOf(scene, outline.flows[scene.flow.flow - 1]) : null;
  map.show(scene, arrangement);
  if (arrangement) byId("search").oninput();
  if (map.course && flow !== shown.flow) map.visit([...map.course.nodes]);
  Object.assign(shown, {cast, flow});
  showFlow(scene, outline.end);
  showDetail(scene, outline);
  if (outline.mode === "live") {
    showHealth(scene.emulator.complaint, `Keeping up: 99% of frames within ${brief(scene.emulator.late_p99_ms)} ms`);
    showThroughput(scene.throughput, scene.throughput[0]?.[0] ?? scene.time, scene.time, scene.time);
  } else if (outline.mode === "replay") {
    showThroughput(outline.throughput ?? [], 0, outline.end, scene.time);
  }
  complain(null);
});

const player = new Player(refresh);
const order = body => ask("order", {}, {method: "POST", body: JSON.stringify(body)}).catch(error => complain(error, 4000));

const sendMoves = latest(async () => {
  for (const [index, place] of [...map.held]) {
    if (settled.get(index) !== place) await order({action: "move", node: map.scene.sites[index].name, to: place.map(metres => Number(metres.toFixed(2)))});
    settled.set(index, place);
  }
});

function select(name) {
  map.selected = name;
  refresh();
}

listenToSearch(map, select);
listenToGestures(map, {
  select,
  canMove: site => outline.mode === "live" && map.scene.movable && site.at && !map.scene.emulator.fixed,
  move(index, place) {
    map.held.set(index, place);
    sendMoves();
  },
});
byId("power").onclick = () => order({action: byId("power").textContent.toLowerCase(), node: byId("selected").textContent}).then(refresh);
byId("flows").onchange = refresh;
byId("timeline").onclick = event => player.seek(shareOfRun(event) * outline.end);
byId("runs").onchange = event => load(event.target.value).catch(complain);

const notes = {
  live: ["Airtime at each channel's busiest radio, over the last seconds.", "Acknowledged data on all links: each hop counts.", "Drag a node to move it."],
  replay: ["Airtime at each channel's busiest radio. It, the radios' counts and the drops cover the whole run.", "The goodput of all flows.", "Times before 0 are the warm-up."],
  still: ["", "", "Nothing is running."],
};

async function load(run) {
  outline = await ask("outline", {run});
  const [channels, chart, hint] = notes[outline.mode];
  byId("channels-note").textContent = channels;
  byId("chart-note").textContent = chart;
  byId("hint").textContent = `Links show the delivery of broadcasts on a quiet channel. Click a node for details, and scroll to zoom. ${hint}`;
  byId("throughput").hidden = outline.mode === "still";
  if (outline.mode === "still") byId("show-routes").checked = false; // they would hide the link budget
  if (outline.figures) offerFigures(map, outline.figures);
  if (outline.mode !== "replay") return;
  byId("runs").replaceChildren(...outline.runs.map(choice => html("option", {value: choice.run}, choice.label)));
  Object.assign(byId("runs"), {hidden: false, value: outline.run});
  showHealth(outline.late ? "this run's numbers are in doubt" : "", "");
  offerFlows(outline.flows ?? []);
  player.load(outline);
}

// A large lab is asked less often, so that watching takes little from it.
async function watch() {
  const began = performance.now();
  if (!document.hidden || !map.scene) await refresh();
  if (outline.mode === "live") setTimeout(watch, Math.max(400, 5 * (performance.now() - began)));
}

load(0).then(watch, complain);
