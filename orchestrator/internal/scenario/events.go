package scenario

import (
	"slices"
	"strconv"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/schema"
	"meshlab/orchestrator/internal/scenario/topology"
	"meshlab/orchestrator/internal/scenario/units"
)

// EventKind says what an event does. It is also the key that names the event's node.
type EventKind string

// The kinds of event.
const (
	Fail    EventKind = "fail"
	Restore EventKind = "restore"
	Link    EventKind = "link"
	Move    EventKind = "move"
	Tune    EventKind = "tune"
	Exec    EventKind = "exec"
)

// Event is something done to the mesh at a time. Its Kind says which of the later fields count.
type Event struct {
	At   time.Duration
	Kind EventKind
	// Node may be an interferer for Link and Move, and topology.Internet for Exec.
	Node topology.NodeID

	Link    LinkChange
	To      propagation.Point
	Radio   int
	Channel mesh.Channel
	Command []string
}

// LinkChange replaces what is stated about the link to Peer. With no PathLoss or Delivery it restores the topology's.
type LinkChange struct {
	Peer     topology.NodeID
	OneWay   bool
	PathLoss *phy.DB
	Delivery *float64
}

// CutLoss leaves nothing of the strongest signal, and also cuts a cable.
const CutLoss phy.DB = 1000

// MaxEvents is the limit for one run.
const MaxEvents = 100_000

var (
	eventKinds = []EventKind{Fail, Restore, Link, Move, Tune, Exec}
	// ownKeys are those of each kind, beside its name, `at`, `every` and `until`.
	ownKeys = map[EventKind][]string{
		Fail: {"for"}, Link: {"cut", "reset", "delivery", "path_loss", "one_way", "for"}, Move: {"to"}, Tune: {"radio", "channel"}, Exec: {"run"},
	}
	detailKeys = schema.Keys{
		"cut": schema.Boolean, "reset": schema.Boolean, "delivery": schema.Share, "path_loss": schema.Decibel, "one_way": schema.Boolean,
		"for": schema.Span.Is("The link is reset, or the node restored, after this time."),
		"to":  schema.Point, "radio": schema.Name.Is("Its number from 0, or its name."), "channel": schema.Integer, "run": topology.CommandSchema,
	}
	eventKeys = detailKeys.With(schema.Keys{
		"at": schema.Span, "every": schema.Span.Is("Repeats the event."), "until": schema.Span.Is("No repetition begins at or after this time."),
		"fail": schema.Name, "restore": schema.Name, "link": schema.List(schema.Name), "move": schema.Name, "tune": schema.Name, "exec": schema.Name,
	})
)

var eventsSchema = schema.List(schema.Object(eventKeys, "at"))

// readSiteEvents reads a topology's own. It does not know how long a run lasts, so those after the end are only checked.
func (r *Run) readSiteEvents(list document.Reader) {
	for i, item := range list.List() {
		run := r
		if at, err := units.Time(item.Key("at").Text); err == nil && at > r.Duration {
			run = &Run{Topology: r.Topology, Clock: r.Clock, Duration: at}
		}
		run.readEvent(item.In("the topology's event %d", i+1))
	}
}

func (r *Run) readEvent(item document.Reader) {
	item.Only(eventKeys.Names()...)
	var e Event
	if at := item.Need("at", "30s"); document.Read(at, units.Time, &e.At) && e.At > r.Duration {
		at.Errorf("%q is after the end; it counts from the end of the warm-up, and the duration is %v", at.Text, r.Duration)
	}
	kinds := slices.DeleteFunc(slices.Clone(eventKinds), func(kind EventKind) bool { return !item.Key(string(kind)).Present() })
	if len(kinds) == 0 {
		item.Need("fail", "a, or else restore, link, move, tune or exec")
		return
	}
	e.Kind = kinds[0]
	subject := item.Key(string(e.Kind))
	if len(kinds) > 1 {
		item.Key(string(kinds[1])).Errorf("an event does one thing; give %s its own", e.Kind)
		return
	}
	document.RefuseUnused(item, subject, detailKeys.Names(), ownKeys[e.Kind], "the event "+string(e.Kind))
	switch e.Kind {
	case Fail, Restore:
		document.Read(subject, r.Topology.FindNode, &e.Node)
	case Link:
		r.readLinkChange(item, subject, &e)
	case Move:
		r.readMove(item, subject, &e)
	case Tune:
		r.readTune(item, subject, &e)
	case Exec:
		document.Read(subject, r.Topology.FindHost, &e.Node)
		if e.Command = topology.ReadCommand(item.Need("run", "ip route")); !r.HasKernels() {
			subject.Errorf("nodes run programs only under the real clock, or beside a real daemon; use --clock real, or remove the event")
		}
	}
	r.repeatEvent(item, e)
}

