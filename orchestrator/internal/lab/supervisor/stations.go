//go:build linux

package supervisor

import (
	"math"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/lab/control"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/scenario/topology"
)

// heard returns the links to the node from the radios whose frames it can decode, as beacons would show them.
func (h *host) heard() (links []plan.Link) {
	l := h.lab
	for id := range topology.NodeID(len(l.topology.Nodes)) {
		reaches := false
		for _, radio := range l.Network.Medium.Radios(id) {
			for hearing := range radio.Heard() {
				reaches = reaches || hearing.By().Site() == h.ID
			}
		}
		if !reaches || !l.hosts[id].Node.Up() {
			continue
		}
		for _, link := range plan.SurveyNode(l.topology, l.Network.Medium, id) {
			if link.To == h.ID && link.Channel != mesh.Wired && link.Noticed() {
				links = append(links, link)
			}
		}
	}
	return links
}

// stations takes signal and rates from the last frames, and from the link budget where there have been none.
func (h *host) stations() []control.Station {
	l, stations := h.lab, []control.Station{}
	if h.ID == topology.Internet || !h.Node.Up() {
		return stations
	}
	megabits := func(rate mesh.Rate) float64 { return float64(rate) / float64(mesh.Mbps) }
	outward := plan.SurveyNode(l.topology, l.Network.Medium, h.ID)
	for _, link := range h.heard() {
		mac := topology.MAC(link.From, link.Radio)
		counted := *h.Node.Station(link.ToRadio, mac)
		s := control.Station{
			Radio: h.PortName(link.ToRadio), MAC: l.Network.Addresses.Shown(mac).String(), Node: l.topology.NameOf(link.From),
			Signal: tenths(link.Signal), MeanSignal: tenths(link.Signal), ReceiveRate: megabits(link.Rate),
		}
		for _, out := range outward {
			if out.To == link.From && out.Radio == link.ToRadio && out.ToRadio == link.Radio {
				s.SendRate = megabits(out.Rate)
			}
		}
		if counted.Received > 0 {
			s.Signal, s.Inactive = tenths(counted.Signal), new(l.Network.Events.Now().Sub(counted.Heard).Milliseconds())
		}
		if counted.SentRate > 0 {
			s.SendRate = megabits(counted.SentRate)
		}
		if counted.ReceivedRate > 0 {
			s.ReceiveRate = megabits(counted.ReceivedRate)
		}
		if l.hub == nil || h.RunsAgent() {
			s.Counts = &control.Counts{
				Received: counted.Received, ReceivedBytes: counted.ReceivedBytes, Sent: counted.Sent, SentBytes: counted.SentBytes, Retries: counted.Retries, Failed: counted.Failed,
			}
		}
		stations = append(stations, s)
	}
	return stations
}

func tenths(level mesh.DBm) mesh.DBm { return mesh.DBm(math.Round(10*float64(level)) / 10) }
