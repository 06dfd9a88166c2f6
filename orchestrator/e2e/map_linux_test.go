package e2e

import (
	"fmt"
	"strings"
	"testing"
)

// choose sets a menu or a box as a user would.
func (p tab) choose(id, value string) {
	p.Helper()
	evaluate[bool](p, fmt.Sprintf(`(box => (box.value = %q, ["input", "change"].every(kind => box.dispatchEvent(new Event(kind)))))(document.getElementById(%q))`, value, id))
}

func (p tab) enter(id string) {
	p.Helper()
	evaluate[bool](p, fmt.Sprintf(`document.getElementById(%q).dispatchEvent(new KeyboardEvent("keydown", {key: "Enter"}))`, id))
}

func TestMapOfASurveyAndOfAFlow(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.write("s/topology.yaml", `
propagation: {model: none}
nodes: {gw: {at: [0, 0], gateway: true}, Küche: {at: [90, 0]}, b: {at: [0, 80]}, c: {at: [90, 80]}, lost: {at: [0, 5000000]}, roof: {}, twin: {at: [90, 80]}}
links: [{between: [gw, Küche], delivery: 90%}, {between: [gw, b], wired: true}, {between: [b, c], delivery: 60%}, {between: [c, roof], delivery: 95%}]`)
	u.write("s/survey.csv", "node,gateway,shared_mbps,gain_mbps\ngw,gw,,\nKüche,gw,4,-1\nb,gw,90,0\nc,gw,1,2\nroof,gw,1,2\nlost,,,\n")
	p := u.open(u.view("s"))
	fill := func(node string) string {
		return fmt.Sprintf("getComputedStyle(document.querySelector(%q)).fill", markOf(node))
	}
	p.await(fill("c") + ` === "rgb(68, 1, 84)" && ` + fill("b") + ` === "rgb(253, 231, 37)" && ` + fill("gw") + ` === "rgb(255, 255, 255)"`)
	if gw, c, roof := p.centre(markOf("gw")), p.centre(markOf("c")), p.centre(markOf("roof")); c[0]-gw[0] < 150 || roof[0] < gw[0] || roof[1] > gw[1] {
		t.Errorf("gw is at %v, c at %v, and its neighbour at %v", gw, c, roof)
	}
	p.click(markOf("c")) // which its twin must not cover
	p.awaitText("#selected", "^c$")
	p.choose("figure", "gain_mbps")
	p.awaitText("#shades", `−1 \(1\)\s+0 \(1\)\s+2 \(2\)\s+none \(3\)`)
	p.choose("search", "kuch")
	p.awaitText("#found", "1 found")
	p.enter("search")
	p.awaitText("#table-Survey", `shared_mbps\s+4\s+gain_mbps\s+-1`)
	p.awaitText("#fit-all", "1 far off")
	p.photograph("survey")
	p.choose("search", "lost")
	p.enter("search")
	p.await(`document.querySelector("#sites .selected.named")?.textContent === "lost"`)
	u.refused(2, "no meaning for a survey", "view", "s/survey.csv", "--run", "1")
	u.write("s/survey.csv", "node,hops\nother,1\n")
	u.refused(2, `has no node "other"`, "view", "s")

	u.run("init")
	u.run("run", "experiment.yaml", "--seeds", "1", "--set", "topology.routing.protocol=dv", "-o", "o")
	p.visit(u.view("o"))
	p.choose("flows", "1")
	p.seek(20)
	p.awaitText("#path", "^far → right → gw → internet$")
	p.seek(55)
	p.awaitText("#path", "^far → left → gw → internet$")
	p.await(`document.querySelector("#course .taken") && document.querySelector("#course .other") && document.querySelector("#lost .sofar").getBBox().width > 10`)
	p.photograph("flow")
	flow := u.table("o/flows.csv")[0]
	lost := flow.number("sent_packets") - flow.number("received_packets")
	inTable := evaluate[float64](p, `[...document.querySelectorAll("#table-Losses td:last-child")].reduce((sum, cell) => sum + Number(cell.textContent), 0)`)
	inBars := evaluate[float64](p, `[...document.querySelectorAll("#timeline title")].reduce((sum, title) => sum + Number(title.textContent.split(": ")[1] ?? 0), 0)`)
	if lost == 0 || inTable != lost || inBars != lost {
		t.Errorf("the flow lost %g packets; the table has %g, and the bars %g", lost, inTable, inBars)
	}
	p.click("#timeline")
	p.await(`player.time > 20 && player.time < 35`)
}

