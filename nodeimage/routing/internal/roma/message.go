package roma

import (
	"math"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/nodeimage/routing/internal/codec"
	"meshlab/nodeimage/routing/internal/kit"
)

// kind is the first byte of every frame.
type kind uint8

const (
	// These have a header and an announcement. The first three come in bursts.
	periodic kind = iota + 1
	investigation
	answer
	notice
	// solicitation asks the nodes that have a path for a notice.
	solicitation

	// These have a source route.
	data
	registering
)

type header struct {
	kind kind
	// target is the other end of an investigation.
	from, target mesh.Address
	channel      mesh.Channel
	// stayed and burst are the port's, and index counts the probes of a burst.
	stayed       time.Duration
	burst, index uint8
}

const (
	headerSize   = 16
	longestEntry = 25
	// These keep an announcement within a frame.
	maxReports = 150
	maxHops    = 24
)

func (h header) sameBurst(other header) bool {
	return h.kind == other.kind && h.target == other.target && h.burst == other.burst && h.index < other.index
}

func (h header) encode(node mesh.Node, body []byte, padTo int) []byte {
	w := codec.Writer(kit.Spare(node, max(padTo, headerSize+len(body))))
	w.U8(uint8(h.kind))
	w.Address(h.from)
	w.Address(h.target)
	w.Channel(h.channel)
	writeTime(&w, h.stayed)
	w.Bytes([]byte{h.burst, h.index})
	w.Bytes(body)
	w.Pad(padTo)
	return w
}

func decodeHeader(frame []byte) (h header, body []byte, ok bool) {
	r := codec.NewReader(frame)
	h = header{kind(r.U8()), r.Address(), r.Address(), r.Channel(), readTime(&r), r.U8(), r.U8()}
	return h, r.Rest(), r.OK() && h.kind >= periodic && h.kind <= solicitation
}

func writeTime(w *codec.Writer, d time.Duration) {
	w.U32(uint32(min(d.Microseconds(), math.MaxUint32)))
}

func readTime(r *codec.Reader) time.Duration { return time.Duration(r.U32()) * time.Microsecond }

func (n nodeEntry) write(w *codec.Writer) {
	w.Address(n.address)
	w.U32(uint32(n.sequence))
	w.Bytes([]byte{uint8(n.home[0]), uint8(n.home[1]), n.hops})
	writeTime(w, n.cost.sum)
	writeTime(w, n.cost.bottleneck)
	if n.isGateway() {
		for _, channel := range n.cycle {
			w.Channel(channel)
		}
	}
}

func (n *nodeEntry) read(r *codec.Reader) {
	n.address, n.sequence = r.Address(), kit.Sequence(r.U32())
	n.home[0], n.home[1], n.hops = r.Channel(), r.Channel(), r.U8()
	n.cost.sum, n.cost.bottleneck, n.cycle = readTime(r), readTime(r), cycle{}
	if n.isGateway() {
		for i := range n.cycle {
			n.cycle[i] = r.Channel()
		}
	}
}

func (a announcement) encode() []byte {
	const longestHop, reportSize = longestEntry + 10, 5
	w := new(make(codec.Writer, 0, 4+longestHop*len(a.path)+reportSize*len(a.reports)+longestEntry*len(a.gossip)))
	codec.WriteList(w, a.path, func(h hop) {
		h.node.write(w)
		w.Channel(h.link.channel)
		writeTime(w, h.link.ett)
		w.Share(h.link.load)
		w.U32(uint32(h.link.sequence))
	})
	w.Share(a.load)
	codec.WriteList(w, a.reports, func(r report) {
		w.Address(r.address)
		w.Share(r.quality)
	})
	codec.WriteList(w, a.gossip, func(n nodeEntry) { n.write(w) })
	return *w
}

// decode reuses the memory of the announcement that it replaces.
func (a *announcement) decode(body []byte) (ok bool) {
	r := new(codec.NewReader(body))
	a.path = codec.BeginList(r, a.path)
	for i := range a.path {
		a.path[i].node.read(r)
		l := &a.path[i].link
		l.channel, l.ett, l.load, l.sequence = r.Channel(), readTime(r), r.Share(), kit.Sequence(r.U32())
	}
	a.load = r.Share()
	a.reports = codec.BeginList(r, a.reports)
	for i := range a.reports {
		a.reports[i] = report{r.Address(), r.Share()}
	}
	a.gossip = codec.BeginList(r, a.gossip)
	for i := range a.gossip {
		a.gossip[i].read(r)
	}
	return r.OK() && len(a.path) > 0
}