func (r *Run) readLinkChange(item, ends document.Reader, e *Event) {
	if topology.ReadBetween(ends, r.Topology.FindSite, &e.Node, &e.Link.Peer); len(ends.Items) != 2 {
		return
	}
	var (
		cut, reset bool
		loss       phy.DB
		delivery   float64
	)
	document.Read(item.Key("cut"), units.Bool, &cut)
	document.Read(item.Key("reset"), units.Bool, &reset)
	document.Read(item.Key("one_way"), units.Bool, &e.Link.OneWay)
	if document.Read(item.Key("path_loss"), units.Loss, &loss) {
		e.Link.PathLoss = &loss
	}
	if document.Read(item.Key("delivery"), units.Share, &delivery) {
		e.Link.Delivery = &delivery
	}
	switch stated := item.Key("path_loss").Present() || item.Key("delivery").Present(); {
	case cut && reset || stated == (cut || reset):
		ends.Errorf("give path_loss or delivery, or else cut: true, or else reset: true")
	case cut:
		e.Link.PathLoss = new(CutLoss)
	case reset && item.Key("for").Present():
		item.Key("for").Errorf("a reset has nothing to undo; remove it")
	}
}

func (r *Run) readMove(item, site document.Reader, e *Event) {
	units.ReadPlace(item.Need("to", "[50, 0]"), &e.To)
	switch air := &r.Topology.Air; {
	case !document.Read(site, r.Topology.FindSite, &e.Node):
	case !air.DependsOnPlaces():
		site.Errorf("positions do not matter under this propagation model; use a link event")
	case air.Sites[e.Node].Motion != nil:
		site.Errorf("the mobility of %q says where it is; remove one of the two", site.Text)
	}
}

func (r *Run) readTune(item, named document.Reader, e *Event) {
	document.Read(item.Need("channel", "44"), units.Channel, &e.Channel)
	if !document.Read(named, r.Topology.FindNode, &e.Node) {
		return
	}
	node, radio := &r.Topology.Nodes[e.Node], item.Key("radio")
	if len(node.Channels) > 1 {
		radio = item.Need("radio", "0")
	}
	var name string
	if !document.Read(radio, units.Text, &name) {
		return
	}
	for e.Radio = range node.Channels {
		if name == strconv.Itoa(e.Radio) || name == node.PortName(e.Radio) {
			return
		}
	}
	radio.Errorf("%q has no radio %q; they count from 0, and it has %d", node.Name, name, len(node.Channels))
}

// repeatEvent adds an event, with what `for` and `every` make of it.
func (r *Run) repeatEvent(item document.Reader, e Event) {
	var lasts, every time.Duration
	end, until := r.Duration, item.Key("until")
	document.Read(item.Key("for"), units.Period, &lasts)
	if document.Read(item.Key("every"), units.Period, &every) && every <= lasts {
		item.Key("every").Errorf("%v must be longer than the %v that the event lasts", every, lasts)
		return
	}
	if document.Read(until, units.Time, &end) && (!item.Key("every").Present() || end <= e.At) {
		until.Errorf("it ends the repetitions of every, and must come after at")
	}
	undo := Event{Kind: Restore, Node: e.Node}
	if e.Kind == Link {
		undo.Kind, undo.Link = Link, LinkChange{Peer: e.Link.Peer, OneWay: e.Link.OneWay}
	}
	for len(r.Events) < MaxEvents {
		r.Events = append(r.Events, e)
		if undo.At = e.At + lasts; lasts > 0 && undo.At <= r.Duration && (e.Kind == Link || e.Kind == Fail) {
			r.Events = append(r.Events, undo)
		}
		if e.At += every; every == 0 || e.At >= min(end, r.Duration) {
			return
		}
	}
	item.Errorf("with it there are more than %d events, the limit for one run", MaxEvents)
}