const crowd = `
topology: {layout: {kind: grid, rows: 30, columns: 50, spacing: 20m}, gateways: [n310, n1140], routing: {protocol: static}}
duration: 1s
flows: [{from: n1451, to: internet, rate: 4Mbps}]`

func TestALargeReplayIsThinnedAndMovedWhole(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.run("run", u.write("e.yaml", crowd), "-o", "o")
	address := u.view("o")
	p := u.open(address)
	if lines, links := evaluate[int](p, `[...document.querySelectorAll("#links path")].map(path => path.getAttribute("d")).join("").split("M").length - 1`),
		evaluate[int](p, "map.pairs.length"); lines != 30*49+29*50 || links < 2*lines {
		t.Errorf("of %d links, %d are drawn; the grid's own would do", links, lines)
	}
	p.photograph("crowd")
	// All in one task, so that no timer comes between.
	if changes := evaluate[int](p, `(() => {
		const watch = new MutationObserver(() => {});
		watch.observe(map.drawing, {subtree: true, attributes: true, childList: true});
		for (let i = 0; i < 5; i++) map.root.dispatchEvent(new WheelEvent("wheel", {deltaY: -20, clientX: 400, clientY: 400}));
		return map.gliding && watch.takeRecords().length;
	})()`); changes != 5 {
		t.Errorf("five turns of the wheel changed the drawing %d times", changes)
	}
	p.await(`!map.drawing.style.transform && map.drawn.scale === map.camera.scale`)
	again := strings.Replace(address, "/?", "/picture?", 1) + "&links=" + evaluate[string](p, "map.scene.links_tag")
	if evaluate[bool](p, fmt.Sprintf("fetch(%q).then(answer => answer.json()).then(picture => picture.links !== null)", again)) {
		t.Error("links that the page has are sent again")
	}
	p.choose("flows", "1")
	p.seek(0.9)
	p.awaitText("#path", "^n1451 →.*internet")
	p.await(`document.querySelector("#sites .passed.named")`)
	p.photograph("crowd-flow")
	p.choose("flows", "0")
	p.choose("search", "n777")
	p.enter("search")
	p.await(`document.querySelector("#sites .selected.named")?.textContent === "n777" && !map.crowded`)
	p.photograph("crowd-found")
}

// BenchmarkLargeMap times the browser's frames while a mesh of 1,500 nodes is zoomed, and the steps of its replay.
func BenchmarkLargeMap(b *testing.B) {
	u := newUser(b)
	u.run("run", u.write("e.yaml", crowd), "-o", "o")
	p := u.open(u.view("o"))
	timed := func(step string) float64 {
		return evaluate[float64](p, `(async () => {
			const frame = () => new Promise(requestAnimationFrame), steps = 60, began = await frame();
			for (let i = 0; i < steps; i++) { `+step+`; await frame() }
			return (await frame() - began) / (steps + 1);
		})()`)
	}
	b.ReportMetric(timed(""), "ms/idle-frame")
	b.ReportMetric(timed(`player.time = i / steps; await refresh()`), "ms/replay-step")
	b.ReportMetric(timed(`map.root.dispatchEvent(new WheelEvent("wheel", {deltaY: i % 20 < 10 ? -20 : 20, clientX: 400, clientY: 400}))`), "ms/zoom-frame")
}
