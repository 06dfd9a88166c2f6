// Package plan computes what needs a view of the whole topology: the link
// budget and static routes. No protocol that runs inside a node may use it.
package plan

import (
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/scenario/topology"
)

// leastSuccess is the chance of a frame and its ACK under which a link is of no use.
const leastSuccess = 0.01

// packetSize is that of a full IP packet, and udpPayload what it carries.
const packetSize, udpPayload = 1500, 1472

func goodput(framesPerSecond float64) mesh.Rate { return mesh.Rate(8 * udpPayload * framesPerSecond) }

// Link says how one radio hears another on a quiet channel, or describes a cable.
type Link struct {
	From, To       topology.NodeID
	Radio, ToRadio int
	Channel        mesh.Channel
	Signal         mesh.DBm
	// Gains are those of the two antennas, which Signal includes.
	Gains [2]phy.DB
	// Sensed reports whether To defers to From.
	Sensed bool
	// Broadcast is the delivery of 1500-byte broadcasts.
	Broadcast float64
	// Rate is the best that the radio may use, and Delivery that of one attempt at it.
	Rate     mesh.Rate
	Delivery float64
	// Mode has that Rate. It is nil on a cable.
	Mode *phy.Mode
	// Goodput is that of UDP in full-size packets, with the channel to itself.
	Goodput mesh.Rate
	// ETT is the expected airtime to get a frame across and acknowledged, in full
	// aggregates if there are any. It is zero if the link is of no use.
	ETT time.Duration
}

// Noticed reports whether the sender would show among the stations at the link's other end.
func (l *Link) Noticed() bool {
	const leastHeard = 0.005
	return l.ETT > 0 || l.Broadcast >= leastHeard
}

// Budget holds, for each node, the links from it.
type Budget [][]Link

// Survey works out the budget of a medium's radios where they are tuned now.
func Survey(t *topology.Topology, medium *air.Medium) Budget {
	return survey(t, medium, func(Link) bool { return false })
}

func survey(t *topology.Topology, medium *air.Medium, leftOut func(Link) bool) Budget {
	budget := make(Budget, len(t.Nodes))
	var links []Link
	for id := range budget {
		links = appendLinks(links[:0], t, medium, topology.NodeID(id))
		budget[id] = append(budget[id], slices.DeleteFunc(links, leftOut)...)
	}
	return budget
}

// SurveyNode returns the links from one node.
func SurveyNode(t *topology.Topology, medium *air.Medium, id topology.NodeID) []Link {
	return appendLinks(nil, t, medium, id)
}

func appendLinks(links []Link, t *topology.Topology, medium *air.Medium, id topology.NodeID) []Link {
	for _, radio := range medium.Radios(id) {
		for hearing := range radio.Heard() {
			links = append(links, newLink(radio, hearing))
		}
	}
	for i, cable := range t.Nodes[id].Cables {
		link := Link{
			From: id, To: cable.Peer, Radio: len(t.Nodes[id].Channels) + i, ToRadio: cable.PeerPort, Channel: mesh.Wired,
			Broadcast: 1 - cable.Loss, Rate: cable.Rate, Delivery: 1 - cable.Loss,
		}
		if link.Delivery >= leastSuccess {
			link.ETT = time.Duration(float64(cable.Time(phy.ReferenceSize)+cable.Delay) / link.Delivery)
			link.Goodput = goodput(link.Delivery / cable.Time(packetSize).Seconds())
		}
		links = append(links, link)
	}
	return links
}

// Strongest returns up to so many of a radio's links on which broadcasts arrive. They have no unicast figures.
func Strongest(radio *air.Radio, most int) (links []Link) {
	var heard []air.Hearing
	for hearing := range radio.Heard() {
		place, power := len(heard), hearing.Power()
		for place > 0 && heard[place-1].Power() < power {
			place--
		}
		if place < most {
			heard = slices.Insert(heard[:min(len(heard), most-1)], place, hearing)
		}
	}
	for _, hearing := range heard {
		if link := broadcastLink(radio, hearing); link.Broadcast >= leastSuccess {
			links = append(links, link)
		}
	}
	return links
}

func broadcastLink(radio *air.Radio, hearing air.Hearing) Link {
	to := hearing.By()
	sending, receiving := hearing.Gains()
	return Link{
		From: radio.Site(), To: to.Site(), Radio: radio.Index(), ToRadio: to.Index(), Channel: radio.Channel(),
		Signal: hearing.Signal(), Gains: [2]phy.DB{sending, receiving}, Sensed: hearing.Sensed(),
		Broadcast: hearing.Delivery(radio.BroadcastMode(), phy.ReferenceSize),
	}
}

func newLink(radio *air.Radio, hearing air.Hearing) Link {
	to := hearing.By()
	terms, link := radio.TermsWith(to), broadcastLink(radio, hearing)
	size := packetSize + terms.Overhead
	link.Mode = terms.Modes[0]
	link.Rate, link.Delivery = link.Mode.Rate, hearing.Delivery(link.Mode, size)
	// From 802.11n on the slowest mode is the sturdiest.
	most := 1.0
	if len(terms.Modes) == 1 || link.Mode.Generation >= phy.HT {
		most = link.Delivery
	}
	if most < leastSuccess || !terms.InTime() {
		return link
	}
	back, heard := hearing.Back()
	if !heard {
		return link
	}
	for _, mode := range slices.Backward(terms.Modes) {
		// Rounding lets links that are equally good tie.
		frames, step := terms.Batch(mode, size), time.Microsecond
		if frames > 1 {
			step /= 10
		}
		lossless := terms.Share(mode, size)
		if link.ETT > 0 && time.Duration(float64(lossless)/most).Round(step) > link.ETT {
			continue
		}
		delivery := hearing.Delivery(mode, size)
		if delivery < leastSuccess {
			continue
		}
		answered := back.Delivery(terms.Response(mode), air.AnswerSize(frames))
		if delivery*answered < leastSuccess {
			continue
		}
		if ett := time.Duration(float64(lossless) / (delivery * answered)).Round(step); link.ETT == 0 || ett <= link.ETT {
			link.Mode, link.Rate, link.Delivery, link.ETT = mode, mode.Rate, delivery, ett
			link.Goodput = goodput(terms.FrameRate(mode, size, delivery, answered))
		}
	}
	if link.ETT > 0 {
		link.ETT += hearing.Delay()
	}
	return link
}
