package e2e

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
	"meshlab/orchestrator/internal/scenario/units"
)

// meaning is a want.yaml. testdata/import/README.md explains its keys.
type meaning struct {
	Files     []string
	Why       string
	Nodes     int
	Gateways  []string
	Uplinks   map[string]bool
	Links     []wantedLink
	NoLink    [][2]string `yaml:"no_link"`
	Metres    [][3]string
	Heights   map[string]float64
	Says      []string
	RefusedOr []string `yaml:"refused_or"`
	Traffic   []struct {
		From, To, Start string
		Arrives         bool
	}
}

type wantedLink struct {
	From, To, Rate, Delay string
	Between               []string
	PathLoss              string `yaml:"path_loss"`
	Delivery              yaml.Node
	Wired                 *bool
}

func TestOtherToolsFilesAreReadAsTheyAreMeant(t *testing.T) {
	t.Parallel()
	wants, _ := filepath.Glob(inRepository("orchestrator/e2e/testdata/import/*/want.yaml"))
	if len(wants) < 29 {
		t.Fatalf("there are only %d cases", len(wants))
	}
	for _, path := range wants {
		t.Run(filepath.Base(filepath.Dir(path)), func(t *testing.T) {
			u := newUser(t)
			if err := os.CopyFS(u.dir, os.DirFS(filepath.Dir(path))); err != nil {
				t.Fatal(err)
			}
			var want meaning
			decoder := yaml.NewDecoder(strings.NewReader(u.read("want.yaml")))
			decoder.KnownFields(true)
			if err := decoder.Decode(&want); err != nil {
				t.Fatal(err)
			}
			said := u.finish(u.start(slices.Concat([]string{"import", "--out", "out.yaml"}, want.Files)...), 0).errors.String()
			for _, pattern := range want.Says {
				if !regexp.MustCompile("(?i)" + pattern).MatchString(said) {
					t.Errorf("%s is missing from:\n%s", pattern, said)
				}
			}
			got, err := scenario.ReadText(u.path("out.yaml"), []byte(u.read("out.yaml")))
			if err != nil {
				t.Fatal(err)
			}
			m := importedMesh{u, got}
			m.compareNodes(want)
			m.compareLinks(want)
			m.compareTraffic(want)
		})
	}
}

type importedMesh struct {
	*user
	t *topology.Topology
}

var punctuation = regexp.MustCompile(`[\W_]`)

// node finds the one whose name ends in a word, whatever the punctuation.
func (m importedMesh) node(word string) topology.NodeID {
	i := slices.IndexFunc(m.t.Nodes, func(n topology.Node) bool {
		return strings.HasSuffix(punctuation.ReplaceAllString(n.Name, ""), punctuation.ReplaceAllString(word, ""))
	})
	if i < 0 {
		m.Fatalf("no node is called %s", word)
	}
	return topology.NodeID(i)
}

func (m importedMesh) at(word string) propagation.Point { return m.t.Air.Sites[m.node(word)].At }

func (m importedMesh) compareNodes(want meaning) {
	if want.Nodes != 0 {
		m.near("the number of nodes", float64(len(m.t.Nodes)), float64(want.Nodes), 0)
	}
	var gateways []topology.NodeID
	for _, name := range want.Gateways {
		gateways = append(gateways, m.node(name))
	}
	if slices.Sort(gateways); gateways != nil && !slices.Equal(gateways, m.t.Gateways()) {
		m.Errorf("the gateways are %v, want %v", m.t.Gateways(), gateways)
	}
	for name, has := range want.Uplinks {
		n := &m.t.Nodes[m.node(name)]
		if has != (n.Gateway || slices.ContainsFunc(n.Cables, func(c topology.Cable) bool { return m.t.Nodes[c.Peer].Gateway })) {
			m.Errorf("%s has an uplink: want %v", name, has)
		}
	}
	for _, row := range want.Metres {
		a, b := m.at(row[0]), m.at(row[1])
		metres, _ := units.Number(row[2])
		m.near(fmt.Sprint(row), math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)), metres, 0.01)
	}
	for a, low := range want.Heights {
		for b, high := range want.Heights {
			m.near(b+" above "+a, float64(m.at(b).Z-m.at(a).Z), high-low, 0.01)
		}
	}
}

// way is what a topology has for one direction: a cable, or else the path through the air.
type way struct {
	wired                       bool
	delivery, rate, delay, loss float64
}

func (m importedMesh) way(from, to string) way {
	a, b := m.node(from), m.node(to)
	for _, c := range m.t.Nodes[a].Cables {
		if c.Peer == b {
			return way{true, 1 - c.Loss, float64(c.Rate), float64(c.Delay), 0}
		}
	}
	path := propagation.NewField(m.t.Air.Config, 1).Path(a, b, m.t.Nodes[a].Channels[0])
	w := way{delay: float64(path.Delay), loss: float64(path.Loss)}
	if path.Deliveries != nil {
		w.delivery = path.Deliveries.At(0)
	} else if path.Kind != propagation.Interfering && path.Loss != propagation.Unheard {
		w.delivery = 1
	}
	return w
}

func (m importedMesh) compareLinks(want meaning) {
	for _, l := range want.Links {
		if l.Between == nil {
			m.compareWay(l.From, l.To, l)
		} else {
			m.compareWay(l.Between[0], l.Between[1], l)
			m.compareWay(l.Between[1], l.Between[0], l)
		}
	}
	for _, pair := range want.NoLink {
		m.near(fmt.Sprint("the delivery between ", pair), m.way(pair[0], pair[1]).delivery+m.way(pair[1], pair[0]).delivery, 0, 0)
	}
}

func (m importedMesh) compareWay(from, to string, want wantedLink) {
	got, title := m.way(from, to), from+" to "+to
	least, most := 0.0, 1.0
	if bounds := want.Delivery.Content; bounds != nil {
		least, _ = units.Share(bounds[0].Value)
		most, _ = units.Share(bounds[1].Value)
	} else if want.Delivery.Value != "" {
		least, _ = units.Share(want.Delivery.Value)
		most = least
	}
	if got.delivery == 0 || got.delivery < least-0.03 || got.delivery > most+0.03 || want.Wired != nil && *want.Wired != got.wired {
		m.Errorf("%s is %+v", title, got)
	}
	if rate, err := units.Rate(want.Rate); err == nil {
		m.near(title+": the rate", got.rate, float64(rate), 0.01)
	}
	if delay, err := units.Time(want.Delay); err == nil {
		m.near(title+": the delay", got.delay, float64(delay), 0.01)
	}
	if loss, err := units.Loss(want.PathLoss); err == nil {
		m.near(title+": the path loss", got.loss, float64(loss), 0.01)
	}
}

func (m importedMesh) compareTraffic(want meaning) {
	for _, f := range want.Traffic {
		flow := fmt.Sprintf("{from: %q, to: %q, start: %s, duration: 2s, broadcast: true, rate: 20kbps, size: 100}", m.t.NameOf(m.node(f.From)), m.t.NameOf(m.node(f.To)), f.Start)
		if count := m.results(m.write("e.yaml", "topology: out.yaml\nflows: ["+flow+"]"))[0].number("received_packets"); (count > 0) != f.Arrives {
			m.Errorf("%g broadcasts arrive of %s", count, flow)
		}
	}
}
