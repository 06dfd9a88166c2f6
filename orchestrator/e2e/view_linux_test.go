package e2e

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

// view starts a server, and returns its address.
func (u *user) view(args ...string) string {
	u.Helper()
	return u.serveView(u.prepare(append([]string{binary, "view"}, args...)...))
}

func (u *user) serveView(j *job) string {
	u.Helper()
	j.Stdout = nil
	out, _ := j.StdoutPipe()
	u.launch(j)
	address, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		u.Fatalf("view ended with %d: %s", j.wait(), &j.errors)
	}
	u.Cleanup(func() {
		_ = j.Process.Signal(os.Interrupt)
		_ = j.Wait()
	})
	return strings.TrimSpace(address)
}

// tab is a page in Chromium.
type tab struct {
	*user
	ctx context.Context
}

func (u *user) open(address string) tab {
	u.Helper()
	p := tab{u, u.browser()}
	p.visit(address)
	return p
}

func (p tab) visit(address string) {
	p.Helper()
	p.do(chromedp.Navigate(address))
	p.await(`document.querySelector("#sites [transform]")`)
}

func (p tab) do(actions ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	if err := chromedp.Do(p.ctx, actions...); err != nil {
		p.Fatal(err)
	}
}

func evaluate[T any](p tab, expression string) T {
	p.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
	if err != nil {
		p.Fatalf("%s: %v", expression, err)
	}
	return value
}

func (p tab) await(condition string) {
	p.Helper()
	p.eventually(condition, func() bool { return evaluate[bool](p, "Boolean("+condition+")") })
}

func (p tab) awaitText(selector, pattern string) {
	p.Helper()
	p.await(fmt.Sprintf("/%s/.test(document.querySelector(%q)?.innerText)", pattern, selector))
}

func (p tab) centre(selector string) [2]float64 {
	p.Helper()
	return evaluate[[2]float64](p, fmt.Sprintf("(box => [box.x + box.width / 2, box.y + box.height / 2])(document.querySelector(%q).getBoundingClientRect())", selector))
}

func markOf(node string) string { return fmt.Sprintf("[aria-label=%q] > :first-child", node) }

func (p tab) click(selector string) {
	p.Helper()
	at := p.centre(selector)
	p.do(chromedp.MouseClickXY(at[0], at[1]))
}

func (p tab) drag(from, to [2]float64) {
	p.Helper()
	p.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMousePressed, from[0], from[1], chromedp.ButtonLeft, chromedp.ClickCount(1)))
	for _, share := range []float64{0.3, 0.6, 1} {
		p.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, from[0]+share*(to[0]-from[0]), from[1]+share*(to[1]-from[1]), chromedp.ButtonLeft))
	}
	p.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseReleased, to[0], to[1], chromedp.ButtonLeft, chromedp.ClickCount(1)))
}

func (p tab) seek(seconds float64) {
	p.Helper()
	evaluate[bool](p, fmt.Sprintf(`(slider => (slider.value = %g, slider.dispatchEvent(new Event("input"))))(document.getElementById("time"))`, seconds))
}

// photograph keeps a screenshot in the folder that MESHLAB_SCREENSHOTS names, if it does.
func (p tab) photograph(name string) {
	p.Helper()
	if folder := os.Getenv("MESHLAB_SCREENSHOTS"); folder != "" {
		picture, err := chromedp.Run(p.ctx, chromedp.CaptureScreenshot())
		if err = cmp.Or(err, os.WriteFile(filepath.Join(folder, name+".png"), picture, 0o644)); err != nil {
			p.Fatal(err)
		}
	}
}

func TestDraggingANodeOutOfRangeStopsAPing(t *testing.T) {
	t.Parallel()
	u := newLabUser(t, "ping")
	u.refused(1, "no lab is up", "view")
	u.run("init")
	u.run("up", "topology.yaml")
	p := u.open(u.view())
	u.awaitPing("far", "internet")
	pinging := u.start("exec", "far", "--", "ping", "-i", "0.05", "-s", "1400", "-w", "200", "internet")
	p.click(markOf("far"))
	p.awaitText("#table-Routes", `internet\s+(left|right)`)
	p.awaitText("#rate", `^0\.[1-9]`)
	p.await(`document.querySelector("#traffic path") && document.querySelector("#routes path") && document.querySelector("#channels meter")?.value > 0`)
	p.awaitText("#table-Neighbours", `left\s+36\s+-78.\d\s+100%`)
	p.awaitText("#health", "Keeping up|Fell behind")
	p.photograph("live")
	_ = pinging.Process.Kill()

	home := p.centre(markOf("far"))
	away := [2]float64{home[0] + 170, home[1] + 250}
	p.drag(home, away)
	p.awaitText("#table-Neighbours", "none")
	if u.pings("far", "internet") {
		t.Errorf("a ping gets through from %v", u.node("far").At)
	}
	p.drag(away, home)
	u.awaitPing("far", "internet")

	p.click("#power")
	p.awaitText("#power", "Restore")
	if !u.node("far").Failed || u.pings("far", "internet") {
		t.Error("the button did not fail the node")
	}
	p.awaitText("#table-Drops", "node_down")
	p.click("#power")
	u.awaitPing("far", "internet")
	u.run("down")
	p.awaitText("#problem", "no lab")
}

