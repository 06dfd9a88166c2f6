package importer

import (
	"errors"
	"fmt"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/base/phrase"
)

// network is what the files say, in no format's terms.
type network struct {
	// input is the one being read.
	*input
	inputs   []*input
	options  Options
	deferred []step
	notes    []string
	noted    map[string]bool
	// tallies are counted while the files are read, and noted at the end.
	tallies []tally

	nodes []*node
	// byID has the exact ids, and byAlias folded ids, names and addresses. An alias that two nodes have leads to nil.
	byID, byAlias map[string]*node
	links         []*link
	byEnds        map[ends]*link
	// listsLinks says that a file has a place for radio links, so that pairs without one have none.
	listsLinks bool
	events     []event
	community  community

	// present says that a file describes a network of today.
	present bool
	// radio has the entries of the topology's `radio:` block, and channel is every node's unless it has its own.
	radio   []string
	channel mesh.Channel
	// propagation has the entries of that block, once they are known.
	propagation string
	// near is how far nodes share the air without a link.
	near      propagation.Metres
	movements *movements
}

// step is a part of reading that needs the nodes of all the files.
type step struct {
	input *input
	read  func() error
}

type tally struct {
	noun, format string
	things       int
}

type node struct {
	id string
	// label is what people call it, and name what the topology does.
	label, name string
	// listedIn is nil for a node that only links have mentioned.
	listedIn *input
	// down says that it is listed, but has gone.
	down bool
	position
	track    []waypoint
	gateway  bool
	channels []mesh.Channel
	// modes has the best that links need of its radio on each channel.
	modes map[mesh.Channel]ability
}

func newNetwork(options Options) *network {
	return &network{options: options, noted: map[string]bool{}, byID: map[string]*node{}, byAlias: map[string]*node{}, byEnds: map[ends]*link{}}
}

// afterNodes puts off reading, so that the order of the files does not matter.
func (n *network) afterNodes(read func() error) { n.deferred = append(n.deferred, step{n.input, read}) }

// find returns the node with an id, a name or an address, or nil.
func (n *network) find(name string) *node {
	if m := n.byID[name]; m != nil {
		return m
	}
	return n.byAlias[fold(name)]
}

func (n *network) alias(m *node, name string) {
	if name = fold(name); name == "" {
		return
	}
	if other, taken := n.byAlias[name]; !taken {
		n.byAlias[name] = m
	} else if other != m && (other == nil || fold(other.id) != name) {
		n.byAlias[name] = nil
	}
}

// isShared reports whether a name is that of several nodes, and the id of none.
func (n *network) isShared(name string) bool {
	_, known := n.byAlias[fold(name)]
	return known && n.find(name) == nil
}

func (n *network) add(id string) *node {
	m := &node{id: id}
	n.nodes, n.byID[id], n.byAlias[fold(id)] = append(n.nodes, m), m, m
	return m
}

// node is find, but adds a node that is new.
func (n *network) node(name string) *node {
	m := n.find(name)
	if m == nil {
		return n.add(name)
	}
	if name != m.id && name != m.label && (fold(name) == fold(m.id) || fold(name) == fold(m.label)) {
		n.tally("mention", "Took names that differ only in case or punctuation for one node, in %s.")
	}
	return m
}

// list is for an entry in a list of nodes. A file may list each only once, but may add to what another says.
func (n *network) list(id, label string) (*node, error) {
	m := n.find(id)
	if m != nil && m.listedIn == n.input && m.id != id && (!n.byHand || fold(m.id) != fold(id)) {
		m = nil // an earlier entry has it for a name, or has an id that a program tells from it
	}
	switch {
	case id == "":
		return nil, errors.New("the node has no name or id")
	case m == nil:
		m = n.add(id)
	case m.listedIn == n.input:
		return nil, fmt.Errorf("the node %q is listed twice", id)
	}
	if m.listedIn = n.input; label != "" && label != m.id {
		m.label = label
		n.alias(m, label)
	}
	return m, nil
}

// listObject is list for JSON. It returns nil for an entry that is skipped.
func (n *network) listObject(o *object, id, label string) *node {
	m, err := n.list(id, label)
	if err != nil {
		o.skip("%v", err)
	}
	return m
}

// pair returns the ends of a link, and adds those that are new. They are nil, with no error, for a link to leave out.
func (n *network) pair(from, to string) (a, b *node, err error) {
	for _, name := range []string{from, to} {
		if name == "" {
			return nil, nil, errors.New("the link lacks its source or its target")
		} else if n.isShared(name) {
			return nil, nil, fmt.Errorf("the link names %q, which several nodes have; put the node's id there", name)
		}
	}
	switch a, b = n.node(from), n.node(to); {
	case a == b:
		n.tally("link", "Left out %s from a node to itself.")
	case a.down || b.down:
		n.tally("link", "Left out %s to nodes that are offline.")
	default:
		return a, b, nil
	}
	return nil, nil, nil
}

func (n *network) note(format string, args ...any) {
	if line := fmt.Sprintf(format, args...); !n.noted[line] {
		n.notes, n.noted[line] = append(n.notes, line), true
	}
}

// noteCount notes something that happened to some things, if there are any. The format takes them first.
func (n *network) noteCount(things int, noun, format string) {
	if things > 0 {
		n.note(format, phrase.Count(things, noun))
	}
}

// tally counts one more thing for noteCount.
func (n *network) tally(noun, format string) {
	for i := range n.tallies {
		if n.tallies[i].format == format {
			n.tallies[i].things++
			return
		}
	}
	n.tallies = append(n.tallies, tally{noun, format, 1})
}

func (n *network) noteTallies() {
	for _, t := range n.tallies {
		n.noteCount(t.things, t.noun, t.format)
	}
}
