package topology

import (
	"slices"
	"strings"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/schema"
	"meshlab/orchestrator/internal/scenario/units"
)

// draft is a node while the defaults, its layout and its own entry are laid over each other.
type draft struct {
	Node
	radio radioLayers
	// radios is nil unless each has keys of its own.
	radios   []radioLayers
	at       propagation.Point
	movement movement
	motion   propagation.Motion
	// folder is what the paths of mounts are relative to.
	folder string
}

// sharedKeys may stand in defaults, a layout or a node.
var sharedKeys = softwareKeys.With(schema.Keys{
	"channels": schema.OneOrMore(schema.Integer).Is("One radio for each entry, on that channel at first."),
	"radio":    schema.Ref("radio"),
	"radios":   schema.OneOrMore(schema.Object(radioEntryKeys)).Is("In place of channels: the channel and any radio key, for each radio."),
	"profile":  schema.Words(profileNames()...).Is("A ready set of radios."),
	"mobility": schema.Ref("mobility"),
})

var nodeKeys = sharedKeys.With(schema.Keys{"at": schema.Point.Is("[x, y] or [x, y, height] in metres."), "gateway": schema.Boolean})

var gatewaysSchema = schema.Either(schema.Integer, schema.List(schema.Name)).Is("A list of nodes, or how many to draw by seed.")

func (d draft) with(r document.Reader) draft {
	d.read(r)
	return d
}

func (d *draft) read(r document.Reader) {
	d.readRadios(r)
	d.Software = d.Software.with(r, d.folder)
	if key := r.Key("mobility"); key.Present() {
		d.movement.key = new(key)
	}
}

func (t *Topology) readNodes(r document.Reader, files *Attachments, seed random.Seed) []draft {
	base := draft{Node: Node{Channels: []mesh.Channel{DefaultChannel}}, radio: defaultRadio.with(r.Key("radio"))}
	document.Read(r.Key("folder"), units.Text, &base.folder)
	base = base.with(r.Key("defaults").Only(sharedKeys.Names()...))
	drafts := readLayout(r.Key("layout"), base, files, seed.Named("layout"))

	nodes := r.Key("nodes")
	if !r.Key("layout").Present() {
		nodes = r.Need("nodes", "{a: {at: [0, 0]}, b: {at: [40, 0]}}")
	}
	drafts = readEntries(nodes, base, drafts)
	empty := nodes.Present() && nodes.Kind != document.Scalar && nodes.Kind != document.List && len(drafts) == 0
	if empty || len(drafts) > MaxNodes {
		nodes.Errorf("there are %d; a topology has 1 to %d", len(drafts), MaxNodes)
		return nil
	}
	chooseGateways(r.Key("gateways"), drafts, seed.Named("gateways"))

	folded := map[string]string{}
	t.Nodes = make([]Node, 0, len(drafts))
	for i := range drafts {
		d := &drafts[i]
		name := r.At(d.Place, d.Name)
		if other, taken := folded[strings.ToLower(d.Name)]; taken && other != d.Name {
			name.Errorf("nodes %q and %q differ only in case, which host names ignore; rename one", other, d.Name)
		}
		folded[strings.ToLower(d.Name)] = d.Name
		d.settleRadios()
		d.readMotion(files, seed.Named("mobility"))
		t.addSite(name, d.at)
		t.Air.Sites[len(t.Nodes)].Motion, t.Air.Sites[len(t.Nodes)].Nowhere = d.motion, !d.Placed
		t.Nodes = append(t.Nodes, d.Node)
	}
	return drafts
}

// readEntries adds the nodes that are written out. An entry with the name of a
// generated node refines it.
func readEntries(nodes document.Reader, base draft, drafts []draft) []draft {
	generated := map[string]int{}
	for i := range drafts {
		generated[drafts[i].Name] = i
	}
	entries, keys := nodes.Entries(), nodeKeys.Names()
	drafts = slices.Grow(drafts, len(entries))
	for _, entry := range entries {
		i, refines := generated[entry.Name.Text]
		if !refines {
			i, drafts = len(drafts), append(drafts, base)
		}
		own := entry.Value.In("node %q", entry.Name.Text).Only(keys...)
		d := &drafts[i]
		d.read(own)
		d.Name, d.Place, d.Placed = entry.Name.Text, entry.Name.Place, d.Placed || own.Key("at").Present()
		units.ReadPlace(own.Key("at"), &d.at)
		document.Read(own.Key("gateway"), units.Bool, &d.Gateway)
	}
	return drafts
}

// chooseGateways takes a list of names, or a number of nodes to draw. A larger
// number draws the same nodes first.
func chooseGateways(r document.Reader, drafts []draft, seed random.Seed) {
	if r.Kind == document.List {
		names := make([]string, len(drafts))
		for i, d := range drafts {
			names[i] = d.Name
		}
		for _, item := range r.List() {
			if i := slices.Index(names, item.Text); i >= 0 {
				drafts[i].Gateway = true
			} else if len(names) > 0 {
				item.Errorf("unknown node %q %s", item.String(), document.Suggest(item.Text, names))
			}
		}
		return
	}
	var count int
	if !document.Read(r, units.Count, &count) {
		return
	}
	for _, i := range seed.Stream().Perm(len(drafts)) {
		if count > 0 && !drafts[i].Gateway {
			drafts[i].Gateway = true
			count--
		}
	}
	if count > 0 && len(drafts) > 0 {
		r.Errorf("%s is more than there are nodes to choose from", r.Text)
	}
}

func (t *Topology) addSite(name document.Reader, at propagation.Point) propagation.SiteID {
	site := propagation.Site{Name: name.Text, At: at}
	document.Read(name, units.Name, &site.Name)
	if _, taken := t.sites[site.Name]; taken {
		name.Errorf("the name %q is taken; choose another", site.Name)
	}
	if strings.EqualFold(site.Name, InternetName) || strings.EqualFold(site.Name, "localhost") {
		name.Errorf("the name %q is reserved; choose another", site.Name)
	}
	id := propagation.SiteID(len(t.Air.Sites))
	t.sites[site.Name] = id
	t.Air.Sites = append(t.Air.Sites, site)
	return id
}