func TestReplayFollowsTheSlider(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.run("run", inRepository("experiments/hyacinth/failover.yaml"), "--set", "seeds=2", "--out", "o")
	u.refused(2, "has no run 3", "view", "o", "--run", "3")
	u.refused(2, "not a result folder", "view", ".")
	p := u.open(u.view("o", "--run", "2"))
	p.click(markOf("n3"))
	for _, moment := range []struct {
		time           float64
		routes, failed string
	}{{1, `internet\s+n6`, ""}, {3.5, `internet\s+n2`, "n6"}, {-30, "none", ""}, {1.5, `internet\s+n6`, ""}} {
		p.seek(moment.time)
		p.awaitText("#table-Routes", moment.routes)
		p.await(fmt.Sprintf(`(document.querySelector("#sites .failed")?.textContent ?? "") === %q`, moment.failed))
	}
	p.awaitText("#rate", "^2 Mbit")
	p.click("#play")
	p.awaitText("#table-Routes", `internet\s+n2`)
	p.photograph("replay")

	u.write("walk.yaml", `
topology:
  nodes: {a: {at: [0, 0]}, b: {at: [20, 0], mobility: {waypoints: [{at: [120, 0], time: 10s}]}}}
sweep: {topology.description: ["<img src=x onerror='document.title=1'>"]}
flows: [{from: a, to: b, rate: 100kbps}]`)
	u.run("run", "walk.yaml", "--out", "w")
	p.visit(u.view("w"))
	p.click(markOf("b"))
	p.awaitText("#table-Neighbours", "100%")
	p.seek(7.5)
	p.awaitText("#address", "at 95, 0")
	p.awaitText("#table-Neighbours", "none")
	p.await(`document.getElementById("runs").textContent.includes("<img src=x") && !document.querySelector("img")`)
}

func TestViewOfATopology(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	p := u.open(u.view(inRepository("topologies/roma.yaml")))
	p.click(markOf("n9"))
	p.awaitText("#table-Neighbours", `n8\s+11`)
	p.await(`document.querySelectorAll("#sites .interferer").length === 6 && document.getElementById("walls").getBBox().width > 100`)
	p.photograph("topology")
	p.visit(u.view(u.write("bare.yaml", "nodes: {a: {}, b: {}, c: {}}\nlinks: [{between: [a, b], delivery: 70%}, {between: [b, c], wired: true}]")))
	p.click(markOf("b"))
	p.awaitText("#table-Neighbours", `c\s+wired[^]*a\s+36.*70%`)
	u.refused(2, "unknown key", "view", u.write("bad.yaml", "nodes: {a: {att: 1}}"))
}

func TestViewAnswersOnlyItsOwnPage(t *testing.T) {
	t.Parallel()
	u := newLabUser(t)
	u.upPair()
	address := u.view()
	base, token, _ := strings.Cut(address, "?")
	if !strings.HasPrefix(base, "http://127.0.0.1:") {
		t.Fatalf("it listens on %s", base)
	}
	const order = `{"action": "fail", "node": "a"}`
	status := func(method, path, header, value string) int {
		request, _ := http.NewRequest(method, base+path, strings.NewReader(order))
		if request.Header.Set(header, value); header == "Host" {
			request.Host = value
		}
		response, err := new(http.Transport).RoundTrip(request)
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()
		return response.StatusCode
	}
	for path, method := range map[string]string{"": "GET", "picture": "GET", "page/main.js": "GET", "order": "POST"} {
		for _, c := range [][3]string{
			{"", "Accept", "*/*"}, {"?token=wrong", "Accept", "*/*"},
			{"?" + token, "Host", "rebound.example"}, {"?" + token, "Origin", "http://127.0.0.1:1"}, {"?" + token, "Sec-Fetch-Site", "cross-site"},
		} {
			if got := status(method, path+c[0], c[1], c[2]); got != http.StatusForbidden {
				t.Errorf("%s %q gets %d", path, c, got)
			}
		}
	}
	// Even a page that has learnt the token.
	other := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "<html></html>") }))
	defer other.Close()
	p := tab{u, u.browser()}
	p.do(chromedp.Navigate(other.URL))
	read := evaluate[bool](p, fmt.Sprintf(`fetch(%q, {method: "POST", mode: "no-cors", body: %q}).catch(() => {}).then(() => fetch(%q)).then(() => true, () => false)`,
		base+"order?"+token, order, base+"picture?"+token))
	if read || u.node("a").Failed {
		t.Errorf("another page could read the view (%v) or drive it", read)
	}
	if status("POST", "order?"+token, "Accept", "*/*") != http.StatusOK || !u.node("a").Failed {
		t.Error("the token's owner cannot give orders")
	}
}

func TestViewDrawsALargeLabWithFewElements(t *testing.T) {
	t.Parallel()
	u := newLabUser(t)
	u.run("up", u.write("t.yaml", "layout: {kind: grid, rows: 10, columns: 25, spacing: 30m}\ngateways: [n112]\nrouting: {protocol: static}"))
	p := u.open(u.view())
	p.click(markOf("n0"))
	p.await(`document.querySelectorAll("#table-Routes tr").length === 251`)
	if sites, paths := evaluate[int](p, `document.querySelectorAll("#sites .site").length`), evaluate[int](p, `document.querySelectorAll("#map path").length`); sites != 250 || paths > 10 {
		t.Errorf("%d nodes and %d paths", sites, paths)
	}
	p.photograph("large")
	t.Logf("a redraw takes %.1f ms", evaluate[float64](p, `(began => { for (let i = 0; i < 100; i++) map.draw(); return (performance.now() - began) / 100 })(performance.now())`))
}
